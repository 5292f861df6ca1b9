"""The slot engine's CP-SAT models."""
