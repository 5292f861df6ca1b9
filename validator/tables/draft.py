"""What has been read of a campus so far."""

from collections import defaultdict
from typing import NamedTuple

from validator.problem import Event, Problem, Room
from validator.tables.cells import one_of
from validator.tables.table import References
from validator.tables.week import Week
from validator.tim import WEEK


class Campus(NamedTuple):
    problem: Problem
    students: tuple[str, ...]  # in the order in which they first enrol


class Draft:
    """A row with a mistake still gives its name, so that rows that refer to it are not blamed."""

    def __init__(self) -> None:
        self.week = Week(WEEK)
        self.rooms: dict[str, Room] = {}
        self.events: dict[str, Event] = {}
        self.courses: dict[str, list[str]] = defaultdict(list)
        self.lecturers: dict[str, None] = {}
        self.features: dict[str, None] = {}
        self.students: dict[str, str] = {}  # each to itself, so that one copy of it is kept
        self.enrolled: dict[str, dict[str, None]] = defaultdict(dict)
        self.shut: dict[tuple[str, str], set[int]] = defaultdict(set)
        self.order: dict[tuple[str, str], None] = {}

    def references(self) -> References:
        """What a column of the next table may refer to."""
        return {
            "day": self.week.day,
            "start": self.week.start,
            "room": one_of("room", self.rooms),
            "event": one_of("event", self.events),
            "course": one_of("course", self.courses),
            "lecturer": one_of("lecturer", self.lecturers),
        }

    def campus(self) -> Campus:
        def shut(kind: str, name: str) -> frozenset[int]:
            return frozenset(self.shut.get((kind, name), ()))

        numbers = {name: number for number, name in enumerate(self.events)}
        problem = Problem(
            slots=self.week.slots,
            rooms=tuple(
                room._replace(unavailable=shut("room", name)) for name, room in self.rooms.items()
            ),
            events=tuple(
                event._replace(students=tuple(self.enrolled[name]), unavailable=shut("event", name))
                for name, event in self.events.items()
            ),
            order=tuple((numbers[before], numbers[after]) for before, after in self.order),
            lecturers_away={name: shut("lecturer", name) for name in self.lecturers},
        )
        return Campus(problem, tuple(self.students))
