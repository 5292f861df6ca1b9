"""From a campus's tables to a problem: one function for each table."""

import re
from collections.abc import Callable
from pathlib import Path

from validator import limits
from validator.problem import Event, Room
from validator.tables.cells import MINUTES_A_DAY
from validator.tables.draft import Campus, Draft
from validator.tables.layout import CAMPUS
from validator.tables.lookalikes import lookalike
from validator.tables.mistakes import BadCell, Notify, Report, warn
from validator.tables.sources import Sheets, campus_sheets
from validator.tables.table import Row, Table
from validator.tables.week import Week, check_span, read_week

_Reader = Callable[[Table, Draft], None]
# In the order of the functions below, as a table can refer only to those read before it.
READERS: dict[str, _Reader] = {}

_SPLIT_NUMBER = "it could be thousands, split at the comma; join them, or end the feature with ';'"


def read_campus(path: Path, notice: Notify = warn) -> Campus:
    """Reads a folder of CSV files or a workbook."""
    return assemble(campus_sheets(path, notice), str(path), notice)


def assemble(sheets: Sheets, source: str, notice: Notify) -> Campus:
    report, draft = Report(notice), Draft()
    for name, read in READERS.items():
        if name in sheets:
            read(Table(sheets[name](), CAMPUS[name], report, draft.references()), draft)
    report.raise_any()
    for kind, names in (
        ("students", draft.students),
        ("lecturers", draft.lecturers),
        ("features", draft.features),
        ("courses", draft.courses),
    ):
        if doubt := lookalike(kind, names):
            notice(f"{source}: {doubt}")
    return draft.campus()


def _reads(table: str) -> Callable[[_Reader], _Reader]:
    return lambda read: READERS.setdefault(table, read)


@_reads("periods")
def _periods(table: Table, draft: Draft) -> None:
    draft.week = read_week(table)


@_reads("rooms")
def _rooms(table: Table, draft: Draft) -> None:
    first_rows: dict[str, int] = {}
    for row in table:
        name = row.get("room")
        is_new = name is not None and row.is_first_with("room", name, first_rows)
        capacity, details = row.get("capacity") or 0, row.details()
        features = _features(row, details.pop("features", ()), draft)
        if 1 <= capacity <= 9 and re.fullmatch("[0-9]{3}", row.text("features")):
            row.fault("capacity", _SPLIT_NUMBER)
        if is_new:
            draft.rooms[name] = Room(name, capacity, features, **details)
            row.check_limit(len(draft.rooms), limits.MAX_ROOMS, "rooms")
    if not draft.rooms:
        raise table.report.fatal(table.source, "it has no rooms")


@_reads("events")
def _events(table: Table, draft: Draft) -> None:
    first_rows: dict[str, int] = {}
    for row in table:
        name = row.get("event")
        is_new = name is not None and row.is_first_with("event", name, first_rows)
        details = row.details()
        needs = _features(row, details.pop("needs", ()), draft)
        if is_new:
            event = draft.events[name] = Event(name, needs=needs, **details)
            if event.course:
                draft.courses[event.course].append(name)
            draft.lecturers.update(dict.fromkeys(event.lecturers))
            row.check_limit(len(draft.events), limits.MAX_EVENTS, "events")
            row.check_limit(len(draft.lecturers), limits.MAX_LECTURERS, "lecturers")
    if not draft.events:
        raise table.report.fatal(table.source, "it has no events")


@_reads("enrolments")
def _enrolments(table: Table, draft: Draft) -> None:
    total = 0
    for row in table:
        student, event, course = row.get("student"), row.get("event"), row.get("course")
        if event and course and draft.courses[course] != [event]:
            row.fault("course", "it could mean the one event or the whole course; give one")
        elif not (event or course or row.has("event") or row.has("course")):
            row.fault(None, "it names neither an event nor a course")
        if not row.is_sound:
            continue
        student = draft.students.setdefault(student, student)
        for name in [event] if event else draft.courses[course]:
            enrolled = draft.enrolled[name]
            total += student not in enrolled
            enrolled[student] = None
        row.check_limit(len(draft.students), limits.MAX_STUDENTS, "students")
        row.check_limit(total, limits.MAX_ENROLMENTS, "enrolments")


@_reads("unavailable")
def _unavailable(table: Table, draft: Draft) -> None:
    for row in table:
        kinds = [kind for kind in table.layout.one_of if row.has(kind)]
        if len(kinds) != 1:
            row.fault(None, f"give one of event, lecturer and room, not {len(kinds)}")
        owners = [(kind, row.get(kind)) for kind in kinds]
        slots = _span(row, draft.week)
        if row.is_sound:
            draft.shut[owners[0]].update(slots)
            if not slots:
                cause = "it shuts nothing, as no period overlaps its times"
                table.report.notice(f"{row.place}: {cause}")


@_reads("order")
def _order(table: Table, draft: Draft) -> None:
    for row in table:
        before, after = row.get("before"), row.get("after")
        if row.is_sound:
            draft.order[before, after] = None
            row.check_limit(len(draft.order), limits.MAX_ORDER_PAIRS, "ordered pairs")


def _features(row: Row, names: tuple[str, ...], draft: Draft) -> frozenset[str]:
    draft.features.update(dict.fromkeys(names))
    row.check_limit(len(draft.features), limits.MAX_FEATURES, "features")
    return frozenset(names)


def _span(row: Row, week: Week) -> list[int]:
    """The slots that a row of the unavailable table shuts."""
    day, start, end = row.get("day"), row.get("start"), row.get("end")
    if row.has("end") and not row.has("start"):
        row.fault("start", "it is empty, though there is an end")
    check_span(row, start, end)
    if not row.is_sound:
        return []
    if start is None or end is not None:
        return week.overlapping(day, start or 0, end or MINUTES_A_DAY)
    try:
        return [week.slot(day, start)]
    except BadCell as cause:
        row.fault("start", cause)
        return []
