"""The default method: Scatter Search with annealing, fitted to the budget."""
