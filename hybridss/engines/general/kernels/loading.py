"""Filling a board from another timetable, and asking what is in the way of some places."""

from hybridss.engines.general.kernels.arrays import (
    BREACH_BITS,
    COST,
    DAY_BREACHES,
    HEAVY,
    HUGE,
    Array,
    Board,
    Fixed,
)
from hybridss.engines.general.kernels.enrolling import enrol, spare_row
from hybridss.engines.general.kernels.lists import EVERY_DAY, excess
from hybridss.engines.general.kernels.obstacles import room_obstacles, time_obstacles
from hybridss.engines.general.kernels.people import attendee, attendee_count
from hybridss.engines.general.kernels.placement import charge, lift, put, remember, room_of, settle
from hybridss.engines.native.compiling import entry_point, kernel
from hybridss.engines.native.handles import handle
from hybridss.engines.native.lanes import WIDTH


@kernel
def _is_open(fixed: Fixed, option: int, entry: int) -> bool:
    closed = fixed.closed[fixed.time_number[option] * fixed.block_count + fixed.block[entry >> 4]]
    return (fixed.block_rooms[entry >> 4] & ~closed) >> (entry & WIDTH - 1) & 1 != 0


@kernel
def _entry_of(fixed: Fixed, event: int, option: int, room: int) -> int:
    """-1 unless the event may have the room at that time."""
    for i in range(fixed.block_start[event], fixed.block_start[event + 1]):
        entry = i * WIDTH + (room & WIDTH - 1)
        if fixed.block[i] == room >> 4 and _is_open(fixed, option, entry):
            return entry
    return -1


@kernel
def _send_to_wait(fixed: Fixed, board: Board, event: int) -> None:
    charge(fixed, board, event, -1)
    lift(fixed, board, event)
    settle(fixed, board, event, False)


@kernel
def _try_place(
    fixed: Fixed, board: Board, event: int, option: int, room: int, any_room: bool
) -> None:
    count, close = time_obstacles(fixed, board, event, option)
    best = -1 if count else _entry_of(fixed, event, option, room)
    if best >= 0 and room_obstacles(fixed, board, event, option, room, 0, close):
        best = -1
    if best < 0 and any_room and not count:
        for entry in range(fixed.block_start[event] * WIDTH, fixed.block_start[event + 1] * WIDTH):
            if (
                _is_open(fixed, option, entry)
                and (best < 0 or fixed.room_cost[entry] < fixed.room_cost[best])
                and not room_obstacles(fixed, board, event, option, room_of(fixed, entry), 0, close)
            ):
                best = entry
    if best >= 0:
        put(fixed, board, event, option, best)
        charge(fixed, board, event, 1)
        settle(fixed, board, event, True)


@kernel
def _take_choices(fixed: Fixed, board: Board, choices: Array) -> None:
    """Everyone who changes leaves first, so that no group is ever over its limit."""
    row = spare_row(fixed, 0)
    for joining in range(2):
        for request in range(fixed.request_count):
            first, differs = fixed.row_start[request], False
            for i in range(fixed.row_start[request + 1] - first):
                same = board.choices[first + i] == choices[first + i]
                board.choices[row + i] = choices[first + i] if same or joining else -1
                differs |= not same
            if differs:
                enrol(fixed, board, request, row)


@kernel
def _keep_lists(fixed: Fixed, board: Board) -> None:
    """An event that leaves one list can open a break in another, so each starts this anew."""
    rule = fixed.list_count - 1
    while rule >= 0:
        last = fixed.member_start[rule + 1] - 1
        before = 0 if fixed.list_weight[rule] else excess(fixed, board, rule, EVERY_DAY)
        if before:
            chosen = -1
            for i in range(last, fixed.member_start[rule] - 1, -1):
                event = fixed.members[i]
                days, board.when[4 * event] = board.when[4 * event], 0
                helps = excess(fixed, board, rule, EVERY_DAY) < before
                board.when[4 * event] = days
                if days and (helps or chosen < 0):
                    chosen = event
                if helps:
                    break
            _send_to_wait(fixed, board, chosen)
            rule = fixed.list_count
        rule -= 1


@entry_point
def load(
    fixed: Fixed, board: Board, times: Array, rooms: Array, choices: Array, any_room: bool
) -> None:
    """Gives each event its time and room, and each request its row, which must be a sound one.

    An event that would break a hard rule waits, unless `any_room` is set and another room is free.
    """
    fixed, board = handle(fixed), handle(board)
    board.settings[HEAVY] = 2 * HUGE
    for event in range(fixed.event_count):
        option = board.option[event]
        if option >= 0 and (
            option - fixed.option_start[event] != times[event] or board.room[event] != rooms[event]
        ):
            _send_to_wait(fixed, board, event)
    _take_choices(fixed, board, choices)
    for second_try in range(1 + any_room):
        for event in range(fixed.event_count):
            if board.option[event] < 0 <= times[event] < fixed.option_count[event]:
                option = fixed.option_start[event] + times[event]
                _try_place(fixed, board, event, option, rooms[event], second_try > 0)
    _keep_lists(fixed, board)
    remember(fixed, board)


@kernel
def _breaches(board: Board) -> int:
    return board.tally[DAY_BREACHES] + (board.tally[COST] >> BREACH_BITS)


@kernel
def _has_a_person_in_breach(fixed: Fixed, board: Board, event: int) -> bool:
    found = False
    for number in range(attendee_count(fixed, board, event) * fixed.has_day_rules):
        found |= board.breaches[attendee(fixed, board, event, number)] > 0
    return found


@entry_point
def end_breaches(fixed: Fixed, board: Board) -> None:
    """Sends events to wait until no breach is left: those that help, or else any that is in one."""
    fixed, board = handle(fixed), handle(board)
    is_stuck = False
    while _breaches(board):
        first = _breaches(board)
        for event in range(fixed.event_count):
            option, entry, before = board.option[event], board.entry[event], _breaches(board)
            if option >= 0 and before:
                is_in_one = _has_a_person_in_breach(fixed, board, event)
                clashes = board.tally[COST] >> BREACH_BITS
                charge(fixed, board, event, -1)
                lift(fixed, board, event)
                is_in_one |= board.tally[COST] >> BREACH_BITS < clashes
                if (is_stuck and is_in_one) or _breaches(board) < before:
                    settle(fixed, board, event, False)
                    is_stuck = False
                else:
                    put(fixed, board, event, option, entry)
                    charge(fixed, board, event, 1)
        _keep_lists(fixed, board)
        is_stuck = _breaches(board) >= first
    remember(fixed, board)


@kernel
def _obstacles(fixed: Fixed, board: Board, places: Array, place: int) -> int:
    """How many there are, or -1 if the place is closed."""
    event, room = places[3 * place], places[3 * place + 2]
    option = fixed.option_start[event] + places[3 * place + 1]
    if _entry_of(fixed, event, option, room) < 0:
        return -1
    count, close = time_obstacles(fixed, board, event, option)
    return room_obstacles(fixed, board, event, option, room, count, close)


@entry_point
def survey(fixed: Fixed, board: Board, places: Array, rivalry: bool, found: Array) -> int:
    """`places` has triples of event, time and room. Lists pairs in `found`, and returns how many.

    A pair is a place and an event in its way, or -1 if it is closed. With `rivalry`, the places
    must be free and their events waiting, and a pair is two places that exclude each other.
    """
    fixed, board = handle(fixed), handle(board)
    board.settings[HEAVY] = 2 * HUGE
    total, place_count = 0, len(places) // 3
    for place in range(place_count):
        event = places[3 * place]
        if rivalry:
            option = fixed.option_start[event] + places[3 * place + 1]
            put(fixed, board, event, option, _entry_of(fixed, event, option, places[3 * place + 2]))
        for other in range(place + rivalry, place_count if rivalry else place + 1):
            if rivalry and places[3 * other] == event:
                continue
            count = _obstacles(fixed, board, places, other)
            for i in range(min(count, 1) if rivalry else abs(count)):
                if 2 * total < len(found):
                    found[2 * total] = place
                    found[2 * total + 1] = other if rivalry else board.way[i] if count > 0 else -1
                total += 1
        if rivalry:
            lift(fixed, board, event)
    return total
