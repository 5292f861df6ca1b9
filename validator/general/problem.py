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


class Event(NamedTuple):
    name: str
    times: Mapping[tuple[int, int, int, int], int]  # each Time that it may have, with its cost
    rooms: Mapping[str | None, int]  # likewise, and None is no room; if empty, any that suits it
    students: tuple[str, ...] = ()  # beside those of its group
    lecturers: tuple[str, ...] = ()
    needs: frozenset[str] = frozenset()
    size: int = 0
    closed: Sequence[Time] = ()
    pinned_day: str | None = None
    pinned_start: int | None = None
    pinned_room: str | None = None


class Rule(NamedTuple):
    kind: str
    events: tuple[str, ...]  # each once
    values: tuple[int, ...] = ()  # lengths are in minutes
    weight: int | None = None  # None if it is required
    label: str = ""  # what its file calls it


class Group(NamedTuple):
    name: str  # unique in its configuration
    events: tuple[str, ...]
    limit: int
    parent: str | None = None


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


class Place(NamedTuple):
    time: Time
    room: str | None


class Timetable(NamedTuple):
    places: Mapping[str, Place]  # of the events that are placed
    students: Mapping[str, tuple[str, ...]]  # who attends an event as one of its group, each once
