"""H2 and H3: a matching of events to rooms in each slot, mended one augmenting path at a time."""

from hybridss.engines.native.bits import lowest_bit
from hybridss.engines.native.compiling import kernel
from hybridss.engines.slots.kernels.arrays import Board, Fixed

ASSIGNED = -1


@kernel
def vacate(fixed: Fixed, board: Board, slot: int, room: int) -> None:
    board.occupant[slot * fixed.room_count + room] = -1
    board.free_rooms[slot * fixed.room_words + (room >> 6)] ^= 1 << (room & 63)


@kernel
def reoccupy(fixed: Fixed, board: Board, event: int, slot: int) -> None:
    """Undoes `vacate`, if no room has been assigned since."""
    room = board.room[event]
    board.occupant[slot * fixed.room_count + room] = event
    board.free_rooms[slot * fixed.room_words + (room >> 6)] ^= 1 << (room & 63)


@kernel
def assign_room(fixed: Fixed, board: Board, event: int, slot: int) -> int:
    """Gives the event a room, shifting others between rooms if need be, and returns ASSIGNED.

    Failing that, it changes nothing and returns how many rooms it has listed in `board.reached`.
    If the occupant of any one of those left, the event would get a room.
    """
    words, occupants = fixed.room_words, slot * fixed.room_count
    mover, via, head, tail = event, -1, 0, 0
    while True:
        for word in range(words):
            suitable = fixed.suits[mover * words + word] & fixed.open_rooms[slot * words + word]
            free = suitable & board.free_rooms[slot * words + word]
            if free:
                board.free_rooms[slot * words + word] ^= free & -free
                _shift_along(fixed, board, event, slot, word * 64 + lowest_bit(free), via)
                return ASSIGNED
            seen = board.seen_rooms[word] if head else 0
            board.seen_rooms[word] = seen | suitable
            fresh = suitable & ~seen
            while fresh:
                room = word * 64 + lowest_bit(fresh)
                fresh &= fresh - 1
                board.reached[tail], board.reached_from[room] = room, via
                tail += 1
        if head == tail:
            return tail
        via = board.reached[head]
        mover = board.occupant[occupants + via]
        head += 1


@kernel
def _shift_along(fixed: Fixed, board: Board, event: int, slot: int, room: int, via: int) -> None:
    occupants = slot * fixed.room_count
    while via >= 0:
        mover = board.occupant[occupants + via]
        board.occupant[occupants + room], board.room[mover] = mover, room
        room, via = via, board.reached_from[via]
    board.occupant[occupants + room], board.room[event] = event, room


@kernel
def assign_instead(fixed: Fixed, board: Board, event: int, slot: int, room: int) -> None:
    """After a failed `assign_room`: makes way by putting out a reached room's occupant."""
    _shift_along(fixed, board, event, slot, room, board.reached_from[room])


@kernel
def exchange_rooms(
    fixed: Fixed, board: Board, source: int, target: int, going: int, coming: int
) -> bool:
    """Finds rooms for `board.going` in the target and `board.coming` in the source, or for none."""
    for i in range(going):
        vacate(fixed, board, source, board.room[board.going[i]])
    for i in range(coming):
        vacate(fixed, board, target, board.room[board.coming[i]])
    assigned = 0
    while assigned < going + coming:
        event = board.going[assigned] if assigned < going else board.coming[assigned - going]
        if assign_room(fixed, board, event, target if assigned < going else source) != ASSIGNED:
            break
        assigned += 1
    else:
        return True
    for i in range(assigned):
        event = board.going[i] if i < going else board.coming[i - going]
        vacate(fixed, board, target if i < going else source, board.room[event])
    for i in range(going + coming):
        event = board.going[i] if i < going else board.coming[i - going]
        assign_room(fixed, board, event, source if i < going else target)
    return False
