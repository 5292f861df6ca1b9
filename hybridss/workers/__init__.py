"""The threads that search, and the budget that they share."""
