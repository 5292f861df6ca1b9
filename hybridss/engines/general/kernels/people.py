"""What a person's days cost.

A day's key is the sum of its classes' keys, so a class more or less is one addition. Few different
days occur, and their costs are kept by key.
"""

from hybridss.engines.general.kernels.arrays import (
    BREACH,
    BREACH_BITS,
    CACHE_BITS,
    COST,
    DAY_BREACHES,
    DAY_COST,
    DAY_ENERGY,
    DAYS,
    WAITING_PRICE,
    Array,
    Board,
    Fixed,
)
from hybridss.engines.general.kernels.lists import add_by_start
from hybridss.engines.general.kernels.pairs import option_span, set_span, span_of
from hybridss.engines.general.terms import S2
from hybridss.engines.native.bits import lowest_bit
from hybridss.engines.native.compiling import entry_point, kernel, routine
from hybridss.engines.native.handles import handle
from hybridss.model import BREAK_MINUTES, MINUTES_A_DAY
from hybridss.model.rules import LUNCH_MINUTES

DAY_RULES = (
    "last period",
    "single class",
    "three in a row",
    S2,
    "idle hours",
    "hours a day",
    "hours in a row",
    "lunch",
    "days a week",
)
(
    LAST_PERIOD,
    SINGLE_CLASS,
    THREE_IN_A_ROW,
    THREE_ADJACENT,
    IDLE_HOURS,
    HOURS_A_DAY,
    HOURS_IN_A_ROW,
    LUNCH,
    DAYS_A_WEEK,
) = range(len(DAY_RULES))
HOUR = 60  # amounts are in minutes, and one of anything else counts as an hour


@kernel
def _list_day(fixed: Fixed, board: Board, person: int, week: int, day: int) -> int:
    count = 0
    for i in range(fixed.diary_start[person], board.diary_end[person]):
        days, weeks, _, _ = span_of(board, board.diaries[i])
        if days >> day & weeks >> week & 1:
            add_by_start(board, count, board.diaries[i])
            count += 1
    return count


@routine
def _amount(fixed: Fixed, board: Board, rule: int, day: int, count: int) -> int:
    """What a rule counts on a day whose classes, one or more, are in `board.today`."""
    kind, first, second = fixed.day_kind[rule], fixed.day_first[rule], fixed.day_second[rule]
    run = run_start = last_end = thirds = idle = taught = too_long = longest_lunch = 0
    for i in range(count):
        _, _, start, end = span_of(board, board.today[i])
        reach = last_end + BREAK_MINUTES - 1
        if kind == THREE_ADJACENT:
            reach = fixed.run_reach[day * (2 * MINUTES_A_DAY + 1) + last_end]
        if not i or start > reach:
            idle += (start - last_end) * (i > 0)
            too_long += max(0, last_end - run_start - first) * (run > 1)
            run, run_start = 0, start
        longest_lunch = max(longest_lunch, min(start, second) - max(last_end, first))
        taught += max(0, end - max(start, last_end))
        run, last_end = run + 1, max(last_end, end)
        thirds += run > 2
    if kind == LAST_PERIOD:
        return HOUR * (last_end > fixed.last_period[day])
    if kind == SINGLE_CLASS:
        return HOUR * (count == 1)
    if kind == IDLE_HOURS:
        return max(0, idle - first)
    if kind == HOURS_A_DAY:
        return max(0, taught - first)
    if kind == HOURS_IN_A_ROW:
        return too_long + max(0, last_end - run_start - first) * (run > 1)
    if kind == LUNCH:
        return HOUR * (max(longest_lunch, second - max(last_end, first)) < LUNCH_MINUTES)
    return HOUR * thirds * (kind != DAYS_A_WEEK)


@routine
def _count_day(
    fixed: Fixed, board: Board, person: int, week: int, day: int, event: int, supposed: int
) -> int:
    """With a `supposed` option, as if the lifted event had it."""
    if supposed >= 0:
        set_span(board, event, option_span(fixed, supposed))
    cost, count, profile = 0, _list_day(fixed, board, person, week, day), fixed.profile[person]
    for i in range(fixed.profile_start[profile], fixed.profile_start[profile + 1] * (count > 0)):
        rule = fixed.profile_rules[i]
        amount, weight = _amount(fixed, board, rule, day, count), fixed.day_weight[rule]
        cost += weight * amount if weight else BREACH * ((amount + HOUR - 1) // HOUR)
    if supposed >= 0:
        board.when[4 * event] = 0
    return cost


@kernel
def day_cost(
    fixed: Fixed,
    board: Board,
    key: int,
    person: int,
    week: int,
    day: int,
    event: int,
    supposed: int,
) -> int:
    """Of one head, for the day with this key."""
    place = key & (1 << CACHE_BITS) - 1
    if board.known_keys[place] != key:
        board.known_keys[place] = key
        board.known_costs[place] = _count_day(fixed, board, person, week, day, event, supposed)
    return board.known_costs[place]


@kernel
def split(change: int) -> tuple[int, int]:
    """Into cost and breaches, either of which may be negative."""
    breaches = change + BREACH // 2 >> BREACH_BITS
    return change - breaches * BREACH, breaches


@kernel
def _change(fixed: Fixed, board: Board, person: int, option: int, sign: int) -> tuple[int, int]:
    """In the cost and the breaches of one head, for a class more or less."""
    cost, breaches, weeks = 0, 0, fixed.weeks[option] & 0xFFFFFFFF
    step = sign * fixed.span_key[fixed.time_number[option]]
    by_days = fixed.profile[person] * (DAYS + 1)
    while weeks:
        week, days = lowest_bit(weeks), fixed.days[option] + 0
        row, change = person * fixed.week_set_count + week, 0
        busy = board.busy_days[row] + 0
        while days:
            day = lowest_bit(days)
            cell = row * DAYS + day
            key, classes = board.day_key[cell] + step, board.day_classes[cell]
            new = day_cost(fixed, board, key, person, week, day, -1, -1)
            change += new - board.day_cost[cell]
            busy += sign * (classes == (sign < 0))
            board.day_key[cell], board.day_cost[cell] = key, new
            board.day_classes[cell] = classes + sign
            days &= days - 1
        change += fixed.week_cost[by_days + busy] - fixed.week_cost[by_days + board.busy_days[row]]
        board.busy_days[row] = busy
        change, more = split(change)
        cost, breaches = cost + change * fixed.week_sizes[week], breaches + more
        weeks &= weeks - 1
    return cost, breaches


@kernel
def closure_cost(fixed: Fixed, person: int, option: int) -> int:
    return fixed.closure_cost[fixed.closure_row[person] + fixed.time_number[option]]


@kernel
def breach_price(board: Board, person: int) -> float:
    return board.settings[WAITING_PRICE] * (1 + board.breach_pressure[person])


@routine
def change_days(
    fixed: Fixed, board: Board, person: int, event: int, option: int, sign: int
) -> None:
    """Counts a class more or less, which the person's diary and `when` show already."""
    cost, breaches = _change(fixed, board, person, option, sign)
    cost *= fixed.person_size[person]
    board.tally[DAY_COST] += cost
    board.tally[DAY_BREACHES] += breaches
    board.breaches[person] += breaches
    board.settings[DAY_ENERGY] += cost / fixed.day_unit + breaches * breach_price(board, person)
    if fixed.event_group[event] >= 0:
        board.tally[COST] += sign * closure_cost(fixed, person, option)


@kernel
def attendee_count(fixed: Fixed, board: Board, event: int) -> int:
    count, group = (
        fixed.attendee_start[event + 1] - fixed.attendee_start[event],
        fixed.event_group[event],
    )
    return count + (board.seat_end[group] - fixed.seat_start[group] if group >= 0 else 0)


@kernel
def attendee(fixed: Fixed, board: Board, event: int, number: int) -> int:
    place = fixed.attendee_start[event] + number
    if place < fixed.attendee_start[event + 1]:
        return fixed.attendees[place]
    seat = fixed.seat_start[fixed.event_group[event]] + place - fixed.attendee_start[event + 1]
    return fixed.request_person[fixed.choice_request[board.seats[seat]]]


@entry_point
def add_up_days(fixed: Fixed, board: Board, totals: Array) -> None:
    """Each rule's amount, over all people, days and weeks."""
    fixed, board = handle(fixed), handle(board)
    for row in range(fixed.person_count * fixed.week_set_count * fixed.has_day_rules):
        person, week = row // fixed.week_set_count, row % fixed.week_set_count
        profile, times = fixed.profile[person], fixed.person_size[person] * fixed.week_sizes[week]
        first, end = fixed.profile_start[profile], fixed.profile_start[profile + 1]
        for day in range(DAYS):
            if board.day_cost[row * DAYS + day]:
                count = _list_day(fixed, board, person, week, day)
                for i in range(first, end):
                    rule = fixed.profile_rules[i]
                    totals[rule] += times * _amount(fixed, board, rule, day, count)
        for i in range(first, end):
            rule = fixed.profile_rules[i]
            if fixed.day_kind[rule] == DAYS_A_WEEK:
                totals[rule] += times * HOUR * max(0, board.busy_days[row] - fixed.day_first[rule])
