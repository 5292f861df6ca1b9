"""What has been read of a campus so far."""

from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

from validator import limits
from validator.general.problem import Event, Room, Rule
from validator.tables import cells
from validator.tables.groups import Groups
from validator.tables.mistakes import Unknown
from validator.tables.report import Report
from validator.tables.spellings import GrowingNames, Names, personal_likeness, room_called
from validator.tables.staff import Staff
from validator.tables.table import Known, References, Row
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


class Spellings(NamedTuple):
    event: Names
    room: Names
    cohort: Names
    student: Names
    course: Names
    code: GrowingNames  # of a course
    lecturer: GrowingNames
    feature: GrowingNames
    building: GrowingNames
    part: GrowingNames


class Draft:
    """A row with a mistake still gives its name, so that rows that refer to it are not blamed."""

    def __init__(self, source: str, tables: Collection[str], report: Report) -> None:
        self.source, self.tables, self.report = source, tables, report
        self.week = Week(WEEK, report)
        self.rooms: dict[str, Room] = {}
        self.events: dict[str, Event] = {}
        self.courses: dict[str, list[str]] = defaultdict(list)  # by code, and by list of codes
        self.groups = Groups(report)
        self.students: dict[str, str] = {}  # each to itself, so that one copy of it is kept
        self.cohorts: dict[str, int | None] = {}  # with their sizes; they are students too
        self.enrolled: dict[str, dict[str, None]] = defaultdict(dict)
        self.singled_out: set[str] = set()  # named for a student who had it through its course
        self.cited: set[str] = set()  # spellings of courses that enrolments use
        self.absences: list[Absence] = []
        self.order: dict[tuple[str, str], None] = {}
        self.travel: list[tuple[str, str, int]] = []
        self.rules: list[Rule] = []
        self.spelt = Spellings(
            Names("event", self.events, report),
            Names("room", self.rooms, report),
            Names("cohort", self.cohorts, report),
            Names("student", self.students, report, personal_likeness),
            Names("course", self.courses, report),
            *(
                GrowingNames(kind, report)
                for kind in ("course", "lecturer", "feature", "building", "part")
            ),
        )
        self.lecturers, self.features = self.spelt.lecturer.names, self.spelt.feature.names
        self.staff = Staff((), report)

    def references(self) -> References:
        """What a column of the next table may refer to."""
        return {
            "days": self.week.days,
            "choice of days": self.week.choice_of_days,
            "choice of starts": self.week.choice_of_starts,
            "choice of rooms": self._choice_of_rooms,
            "room": self.spelt.room.known,
            "event": self.spelt.event.known,
            "course": self.course,
            "lecturers": self._lecturers,
            "cohort": self.spelt.cohort.known,
        }

    def known(self, table: str) -> Known:
        """The names that the tables before this one have given."""
        names: dict[str, Collection[str]] = {
            "days": self.week.day_names,
            "rooms": self.rooms,
            "features": self.features,
            "cohorts": self.cohorts,
            "events": self.events,
            "courses": self.courses,
            "lecturers": self.lecturers,
        }
        return {kind: frozenset(each) for kind, each in names.items() if kind != table}

    def features_in(self, row: Row, column: str) -> frozenset[str]:
        names = self.spelt.feature.add_all(row.names(column, self.spelt.feature.listed))
        row.check_limit(len(self.features), limits.MAX_FEATURES, "features")
        return frozenset(names)

    def add_cohort(self, row: Row, name: str) -> None:
        self.cohorts.setdefault(name, None)
        self.students.setdefault(name, name)
        row.check_limit(len(self.students), limits.MAX_STUDENTS, "students")

    def course(self, text: str) -> str:
        self.cited.add(text)
        if text in self.courses:
            return text
        if (codes := self.spelt.course.spelt(";".join(cells.names(text)))) in self.courses:
            return codes
        raise Unknown("course", text, self.courses)

    def _lecturers(self, text: str) -> tuple[str, ...]:
        lecturers = self.spelt.lecturer
        if lecturers.twin(text) is not None or text in self.report.aliases.dropped:
            return (lecturers.known(text),)
        return tuple(map(lecturers.known, self.staff(text)))

    def _choice_of_rooms(self, text: str) -> tuple[str | None, ...]:
        options = [text] if self.spelt.room.twin(text) else cells.choices(text, self.rooms)
        return tuple(dict.fromkeys(room_called(option, self.spelt.room) for option in options))
