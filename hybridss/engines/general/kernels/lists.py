"""The rules over a whole list of events."""

from hybridss.engines.general.kernels.arrays import Board, Fixed
from hybridss.engines.general.kernels.pairs import span_of
from hybridss.engines.general.relations import LISTS
from hybridss.engines.native.compiling import kernel, routine
from hybridss.model.rules import LOAD_STEP

MAX_DAYS, MAX_DAY_LOAD, MAX_BREAKS, MAX_BLOCK = range(len(LISTS))
EVERY_DAY = 127


@kernel
def weeks_in(fixed: Fixed, weeks: int) -> int:
    low = fixed.weeks_in[weeks & 255] + fixed.weeks_in[256 + (weeks >> 8 & 255)]
    return (
        low + fixed.weeks_in[512 + (weeks >> 16 & 255)] + fixed.weeks_in[768 + (weeks >> 24 & 255)]
    )


@kernel
def add_by_start(board: Board, count: int, event: int) -> None:
    """Adds the event to the first `count` in `board.today`, which are in order of their starts."""
    today = board.today
    while count and board.when[4 * today[count - 1] + 2] > board.when[4 * event + 2]:
        today[count] = today[count - 1]
        count -= 1
    today[count] = event


@kernel
def _one_days_excess(fixed: Fixed, board: Board, rule: int, count: int, week: int) -> int:
    kind, most, gap = fixed.list_kind[rule], fixed.list_most[rule], fixed.list_gap[rule]
    load = blocks = long_blocks = block_start = block_end = classes = 0
    for i in range(count):
        _, weeks, start, end = span_of(board, board.today[i])
        if weeks & week:
            load += end - start
            if not blocks or start > block_end + gap:
                long_blocks += (classes > 1) & (block_end - block_start > most)
                blocks, block_start, classes = blocks + 1, start, 0
            block_end, classes = max(block_end, end), classes + 1
    if kind == MAX_BLOCK:
        return long_blocks + ((classes > 1) & (block_end - block_start > most))
    if kind == MAX_BREAKS:
        return max(0, blocks - 1 - most)
    return (max(0, load - most) + LOAD_STEP - 1) // LOAD_STEP


@routine
def excess(fixed: Fixed, board: Board, rule: int, days: int) -> int:
    """How far the rule is exceeded on these days, summed over the weeks."""
    first, end = fixed.member_start[rule], fixed.member_start[rule + 1]
    total = used = shared = 0
    for i in range(first, end):
        shared |= used & board.when[4 * fixed.members[i]]
        used |= board.when[4 * fixed.members[i]]
    if fixed.list_kind[rule] == MAX_DAYS:
        while used:
            used, total = used & used - 1, total + 1
        return max(0, total - fixed.list_most[rule])
    days &= used if fixed.list_kind[rule] == MAX_DAY_LOAD else shared
    while days:
        count = weeks = 0
        for i in range(first, end):
            event = fixed.members[i]
            if board.when[4 * event] & days & -days:
                add_by_start(board, count, event)
                count, weeks = count + 1, weeks | board.when[4 * event + 1] & 0xFFFFFFFF
        while weeks:  # weeks that have the same classes are counted together
            week, alike = weeks & -weeks, weeks
            for i in range(count):
                own = board.when[4 * board.today[i] + 1]
                alike &= own if own & week else ~own
            total += weeks_in(fixed, alike) * _one_days_excess(fixed, board, rule, count, week)
            weeks &= ~alike
        days &= days - 1
    return total


@kernel
def list_cost(fixed: Fixed, board: Board, rule: int) -> int:
    points = fixed.list_weight[rule] * excess(fixed, board, rule, EVERY_DAY)
    return fixed.list_scale * (
        points if fixed.list_kind[rule] == MAX_DAYS else points // fixed.week_count
    )
