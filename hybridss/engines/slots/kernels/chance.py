"""Random numbers from the board's own state."""

import numpy as np

from hybridss.engines.native.compiling import kernel
from hybridss.engines.slots.kernels.arrays import NOISE_BITS, RANDOM, Board, Fixed

# Knuth's MMIX congruential generator. Only its upper half is used; the low bits have short periods.
_MULTIPLIER = 6364136223846793005
_INCREMENT = 1442695040888963407


@kernel
def random_bits(board: Board) -> int:
    """32 random bits."""
    state = np.uint64(board.tally[RANDOM]) * np.uint64(_MULTIPLIER) + np.uint64(_INCREMENT)
    board.tally[RANDOM] = state
    return np.int64(state >> np.uint64(32))  # type: ignore[return-value]


@kernel
def random_below(board: Board, count: int) -> int:
    return (random_bits(board) * count) >> 32


@kernel
def noise_place(board: Board) -> int:
    """Where to read `Fixed.noise`. As many entries as there are slots may be read on from there."""
    return random_bits(board) >> (32 - NOISE_BITS)


@kernel
def tolerance(fixed: Fixed, board: Board, temperature: float) -> float:
    """How much worse a move may be: Metropolis's rule, drawn before the cost is known."""
    return temperature * fixed.noise[noise_place(board)]
