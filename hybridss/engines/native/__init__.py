"""What every engine's kernels need of Numba and LLVM."""
