"""An event's cost in all slots at once, as the sum of its students' rows.

A student's *row* has a byte for each slot, with what a class there costs them. It is one block, so
one addition serves the whole week. Only visits read the rows. From the first visit on, every move
keeps them up, until visits that ignore the penalty let them go stale.
"""

from hybridss.engines.native.bits import WORD, empty_block, read_block, write_block
from hybridss.engines.native.compiling import kernel, routine
from hybridss.engines.native.lanes import WIDTH, lane_numbers, read, replace_bytes, where, write
from hybridss.engines.slots.kernels.arrays import KEEPS_ROWS, Board, Fixed


@kernel
def flip_rows(fixed: Fixed, board: Board, event: int, slot: int) -> None:
    """Makes the event's students busy in the slot, or free again."""
    day = fixed.day[slot]
    start, table, diaries = fixed.day_start[day], fixed.day_table[day], day * fixed.student_count
    rows, costs, busy, period = board.rows, fixed.period_costs, board.busy, 1 << slot - start
    for i in range(fixed.student_start[event], fixed.student_start[event + 1]):
        student = fixed.students[i]
        old = busy[diaries + student]
        busy[diaries + student] = new = old ^ period
        replace_bytes(
            rows, student * WORD + start, costs, (table + old) * WIDTH, (table + new) * WIDTH
        )


@routine
def begin_rows(fixed: Fixed, board: Board) -> None:
    for slot in range(fixed.slot_count):
        day = fixed.day[slot]
        free = fixed.period_costs[fixed.day_table[day] * WIDTH + slot - fixed.day_start[day]]
        for student in range(fixed.student_count):
            board.rows[student * WORD + slot] = free
            board.busy[day * fixed.student_count + student] = 0
    for event in range(fixed.event_count):
        if board.slot[event] >= 0:
            flip_rows(fixed, board, event, board.slot[event])
    board.tally[KEEPS_ROWS] = 1


@kernel
def add_up_rows(fixed: Fixed, board: Board, event: int) -> None:
    """Fills `board.slot_costs`: `cost_in`, or on its own day that plus `shift_within_day`."""
    first, end = fixed.student_start[event], fixed.student_start[event + 1]
    for slot in range(0, WORD, WIDTH):
        write(board.slot_costs, slot, (first - end) * fixed.single_weight)
    while first < end:
        total, last = empty_block(), min(first + fixed.row_batch, end)
        for i in range(first, last):  # so few that no byte carries into the next
            total = total + read_block(board.rows, fixed.students[i])
        write_block(board.row_sum, 0, total)
        for slot in range(0, fixed.slot_count, WIDTH):
            write(board.slot_costs, slot, read(board.slot_costs, slot) + read(board.row_sum, slot))
        first = last
    if board.slot[event] >= 0:
        _shift_within_day(fixed, board, event, board.slot[event])


@kernel
def _shift_within_day(fixed: Fixed, board: Board, event: int, source: int) -> None:
    day = fixed.day[source]
    start, diaries = fixed.day_start[day], day * fixed.student_count
    periods = fixed.day_start[day + 1] - start
    table, shifts = fixed.day_table[day] + (1 + source - start << periods), lane_numbers() * 0
    for i in range(fixed.student_start[event], fixed.student_start[event + 1]):
        entry = table + board.busy[diaries + fixed.students[i]]
        shifts = shifts + read(fixed.period_costs, entry * WIDTH)
    today, costs = lane_numbers() < periods, board.slot_costs
    write(costs, start, where(today, shifts + costs[source], read(costs, start)))
