"""Reads the timetable of a campus that is not plain: times, weeks and the students of groups."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple, Protocol

from validator import limits
from validator.general.problem import Place, Problem, Time, Timetable
from validator.problem import Slot
from validator.tables import term
from validator.tables.layout import FULL_TIMETABLE
from validator.tables.lengths import Length
from validator.tables.mistakes import BadCell, Unknown
from validator.tables.report import USUAL, Reading
from validator.tables.spellings import Names, personal_likeness, room_called
from validator.tables.table import Row, Table
from validator.tables.timetable import timetable_table
from validator.tables.week import Week, check_span


class Lasting(Protocol):
    """As much of an event as says what its row may leave out."""

    @property
    def name(self) -> str: ...
    @property
    def periods(self) -> int: ...
    @property
    def minutes(self) -> int | None: ...
    @property
    def weeks(self) -> tuple[term.Weeks, ...]: ...


class Frame(NamedTuple):
    """What a timetable's cells refer to."""

    slots: tuple[Slot, ...]
    weeks: int
    events: Sequence[Lasting]
    rooms: Collection[str]
    students: Collection[str]


class Meeting(NamedTuple):
    """A row that is well formed. What the campus lacks is left out, and is in `stale`."""

    row: Row
    name: str
    time: Time | None
    room: str | None
    students: tuple[str, ...]
    stale: list[tuple[str, BadCell]]  # each with its column


def frame_of(problem: Problem) -> Frame:
    days = zip(problem.days, problem.periods, strict=True)
    slots = tuple(Slot(day, start, end) for day, periods in days for start, end in periods)
    return Frame(slots, problem.weeks, problem.events, problem.rooms, set(problem.students))


def read_meetings(path: Path, frame: Frame, reading: Reading = USUAL) -> Timetable:
    places, members = {}, {}
    for row, name, time, room, students, stale in meetings(path, frame, reading):
        for column, cause in stale:
            row.fault(column, cause)
        if time is not None:
            places[name] = Place(time, room)
        if students:
            members[name] = students
    return Timetable(places, members)


def meetings(
    path: Path, frame: Frame, reading: Reading, *, is_old: bool = False
) -> Iterator[Meeting]:
    """After the last, it raises for all mistakes, with any that the caller found in the rows.

    In an old timetable an event keeps its days and start, with the length and weeks it has now.
    """
    events = {event.name: event for event in frame.events}
    days = {slot.day for slot in frame.slots}
    known = {"events": events, "rooms": frame.rooms, "days": days, "students": frame.students}
    with timetable_table(path, FULL_TIMETABLE, reading, known) as table:
        yield from _meetings(table, frame, events, is_old)


def _meetings(
    table: Table, frame: Frame, events: Mapping[str, Lasting], is_old: bool
) -> Iterator[Meeting]:
    week, rooms = Week(frame.slots, table.report), Names("room", frame.rooms, table.report)
    event_names = Names("event", events, table.report)
    people = Names("student", frame.students, table.report, personal_likeness)
    first_rows: dict[str, int] = {}
    has_weeks, total = "weeks" in table.places, 0
    for row in week.rows_of(table):
        if (name := (text := row.get("event")) and event_names.spelt(text)) in events:
            row.is_first_with("event", name, first_rows)
        day, start, end, room, weeks = map(row.get, ("day", "start", "end", "room", "weeks"))
        listed = [*dict.fromkeys(map(people.spelt, row.names("students", people.listed)))]
        row.check_limit(total := total + len(listed), limits.MAX_ENROLMENTS, "enrolments")
        _check_whole(row, start, end)
        if not row.is_sound:
            continue
        if (event := events.get(name)) is None:
            yield Meeting(row, name, None, None, (), [("event", Unknown("event", name, events))])
            continue
        stale: list[tuple[str, BadCell]] = []
        time = None
        column = "day"
        try:
            if day is not None:
                days = week.days(day)
                column = "start"
                length = Length(event.periods, event.minutes)
                ends = [week.end(each, start, length) for each in week.names(days)]
                column = "weeks"
                bits = _weeks(event, weeks, frame.weeks, has_weeks, is_old)
                time = Time(days, start, ends[0] if is_old or end is None else end, bits)
            column = "room"
            room = room and room_called(room, rooms)
        except BadCell as cause:
            stale.append((column, cause))
            room = None
        strangers = (who for who in listed if who not in frame.students)
        stale += (("students", Unknown("student", who, frame.students)) for who in strangers)
        students = tuple(who for who in listed if who in frame.students)
        yield Meeting(row, name, time, room, students, stale)


def _check_whole(row: Row, start: int | None, end: int | None) -> None:
    empty = [column for column in ("day", "start") if not row.has(column)]
    if empty and any(map(row.has, ("day", "start", "end", "room"))):
        row.fault(empty[0], "it is empty: give a day and a start, or no time and no room")
    check_span(row, start, end)


def _weeks(event: Lasting, given: term.Weeks | None, count: int, stated: bool, is_old: bool) -> int:
    bits = term.bits(given, count)
    choices = [term.bits(choice, count) for choice in event.weeks or [None]]
    if bits in choices:
        return bits
    if is_old or not stated:
        if len(choices) == 1:
            return choices[0]
        raise BadCell(f"the event meets in weeks {' or '.join(map(term.spelt, event.weeks))}")
    if not bits or bits >> count:
        raise BadCell(f"the term ends with week {count}")
    return bits
