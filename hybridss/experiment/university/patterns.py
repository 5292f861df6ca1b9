"""The term, and the patterns of days, lengths and weeks in which classes meet."""

from functools import cache
from itertools import product
from typing import NamedTuple

from hybridss.model import Time

WEEKS, DAYS = 14, 5
OPENS, CLOSES = 8 * 60, 18 * 60
STEP = 5  # minutes: every time and length is a multiple
CELLS_A_DAY = (CLOSES - OPENS) // STEP
MON, TUE, WED, THU, FRI = ANY_DAY = tuple(1 << day for day in range(DAYS))

TERM = 2**WEEKS - 1
_ODD = sum(1 << week for week in range(0, WEEKS, 2))
_FIRST_HALF = 2 ** (WEEKS // 2) - 1
FORTNIGHTS, HALVES = (_ODD, TERM - _ODD), (_FIRST_HALF, TERM - _FIRST_HALF)
_HOLIDAY = 1 << 3  # the week whose Monday is free


class Pattern(NamedTuple):
    """A class meets for `minutes`, on one of the sets of `days`, in one of the sets of `weeks`."""

    days: tuple[int, ...]
    minutes: int
    starts_every: int = 60
    weeks: tuple[int, ...] = (TERM,)


PATTERNS = {
    "lecture": (
        Pattern((MON | WED | FRI,), 50),
        Pattern((MON | WED, TUE | THU), 75, 90),
        Pattern((MON | WED, TUE | THU, WED | FRI), 50),
        Pattern(ANY_DAY, 110),
    ),
    "seminar": (
        Pattern(ANY_DAY, 50),
        Pattern(ANY_DAY, 80, 90),
        Pattern(ANY_DAY, 110, 120),
        Pattern((MON | WED, TUE | THU), 110, 120, HALVES),
    ),
    "lab": (
        Pattern(ANY_DAY, 110),
        Pattern(ANY_DAY, 170),
        Pattern(ANY_DAY, 170, 180, FORTNIGHTS),
    ),
}


@cache
def times_of(pattern: Pattern) -> tuple[Time, ...]:
    starts = range(OPENS, CLOSES - pattern.minutes + 1, pattern.starts_every)
    return tuple(
        Time(days, start, start + pattern.minutes, weeks & ~_HOLIDAY if days == MON else weeks)
        for days, start, weeks in product(pattern.days, starts, pattern.weeks)
    )


@cache
def cells(time: Time) -> int:
    """A bit for each five minutes of the term, so that two times overlap if they share one."""
    hours = (2 ** ((time.end - time.start) // STEP) - 1) << (time.start - OPENS) // STEP
    return sum(
        hours << (week * DAYS + day) * CELLS_A_DAY
        for week, day in product(range(WEEKS), range(DAYS))
        if time.weeks >> week & 1 and time.days >> day & 1
    )


def unpopularity(time: Time) -> int:
    """Few want the first hour, the late afternoon or Friday after lunch."""
    is_early, is_late = time.start < OPENS + 60, time.end > CLOSES - 90
    return 2 * is_early + 2 * is_late + 4 * (time.days == FRI and time.start >= 13 * 60)
