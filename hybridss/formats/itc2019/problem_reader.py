"""From a `problem` to an instance. Its sections may come in any order."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from operator import itemgetter
from pathlib import Path
from typing import NamedTuple

from hybridss.errors import InputError
from hybridss.formats.itc2019 import spelling
from hybridss.formats.itc2019.document import Attributes, Document, Element, element
from hybridss.formats.itc2019.spelling import SLOT_MINUTES, SLOTS_A_DAY, number, optional, text
from hybridss.formats.kinds import split_suffix
from hybridss.model import (
    Configuration,
    Course,
    Event,
    Group,
    Instance,
    Part,
    Room,
    Rule,
    Scoring,
    Time,
    limits,
)

_NO_ROOM = ((None, 0),)
_TIME_WORDS = itemgetter("days", "start", "weeks", "length", "penalty")


def read_problem(path: Path) -> Instance:
    document = Document(path)
    reader = _Reader(document)
    document.walk("problem", reader.grammar())
    return reader.instance()


class _Room(NamedTuple):
    line: int
    capacity: int
    closed: list[Time]


class _Class(NamedTuple):
    line: int
    course: str
    group: Group
    needs_room: bool
    times: dict[int, tuple[Time, int]]  # by the number of their days, start and weeks
    rooms: list[tuple[str, int]]


class _Distribution(NamedTuple):
    kind: str
    values: tuple[int, ...]
    weight: int | None
    classes: dict[str, None]


@dataclass
class _Branch:
    """A course, a config or a subpart."""

    line: int
    branches: dict[str, "_Branch"] = field(default_factory=dict)
    classes: list[_Class] = field(default_factory=list)


class _Reader:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._scoring: Scoring | None = None
        self._rooms: dict[str, _Room] = {}
        self._travel: dict[tuple[str, str], int] = {}
        self._courses: dict[str, _Branch] = {}
        self._classes: dict[str, _Class] = {}
        self._distributions: list[_Distribution] = []
        self._students: dict[str, None] = {}
        self._takers: dict[str, list[str]] = defaultdict(list)
        # For rooms, classes and courses: the line in which each id is first referred to.
        self._mentions: dict[str, dict[str, int]] = defaultdict(dict)
        # A file repeats a few thousand choices a million times, so each is worked out once.
        self._time_choices: dict[tuple[str, ...], tuple[int, tuple[Time, int]]] = {}
        self._room_choices: dict[tuple[str | None, str | None], tuple[str, int]] = {}
        self._times: dict[Time, Time] = {}
        self._beginnings: dict[tuple[int, int, int], int] = {}

    def grammar(self) -> Element:
        room = element(
            self._on_room, travel=element(self._on_travel), unavailable=element(self._on_closure)
        )
        class_ = element(
            self._on_class, time=element(self._on_time), room=element(self._on_room_choice)
        )
        config = element(self._on_config, subpart=element(self._on_subpart, class_=class_))
        distribution = element(self._on_distribution, class_=element(self._on_member))
        student = element(self._on_student, course=element(self._on_demand))
        return element(
            self._on_problem,
            optimization=element(self._on_optimization),
            rooms=element(room=room),
            courses=element(course=element(self._on_course, config=config)),
            distributions=element(distribution=distribution),
            students=element(student=student),
        )

    def _on_problem(self, attributes: Attributes) -> None:
        self._line = self._document.line
        self._name = optional(attributes, "name")
        self._days = number(attributes, "nrDays", 1, limits.MAX_DAYS)
        self._weeks = number(attributes, "nrWeeks", 1, limits.MAX_WEEKS)
        number(attributes, "slotsPerDay", 1, SLOTS_A_DAY, SLOTS_A_DAY)

    def _on_optimization(self, attributes: Attributes) -> None:
        if self._scoring is not None:
            raise InputError("it is given twice")
        weights = (number(attributes, key, 0, limits.MAX_WEIGHT) for key in Scoring._fields)
        self._scoring = Scoring(*weights)

    def _on_room(self, attributes: Attributes) -> None:
        self._room = _new_id(attributes, self._rooms)
        capacity = number(attributes, "capacity", 0, limits.MAX_SEATS, 0)
        self._rooms[self._room] = _Room(self._document.line, capacity, [])

    def _on_travel(self, attributes: Attributes) -> None:
        other = self._mention("room", text(attributes, "room"))
        slots = number(attributes, "value", 0, limits.MAX_RULE_VALUE // SLOT_MINUTES)
        pair = min(self._room, other), max(self._room, other)
        if other != self._room and slots * SLOT_MINUTES > self._travel.get(pair, 0):
            self._travel[pair] = slots * SLOT_MINUTES

    def _on_closure(self, attributes: Attributes) -> None:
        days = spelling.bits(attributes, "days", self._days)
        weeks = spelling.bits(attributes, "weeks", self._weeks)
        if days and weeks and number(attributes, "length", 0, 2 * SLOTS_A_DAY):
            start, end = _span(attributes)
            self._rooms[self._room].closed.append(self._shared(Time(days, start, end, weeks)))

    def _on_course(self, attributes: Attributes) -> None:
        self._course_id = text(attributes, "id")
        self._course = self._branch(attributes, self._courses)

    def _on_config(self, attributes: Attributes) -> None:
        self._config = self._branch(attributes, self._course.branches)

    def _on_subpart(self, attributes: Attributes) -> None:
        self._subpart = self._branch(attributes, self._config.branches)

    def _on_class(self, attributes: Attributes) -> None:
        name = _new_id(attributes, self._classes)
        limit = number(attributes, "limit", 0, limits.MAX_SEATS, default=limits.MAX_SEATS)
        group = Group(name, (name,), limit, parent=optional(attributes, "parent") or None)
        needs_room = spelling.truth(attributes, "room", True)
        self._class = _Class(self._document.line, self._course_id, group, needs_room, {}, [])
        self._classes[name] = self._class
        self._subpart.classes.append(self._class)

    def _on_time(self, attributes: Attributes) -> None:
        try:
            beginning, choice = self._time_choices[_TIME_WORDS(attributes)]
        except KeyError:
            beginning, choice = self._time_choice(attributes)
        self._class.times.setdefault(beginning, choice)

    def _time_choice(self, attributes: Attributes) -> tuple[int, tuple[Time, int]]:
        days = spelling.some_bits(attributes, "days", self._days)
        weeks = spelling.some_bits(attributes, "weeks", self._weeks)
        start, end = _span(attributes)
        # A solution gives no length, so it could not tell apart two times that begin alike.
        beginning = self._beginnings.setdefault((days, start, weeks), len(self._beginnings))
        found = beginning, (self._shared(Time(days, start, end, weeks)), _penalty(attributes))
        if "penalty" in attributes:
            self._time_choices[_TIME_WORDS(attributes)] = found
        return found

    def _on_room_choice(self, attributes: Attributes) -> None:
        words = attributes.get("id"), attributes.get("penalty")
        if (choice := self._room_choices.get(words)) is None:
            room = self._mention("room", text(attributes, "id"))
            choice = self._room_choices[words] = room, _penalty(attributes)
        self._class.rooms.append(choice)

    def _on_distribution(self, attributes: Attributes) -> None:
        kind, values = spelling.rule_of(text(attributes, "type"))
        is_required = spelling.truth(attributes, "required", False)
        if not (is_required or "penalty" in attributes):
            raise InputError("it must be required or have a penalty")
        weight = None if is_required else _penalty(attributes)
        self._distributions.append(_Distribution(kind, values, weight, {}))

    def _on_member(self, attributes: Attributes) -> None:
        self._distributions[-1].classes[self._mention("class", text(attributes, "id"))] = None

    def _on_student(self, attributes: Attributes) -> None:
        self._student = _new_id(attributes, self._students)
        self._students[self._student] = None

    def _on_demand(self, attributes: Attributes) -> None:
        self._takers[self._mention("course", text(attributes, "id"))].append(self._student)

    def _branch(self, attributes: Attributes, siblings: dict[str, _Branch]) -> _Branch:
        return siblings.setdefault(_new_id(attributes, siblings), _Branch(self._document.line))

    def _mention(self, kind: str, name: str) -> str:
        if name not in (lines := self._mentions[kind]):
            lines[name] = self._document.line
        return name

    def _shared(self, time: Time) -> Time:
        return self._times.setdefault(time, time)

    def instance(self) -> Instance:
        self._check_mentions()
        events = tuple(map(self._event, self._classes.values()))
        rooms = tuple(map(self._built_room, self._rooms))
        courses = tuple(map(self._built_course, self._courses))
        stem, _ = split_suffix(self._document.path)
        with self._document.at(self._line):
            if self._scoring is None:
                raise InputError("the problem has no <optimization>")
            return Instance(
                events,
                rooms,
                week=spelling.week_of(self._days),
                students=tuple(self._students),
                name=spelling.instance_name(self._name) if self._name else spelling.FileStem(stem),
                weeks=self._weeks,
                travel=tuple((*pair, minutes) for pair, minutes in sorted(self._travel.items())),
                rules=tuple(
                    Rule(kind, tuple(classes), values=values, weight=weight)
                    for kind, values, weight, classes in self._distributions
                ),
                courses=courses,
                scoring=self._scoring,
            )

    def _check_mentions(self) -> None:
        defined: dict[str, Collection[str]]
        defined = {"room": self._rooms, "class": self._classes, "course": self._courses}
        for kind, lines in self._mentions.items():
            for name, line in lines.items():
                if name not in defined[kind]:
                    raise self._document.error(line, f"there is no {kind} {name!r}")

    def _event(self, draft: _Class) -> Event:
        name, times = draft.group.name, tuple(draft.times.values())
        with self._document.at(draft.line):
            if not times:
                raise InputError(f"class {name!r} lists no time")
            if draft.needs_room and not draft.rooms:
                raise InputError(f'class {name!r} lists no room, and does not say room="false"')
            rooms = tuple(draft.rooms) if draft.needs_room else _NO_ROOM
            return Event(name, course=draft.course, times=times, rooms=rooms)

    def _built_room(self, name: str) -> Room:
        line, capacity, closed = self._rooms[name]
        with self._document.at(line):
            return Room(name, capacity, closed=tuple(closed))

    def _built_course(self, name: str) -> Course:
        course = self._courses[name]
        configurations = tuple(self._configuration(*each) for each in course.branches.items())
        with self._document.at(course.line):
            return Course(name, configurations, tuple(self._takers[name]))

    def _configuration(self, name: str, config: _Branch) -> Configuration:
        classes = {
            each.group.name: each for part in config.branches.values() for each in part.classes
        }
        for child, draft in classes.items():
            if (parent := draft.group.parent) is not None and parent not in classes:
                cause = f"the parent of class {child!r}, {parent!r}, is no class of its config"
                raise self._document.error(draft.line, cause)
        parts = []
        for part_name, part in config.branches.items():
            with self._document.at(part.line):
                parts.append(Part(part_name, tuple(each.group for each in part.classes)))
        with self._document.at(config.line):
            return Configuration(name, tuple(parts))


def _new_id(attributes: Attributes, taken: Collection[str]) -> str:
    if (name := text(attributes, "id")) in taken:
        raise InputError(f"the id {name!r} is used twice")
    return name


def _penalty(attributes: Attributes) -> int:
    return number(attributes, "penalty", 0, limits.MAX_COST, 0)


def _span(attributes: Attributes) -> tuple[int, int]:
    start = number(attributes, "start", 0, SLOTS_A_DAY - 1)
    length = number(attributes, "length", 1, 2 * SLOTS_A_DAY - start)
    return start * SLOT_MINUTES, (start + length) * SLOT_MINUTES
