"""Random numbers from a state that is the first entry of a board's tally."""

from typing import Any

import numpy as np

from hybridss.engines.native.compiling import kernel

RANDOM = 0
# Knuth's MMIX congruential generator. Only its upper half is used; the low bits have short periods.
_MULTIPLIER = 6364136223846793005
_INCREMENT = 1442695040888963407


@kernel
def random_bits(board: Any) -> int:
    """32 random bits."""
    state = np.uint64(board.tally[RANDOM]) * np.uint64(_MULTIPLIER) + np.uint64(_INCREMENT)
    board.tally[RANDOM] = state
    return np.int64(state >> np.uint64(32))  # type: ignore[return-value]


@kernel
def random_below(board: Any, count: int) -> int:
    return (random_bits(board) * count) >> 32
