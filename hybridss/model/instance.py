"""A timetabling problem: events, rooms and people."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeVar

from hybridss.errors import InputError
from hybridss.model import checks, limits
from hybridss.model.consistency import check_university
from hybridss.model.courses import Course
from hybridss.model.people import Closure, Cohort
from hybridss.model.rules import Rule, Scoring
from hybridss.model.times import Time, checked_time, checked_weeks
from hybridss.model.week import MINUTES_A_DAY, Week, time_of_day

T = TypeVar("T")


@dataclass(frozen=True)
class Room:
    name: str
    capacity: int
    _: KW_ONLY
    features: frozenset[str] = frozenset()
    unavailable: frozenset[int] = frozenset()
    closed: tuple[Time, ...] = ()  # beside the slots in which it is unavailable every week
    building: str = ""

    def __post_init__(self) -> None:
        what = f"room {checks.settle_name(self)}"
        checks.settle(
            self,
            capacity=checks.whole(self.capacity, f"{what}: capacity", 0, limits.MAX_SEATS),
            features=frozenset(checks.names(self.features, f"{what}: features")),
            building=checks.kind(self.building, f"{what}: building", str),
            closed=tuple(
                checked_time(time, f"{what}: closed")
                for time in checks.items(self.closed, f"{what}: closed")
            ),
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
    """One class. `day`, `start` and `room` each pin that part of its place.

    It may list its `rooms`, each with a cost, where None is no room. Under a scoring, a listed room
    suits it whatever its seats and features, and it lists its `times` too.

    Otherwise it starts when a period starts, and lasts so many `periods`, or `minutes` if those are
    given. It crosses no break, nor the day's end. `days`, `starts` and `weeks` are its choices, and
    if empty leave it any one day, any start and every week. A choice of days is a set of bits, and
    so is a choice of weeks, unless it is "odd" or "even".
    """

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
    times: tuple[tuple[Time, int], ...] = ()
    rooms: tuple[tuple[str | None, int], ...] = ()
    periods: int = 1
    minutes: int | None = None
    days: tuple[int, ...] = ()
    starts: tuple[int, ...] = ()
    weeks: tuple[int | str, ...] = ()
    part: str = ""  # what the tables call its part and its group
    group: str = ""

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
            times=_choices(self.times, f"{what}: times", checked_time, limits.MAX_TIMES),
            rooms=_choices(self.rooms, f"{what}: rooms", _room_name, limits.MAX_ROOMS + 1),
            periods=checks.whole(self.periods, f"{what}: periods", 1, limits.MAX_PERIODS),
            days=_distinct(checks.wholes(self.days, f"{what}: days", 1, 2**limits.MAX_DAYS - 1)),
            starts=_distinct(checks.wholes(self.starts, f"{what}: starts", 0, MINUTES_A_DAY)),
            weeks=_distinct(checked_weeks(self.weeks, f"{what}: weeks")),
            part=checks.kind(self.part, f"{what}: part", str),
            group=checks.kind(self.group, f"{what}: group", str),
        )
        if self.minutes is not None:
            minutes = checks.whole(self.minutes, f"{what}: minutes", 1, MINUTES_A_DAY)
            checks.settle(self, minutes=minutes)
        if self.day is not None:
            checks.settle(self, day=checks.name(self.day, f"{what}: day"))
        if self.start is not None:
            checks.settle(self, start=time_of_day(self.start, f"{what}: start"))
        if self.room is not None:
            checks.settle(self, room=checks.name(self.room, f"{what}: room"))

    @property
    def is_plain(self) -> bool:
        choices = self.times or self.rooms or self.days or self.starts or self.weeks
        return not choices and self.periods == 1 and self.minutes is None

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

    With a `scoring`, the penalty is ITC 2019's total cost. S1 to S3 then do not count, and a
    student's clash is a cost and breaks no hard rule. With `rules_only`, it is the points of the
    rules and wishes alone. Otherwise S1 to S3 are added to those.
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
    weeks: int = 1  # in the term
    travel: tuple[tuple[str, str, int], ...] = ()  # minutes between two rooms, either way
    rules: tuple[Rule, ...] = ()
    courses: tuple[Course, ...] = ()
    scoring: Scoring | None = None
    cohorts: tuple[Cohort, ...] = ()
    closures: tuple[Closure, ...] = ()
    rules_only: bool = False
    usual_rules: bool = field(default=False, compare=False)  # they then break ties in the penalty

    def __post_init__(self) -> None:
        checks.settle(
            self,
            events=checks.named(self.events, "events", Event),
            rooms=checks.named(self.rooms, "rooms", Room),
            week=checks.kind(self.week, "week", Week),
            order=_order(self.order),
            weights=_weights(self.weights),
            name=checks.kind(self.name, "an instance's name", str),
            weeks=checks.whole(self.weeks, "weeks", 1, limits.MAX_WEEKS),
            travel=tuple(map(_walk, checks.items(self.travel, "travel"))),
            rules=tuple(
                checks.kind(rule, "rules: each", Rule) for rule in checks.items(self.rules, "rules")
            ),
            courses=checks.named(self.courses, "courses", Course),
            scoring=None if self.scoring is None else _scoring(self.scoring),
            cohorts=checks.named(self.cohorts, "cohorts", Cohort),
            closures=tuple(
                checks.kind(closure, "closures: each", Closure)
                for closure in checks.items(self.closures, "closures")
            ),
        )
        self._gather_names()
        self._check_limits()
        self._check_slots()
        self._check_pins()
        events = {event.name for event in self.events}
        for pair in self.order:
            for name in pair:
                checks.known(name, "order: event", events)
        if not self.is_plain:
            check_university(self)

    @cached_property
    def is_plain(self) -> bool:
        """Whether it is the paper's kind of problem: one period an event, alike in every week."""
        return not (
            self.scoring is not None
            or self.weeks > 1
            or self.travel
            or self.rules
            or self.courses
            or self.cohorts
            or self.closures
            or self.rules_only
            or not all(event.is_plain for event in self.events)
            or any(room.closed for room in self.rooms)
        )

    @cached_property
    def sizes(self) -> dict[str, int]:
        """How many people each of `students` stands for."""
        return dict.fromkeys(self.students, 1) | {each.name: each.size for each in self.cohorts}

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
        for course in self.courses:
            students.update(dict.fromkeys(course.students))
            for group in course.groups():
                students.update(dict.fromkeys(group.students))
        students.update(dict.fromkeys(cohort.name for cohort in self.cohorts))
        checks.settle(
            self,
            students=tuple(students),
            lecturers=tuple(lecturers.values()),
            features=tuple(features),
        )

    def _check_limits(self) -> None:
        checks.count(len(self.events), "events", 1, limits.MAX_EVENTS)
        checks.count(len(self.rooms), "rooms", int(self.is_plain), limits.MAX_ROOMS)
        checks.count(len(self.students), "students", 0, limits.MAX_STUDENTS)
        checks.count(len(self.lecturers), "lecturers", 0, limits.MAX_LECTURERS)
        checks.count(len(self.features), "features", 0, limits.MAX_FEATURES)
        checks.count(len(self.order), "ordered pairs", 0, limits.MAX_ORDER_PAIRS)
        enrolments = sum(len(event.students) for event in self.events)
        enrolments += sum(
            len(course.students) * max(len(each.parts) for each in course.configurations)
            for course in self.courses
        )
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


def _scoring(values: object) -> Scoring:
    given = checks.sequence(values, "scoring", len(Scoring._fields))
    return Scoring(*checks.wholes(given, "scoring", 0, limits.MAX_WEIGHT))


def _choices(
    values: object, what: str, checked: Callable[[object, str], T], most: int
) -> tuple[tuple[T, int], ...]:
    """Pairs of a choice and its cost. Of a choice that is listed twice, the first counts."""
    costs: dict[T, int] = {}
    for pair in checks.items(values, what):
        choice, cost = (
            pair if type(pair) is tuple and len(pair) == 2 else checks.sequence(pair, what, 2)
        )
        if type(cost) is not int or not 0 <= cost <= limits.MAX_COST:
            cost = checks.whole(cost, f"{what}: each cost", 0, limits.MAX_COST)
        costs.setdefault(checked(choice, what), cost)
    checks.count(len(costs), what, 0, most)
    return tuple(costs.items())


def _distinct(values: tuple[T, ...]) -> tuple[T, ...]:
    return tuple(dict.fromkeys(values))


def _room_name(value: object, what: str) -> str | None:
    return None if value is None else checks.name(value, what)


def _walk(value: object) -> tuple[str, str, int]:
    one, other, minutes = checks.sequence(value, "travel: each (room, room, minutes)", 3)
    minutes = checks.whole(minutes, "travel: minutes", 0, limits.MAX_RULE_VALUE)
    return checks.name(one, "travel: room"), checks.name(other, "travel: room"), minutes
