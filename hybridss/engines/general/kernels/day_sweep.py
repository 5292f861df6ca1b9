"""What an event would add to its people's days, at each of its times.

A *shelf* is up to sixteen times that differ only in their start. What they would add to a day
follows from the day's key, so it is kept, and one look serves the whole shelf.
"""

from hybridss.engines.general.kernels.arrays import DAYS, ROW_BITS, Board, Fixed
from hybridss.engines.general.kernels.people import (
    attendee,
    attendee_count,
    breach_price,
    closure_cost,
    day_cost,
    split,
)
from hybridss.engines.general.kernels.prices import priced
from hybridss.engines.native.bits import lowest_bit
from hybridss.engines.native.compiling import kernel, routine
from hybridss.engines.native.lanes import WIDTH, read, write


@routine
def _fill_row(
    fixed: Fixed, board: Board, person: int, week: int, day: int, event: int, shelf: int, row: int
) -> None:
    cell = (person * fixed.week_set_count + week) * DAYS + day
    for lane in range(fixed.shelf_size[shelf]):
        option = fixed.shelf_options[shelf * WIDTH + lane]
        key = board.day_key[cell] + fixed.span_key[fixed.time_number[option]]
        change = day_cost(fixed, board, key, person, week, day, event, option)
        cost, breaches = split(change - board.day_cost[cell])
        board.rows[2 * row * WIDTH + lane] = cost
        board.rows[(2 * row + 1) * WIDTH + lane] = breaches


@kernel
def _weigh_shelf(fixed: Fixed, board: Board, person: int, event: int, number: int) -> None:
    """Adds one person's part to the scores of the open shelf with this number."""
    shelf, price = board.open_shelves[number], breach_price(board, person)
    option, score = fixed.shelf_options[shelf * WIDTH], read(board.shelf_scores, number * WIDTH)
    weeks, by_days = fixed.weeks[option] & 0xFFFFFFFF, fixed.profile[person] * (DAYS + 1)
    while weeks:
        week, days = lowest_bit(weeks), fixed.days[option] + 0
        own = person * fixed.week_set_count + week
        heads = fixed.person_size[person] * fixed.week_sizes[week] / fixed.day_unit
        before = after = by_days + board.busy_days[own]
        while days:
            day = lowest_bit(days)
            key = board.day_key[own * DAYS + day] + fixed.shelf_key[shelf]
            row = key & (1 << ROW_BITS) - 1
            if board.row_keys[row] != key:
                board.row_keys[row] = key
                _fill_row(fixed, board, person, week, day, event, shelf, row)
            score = score + read(board.rows, 2 * row * WIDTH) * heads
            score = score + read(board.rows, (2 * row + 1) * WIDTH) * price
            after += board.day_classes[own * DAYS + day] == 0
            days &= days - 1
        cost, breaches = split(fixed.week_cost[after] - fixed.week_cost[before])
        score = score + (cost * heads + breaches * price)
        weeks &= weeks - 1
    write(board.shelf_scores, number * WIDTH, score)


@routine
def weigh_days(fixed: Fixed, board: Board, event: int, count: int) -> None:
    """Adds to the scores of the lifted event's choices that `board.open_choices` lists."""
    base, shelves, last = fixed.option_start[event], 0, -1
    for i in range(count):
        place = fixed.shelf_place[fixed.time_number[base + board.open_choices[i]]]
        if place >> 4 != last:
            board.open_shelves[shelves] = last = place >> 4
            write(board.shelf_scores, shelves * WIDTH, 0.0)
            shelves += 1
        board.open_lanes[i] = (shelves - 1) * WIDTH + (place & WIDTH - 1)
    for seat in range(attendee_count(fixed, board, event)):
        person = attendee(fixed, board, event, seat)
        for number in range(shelves):
            _weigh_shelf(fixed, board, person, event, number)
        if fixed.closure_row[person] and fixed.event_group[event] >= 0:
            for i in range(count):
                choice = board.open_choices[i]
                board.scores[choice] += priced(board, closure_cost(fixed, person, base + choice))
    for i in range(count):
        board.scores[board.open_choices[i]] += board.shelf_scores[board.open_lanes[i]]
