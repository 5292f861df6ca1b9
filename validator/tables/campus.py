"""From a campus's tables to a problem: one function for each table."""

import re
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path

from validator import limits
from validator.general.problem import Room
from validator.tables.cells import MINUTES_A_DAY, MUST
from validator.tables.draft import Absence, Draft
from validator.tables.events import read_events
from validator.tables.layout import CAMPUS
from validator.tables.lookalikes import lookalike
from validator.tables.mistakes import MOST_SHOWN, BadCell, Notify, Report, quote, warn
from validator.tables.people import read_cohorts, read_enrolments
from validator.tables.problems import Campus, campus_from
from validator.tables.rules import read_rules
from validator.tables.sources import Sheets, campus_sheets
from validator.tables.table import Row, Table
from validator.tables.travel import read_travel
from validator.tables.week import Week, check_span, read_week

_SPLIT_NUMBER = "it could be thousands, split at the comma; join them, or end the feature with ';'"


def read_campus(path: Path, notice: Notify = warn) -> Campus:
    """Reads a folder of CSV files or a workbook."""
    return assemble(campus_sheets(path, notice), str(path), notice)


def assemble(sheets: Sheets, source: str, notice: Notify) -> Campus:
    report, draft = Report(notice), Draft(source, sheets.keys())
    for name, read in READERS.items():
        if name in sheets:
            read(Table(sheets[name](), CAMPUS[name], report, draft.references()), draft)
    report.raise_any()
    for doubt in _doubts(draft):
        notice(f"{source}: {doubt}")
    return campus_from(draft)


def _doubts(draft: Draft) -> Iterator[str]:
    for kind, names in (
        ("students", [name for name in draft.students if name not in draft.cohorts]),
        ("cohorts", () if "cohorts" in draft.tables else draft.cohorts),
        ("lecturers", draft.lecturers),
        ("features", draft.features),
        ("courses", draft.courses),
        ("buildings", dict.fromkeys(r.building for r in draft.rooms.values() if r.building)),
    ):
        if doubt := lookalike(kind, names):
            yield doubt
    if unsized := {name for name, size in draft.cohorts.items() if size is None}:
        lists = (draft.enrolled[name] for name, event in draft.events.items() if not event.size)
        if cohort := next((name for names in lists for name in names if name in unsized), None):
            yield f"cohort {quote(cohort)} has no size, so takes one seat; add a cohorts table"
    yield from islice(draft.groups.doubts(), MOST_SHOWN)


def _periods(table: Table, draft: Draft) -> None:
    draft.week = read_week(table)


def _rooms(table: Table, draft: Draft) -> None:
    first_rows: dict[str, int] = {}
    for row in table:
        name = row.get("room")
        is_new = name is not None and row.is_first_with("room", name, first_rows)
        capacity, features = row.get("capacity") or 0, draft.features_in(row, "features")
        building = row.get("building") or ""
        if 1 <= capacity <= 9 and re.fullmatch("[0-9]{3}", row.text("features")):
            row.fault("capacity", _SPLIT_NUMBER)
        if is_new:
            draft.rooms[name] = Room(capacity, features, building=building)
            row.check_limit(len(draft.rooms), limits.MAX_ROOMS, "rooms")
    if not draft.rooms:
        raise table.report.fatal(table.source, "it has no rooms")


def _unavailable(table: Table, draft: Draft) -> None:
    for row in table:
        kinds = [kind for kind in table.layout.one_of if row.has(kind)]
        if len(kinds) != 1:
            row.fault(None, f"give one of event, lecturer, room and cohort, not {len(kinds)}")
        owners = [(kind, row.get(kind)) for kind in kinds]
        span, weeks, weight = _span(row, draft.week), row.get("weeks"), row.get("weight")
        if span and row.is_sound:
            weight = None if weight == MUST else weight
            draft.absences.append(Absence(*owners[0], *span, weeks, weight))
            if not draft.week.overlapping(*span):
                row.notice("it shuts nothing, as no period overlaps its times")


def _span(row: Row, week: Week) -> tuple[int, int, int] | None:
    """The days, start and end of a row of the unavailable table."""
    days, start, end = row.get("day"), row.get("start"), row.get("end")
    if row.has("end") and not row.has("start"):
        row.fault("start", "it is empty, though there is an end")
    check_span(row, start, end)
    if not row.is_sound:
        return None
    if start is None or end is not None:
        return days, start or 0, end or MINUTES_A_DAY
    try:
        return days, start, min(week.slots[week.slot(day, start)].end for day in week.names(days))
    except BadCell as cause:
        row.fault("start", cause)
        return None


def _order(table: Table, draft: Draft) -> None:
    for row in table:
        before, after = row.get("before"), row.get("after")
        if row.is_sound:
            draft.order[before, after] = None
            row.check_limit(len(draft.order), limits.MAX_ORDER_PAIRS, "ordered pairs")


# A table can refer only to those that are read before it.
READERS: dict[str, Callable[[Table, Draft], None]] = {
    "periods": _periods,
    "rooms": _rooms,
    "cohorts": read_cohorts,
    "events": read_events,
    "enrolments": read_enrolments,
    "unavailable": _unavailable,
    "order": _order,
    "travel": read_travel,
    "rules": read_rules,
}
