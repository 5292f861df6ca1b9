"""What a person's day costs.

A day's key is the sum of its classes' keys, so a class more or less is one addition. Few different
days occur, and their costs are kept by key.
"""

from hybridss.engines.general.kernels.arrays import CACHE_BITS, COST, DAYS, Board, Fixed
from hybridss.engines.general.kernels.lists import add_by_start, weeks_in
from hybridss.engines.general.kernels.pairs import span_of
from hybridss.engines.native.bits import lowest_bit
from hybridss.engines.native.compiling import kernel, routine
from hybridss.model import MINUTES_A_DAY


@routine
def _count_day(fixed: Fixed, board: Board, person: int, week: int, day: int) -> int:
    count = 0
    for i in range(fixed.diary_start[person], board.diary_end[person]):
        days, weeks, _, _ = span_of(board, board.diaries[i])
        if days >> day & weeks >> week & 1:
            add_by_start(board, count, board.diaries[i])
            count += 1
    run = thirds = last_end = 0
    for i in range(count):
        _, _, start, end = span_of(board, board.today[i])
        joins = start <= fixed.run_reach[day * (2 * MINUTES_A_DAY + 1) + last_end]
        run = run * joins + 1
        thirds, last_end = thirds + (run > 2), max(last_end, end)
    weights, is_late = fixed.day_weights, last_end > fixed.last_period[day]
    return weights[0] * is_late + weights[1] * thirds + weights[2] * (count == 1)


@routine
def change_days(fixed: Fixed, board: Board, person: int, option: int, sign: int, keep: bool) -> int:
    """What the person pays for a class more or less, which their diary and `when` show already."""
    change, weeks = 0, fixed.weeks[option] & 0xFFFFFFFF
    step = sign * fixed.span_key[fixed.time_number[option]]
    while weeks:
        week, days = lowest_bit(weeks), fixed.days[option] + 0
        while days:
            day = lowest_bit(days)
            cell = (person * fixed.week_set_count + week) * DAYS + day
            key = board.day_key[cell] + step
            place = key & (1 << CACHE_BITS) - 1
            if board.known_keys[place] != key:
                board.known_keys[place] = key
                board.known_costs[place] = _count_day(fixed, board, person, week, day)
            change += (board.known_costs[place] - board.day_cost[cell]) * weeks_in(fixed, 1 << week)
            if keep:
                board.day_key[cell], board.day_cost[cell] = key, board.known_costs[place]
            days &= days - 1
        weeks &= weeks - 1
    change *= fixed.person_size[person]
    board.tally[COST] += keep * change
    return change


@kernel
def change_everyones_days(
    fixed: Fixed, board: Board, event: int, option: int, sign: int, keep: bool
) -> int:
    change, group = 0, fixed.event_group[event]
    for i in range(fixed.attendee_start[event], fixed.attendee_start[event + 1]):
        change += change_days(fixed, board, fixed.attendees[i], option, sign, keep)
    if group >= 0:
        for i in range(fixed.seat_start[group], board.seat_end[group]):
            person = fixed.request_person[fixed.choice_request[board.seats[i]]]
            change += change_days(fixed, board, person, option, sign, keep)
    return change
