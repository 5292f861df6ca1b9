"""A timetabling problem: events, rooms and people."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass, field
from typing import NamedTuple

from hybridss.errors import InputError
from hybridss.model import checks, limits
from hybridss.model.week import Week, time_of_day


@dataclass(frozen=True)
class Room:
    name: str
    capacity: int
    _: KW_ONLY
    features: frozenset[str] = frozenset()
    unavailable: frozenset[int] = frozenset()

    def __post_init__(self) -> None:
        what = f"room {checks.settle_name(self)}"
        checks.settle(
            self,
            capacity=checks.whole(self.capacity, f"{what}: capacity", 0, limits.MAX_SEATS),
            features=frozenset(checks.names(self.features, f"{what}: features")),
            unavailable=_slots(self.unavailable, what),
        )


@dataclass(frozen=True)
class Lecturer:
    name: str
    _: KW_ONLY
    unavailable: frozenset[int] = frozenset()

    def __post_init__(self) -> None:
        what = f"lecturer {checks.settle_name(self)}"
        checks.settle(self, unavailable=_slots(self.unavailable, what))


@dataclass(frozen=True)
class Event:
    """One class. `day`, `start` and `room` each pin that part of its place."""

    name: str
    students: tuple[str, ...] = ()
    _: KW_ONLY
    needs: frozenset[str] = frozenset()
    lecturers: tuple[str, ...] = ()
    size: int = 0
    unavailable: frozenset[int] = frozenset()
    course: str = ""
    title: str = ""
    day: str | None = None
    start: int | None = None
    room: str | None = None

    def __post_init__(self) -> None:
        what = f"event {checks.settle_name(self)}"
        checks.settle(
            self,
            students=checks.names(self.students, f"{what}: students"),
            needs=frozenset(checks.names(self.needs, f"{what}: needs")),
            lecturers=checks.names(self.lecturers, f"{what}: lecturers"),
            size=checks.whole(self.size, f"{what}: size", 0, limits.MAX_SEATS),
            unavailable=_slots(self.unavailable, what),
            course=checks.kind(self.course, f"{what}: course", str),
            title=checks.kind(self.title, f"{what}: title", str),
        )
        if self.day is not None:
            checks.settle(self, day=checks.name(self.day, f"{what}: day"))
        if self.start is not None:
            checks.settle(self, start=time_of_day(self.start, f"{what}: start"))
        if self.room is not None:
            checks.settle(self, room=checks.name(self.room, f"{what}: room"))

    @property
    def head_count(self) -> int:
        return max(self.size, len(self.students))


class Weights(NamedTuple):
    """What a student pays for one breach of each soft rule."""

    s1: int = 1
    s2: int = 1
    s3: int = 1


@dataclass(frozen=True)
class Instance:
    """A timetabling problem.

    `students`, `lecturers` and `features` may be left out: whatever the events and rooms name is
    added to them. Give them to fix their order, or to say when a lecturer is away.
    """

    events: tuple[Event, ...]
    rooms: tuple[Room, ...]
    _: KW_ONLY
    week: Week = field(default_factory=Week.regular)
    order: tuple[tuple[str, str], ...] = ()  # (before, after)
    students: tuple[str, ...] = ()
    lecturers: tuple[Lecturer, ...] = ()
    features: tuple[str, ...] = ()
    weights: Weights = field(default_factory=Weights)
    name: str = field(default="", compare=False)

    def __post_init__(self) -> None:
        checks.settle(
            self,
            events=checks.named(self.events, "events", Event),
            rooms=checks.named(self.rooms, "rooms", Room),
            week=checks.kind(self.week, "week", Week),
            order=_order(self.order),
            weights=_weights(self.weights),
            name=checks.kind(self.name, "an instance's name", str),
        )
        self._gather_names()
        self._check_limits()
        self._check_slots()
        self._check_pins()
        events = {event.name for event in self.events}
        for pair in self.order:
            for name in pair:
                checks.known(name, "order: event", events)

    def _gather_names(self) -> None:
        students = dict.fromkeys(checks.names(self.students, "students"))
        lecturers = {who.name: who for who in checks.named(self.lecturers, "lecturers", Lecturer)}
        features = dict.fromkeys(checks.names(self.features, "features"))
        for room in self.rooms:
            features.update(dict.fromkeys(sorted(room.features)))
        for event in self.events:
            students.update(dict.fromkeys(event.students))
            features.update(dict.fromkeys(sorted(event.needs)))
            lecturers |= {name: Lecturer(name) for name in event.lecturers if name not in lecturers}
        checks.settle(
            self,
            students=tuple(students),
            lecturers=tuple(lecturers.values()),
            features=tuple(features),
        )

    def _check_limits(self) -> None:
        checks.count(len(self.events), "events", 1, limits.MAX_EVENTS)
        checks.count(len(self.rooms), "rooms", 1, limits.MAX_ROOMS)
        checks.count(len(self.students), "students", 0, limits.MAX_STUDENTS)
        checks.count(len(self.lecturers), "lecturers", 0, limits.MAX_LECTURERS)
        checks.count(len(self.features), "features", 0, limits.MAX_FEATURES)
        checks.count(len(self.order), "ordered pairs", 0, limits.MAX_ORDER_PAIRS)
        enrolments = sum(len(event.students) for event in self.events)
        checks.count(enrolments, "enrolments", 0, limits.MAX_ENROLMENTS)

    def _check_slots(self) -> None:
        last = len(self.week.slots) - 1
        owners: tuple[Event | Room | Lecturer, ...] = (*self.events, *self.rooms, *self.lecturers)
        for owner in owners:
            if (slot := max(owner.unavailable, default=0)) > last:
                raise InputError(
                    f"{type(owner).__name__.lower()} {owner.name!r}: unavailable slot {slot} "
                    f"is outside the week's 0 to {last}"
                )

    def _check_pins(self) -> None:
        days = {day.name for day in self.week.days}
        starts = {slot.start for slot in self.week.slots}
        rooms = {room.name for room in self.rooms}
        for event in self.events:
            what = f"event {event.name!r}: pinned"
            if event.day is not None:
                checks.known(event.day, f"{what} day", days)
            if event.room is not None:
                checks.known(event.room, f"{what} room", rooms)
            if event.start is not None and event.start not in starts:
                raise InputError(
                    f"{what} start is {event.start // 60:02}:{event.start % 60:02} "
                    f"({event.start} minutes after midnight), but no period starts then"
                )


def _slots(values: object, what: str) -> frozenset[int]:
    return frozenset(checks.wholes(values, f"{what}: unavailable slots", 0, limits.LAST_SLOT))


def _order(values: object) -> tuple[tuple[str, str], ...]:
    pairs = []
    for pair in checks.items(values, "order"):
        before, after = checks.sequence(pair, "order: each (before, after) pair", 2)
        pairs.append((checks.name(before, "order: before"), checks.name(after, "order: after")))
    return tuple(sorted(pairs) if isinstance(values, set | frozenset) else dict.fromkeys(pairs))


def _weights(values: object) -> Weights:
    given = checks.sequence(values, "weights", len(Weights._fields))
    return Weights(*checks.wholes(given, "weights", 0, limits.MAX_WEIGHT))
