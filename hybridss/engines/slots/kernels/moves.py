"""The moves. Each keeps H1 to H5, and happens only if it costs no more than its `slack`.

Rooms are matched last, because most proposals fail on their cost.
"""

from hybridss.engines.native.chance import random_below
from hybridss.engines.native.compiling import kernel, routine
from hybridss.engines.slots.kernels.arrays import LONGEST_CHAIN, Array, Board, Fixed
from hybridss.engines.slots.kernels.attraction import bond, pull
from hybridss.engines.slots.kernels.penalty import cost_in, shift_cost
from hybridss.engines.slots.kernels.placement import (
    clash_count,
    drop,
    first_clash,
    lift,
    may_take,
    next_clash,
    remember_if_best,
)
from hybridss.engines.slots.kernels.rooms import (
    ASSIGNED,
    assign_instead,
    assign_room,
    exchange_rooms,
    reoccupy,
    vacate,
)


@routine
def commit(fixed: Fixed, board: Board, source: int, target: int, going: int, coming: int) -> None:
    """Moves `board.going` to the target, and `board.coming` to the source or (-1) to wait."""
    for i in range(going + coming):
        event = board.going[i] if i < going else board.coming[i - going]
        if board.slot[event] >= 0:
            lift(fixed, board, event)
    for i in range(going + (coming if source >= 0 else 0)):
        event = board.going[i] if i < going else board.coming[i - going]
        drop(fixed, board, event, target if i < going else source)
    remember_if_best(fixed, board)


@routine
def exchange(fixed: Fixed, board: Board, source: int, target: int, going: int, coming: int) -> bool:
    if not exchange_rooms(fixed, board, source, target, going, coming):
        return False
    commit(fixed, board, source, target, going, coming)
    return True


@kernel
def ejection_cost(fixed: Fixed, board: Board, event: int, slot: int, ignore_penalty: bool) -> float:
    """What sending the event to wait costs."""
    saving = 0 if ignore_penalty else cost_in(fixed, board, event, slot)
    return board.price[event] - saving + pull(fixed, board, event, slot)


@kernel
def push(
    fixed: Fixed, board: Board, event: int, slot: int, slack: float, ignore_penalty: bool
) -> bool:
    """Puts the event in the slot, while those in its way go to wait.

    The slack is what remains after the event's own cost.
    """
    ejected, other = clash_count(fixed, board, event, slot), -1
    for i in range(ejected):
        if i:
            other = next_clash(fixed, board, event, slot, other)
        else:
            other = first_clash(fixed, board, event, slot)
        board.coming[i] = other
        slack -= ejection_cost(fixed, board, other, slot, ignore_penalty)
    return slack >= 0 and _push_in(fixed, board, event, slot, slack, ignore_penalty)


@routine
def _push_in(
    fixed: Fixed, board: Board, event: int, slot: int, slack: float, ignore_penalty: bool
) -> bool:
    ejected, old_room = clash_count(fixed, board, event, slot), board.room[event]
    for i in range(ejected):
        vacate(fixed, board, slot, board.room[board.coming[i]])
    reached = assign_room(fixed, board, event, slot)
    if reached != ASSIGNED:
        room = board.reached[random_below(board, reached)]
        other = board.occupant[slot * fixed.room_count + room]
        slack -= bond(fixed, board, event, other)
        if ejection_cost(fixed, board, other, slot, ignore_penalty) > slack:
            for i in range(ejected):
                reoccupy(fixed, board, board.coming[i], slot)
            return False
        assign_instead(fixed, board, event, slot, room)
        board.coming[ejected] = other
        ejected += 1
    if board.slot[event] >= 0:
        vacate(fixed, board, board.slot[event], old_room)
    board.going[0] = event
    commit(fixed, board, -1, slot, 1, ejected)
    return True


@routine
def move(fixed: Fixed, board: Board, event: int, slot: int) -> int:
    """Moves a placed event to a slot where it has no clash.

    Returns -1, or if there is no room for it, one of the events that stand in its way.
    """
    source, old_room = board.slot[event], board.room[event]
    reached = assign_room(fixed, board, event, slot)
    if reached != ASSIGNED:
        return board.occupant[slot * fixed.room_count + board.reached[random_below(board, reached)]]
    vacate(fixed, board, source, old_room)
    board.going[0] = event
    commit(fixed, board, -1, slot, 1, 0)
    return -1


@kernel
def may_swap(fixed: Fixed, board: Board, event: int, other: int) -> bool:
    """Whether `other`, the only clash that the event may have in its slot, can go the other way."""
    source, target = board.slot[event], board.slot[other]
    clashes = clash_count(fixed, board, event, target)
    return clash_count(fixed, board, other, source) == clashes and may_take(
        fixed, board, other, source
    )


@kernel
def swap(
    fixed: Fixed, board: Board, event: int, other: int, slack: float, ignore_penalty: bool
) -> bool:
    """The slack is what remains after the first event's share of the cost."""
    source, target = board.slot[event], board.slot[other]
    slack += pull(fixed, board, other, source) - pull(fixed, board, other, target)
    slack -= 2 * bond(fixed, board, event, other)  # each pull has counted on the other's staying
    if not ignore_penalty and shift_cost(fixed, board, other, target, source) > slack:
        return False
    board.going[0], board.coming[0] = event, other
    return exchange(fixed, board, source, target, 1, 1)


@routine
def _exchange_within(
    fixed: Fixed, board: Board, source: int, target: int, going: int, coming: int, slack: float
) -> bool:
    for i in range(going + coming):
        event = board.going[i] if i < going else board.coming[i - going]
        old, new = (source, target) if i < going else (target, source)
        slack -= shift_cost(fixed, board, event, old, new)
    return slack >= 0 and exchange(fixed, board, source, target, going, coming)


@kernel
def _extend_chain(
    fixed: Fixed, board: Board, event: int, slot: int, chain: Array, length: int
) -> int:
    """Adds the event's clashes in the slot. Returns too long a length if it cannot go there."""
    clashes, other = clash_count(fixed, board, event, slot), -1
    if clashes > LONGEST_CHAIN or not may_take(fixed, board, event, slot):
        return LONGEST_CHAIN + 1
    for i in range(clashes):
        if i:
            other = next_clash(fixed, board, event, slot, other)
        else:
            other = first_clash(fixed, board, event, slot)
        fresh = True
        for j in range(length):
            fresh &= chain[j] != other
        chain[length] = other
        length += fresh
    return length


@kernel
def kempe_chain(fixed: Fixed, board: Board, event: int, target: int, slack: float) -> bool:
    """Moves the event, its clashes the other way, their clashes this way, and so on."""
    source, going, coming, gone, come = board.slot[event], 1, 0, 0, 0
    board.going[0] = event
    while gone < going or come < coming:
        if gone < going:
            coming = _extend_chain(fixed, board, board.going[gone], target, board.coming, coming)
            gone += 1
        else:
            going = _extend_chain(fixed, board, board.coming[come], source, board.going, going)
            come += 1
        if max(going, coming) > LONGEST_CHAIN:
            return False
    return _exchange_within(fixed, board, source, target, going, coming, slack)


@kernel
def _list_slot(fixed: Fixed, board: Board, source: int, target: int, events: Array) -> int:
    """Lists the source's events and returns how many, or -1 if one may not take the target."""
    count = 0
    for room in range(fixed.room_count):
        event = board.occupant[source * fixed.room_count + room]
        if event >= 0:
            if not may_take(fixed, board, event, target):
                return -1
            events[count] = event
            count += 1
    return count


@kernel
def swap_slots(fixed: Fixed, board: Board, source: int, target: int, slack: float) -> bool:
    going = _list_slot(fixed, board, source, target, board.going)
    coming = _list_slot(fixed, board, target, source, board.coming) if going >= 0 else -1
    return coming >= 0 and _exchange_within(fixed, board, source, target, going, coming, slack)
