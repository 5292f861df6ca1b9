"""A general problem and its timetable as plain data. Things refer to each other by name."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple


class Time(NamedTuple):
    """`days` and `weeks` are sets of bits: the lowest is the first day, or the first week."""

    days: int
    start: int  # minutes after midnight
    end: int
    weeks: int


class Room(NamedTuple):
    capacity: int
    features: frozenset[str] = frozenset()
    closed: Sequence[Time] = ()
    building: str = ""


class Event(NamedTuple):
    name: str
    times: Mapping[tuple[int, int, int, int], int]  # each with its cost; empty on a campus
    rooms: Mapping[str | None, int]  # likewise, and None is no room; if empty, any that suits it
    students: tuple[str, ...] = ()  # beside those of its group
    lecturers: tuple[str, ...] = ()
    needs: frozenset[str] = frozenset()
    size: int = 0
    closed: Sequence[Time] = ()
    pinned_day: str | None = None
    pinned_start: int | None = None
    pinned_room: str | None = None
    # On a campus, these say which times it may have. An empty list of choices leaves any.
    periods: int = 1
    minutes: int | None = None  # in place of periods
    days: tuple[int, ...] = ()  # sets of bits
    starts: tuple[int, ...] = ()
    weeks: tuple[int | str, ...] = ()  # sets of bits, "odd" or "even"; empty is every week
    course: str = ""  # several codes are joined by ";"
    title: str = ""
    part: str = ""
    group: str = ""


class Rule(NamedTuple):
    kind: str
    events: tuple[str, ...]  # each once
    values: tuple[int, ...] = ()  # lengths are in minutes
    weight: int | None = None  # None if it is required
    label: str = ""  # what its file calls it
    scope: str = ""  # "students", "lecturers" or "each course", in place of a list
    students: tuple[str, ...] = ()  # cohorts too
    lecturers: tuple[str, ...] = ()
    features: tuple[str, ...] = ()


class Closure(NamedTuple):
    owner: str  # "event", "lecturer", "room" or "cohort"
    name: str
    time: Time
    weight: int | None = None  # makes it a wish


class Group(NamedTuple):
    name: str  # unique in its configuration
    events: tuple[str, ...]
    limit: int
    parent: str | None = None
    students: tuple[str, ...] = ()  # those whose group of this part is fixed


class Part(NamedTuple):
    name: str
    groups: tuple[Group, ...]


class Configuration(NamedTuple):
    name: str
    parts: tuple[Part, ...]


class Course(NamedTuple):
    name: str
    configurations: tuple[Configuration, ...]
    students: Sequence[str] = ()  # each once


@dataclass(frozen=True)
class Problem:
    days: tuple[str, ...]
    weeks: int
    rooms: Mapping[str, Room]
    events: tuple[Event, ...]
    weights: Mapping[str, int]  # of the soft rules that count
    travel: Sequence[tuple[str, str, int]] = ()  # minutes between two rooms, either way
    rules: Sequence[Rule] = ()
    courses: Sequence[Course] = ()
    order: Sequence[tuple[str, str]] = ()  # (before, after)
    lecturers_away: Mapping[str, Sequence[Time]] = field(default_factory=dict)
    students: Sequence[str] = ()
    name: str = ""
    # A campus has periods, and ITC 2019 has none. Its `weights` are of S1 to S3, or else empty.
    periods: Sequence[Sequence[tuple[int, int]]] = ()  # each day's starts and ends
    cohorts: Mapping[str, int] = field(default_factory=dict)  # sizes; they stand as students
    closures: Sequence[Closure] = ()


class Place(NamedTuple):
    time: Time
    room: str | None


class Timetable(NamedTuple):
    places: Mapping[str, Place]  # of the events that are placed
    students: Mapping[str, tuple[str, ...]]  # who attends an event as one of its group, each once
