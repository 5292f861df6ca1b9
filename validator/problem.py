"""A problem and a timetable as plain data. Slots, rooms and events are numbered from 0."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple


class MalformedInput(ValueError):
    """Input that cannot be judged. The message names the place and the cause."""


class Notice(UserWarning):
    """Input that was read, but perhaps not as meant: an ignored column, say."""


class SeriousNotice(Notice):
    """A notice that the campus as read may lack something that its files say."""


class Slot(NamedTuple):
    day: str
    start: int  # minutes after midnight
    end: int


class Room(NamedTuple):
    name: str
    capacity: int
    features: frozenset[str] = frozenset()
    unavailable: frozenset[int] = frozenset()


class Event(NamedTuple):
    name: str
    students: tuple[str, ...] = ()  # each once
    lecturers: tuple[str, ...] = ()
    needs: frozenset[str] = frozenset()
    size: int = 0  # the head count, where that is above the enrolled
    unavailable: frozenset[int] = frozenset()
    pinned_day: str | None = None
    pinned_start: int | None = None
    pinned_room: str | None = None
    course: str = ""
    title: str = ""


@dataclass(frozen=True)
class Problem:
    slots: tuple[Slot, ...]  # day by day, in order of time
    rooms: tuple[Room, ...]
    events: tuple[Event, ...]
    order: tuple[tuple[int, int], ...] = ()  # (before, after)
    lecturers_away: Mapping[str, frozenset[int]] = field(default_factory=dict)
    weights: tuple[int, ...] = (1, 1, 1)


class Place(NamedTuple):
    slot: int
    room: int


Timetable = Sequence[Place | None]  # an entry an event; None if it is unplaced
