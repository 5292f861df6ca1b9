"""The teaching week: days, their periods, and the slots that those make."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from hybridss.errors import InputError
from hybridss.model import checks, limits

BREAK_MINUTES = 30
WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
MINUTES_A_DAY = 24 * 60


class Period(NamedTuple):
    start: int
    end: int


@dataclass(frozen=True)
class Day:
    name: str
    periods: tuple[Period, ...]

    def __post_init__(self) -> None:
        what = f"day {checks.settle_name(self)}"
        given = checks.sequence(self.periods, f"{what}: periods")
        checks.count(len(given), f"{what}: periods", 1, limits.MAX_PERIODS)
        periods = tuple(_period(times, f"{what}: period {n}") for n, times in enumerate(given))
        for number, (earlier, later) in enumerate(pairwise(periods), 1):
            if later.start < earlier.end:
                raise InputError(
                    f"{what}: period {number} starts before period {number - 1} ends; "
                    "periods must be in order and not overlap"
                )
        checks.settle(self, periods=periods)


class Slot(NamedTuple):
    day: int
    period: int
    start: int
    end: int
    is_last: bool  # of its day: S1
    continues_run: bool  # follows the slot before it with no break: S2


@dataclass(frozen=True)
class Week:
    days: tuple[Day, ...]

    def __post_init__(self) -> None:
        days = checks.named(checks.sequence(self.days, "days"), "days", Day)
        checks.count(len(days), "days", 1, limits.MAX_DAYS)
        checks.settle(self, days=days)

    @classmethod
    def regular(cls, days: int = 5, periods: int = 9) -> Week:
        """Equal days from Monday, with hours from 09:00, or half hours where those won't fit."""
        days = checks.whole(days, "days", 1, limits.MAX_DAYS)
        periods = checks.whole(periods, "periods", 1, limits.MAX_PERIODS)
        first, length = (9 * 60, 60) if periods <= 15 else (7 * 60, 30)
        times = tuple(Period(first + i * length, first + (i + 1) * length) for i in range(periods))
        return cls(tuple(Day(name, times) for name in WEEKDAYS[:days]))

    @cached_property
    def slots(self) -> tuple[Slot, ...]:
        return tuple(
            Slot(
                day=number,
                period=place,
                start=start,
                end=end,
                is_last=place == len(day.periods) - 1,
                continues_run=place > 0 and start - day.periods[place - 1][1] < BREAK_MINUTES,
            )
            for number, day in enumerate(self.days)
            for place, (start, end) in enumerate(day.periods)
        )


def time_of_day(value: object, what: str) -> int:
    return checks.whole(value, f"{what} (minutes after midnight)", 0, MINUTES_A_DAY)


def _period(times: object, what: str) -> Period:
    start, end = checks.sequence(times, what, 2)
    period = Period(time_of_day(start, f"{what}: start"), time_of_day(end, f"{what}: end"))
    if period.end <= period.start:
        raise InputError(f"{what} must end after it starts")
    return period
