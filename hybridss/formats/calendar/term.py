"""A term: the dates and the time zone that put a timetable's week on the calendar."""

from dataclasses import dataclass
from datetime import date, timedelta
from difflib import get_close_matches
from zoneinfo import ZoneInfo, available_timezones

from hybridss.errors import InputError
from hybridss.model import Week
from validator.tables.days import DayNames

LONGEST_TERM = timedelta(days=731)
YEARS = range(1980, 2200)


@dataclass(frozen=True)
class Span:
    """The days from `first` to `last`, both included."""

    first: date
    last: date

    def __post_init__(self) -> None:
        if self.last < self.first:
            raise InputError(f"{self} ends before it starts")

    def __contains__(self, day: date) -> bool:
        return self.first <= day <= self.last

    def __str__(self) -> str:
        return str(self.first) if self.first == self.last else f"{self.first}..{self.last}"


@dataclass(frozen=True)
class Term:
    span: Span
    zone: ZoneInfo
    holidays: tuple[Span, ...] = ()
    name: str = ""

    def __post_init__(self) -> None:
        first, last = self.span.first, self.span.last
        if first.year not in YEARS or last.year not in YEARS:
            raise InputError(f"the term {self.span} is outside the years {YEARS[0]} to {YEARS[-1]}")
        if last - first > LONGEST_TERM:
            raise InputError(f"the term {self.span} is longer than two years")

    def is_open(self, day: date) -> bool:
        return day in self.span and not any(day in holiday for holiday in self.holidays)


def time_zone(name: str) -> ZoneInfo:
    """The IANA zone of this name, in any letter case."""
    # The other two are files that systems keep among the zones, and mean nothing elsewhere.
    zones = {key.lower(): key for key in available_timezones() - {"localtime", "Factory"}}
    if name.lower() in zones:
        return ZoneInfo(zones[name.lower()])
    choices = {key.rpartition("/")[2]: zones[key] for key in sorted(zones)} | zones
    nearest = get_close_matches(name.lower(), choices, n=1, cutoff=0.8)
    hint = f"did you mean {choices[nearest[0]]}?" if nearest else "name one such as Europe/London"
    raise InputError(f"the time zone {name!r} is unknown; {hint}")


def weekdays(week: Week) -> list[int]:
    """The weekday (Monday is 0) of each of the week's days, from its name in any language."""
    names = DayNames([day.name for day in week.days])
    taken: dict[int, str] = {}
    for day in week.days:
        weekday = names.key(day.name)
        if isinstance(weekday, str):
            raise InputError(
                f"the day {day.name!r} is not a weekday, so its events have no dates; "
                "for calendars, name the days as weekdays, all in one language"
            )
        if weekday in taken:
            raise InputError(f"the days {taken[weekday]!r} and {day.name!r} are the same weekday")
        taken[weekday] = day.name
    return list(taken)
