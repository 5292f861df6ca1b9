"""When an event meets: at one time of day, on some days, in some weeks."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from hybridss.errors import InputError
from hybridss.model import checks, limits
from hybridss.model.week import MINUTES_A_DAY


class Time(NamedTuple):
    """`days` and `weeks` are sets of bits: the lowest is the first day, or the first week."""

    days: int
    start: int  # minutes after midnight
    end: int
    weeks: int = 1


def checked_time(value: object, what: str) -> Time:
    if type(value) is Time and set(map(type, value)) == {int} and _is_sound(value):
        return value
    days, start, end, weeks = checks.sequence(value, what, len(Time._fields))
    time = Time(
        checks.whole(days, f"{what}: days", 1, 2**limits.MAX_DAYS - 1),
        checks.whole(start, f"{what}: start", 0, MINUTES_A_DAY - 1),
        checks.whole(end, f"{what}: end", 1, 2 * MINUTES_A_DAY),  # it may run past midnight
        checks.whole(weeks, f"{what}: weeks", 1, 2**limits.MAX_WEEKS - 1),
    )
    if time.end <= time.start:
        raise InputError(f"{what} must end after it starts")
    return time


@lru_cache(maxsize=2**16)
def _is_sound(time: Time) -> bool:
    """A university repeats a few thousand times a million times over."""
    try:
        checked_time(tuple(time), "")
    except InputError:
        return False
    return True


def checked_weeks(values: object, what: str) -> tuple[int | str, ...]:
    return tuple(
        each if each in ("odd", "even") else checks.whole(each, what, 1, 2**limits.MAX_WEEKS - 1)
        for each in checks.items(values, what)
    )


def week_bits(choice: int | str, week_count: int) -> int:
    if isinstance(choice, int):
        return choice
    return sum(1 << week for week in range(choice == "even", week_count, 2))


def alike_weeks(patterns: Iterable[int], week_count: int) -> list[int]:
    """The term's weeks in sets that none of the patterns tells apart, by their first week."""
    sets = [2**week_count - 1]
    for pattern in patterns:
        sets = [part for weeks in sets for part in (weeks & pattern, weeks & ~pattern) if part]
    return sorted(sets, key=lambda weeks: weeks & -weeks)
