"""A reward for keeping events with an affinity in one slot. It guides moves, and is no cost."""

from hybridss.engines.native.compiling import kernel
from hybridss.engines.slots.kernels.arrays import Board, Fixed


@kernel
def pull(fixed: Fixed, board: Board, event: int, slot: int) -> float:
    """The event's reward for being in the slot, whether or not it is there now."""
    return board.attraction[0] * board.company[slot * fixed.clash_stride + event]


@kernel
def bond(fixed: Fixed, board: Board, event: int, other: int) -> float:
    """The part of that reward which is due to the other event."""
    return board.attraction[0] * fixed.affinity[event * fixed.affinity_stride + other]


@kernel
def change_company(fixed: Fixed, board: Board, event: int, slot: int, step: int) -> None:
    if board.attraction[0]:
        row = slot * fixed.clash_stride
        for i in range(fixed.partner_start[event], fixed.partner_start[event + 1]):
            board.company[row + fixed.partners[i]] += step * fixed.partner_affinity[i]
