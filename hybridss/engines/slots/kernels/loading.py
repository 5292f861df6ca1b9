"""Filling a board: from another timetable, or greedily."""

from hybridss.engines.native.chance import random_below
from hybridss.engines.native.compiling import entry_point, kernel
from hybridss.engines.native.handles import handle
from hybridss.engines.slots.kernels.arrays import Array, Board, Fixed
from hybridss.engines.slots.kernels.placement import clash_count, drop, lift, order_window, remember
from hybridss.engines.slots.kernels.rooms import ASSIGNED, assign_room, vacate


@kernel
def _try_place(fixed: Fixed, board: Board, event: int, slot: int) -> bool:
    low, high = order_window(fixed, board, event)
    if not low < slot < high or clash_count(fixed, board, event, slot):
        return False
    if assign_room(fixed, board, event, slot) != ASSIGNED:
        return False
    drop(fixed, board, event, slot)
    return True


@entry_point
def load(fixed: Fixed, board: Board, slots: Array, order: Array, fill: bool) -> None:
    """Puts the events, in order, in the given slots. One that breaks a hard rule there waits.

    With `fill`, waiting events then take, in order, a random slot where they break none.
    """
    fixed, board = handle(fixed), handle(board)
    for event in range(fixed.event_count):
        if 0 <= board.slot[event] != slots[event]:
            vacate(fixed, board, board.slot[event], board.room[event])
            lift(fixed, board, event)
    for event in order:
        if board.slot[event] < 0 <= slots[event]:
            _try_place(fixed, board, event, slots[event])
    for event in order[: len(order) * fill]:
        row, count = event * fixed.slot_count, board.choice_count[event]
        for i in range(count):
            board.candidates[i] = board.choices[row + i]
        while count and board.slot[event] < 0:
            pick = random_below(board, count)
            _try_place(fixed, board, event, board.candidates[pick])
            count -= 1
            board.candidates[pick] = board.candidates[count]
    remember(fixed, board)
