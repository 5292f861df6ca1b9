"""The tables and their columns."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from validator.tables import cells, lengths, term


class Column(NamedTuple):
    name: str
    read: Callable[[str], Any] = cells.name
    refers_to: str = ""  # in place of `read`: something of another table, from `Draft.references`
    required: bool = False  # in the header, and in each row unless it `may_be_empty`
    may_be_empty: bool = False
    timed: bool = False  # a spreadsheet's time is a value here, and not a spoilt name
    stand_in: str = ""  # a column that will do in place of this required one
    pooled: bool = False  # it may be spread over several, such as "Lecturer 1" and "Lecturer 2"

    @property
    def is_name(self) -> bool:
        return self.read in (cells.name, cells.names) and not self.timed


class Layout:
    def __init__(
        self, name: str, *columns: Column, one_of: tuple[str, ...] = (), required: bool = False
    ) -> None:
        self.name, self.required = name, required
        self.columns = {column.name: column for column in columns}
        self.one_of = one_of  # the header has at least one of these

    def lacks(self, headings: Iterable[str]) -> list[str]:
        present = set(headings)
        missing = [
            repr(name)
            for name, column in self.columns.items()
            if column.required and present.isdisjoint((name, column.stand_in or name))
        ]
        if self.one_of and present.isdisjoint(self.one_of):
            missing.append(" or ".join(map(repr, self.one_of)))
        return missing


class Sheet(NamedTuple):
    """Numbered rows of text, as they come from a file. `source` names it in messages."""

    source: str
    rows: Iterable[tuple[int, Sequence[str]]]
    notice: str = ""  # about how it was read
    warning: str = ""


# Each has a function in campus.py.
_CAMPUS = (
    Layout(
        "events",
        Column("event", required=True, stand_in="course"),
        Column("course", cells.names),
        Column("title", cells.title),
        Column("needs", cells.names, pooled=True),
        Column("lecturers", cells.names, pooled=True),
        Column("size", cells.count),
        Column("day", refers_to="choice of days"),
        Column("start", refers_to="choice of starts", timed=True),
        Column("room", refers_to="choice of rooms"),
        Column("duration", lengths.duration, timed=True),
        Column("hours", lengths.in_hours, timed=True),
        Column("minutes", lengths.in_minutes, timed=True),
        Column("end", cells.end_time, timed=True),
        Column("weeks", term.choices),
        Column("cohorts", cells.names, pooled=True),
        Column("part"),
        Column("group"),
        Column("limit", cells.count),
        required=True,
    ),
    Layout(
        "rooms",
        Column("room", required=True),
        Column("capacity", cells.count, required=True),
        Column("features", cells.names, pooled=True),
        Column("building"),
        required=True,
    ),
    Layout(
        "enrolments",
        Column("student", required=True, may_be_empty=True, stand_in="cohort", pooled=True),
        Column("cohort"),
        Column("size", cells.count),
        Column("event", refers_to="event", pooled=True),
        Column("course", refers_to="course", pooled=True),
        one_of=("event", "course"),
    ),
    Layout(
        "periods",
        Column("day", required=True),
        Column("start", cells.time, required=True, timed=True),
        Column("end", cells.end_time, required=True, timed=True, stand_in="start"),
    ),
    Layout(
        "unavailable",
        Column("event", refers_to="event"),
        Column("lecturer", refers_to="lecturers"),
        Column("room", refers_to="room"),
        Column("cohort", refers_to="cohort"),
        Column("day", refers_to="days", required=True),
        Column("start", cells.time, timed=True),
        Column("end", cells.end_time, timed=True),
        Column("weeks", term.pattern),
        Column("weight", cells.weight),
        one_of=("event", "lecturer", "room", "cohort"),
    ),
    Layout(
        "order",
        Column("before", refers_to="event", required=True),
        Column("after", refers_to="event", required=True),
    ),
    Layout("cohorts", Column("cohort", required=True), Column("size", cells.count, required=True)),
    Layout(
        "travel",
        Column("from", required=True),
        Column("to", required=True),
        Column("minutes", lengths.minutes, required=True, timed=True),
    ),
    Layout(
        "rules",
        Column("rule", required=True),
        Column("for"),
        Column("value", timed=True),
        Column("weight", cells.weight, required=True),
    ),
)
CAMPUS = {layout.name: layout for layout in _CAMPUS}

# Its names are looked up later, as an old timetable may name what has gone.
TIMETABLE = Layout(
    "timetable",
    Column("event", required=True),
    Column("day", required=True, may_be_empty=True),
    Column("start", cells.time, required=True, may_be_empty=True, timed=True),
    Column("end", cells.end_time, timed=True),
    Column("room", required=True, may_be_empty=True),
)
# That of a campus that is not plain.
FULL_TIMETABLE = Layout(
    TIMETABLE.name,
    *TIMETABLE.columns.values(),
    Column("weeks", term.pattern),
    Column("students", cells.names),
)

MAPPING = Layout(
    "mapping",
    Column("name", cells.title, required=True),
    Column("means", required=True),
    Column("table"),
)

TIMED_COLUMNS = {
    name
    for layout in (*_CAMPUS, TIMETABLE)
    for name, column in layout.columns.items()
    if column.timed
}
