"""People's days. Equal diaries, equal days and weeks that are alike are each worked out once."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import compress

from validator.general.meetings import Block, Meeting, Span, blocks, clashes
from validator.soft import BREAK_MINUTES

Entry = tuple[tuple[int, int], int]  # a class's start and end, and its weeks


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
    days: tuple[Day, ...]
    weeks: tuple[int, ...]  # those that have each of the days


class Almanac:
    """Gives the same object for the same day, so that a rule need judge it only once.

    Its keys are plain numbers and tuples, which the garbage collector learns to leave alone.
    """

    def __init__(self, periods: Sequence[Sequence[tuple[int, int]]]) -> None:
        self._periods = periods
        self._entries: dict[Meeting, tuple[list[int], Entry]] = {}
        self._weekdays: list[dict[tuple[Entry, ...], Weekday]] = [{} for _ in periods]
        self._days: list[dict[tuple[tuple[int, int], ...], Day]] = [{} for _ in periods]

    def weekdays(self, meetings: Iterable[Meeting]) -> list[Weekday]:
        by_day: list[list[Entry]] = [[] for _ in self._periods]
        for meeting in meetings:
            if meeting not in self._entries:
                entry = (meeting.start, meeting.end), meeting.weeks
                self._entries[meeting] = meeting.day_numbers, entry
            numbers, entry = self._entries[meeting]
            for number in numbers:
                by_day[number].append(entry)
        return [self._weekday(number, tuple(held)) for number, held in enumerate(by_day) if held]

    def _weekday(self, number: int, entries: tuple[Entry, ...]) -> Weekday:
        if (found := self._weekdays[number].get(entries)) is None:
            spans, patterns = zip(*entries, strict=True)
            weeks, choices = _sorted_into_weeks(patterns)
            days = [self._day(number, tuple(compress(spans, chosen))) for chosen in choices]
            found = self._weekdays[number][entries] = Weekday(number, tuple(days), weeks)
        return found

    def _day(self, number: int, spans: tuple[tuple[int, int], ...]) -> Day:
        if (found := self._days[number].get(spans)) is None:
            classes = tuple(map(Span._make, spans))
            found = Day(classes, blocks(classes, BREAK_MINUTES - 1), self._periods[number])
            self._days[number][spans] = found
        return found


@lru_cache(maxsize=2**14)
def _sorted_into_weeks(
    patterns: tuple[int, ...],
) -> tuple[tuple[int, ...], tuple[tuple[int, ...], ...]]:
    """The sets of alike weeks, and for each of them which of the patterns have it."""
    sets = tuple(alike_weeks(set(patterns)))
    return sets, tuple(tuple([pattern & weeks for pattern in patterns]) for weeks in sets)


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
