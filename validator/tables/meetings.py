"""Reads the timetable of a campus that is not plain: times, weeks and the students of groups."""

from collections.abc import Collection, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple, Protocol

from validator import limits
from validator.general.problem import Place, Problem, Time, Timetable
from validator.problem import Slot
from validator.tables import cells, term
from validator.tables.layout import FULL_TIMETABLE
from validator.tables.lengths import Length
from validator.tables.mistakes import BadCell, Notify, Report, Unknown, warn
from validator.tables.sources import timetable_sheet
from validator.tables.table import Row, Table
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


def read_meetings(path: Path, frame: Frame, notice: Notify = warn) -> Timetable:
    places, members = {}, {}
    for row, name, time, room, students, stale in meetings(path, frame, notice):
        for column, cause in stale:
            row.fault(column, cause)
        if time is not None:
            places[name] = Place(time, room)
        if students:
            members[name] = students
    return Timetable(places, members)


def meetings(
    path: Path, frame: Frame, notice: Notify, *, is_old: bool = False
) -> Iterator[Meeting]:
    """After the last, it raises for all mistakes, with any that the caller found in the rows.

    In an old timetable an event keeps its days and start, with the length and weeks it has now.
    """
    report, week = Report(notice), Week(frame.slots)
    events = {event.name: event for event in frame.events}
    first_rows: dict[str, int] = {}
    table = Table(timetable_sheet(path, notice, FULL_TIMETABLE), FULL_TIMETABLE, report, {})
    has_weeks, total = "weeks" in table.header.places, 0
    for row in table:
        if (name := row.get("event")) in events:
            row.is_first_with("event", name, first_rows)
        day, start, end, room, weeks = map(row.get, ("day", "start", "end", "room", "weeks"))
        listed = row.get("students") or ()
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
            room = room and cells.room(room, frame.rooms)
        except BadCell as cause:
            stale.append((column, cause))
            room = None
        strangers = (who for who in listed if who not in frame.students)
        stale += (("students", Unknown("student", who, frame.students)) for who in strangers)
        students = tuple(who for who in listed if who in frame.students)
        yield Meeting(row, name, time, room, students, stale)
    report.raise_any()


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
