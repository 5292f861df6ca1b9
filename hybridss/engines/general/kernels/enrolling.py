"""Putting a student into groups, and keeping the links that shared students make."""

from hybridss.engines.general.kernels.arrays import (
    COST,
    LOOSE,
    LOOSE_COST,
    REGROUPED,
    TRAVEL,
    Board,
    Fixed,
)
from hybridss.engines.general.kernels.pairs import overlap, span_of, travel
from hybridss.engines.general.kernels.people import change_days
from hybridss.engines.general.kernels.placement import note_change
from hybridss.engines.native.bits import lowest_bit
from hybridss.engines.native.compiling import kernel, routine
from hybridss.engines.native.lanes import WIDTH, bits_of, read


@kernel
def clash(fixed: Fixed, board: Board, event: int, other: int) -> bool:
    if not board.signature[other] & board.reach[event]:
        return False
    walk = travel(fixed, board.room[event], board.room[other])
    return overlap(span_of(board, event), span_of(board, other), walk)


@kernel
def _share(fixed: Fixed, board: Board, event: int, other: int, weight: int, flags: int) -> None:
    link, end = fixed.group_link_start[event] + 0, board.link_end[event]
    while link < end:
        found = bits_of(read(board.link_other, link) == other)
        if found:
            link += lowest_bit(found)
            break
        link += WIDTH
    if link >= end:
        board.link_other[end], board.link_weight[end], board.link_flags[end] = other, weight, flags
        board.link_end[event] = end + 1
    elif board.link_weight[link] + weight:
        board.link_weight[link] += weight
    else:
        last = board.link_end[event] = end - 1
        board.link_other[link], board.link_flags[link] = (
            board.link_other[last],
            board.link_flags[last],
        )
        board.link_weight[link] = board.link_weight[last]


@kernel
def _attend(fixed: Fixed, board: Board, person: int, event: int, sign: int) -> None:
    first, weight = fixed.diary_start[person], sign * fixed.clash_weight[person]
    if sign < 0:
        board.diary_end[person] -= 1
        for i in range(first, board.diary_end[person]):
            if board.diaries[i] == event:
                board.diaries[i] = board.diaries[board.diary_end[person]]
    if weight:
        for i in range(first, board.diary_end[person]):
            other = board.diaries[i]
            looseness = fixed.looseness[fixed.alternatives[event] + fixed.alternatives[other]]
            _share(fixed, board, event, other, weight, TRAVEL + LOOSE * looseness)
            _share(fixed, board, other, event, weight, TRAVEL + LOOSE * looseness)
            if clash(fixed, board, event, other):
                board.tally[COST] += weight
                board.tally[LOOSE_COST] += weight * looseness
    if sign > 0:
        board.diaries[board.diary_end[person]] = event
        board.diary_end[person] += 1
    if fixed.has_day_rules and board.option[event] >= 0:
        change_days(fixed, board, person, event, board.option[event], sign)


@routine
def _change_seat(fixed: Fixed, board: Board, choice: int, group: int, sign: int) -> None:
    if sign > 0:
        board.seats[board.seat_end[group]], board.seat_at[choice] = choice, board.seat_end[group]
    else:
        last, gap = board.seats[board.seat_end[group] - 1], board.seat_at[choice]
        board.seats[gap], board.seat_at[last] = last, gap
    board.seat_end[group] += sign
    board.choices[choice] = group if sign > 0 else -1
    person = fixed.request_person[fixed.choice_request[choice]]
    board.seated[group] += sign * fixed.person_size[person]
    for i in range(fixed.event_start[group], fixed.event_start[group + 1]):
        _attend(fixed, board, person, fixed.group_events[i], sign)


@kernel
def spare_row(fixed: Fixed, number: int) -> int:
    """Where a row begins that is no request's. From the third on, they are the rows to undo."""
    return fixed.row_start[fixed.request_count] + number * fixed.widest_row


@routine
def enrol(fixed: Fixed, board: Board, request: int, row: int) -> None:
    """Gives the request the groups of a spare row. Within a move, it notes how to undo that."""
    first, choices, undone = fixed.row_start[request], board.choices, board.tally[REGROUPED]
    width = fixed.row_start[request + 1] - first
    note_change(board, fixed.event_count + request)
    if undone >= 0:
        board.regrouped[undone], board.tally[REGROUPED] = request, undone + 1
        for i in range(width):
            choices[spare_row(fixed, 2 + undone) + i] = choices[first + i]
    for i in range(width):
        if 0 <= choices[first + i] != choices[row + i]:
            _change_seat(fixed, board, first + i, choices[first + i], -1)
    for i in range(width):
        if 0 <= choices[row + i] != choices[first + i]:
            _change_seat(fixed, board, first + i, choices[row + i], 1)


@kernel
def take_back(fixed: Fixed, board: Board, first: int) -> None:
    """Undoes the changes of group that have been noted, from that one on."""
    end, board.tally[REGROUPED] = board.tally[REGROUPED], -1
    for i in range(end - 1, first - 1, -1):
        enrol(fixed, board, board.regrouped[i], spare_row(fixed, 2 + i))
