"""The engines: one interface, and the compiled kernels and CP-SAT models that meet it."""
