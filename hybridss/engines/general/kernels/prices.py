"""What the search minimises: the cost, with a price on each breach."""

from hybridss.engines.general.kernels.arrays import (
    BREACH,
    BREACH_BITS,
    BREACH_PRICE,
    COST,
    DAY_ENERGY,
    DISCOUNT,
    LOOSE_COST,
    Board,
)
from hybridss.engines.native.compiling import kernel


@kernel
def priced(board: Board, cost: int) -> float:
    return (cost & BREACH - 1) + (cost >> BREACH_BITS) * board.settings[BREACH_PRICE]


@kernel
def loose_energy(board: Board) -> float:
    return priced(board, board.tally[LOOSE_COST]) / 16


@kernel
def full_energy(board: Board) -> float:
    return priced(board, board.tally[COST]) + board.settings[DAY_ENERGY]


@kernel
def energy(board: Board) -> float:
    return full_energy(board) - (1 - board.settings[DISCOUNT]) * loose_energy(board)
