"""A timetable as a `solution`, in both directions."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from hybridss.errors import InputError
from hybridss.formats.itc2019 import spelling
from hybridss.formats.itc2019.document import Attributes, Document, element
from hybridss.formats.itc2019.markup import document, tag
from hybridss.formats.itc2019.spelling import SLOT_MINUTES, SLOTS_A_DAY, number, optional, text
from hybridss.model import MINUTES_A_DAY, UNPLACED, Event, Instance, Time, Timetable


class Credits(NamedTuple):
    """What a solution says of its making. A runtime of 0 was not recorded."""

    runtime: str = "0"
    cores: str = "1"
    technique: str = ""
    author: str = ""
    institution: str = ""
    country: str = ""


class Solution(NamedTuple):
    timetable: Timetable
    credits: Credits


class Beginning(NamedTuple):
    """All that a solution says of a time."""

    days: int
    start: int
    weeks: int


OnLoss = Callable[[str, str, str], None]  # the class, what has gone, and a whole sentence


def read_solution(path: Path, instance: Instance, on_loss: OnLoss | None = None) -> Solution:
    """With `on_loss`, what the instance no longer has is reported and left out, not refused."""
    return _Reader(Document(path), instance, on_loss).read()


def format_solution(
    path: Path, instance: Instance, timetable: Timetable, credits: Credits
) -> bytes:
    classes = _class_lines(instance, timetable)
    name = spelling.problem_name(instance.name)
    return document(path, "solution", classes, name=name, **credits._asdict())


def _class_lines(instance: Instance, timetable: Timetable) -> Iterator[str]:
    student_lines = {name: next(tag("student", id=name)) for name in instance.students}
    registers = timetable.students or [()] * len(instance.events)
    places = zip(instance.events, timetable.times, timetable.rooms, registers, strict=True)
    for event, time, room, students in places:
        when: dict[str, object] = {}
        if time is not None:
            if time.start % SLOT_MINUTES or _time_of(event, _beginning(time)) != time:
                raise InputError(
                    f"a solution cannot hold the time of {event.name!r}: "
                    f"it states only a start, in steps of {SLOT_MINUTES} minutes, and no length"
                )
            when = spelling.time_attributes(time, instance) | {"length": None}
        where = None if room == UNPLACED else instance.rooms[room].name
        yield from tag(
            "class", map(student_lines.__getitem__, students), id=event.name, **when, room=where
        )


def _beginning(time: Time) -> Beginning:
    return Beginning(time.days, time.start, time.weeks)


def _listed_time(event: Event, beginning: Beginning) -> Time | None:
    start = beginning.start  # nearly all times differ in this, which is quick to compare
    alike = (time for time, _ in event.times if time.start == start)
    return next((time for time in alike if _beginning(time) == beginning), None)


def _time_of(event: Event, beginning: Beginning) -> Time:
    """One that the class does not list is as long as its first, and the validator's to fault."""
    (first, _), (days, start, weeks) = event.times[0], beginning
    end = min(start + first.end - first.start, 2 * MINUTES_A_DAY)
    return _listed_time(event, beginning) or Time(days, start, end, weeks)


class _Reader:
    def __init__(self, source: Document, instance: Instance, on_loss: OnLoss | None) -> None:
        self._source, self._instance, self._on_loss = source, instance, on_loss
        self._event_numbers = {event.name: n for n, event in enumerate(instance.events)}
        self._room_numbers = {room.name: n for n, room in enumerate(instance.rooms)}
        self._known_students = set(instance.students)
        self._takers: dict[str, frozenset[str]] = {}  # of each event's course
        for course in instance.courses if on_loss else ():
            events = (name for group in course.groups() for name in group.events)
            self._takers |= dict.fromkeys(events, frozenset(course.students))
        self._times: list[Time | None] = [None] * len(instance.events)
        self._rooms = [UNPLACED] * len(instance.events)
        self._registers: dict[str, dict[str, int]] = {}  # each class's students, with their lines

    def read(self) -> Solution:
        class_ = element(self._on_class, student=element(self._on_student))
        self._source.walk("solution", element(self._on_solution, class_=class_))
        students = list(self._students())
        timetable = Timetable.of(self._instance, self._times, self._rooms, students)
        return Solution(timetable, self._credits)

    def _on_solution(self, attributes: Attributes) -> None:
        given, own = optional(attributes, "name"), spelling.problem_name(self._instance.name)
        if given and own and given != own:
            raise InputError(f"it is a solution of {given!r}, but this problem is {own!r}")
        stated = attributes.keys() & set(Credits._fields)
        self._credits = Credits(**{key: optional(attributes, key) for key in stated})

    def _on_class(self, attributes: Attributes) -> None:
        if (name := text(attributes, "id")) in self._registers:
            raise InputError(f"the id {name!r} is used twice")
        self._register = self._registers[name] = {}
        beginning = self._beginning_in(attributes)
        if (event := self._event_numbers.get(name)) is None:
            self._refuse_unless_old(f"the problem has no class {name!r}")
            self._lose(name, "event", "is no longer in the instance")
            return
        room = optional(attributes, "room")
        if room and room not in self._room_numbers:
            self._refuse_unless_old(f"the problem has no room {room!r}")
        if beginning is not None:
            self._place(event, beginning, room)

    def _beginning_in(self, attributes: Attributes) -> Beginning | None:
        if not any(optional(attributes, key) for key in Beginning._fields):
            return None
        # An old timetable may be of a term with other days or weeks.
        counts = (
            (None, None) if self._on_loss else (len(self._instance.week.days), self._instance.weeks)
        )
        return Beginning(
            spelling.some_bits(attributes, "days", counts[0]),
            SLOT_MINUTES * number(attributes, "start", 0, SLOTS_A_DAY - 1),
            spelling.some_bits(attributes, "weeks", counts[1]),
        )

    def _place(self, number: int, beginning: Beginning, room: str | None) -> None:
        event = self._instance.events[number]
        if self._on_loss and _listed_time(event, beginning) is None:
            self._lose(event.name, "slot", "has lost its time, which it no longer lists")
            return
        self._times[number] = _time_of(event, beginning)
        if room and room in self._room_numbers:
            self._rooms[number] = self._room_numbers[room]
        elif room:
            self._lose(event.name, "room", f"has lost its room, {room!r}")

    def _on_student(self, attributes: Attributes) -> None:
        if (name := text(attributes, "id")) in self._register:
            raise InputError(f"the id {name!r} is used twice in one class")
        if name not in self._known_students:
            self._refuse_unless_old(f"the problem has no student {name!r}")
        self._register[name] = self._source.line

    def _students(self) -> Iterator[list[str]]:
        for event in self._instance.events:
            register = self._registers.get(event.name, {})
            if self._on_loss is None:
                yield list(register)
                continue
            takers = self._takers.get(event.name, frozenset())
            for name, line in register.items():
                if name not in takers:
                    cause = f"has lost student {name!r}, who no longer takes its course"
                    self._lose(event.name, "student", cause, line)
            yield [name for name in register if name in takers]

    def _refuse_unless_old(self, cause: str) -> None:
        if self._on_loss is None:
            raise InputError(cause)

    def _lose(self, name: str, gone: str, cause: str, line: int | None = None) -> None:
        if self._on_loss is not None:
            place = f"{self._source.path}, line {line or self._source.line}"
            self._on_loss(name, gone, f"{place}: class {name!r} {cause}")
