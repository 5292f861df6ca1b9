"""The general engine's CP-SAT model."""
