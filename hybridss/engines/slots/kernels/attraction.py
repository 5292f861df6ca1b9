"""A reward for keeping events with an affinity in one slot. It guides moves, and is no cost."""

from hybridss.engines.native.compiling import kernel
from hybridss.engines.slots.kernels.arrays import Board, Fixed


@kernel
def pull(fixed: Fixed, board: Board, event: int, slot: int) -> float:
    """The event's reward for being in the slot, whether or not it is there now."""
    return board.attraction[0] * board.company[event * fixed.slot_stride + slot]


@kernel
def bond(fixed: Fixed, board: Board, event: int, other: int) -> float:
    """The part of that reward which is due to the other event."""
    return board.attraction[0] * fixed.affinity[event * fixed.affinity_stride + other]


@kernel
def change_company(fixed: Fixed, board: Board, event: int, slot: int, step: int) -> None:
    if board.attraction[0]:
        for i in range(fixed.partner_start[event], fixed.partner_start[event + 1]):
            entry = fixed.partners[i] * fixed.slot_stride + slot
            board.company[entry] += step * fixed.partner_affinity[i]
