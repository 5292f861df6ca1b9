"""A placed event, and what the rules ask about the times of several."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import NamedTuple

from validator.general.problem import Event, Time

by_start = attrgetter("start")


class Span(NamedTuple):
    start: int
    end: int


@dataclass(slots=True, eq=False)
class Meeting:
    event: Event
    days: int
    start: int
    end: int
    weeks: int
    room: str | None
    travel: Mapping[str | None, int]  # from its room to others
    longest_travel: int
    when: str  # in words

    @property
    def time(self) -> Time:
        return Time(self.days, self.start, self.end, self.weeks)

    @property
    def day_numbers(self) -> list[int]:
        return [day for day in range(self.days.bit_length()) if self.days >> day & 1]

    @property
    def where(self) -> str:
        return "no room" if self.room is None else f"room {self.room}"

    def __str__(self) -> str:
        return f"{self.event.name} ({self.when}, {self.where})"


def meet(one: Meeting, other: Meeting | Time) -> bool:
    """They share a day and a week."""
    return bool(one.days & other.days and one.weeks & other.weeks)


def overlap(one: Meeting, other: Meeting | Time) -> bool:
    return one.start < other.end and other.start < one.end and meet(one, other)


def within_reach(one: Meeting, other: Meeting) -> bool:
    """One person can attend both."""
    if not (one.days & other.days and one.weeks & other.weeks):
        return True
    travel = one.travel.get(other.room, 0)
    return one.end + travel <= other.start or other.end + travel <= one.start


def clashes(diary: Sequence[Meeting]) -> Iterator[tuple[Meeting, Meeting]]:
    """The pairs that one person cannot attend, of meetings that are sorted by their start."""
    for place, one in enumerate(diary, 1):
        anywhere_by = one.end + one.longest_travel
        for later in range(place, len(diary)):
            other = diary[later]
            if other.start >= anywhere_by:
                break
            if not within_reach(one, other):
                yield one, other


def term_days(meetings: Sequence[Meeting]) -> Counter[tuple[Meeting, ...]]:
    """Each day's meetings by their start, with how many days of the term have just those."""
    ordered = sorted(meetings, key=by_start)
    last_week = max((meeting.weeks for meeting in ordered), default=0).bit_length()
    weeks = Counter(
        tuple(meeting for meeting in ordered if meeting.weeks >> week & 1)
        for week in range(last_week)
    )
    days: Counter[tuple[Meeting, ...]] = Counter()
    for week, repeats in weeks.items():
        for day in range(max((meeting.days for meeting in week), default=0).bit_length()):
            if held := tuple(meeting for meeting in week if meeting.days >> day & 1):
                days[held] += repeats
    return days


@dataclass(slots=True)
class Block:
    start: int
    end: int
    events: int = 1


def blocks(day: Sequence[Meeting | Span], longest_gap: int) -> list[Block]:
    """A day's meetings, sorted by their start, joined wherever the gap is no longer than that."""
    found: list[Block] = []
    for meeting in day:
        if found and meeting.start - found[-1].end <= longest_gap:
            found[-1].end = max(found[-1].end, meeting.end)
            found[-1].events += 1
        else:
            found.append(Block(meeting.start, meeting.end))
    return found
