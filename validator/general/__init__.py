"""The rules for events of any length, on any days and weeks, whose students may be in groups."""
