"""People's days. Equal diaries, equal days and weeks that are alike are each worked out once."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from validator.general.meetings import Block, Meeting, Span, blocks, clashes
from validator.soft import BREAK_MINUTES

Classes = tuple[tuple[Span, int], ...]  # by their start, each with its weeks


@dataclass(slots=True, eq=False)
class Day:
    """Someone's classes on one day of the term. There is at least one."""

    classes: tuple[Span, ...]  # by their start
    runs: list[Block]
    periods: Sequence[tuple[int, int]]


@dataclass(slots=True, eq=False)
class Weekday:
    """Someone's Mondays, say."""

    number: int
    weeks: int  # those with a class
    days: list[tuple[Day, int]]  # each with the weeks that have it


class Almanac:
    """Gives the same object for the same day, so that a rule need judge it only once."""

    def __init__(self, periods: Sequence[Sequence[tuple[int, int]]]) -> None:
        self._periods = periods
        self._entries: dict[Meeting, tuple[list[int], tuple[Span, int]]] = {}
        self._weekdays: dict[tuple[int, Classes], Weekday] = {}
        self._days: dict[tuple[int, tuple[Span, ...]], Day] = {}

    def weekdays(self, meetings: Iterable[Meeting]) -> list[Weekday]:
        by_day: list[list[tuple[Span, int]]] = [[] for _ in self._periods]
        for meeting in meetings:
            if meeting not in self._entries:
                entry = Span(meeting.start, meeting.end), meeting.weeks
                self._entries[meeting] = meeting.day_numbers, entry
            numbers, entry = self._entries[meeting]
            for number in numbers:
                by_day[number].append(entry)
        return [self._weekday(number, tuple(held)) for number, held in enumerate(by_day) if held]

    def _weekday(self, number: int, classes: Classes) -> Weekday:
        if (found := self._weekdays.get((number, classes))) is None:
            days = [
                (self._day(number, tuple(span for span, held in classes if held & weeks)), weeks)
                for weeks in alike_weeks({held for _, held in classes})
            ]
            found = Weekday(number, sum(weeks for _, weeks in days), days)
            self._weekdays[number, classes] = found
        return found

    def _day(self, number: int, classes: tuple[Span, ...]) -> Day:
        if (found := self._days.get((number, classes))) is None:
            found = Day(classes, blocks(classes, BREAK_MINUTES - 1), self._periods[number])
            self._days[number, classes] = found
        return found


class Diary:
    """The meetings of one person, and of everyone else who has just the same."""

    def __init__(self, meetings: Sequence[Meeting], almanac: Almanac) -> None:
        self.meetings = meetings  # by their start
        self._almanac = almanac

    @cached_property
    def weekdays(self) -> list[Weekday]:
        return self._almanac.weekdays(self.meetings)

    @cached_property
    def clashes(self) -> list[tuple[Meeting, Meeting]]:
        return list(clashes(self.meetings))


def shared(diaries: Mapping[str, list[Meeting]], almanac: Almanac) -> dict[str, Diary]:
    distinct: dict[tuple[Meeting, ...], Diary] = {}
    found = {}
    for person, meetings in diaries.items():
        key = tuple(meetings)
        if (diary := distinct.get(key)) is None:
            diary = distinct[key] = Diary(key, almanac)
        found[person] = diary
    return found


def alike_weeks(patterns: Iterable[int]) -> list[int]:
    """The weeks that are in any of the patterns, in sets that none of them tells apart."""
    sets: list[int] = []
    for pattern in patterns:
        parts = [part for weeks in sets for part in (weeks & pattern, weeks & ~pattern)]
        sets = [part for part in (*parts, pattern & ~sum(sets)) if part]
    return sets
