"""From a campus's tables to a problem: one function for each table."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import chain, islice
from pathlib import Path

from validator import limits
from validator.general.problem import Event, Room
from validator.problem import MalformedInput
from validator.tables.aliases import ITSELF, Aliases, advice
from validator.tables.cells import MINUTES_A_DAY, MUST
from validator.tables.draft import Absence, Draft
from validator.tables.events import read_events
from validator.tables.finding import Sheets, find_tables
from validator.tables.footers import EVENT_WORDS
from validator.tables.header import BadHeader, find_header
from validator.tables.layout import CAMPUS
from validator.tables.matrices import as_list
from validator.tables.mistakes import BadCell, quote
from validator.tables.parallel import parallel_groups
from validator.tables.people import read_cohorts, read_enrolments
from validator.tables.problems import Campus, campus_from
from validator.tables.report import MOST_SHOWN, USUAL, Place, Reading, Report
from validator.tables.rules import read_rules
from validator.tables.spellings import lookalike
from validator.tables.table import Account, Row, Table
from validator.tables.times import is_all_day
from validator.tables.travel import read_travel
from validator.tables.week import Week, check_span, read_week

_SPLIT_NUMBER = "it could be thousands, split at the comma; join them, or end the feature with ';'"
_MOST_WARNINGS = 3  # of one kind


def read_campus(path: Path, reading: Reading = USUAL) -> Campus:
    """Reads a folder of tables or a workbook."""
    sheets, aliases, ignored = find_tables(path, reading)
    return assemble(sheets, str(path), reading, aliases)._replace(ignored=ignored)


def assemble(sheets: Sheets, source: str, reading: Reading, aliases: Aliases) -> Campus:
    with Report(reading, aliases) as report:
        draft, accounts = _draft(sheets, source, report)
        if real := report.unknown | draft.spelt.code.both_in_use(draft.cited):
            # What was taken for a footer, a placeholder or a slip is a name after all.
            aliases.kept |= real
            report.start_again()
            draft, accounts = _draft(sheets, source, report)
        for alias in aliases.unused():
            report.notice(
                Place(aliases.source, alias.row), f"nothing is called {quote(alias.name)}"
            )
        report.raise_any()
        _tell_doubts(draft, report)
    return campus_from(draft, accounts)


def _draft(sheets: Sheets, source: str, report: Report) -> tuple[Draft, list[Account]]:
    draft, accounts = Draft(source, sheets.keys(), report), []
    turns = [(name, sheet) for name in READERS for sheet in sheets.get(name, ())]
    for turn, (name, opened) in enumerate(turns):
        sheet = as_list(opened(), draft) if name == "enrolments" else opened()
        try:
            table = Table(sheet, CAMPUS[name], report, draft.references(), draft.known(name))
        except BadHeader:
            for later, other in turns[turn + 1 :]:
                # Enrolments may be headed by the names of events, which have not been read.
                with suppress(MalformedInput):
                    if later != "enrolments":
                        find_header(other(), CAMPUS[later], report)
            report.raise_any()
            raise
        READERS[name](table, draft)
        accounts.append(table.account())
    return draft, accounts


def _tell_doubts(draft: Draft, report: Report) -> None:
    place, kept = Place(draft.source), report.aliases.kept
    for kind, names in (
        ("students", [name for name in draft.students if name not in draft.cohorts]),
        ("cohorts", () if "cohorts" in draft.tables else draft.cohorts),
        ("lecturers", draft.lecturers),
        ("features", draft.features),
        ("courses", draft.courses),
        ("buildings", draft.spelt.building.names),
    ):
        if doubt := lookalike(kind, names, kept):
            # One person under two names can be put in two places.
            (report.warning if kind in ("lecturers", "cohorts") else report.notice)(place, doubt)
    for doubt in _doubts(draft):
        report.notice(place, doubt)
    if bare := _bare_events(draft):
        more = f" and {len(bare) - 1:,} more" if len(bare) > 1 else ""
        doubt = f"{quote(bare[0])}{more} will be placed, with no course, lecturer or student"
        way_out = f"if it is a heading or a footer, remove it; if not, {advice(bare[0], ITSELF)}"
        report.warning(place, f"{doubt}; {way_out}")
    courses = list(parallel_groups(draft))
    for doubt in courses[:_MOST_WARNINGS]:
        report.warning(place, doubt)
    if len(courses) > _MOST_WARNINGS:
        others = len(courses) - _MOST_WARNINGS
        report.warning(place, f"{others:,} more courses look as if they had parallel groups")


def _bare_events(draft: Draft) -> list[str]:
    """Those that are only a name, where the others are more."""
    cited = {*chain(*draft.order), *(row.name for row in draft.absences)}
    cited.update(*(rule.events for rule in draft.rules), draft.report.aliases.kept)
    bare = {name for name, event in draft.events.items() if event == Event(name, {}, {})}
    is_usual = all(e.course or e.lecturers for n, e in draft.events.items() if n not in bare)
    return [
        name
        for name in draft.events
        if name in bare and is_usual and len(bare) < len(draft.events)
        if not (draft.enrolled[name] or name in cited or EVENT_WORDS.search(name))
    ]


def _doubts(draft: Draft) -> Iterator[str]:
    if unsized := {name for name, size in draft.cohorts.items() if size is None}:
        lists = (draft.enrolled[name] for name, event in draft.events.items() if not event.size)
        if cohort := next((name for names in lists for name in names if name in unsized), None):
            yield f"cohort {quote(cohort)} has no size, so takes one seat; add a cohorts table"
    yield from islice(draft.groups.doubts(), MOST_SHOWN)


def _periods(table: Table, draft: Draft) -> None:
    draft.week = read_week(table)


def _rooms(table: Table, draft: Draft) -> None:
    first_rows: dict[str, int] = {}
    rows = iter(table)
    first = list(islice(rows, limits.MAX_ROOMS))
    if _lists_with_commas(first):
        draft.spelt.feature.splits_at_commas = True
    for row in chain(first, rows):
        name = row.get("room")
        is_new = name is not None and row.is_first_with("room", name, first_rows)
        capacity, features = row.get("capacity") or 0, draft.features_in(row, "features")
        building = draft.spelt.building.add(text) if (text := row.get("building")) else ""
        if 1 <= capacity <= 9 and re.fullmatch("[0-9]{3}", row.text("features")):
            row.fault("capacity", _SPLIT_NUMBER)
        if is_new:
            draft.rooms[name] = Room(capacity, features, building=building)
            row.check_limit(len(draft.rooms), limits.MAX_ROOMS, "rooms")
    if not draft.rooms:
        raise table.report.fatal(table.place, "it has no rooms")


def _lists_with_commas(rooms: list[Row]) -> bool:
    """An export's features are such a list, and so are any whose items recur."""
    texts = {cell for row in rooms for cell in row.pooled("features") if "," in cell}
    others = {cell for row in rooms for cell in row.pooled("features")} - texts
    items = [item.strip() for text in texts for item in text.split(",")]
    is_exported = bool(texts) and rooms[0].heading("features").casefold() != "features"
    return is_exported or len(set(items)) < len(items) or not others.isdisjoint(items)


def _unavailable(table: Table, draft: Draft) -> None:
    for row in draft.week.rows_of(table):
        kinds = [kind for kind in table.layout.one_of if row.has(kind)]
        if len(kinds) != 1:
            row.fault(None, f"give one of event, lecturer, room and cohort, not {len(kinds)}")
        owners = [(kind, name) for kind in kinds for name in _owners(row, kind)]
        span, weeks, weight = _span(row, draft.week), row.get("weeks"), row.get("weight")
        if span and row.is_sound:
            weight = None if weight == MUST else weight
            draft.absences += (Absence(*owner, *span, weeks, weight) for owner in owners)
            if not draft.week.overlapping(*span):
                row.notice("it shuts nothing, as no period overlaps its times")


def _owners(row: Row, kind: str) -> tuple[str, ...]:
    found = row.get(kind)
    return (found,) if isinstance(found, str) else found or ()


def _span(row: Row, week: Week) -> tuple[int, int, int] | None:
    """The days, start and end of a row of the unavailable table."""
    if is_all_day(row.text("start")) and not row.has("end"):
        row.put("start", "")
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
