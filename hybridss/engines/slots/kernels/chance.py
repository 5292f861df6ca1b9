"""Metropolis's noise, from a table."""

from hybridss.engines.native.chance import random_bits
from hybridss.engines.native.compiling import kernel
from hybridss.engines.slots.kernels.arrays import NOISE_BITS, Board, Fixed


@kernel
def noise_place(board: Board) -> int:
    """Where to read `Fixed.noise`. As many entries as there are slots may be read on from there."""
    return random_bits(board) >> (32 - NOISE_BITS)


@kernel
def tolerance(fixed: Fixed, board: Board, temperature: float) -> float:
    """How much worse a move may be: Metropolis's rule, drawn before the cost is known."""
    return temperature * fixed.noise[noise_place(board)]
