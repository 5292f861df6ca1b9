"""What has been read of a campus so far."""

from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

from validator import limits
from validator.general.problem import Event, Room, Rule
from validator.tables import cells
from validator.tables.groups import Groups
from validator.tables.mistakes import Unknown
from validator.tables.table import References, Row
from validator.tables.term import Weeks
from validator.tables.week import Week
from validator.tim import WEEK


class Absence(NamedTuple):
    """A row of the unavailable table. Its weeks wait for the length of the term."""

    owner: str
    name: str
    days: int
    start: int
    end: int
    weeks: Weeks | None
    weight: int | None


class Draft:
    """A row with a mistake still gives its name, so that rows that refer to it are not blamed."""

    def __init__(self, source: str, tables: Collection[str]) -> None:
        self.source, self.tables = source, tables
        self.week = Week(WEEK)
        self.rooms: dict[str, Room] = {}
        self.events: dict[str, Event] = {}
        self.courses: dict[str, list[str]] = defaultdict(list)  # by code, and by list of codes
        self.groups = Groups()
        self.lecturers: dict[str, None] = {}
        self.features: dict[str, None] = {}
        self.students: dict[str, str] = {}  # each to itself, so that one copy of it is kept
        self.cohorts: dict[str, int | None] = {}  # with their sizes; they are students too
        self.enrolled: dict[str, dict[str, None]] = defaultdict(dict)
        self.absences: list[Absence] = []
        self.order: dict[tuple[str, str], None] = {}
        self.travel: list[tuple[str, str, int]] = []
        self.rules: list[Rule] = []

    def references(self) -> References:
        """What a column of the next table may refer to."""
        return {
            "days": self.week.days,
            "choice of days": self.week.choice_of_days,
            "choice of starts": self.week.choice_of_starts,
            "choice of rooms": self._choice_of_rooms,
            "room": cells.one_of("room", self.rooms),
            "event": cells.one_of("event", self.events),
            "course": self._course,
            "lecturer": cells.one_of("lecturer", self.lecturers),
            "cohort": cells.one_of("cohort", self.cohorts),
        }

    def features_in(self, row: Row, column: str) -> frozenset[str]:
        names = row.get(column) or ()
        self.features.update(dict.fromkeys(names))
        row.check_limit(len(self.features), limits.MAX_FEATURES, "features")
        return frozenset(names)

    def add_cohort(self, row: Row, name: str) -> None:
        self.cohorts.setdefault(name, None)
        self.students.setdefault(name, name)
        row.check_limit(len(self.students), limits.MAX_STUDENTS, "students")

    def _course(self, text: str) -> str:
        if text in self.courses:
            return text
        if (codes := ";".join(cells.names(text))) in self.courses:
            return codes
        raise Unknown("course", text, self.courses)

    def _choice_of_rooms(self, text: str) -> tuple[str | None, ...]:
        options = cells.choices(text, self.rooms)
        return tuple(dict.fromkeys(cells.room(option, self.rooms) for option in options))
