"""Putting an event in its place and taking it out, and what that costs."""

from hybridss.engines.general.kernels.arrays import (
    BEST_COST,
    BEST_DISTANCE,
    BEST_WAITING,
    BREACH,
    BREACH_BITS,
    CHANGED,
    COST,
    DAY_BREACHES,
    DAY_COST,
    DISTANCE,
    LOOSE_COST,
    TRAVEL,
    WAITING,
    Board,
    Fixed,
)
from hybridss.engines.general.kernels.lists import list_cost
from hybridss.engines.general.kernels.pairs import (
    SAME_ROOM,
    breaks,
    option_span,
    overlap,
    set_span,
    span_of,
    travel,
)
from hybridss.engines.general.kernels.people import attendee, attendee_count, change_days
from hybridss.engines.native.bits import lowest_bit
from hybridss.engines.native.compiling import kernel, routine
from hybridss.engines.native.lanes import WIDTH


@kernel
def room_of(fixed: Fixed, entry: int) -> int:
    return fixed.block[entry >> 4] * WIDTH + (entry & WIDTH - 1)


@kernel
def list_near(board: Board, first: int, end: int, reach: int) -> int:
    """Lists in `board.near` those of these links whose other event may be within reach."""
    count = 0
    for link in range(first, end):
        board.near[count] = link
        count += board.signature[board.link_other[link]] & reach != 0
    return count


@kernel
def link_is_broken(fixed: Fixed, board: Board, event: int, link: int) -> bool:
    other = board.link_other[link]
    walk = travel(fixed, board.room[event], board.room[other]) * (board.link_flags[link] & TRAVEL)
    return overlap(span_of(board, event), span_of(board, other), walk)


@routine
def charge(fixed: Fixed, board: Board, event: int, sign: int) -> None:
    """Adds or takes off what a placed event costs by its place, its links and its ties."""
    span, loose = span_of(board, event), 0
    cost = fixed.time_cost[board.option[event]] + fixed.room_cost[board.entry[event]]
    if fixed.has_room_wishes:
        row = fixed.time_number[board.option[event]] * fixed.block_count * WIDTH
        cost += fixed.room_wishes[row + board.room[event]]
    first, end = fixed.soft_link_start[event], board.link_end[event]
    for i in range(list_near(board, first, end, board.reach[event])):
        link = board.near[i]
        weight = board.link_weight[link] * link_is_broken(fixed, board, event, link)
        cost, loose = cost + weight, loose + weight * (board.link_flags[link] >> 1)
    for tie in range(fixed.tie_start[event], fixed.tie_start[event + 1]):
        other, kind = fixed.tie_other[tie], fixed.tie_kind[tie]
        if fixed.tie_weight[tie] and board.signature[other]:
            if kind < SAME_ROOM:
                broken = breaks(kind, fixed.tie_value[tie], span, span_of(board, other))
            else:
                broken = (board.room[event] == board.room[other]) != (kind == SAME_ROOM)
            cost += fixed.tie_weight[tie] * broken
    board.tally[COST] += sign * cost
    board.tally[LOOSE_COST] += sign * loose


@kernel
def _book(fixed: Fixed, board: Board, option: int, room: int) -> None:
    """Books the room, or takes that booking back."""
    time, days, rooms = fixed.time_number[option], fixed.days[option] + 0, fixed.block_count * WIDTH
    while days:
        row = lowest_bit(days) * fixed.point_count
        for point in range(fixed.first_point[time], fixed.end_point[time]):
            board.busy[(row + point) * rooms + room] ^= fixed.weeks[option]
        days &= days - 1


@routine
def _recount_days(fixed: Fixed, board: Board, event: int, option: int, sign: int) -> None:
    for i in range(fixed.rule_start[event], fixed.rule_start[event + 1]):
        rule = fixed.rules[i]
        if fixed.list_weight[rule]:
            cost = list_cost(fixed, board, rule)
            board.tally[COST] += cost - board.list_cost[rule]
            board.list_cost[rule] = cost
    for number in range(attendee_count(fixed, board, event) if fixed.has_day_rules else 0):
        change_days(fixed, board, attendee(fixed, board, event, number), event, option, sign)


@kernel
def has_day_costs(fixed: Fixed, event: int) -> bool:
    return (fixed.rule_start[event] < fixed.rule_start[event + 1]) | (fixed.has_day_rules != 0)


@routine
def put(fixed: Fixed, board: Board, event: int, option: int, entry: int) -> None:
    """`charge` must follow, unless the cost is to be set back."""
    room, time = room_of(fixed, entry), fixed.time_number[option]
    board.option[event], board.entry[event], board.room[event] = option, entry, room
    board.signature[event], board.reach[event] = fixed.signature[time], fixed.reach[time]
    set_span(board, event, option_span(fixed, option))
    if room != fixed.no_room:
        _book(fixed, board, option, room)
        board.tenants[board.tenant_end[room]], board.tenant_at[event] = (
            event,
            board.tenant_end[room],
        )
        board.tenant_end[room] += 1
    if has_day_costs(fixed, event):
        _recount_days(fixed, board, event, option, 1)


@routine
def lift(fixed: Fixed, board: Board, event: int) -> None:
    """`charge` must come first, unless the cost is to be set back."""
    option, room = board.option[event], board.room[event]
    board.option[event] = -1
    board.when[4 * event] = board.signature[event] = board.reach[event] = 0
    if room != fixed.no_room:
        _book(fixed, board, option, room)
        board.tenant_end[room] -= 1
        last, gap = board.tenants[board.tenant_end[room]], board.tenant_at[event]
        board.tenants[gap], board.tenant_at[last] = last, gap
    if has_day_costs(fixed, event):
        _recount_days(fixed, board, event, option, -1)


@kernel
def note_change(board: Board, number: int) -> None:
    if not board.is_changed[number]:
        board.is_changed[number], board.changed[board.tally[CHANGED]] = 1, number
        board.tally[CHANGED] += 1


@kernel
def settle(fixed: Fixed, board: Board, event: int, waited: bool) -> None:
    """Brings the list of waiting events up to date, once the event's change is to stay."""
    tally, waits = board.tally, board.option[event] < 0
    note_change(board, event)
    if waits and not waited:
        board.waiting[tally[WAITING]], board.waiting_at[event] = event, tally[WAITING]
        tally[WAITING] += 1
        tally[DISTANCE] += fixed.size[event]
    elif waited and not waits:
        tally[WAITING] -= 1
        tally[DISTANCE] -= fixed.size[event]
        last, gap = board.waiting[tally[WAITING]], board.waiting_at[event]
        board.waiting[gap], board.waiting_at[last] = last, gap


@kernel
def _standing(fixed: Fixed, board: Board) -> tuple[int, int, int]:
    tally = board.tally
    faults = tally[WAITING] + tally[DAY_BREACHES] + (tally[COST] >> BREACH_BITS)
    return tally[DISTANCE], faults, (tally[COST] & BREACH - 1) * fixed.day_unit + tally[DAY_COST]


@routine
def remember(fixed: Fixed, board: Board) -> None:
    tally = board.tally
    tally[BEST_DISTANCE], tally[BEST_WAITING], tally[BEST_COST] = _standing(fixed, board)
    for i in range(tally[CHANGED]):
        number = board.changed[i]
        board.is_changed[number], request = 0, number - fixed.event_count
        if request < 0:
            board.best_option[number] = board.option[number]
            board.best_room[number] = board.room[number]
        else:
            for choice in range(fixed.row_start[request], fixed.row_start[request + 1]):
                board.best_choices[choice] = board.choices[choice]
    tally[CHANGED] = 0


@kernel
def remember_if_best(fixed: Fixed, board: Board) -> None:
    tally = board.tally
    if _standing(fixed, board) < (tally[BEST_DISTANCE], tally[BEST_WAITING], tally[BEST_COST]):
        remember(fixed, board)
