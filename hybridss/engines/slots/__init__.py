"""The engine for the paper's problem: one period an event, rooms by matching."""
