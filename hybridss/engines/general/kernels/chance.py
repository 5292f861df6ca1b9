"""Random draws from tables."""

from hybridss.engines.general.kernels.arrays import NOISE_BITS, Board, Fixed
from hybridss.engines.native.chance import random_bits
from hybridss.engines.native.compiling import kernel


@kernel
def noise_place(board: Board) -> int:
    """Where to read a table of noise. A whole vector may be read from there."""
    return random_bits(board) >> (32 - NOISE_BITS)


@kernel
def exponential(fixed: Fixed, board: Board) -> float:
    return fixed.exponential[noise_place(board)]


@kernel
def uniform(board: Board) -> float:
    return random_bits(board) * 2.0**-32
