"""The rules over a pair of events. A *span* is (days, weeks, start, end).

The first span of a pair may be one time or a vector of times.
"""

from typing import Any

from hybridss.engines.general.kernels.arrays import DAYS, Board, Fixed
from hybridss.engines.general.relations import TIES
from hybridss.engines.native.compiling import kernel
from hybridss.engines.native.lanes import WIDTH
from hybridss.model import BREAK_MINUTES

Span = Any

(
    SAME_START,
    SAME_TIME,
    DIFFERENT_TIME,
    SAME_DAY,
    DIFFERENT_DAYS,
    SAME_WEEKS,
    DIFFERENT_WEEKS,
    OVERLAP,
    IN_ORDER,
    IN_REVERSE_ORDER,
    WORK_DAY,
    MIN_GAP,
    EQUAL_WEEKS,
    DAYS_APART,
    BACK_TO_BACK,
    BACK_TO_BACK_IN_REVERSE,
    SAME_ROOM,
    DIFFERENT_ROOMS,
) = range(len(TIES))


@kernel
def span_of(board: Board, event: int) -> Span:
    when, first = board.when, 4 * event
    return when[first], when[first + 1], when[first + 2], when[first + 3]


@kernel
def option_span(fixed: Fixed, option: int) -> Span:
    return fixed.days[option], fixed.weeks[option], fixed.starts[option], fixed.ends[option]


@kernel
def set_span(board: Board, event: int, span: Span) -> None:
    when, first = board.when, 4 * event
    when[first], when[first + 1], when[first + 2], when[first + 3] = span


@kernel
def meet(one: Span, other: Span) -> Any:
    return (one[0] & other[0] != 0) & (one[1] & other[1] != 0)


@kernel
def overlap(one: Span, other: Span, gap: int) -> Any:
    """Whether they meet with less than the gap between them."""
    return meet(one, other) & (one[2] < other[3] + gap) & (one[3] > other[2] - gap)


@kernel
def travel(fixed: Fixed, room: int, other_room: int) -> int:
    return fixed.travel[room * fixed.block_count * WIDTH + other_room]


@kernel
def _is_not_before(one: Span, other: Span) -> Any:
    # Less one, so that the highest of 32 bits still compares as the latest.
    week, other_week = (one[1] & 0 - one[1]) - 1, (other[1] & 0 - other[1]) - 1
    week, other_week = week & 0x7FFFFFFF, other_week & 0x7FFFFFFF
    day, other_day = one[0] & 0 - one[0], other[0] & 0 - other[0]
    later_in_week = (day > other_day) | (day == other_day) & (one[3] > other[2])
    return (week > other_week) | (week == other_week) & later_in_week


@kernel
def breaks(kind: int, value: int, one: Span, other: Span) -> Any:
    """For any tie but the two of rooms. The other event must be placed."""
    days, weeks, start, end = one
    other_days, other_weeks, other_start, other_end = other
    if kind == SAME_DAY:
        return (days | other_days != days) & (days | other_days != other_days)
    if kind == DIFFERENT_DAYS:
        return days & other_days != 0
    if kind == DAYS_APART:
        too_near = 0
        for distance in range(min(value, DAYS)):
            too_near |= other_days << distance | other_days >> distance
        return days & too_near != 0
    if kind == BACK_TO_BACK:
        return (days != other_days) | (end > other_start) | (end < other_start - BREAK_MINUTES)
    if kind == BACK_TO_BACK_IN_REVERSE:
        return (days != other_days) | (start < other_end) | (start > other_end + BREAK_MINUTES)
    if kind == WORK_DAY:
        too_long = (end > other_start + value) | (start < other_end - value)
        return meet(one, other) & (
            too_long | (end - start > value) | (other_end - other_start > value)
        )
    if kind == MIN_GAP:
        return overlap(one, other, value)
    if kind == SAME_TIME:
        sticks_out = (start < other_start) | (end > other_end)
        return sticks_out & ((start > other_start) | (end < other_end))
    if kind == IN_ORDER:
        return _is_not_before(one, other)
    if kind == IN_REVERSE_ORDER:
        return _is_not_before(other, one)
    if kind == SAME_START:
        return start != other_start
    if kind == DIFFERENT_TIME:
        return (start < other_end) & (end > other_start)
    if kind == SAME_WEEKS:
        return (weeks | other_weeks != weeks) & (weeks | other_weeks != other_weeks)
    if kind == EQUAL_WEEKS:
        return weeks != other_weeks
    if kind == DIFFERENT_WEEKS:
        return weeks & other_weeks != 0
    apart = (days & other_days == 0) | (weeks & other_weeks == 0)  # what is left is "overlap"
    return apart | (start >= other_end) | (end <= other_start)
