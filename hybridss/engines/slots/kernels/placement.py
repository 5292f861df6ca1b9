"""Putting an event in a slot and taking it out, and what H1, H4 and H5 say about that."""

from hybridss.engines.native.bits import LANES, add_where, lowest_bit, occupied_lanes, read_block
from hybridss.engines.native.compiling import kernel
from hybridss.engines.slots.kernels.arrays import (
    BEST_COST,
    BEST_DISTANCE,
    BEST_WAITING,
    COST,
    DISTANCE,
    KEEPS_ROWS,
    WAITING,
    Board,
    Fixed,
)
from hybridss.engines.slots.kernels.attraction import change_company
from hybridss.engines.slots.kernels.penalty import cost_in, flip_students
from hybridss.engines.slots.kernels.rows import flip_rows


@kernel
def clash_count(fixed: Fixed, board: Board, event: int, slot: int) -> int:
    return board.clashes[slot * fixed.clash_stride + event]


@kernel
def next_clash(fixed: Fixed, board: Board, event: int, slot: int, after: int) -> int:
    """The lowest event past `after` in the slot that clashes with this one. There must be one."""
    mine, theirs = event * fixed.event_blocks * LANES, slot * fixed.event_blocks * LANES
    word = after >> 6
    bits = fixed.neighbours[mine + word] & board.members[theirs + word] & (-2 << (after & 63))
    while not bits:
        word += 1
        bits = fixed.neighbours[mine + word] & board.members[theirs + word]
    return word * 64 + lowest_bit(bits)


@kernel
def first_clash(fixed: Fixed, board: Board, event: int, slot: int) -> int:
    """The lowest event in the slot that clashes with this one. There must be one."""
    mine, theirs = event * fixed.event_blocks, slot * fixed.event_blocks
    block = 0
    while True:
        both = read_block(fixed.neighbours, mine + block) & read_block(
            board.members, theirs + block
        )
        lanes = occupied_lanes(both)
        if lanes:
            word = block * LANES + lowest_bit(lanes)
            bits = fixed.neighbours[mine * LANES + word] & board.members[theirs * LANES + word]
            return word * 64 + lowest_bit(bits)
        block += 1


@kernel
def order_window(fixed: Fixed, board: Board, event: int) -> tuple[int, int]:
    """The event must lie strictly between these two slots."""
    low, high = -1, fixed.slot_count
    for i in range(fixed.earlier_start[event], fixed.earlier_start[event + 1]):
        low = max(low, board.slot[fixed.earlier[i]])
    for i in range(fixed.later_start[event], fixed.later_start[event + 1]):
        slot = board.slot[fixed.later[i]]
        high = min(high, slot if slot >= 0 else high)
    return low, high


@kernel
def may_take(fixed: Fixed, board: Board, event: int, slot: int) -> bool:
    if not board.allowed[event * fixed.slot_stride + slot]:
        return False
    low, high = order_window(fixed, board, event)
    return low < slot < high


@kernel
def _toggle(fixed: Fixed, board: Board, event: int, slot: int, step: int) -> None:
    board.tally[COST] += step * cost_in(fixed, board, event, slot)
    board.tally[DISTANCE] -= step * fixed.size[event]
    board.tally[WAITING] -= step
    flip_students(fixed, board, event, slot, step > 0)
    if board.tally[KEEPS_ROWS]:
        flip_rows(fixed, board, event, slot)
    change_company(fixed, board, event, slot, step)
    words = fixed.event_blocks * LANES
    board.members[slot * words + (event >> 6)] ^= 1 << (event & 63)
    for word in range(fixed.event_words):
        neighbours = fixed.neighbours[event * words + word]
        add_where(board.clashes, slot * fixed.clash_stride + word * 64, neighbours, step)


@kernel
def lift(fixed: Fixed, board: Board, event: int) -> None:
    """Sends a placed event to wait. Its room is the caller's business."""
    board.waiting[board.tally[WAITING]], board.waiting_at[event] = event, board.tally[WAITING]
    _toggle(fixed, board, event, board.slot[event], -1)
    board.slot[event] = -1


@kernel
def drop(fixed: Fixed, board: Board, event: int, slot: int) -> None:
    """Puts a waiting event in a slot where it has no clash, and a room already."""
    last, gap = board.waiting[board.tally[WAITING] - 1], board.waiting_at[event]
    board.waiting[gap], board.waiting_at[last] = last, gap
    _toggle(fixed, board, event, slot, 1)
    board.slot[event] = slot


@kernel
def remember(fixed: Fixed, board: Board) -> None:
    tally = board.tally
    tally[BEST_DISTANCE], tally[BEST_WAITING] = tally[DISTANCE], tally[WAITING]
    tally[BEST_COST] = tally[COST]
    for event in range(fixed.event_count):
        board.best_slot[event] = board.slot[event]


@kernel
def remember_if_best(fixed: Fixed, board: Board) -> None:
    tally = board.tally
    now = (tally[DISTANCE], tally[WAITING], tally[COST])
    if now < (tally[BEST_DISTANCE], tally[BEST_WAITING], tally[BEST_COST]):
        remember(fixed, board)
