"""The events table."""

from collections.abc import Collection
from itertools import chain, count, islice
from typing import TypeVar

from validator import limits
from validator.general.problem import Event
from validator.schedule import clock
from validator.tables.draft import Draft
from validator.tables.lengths import Length
from validator.tables.mistakes import Unknown
from validator.tables.report import Place
from validator.tables.staff import Staff
from validator.tables.table import Row, Table
from validator.tables.week import Week, check_span

T = TypeVar("T")

_LENGTHS = ("duration", "hours", "minutes")


def read_events(table: Table, draft: Draft) -> None:
    cohorts_column = _cohorts_column(table, draft)
    first_rows: dict[str, int] = {}
    rows = draft.week.rows_of(table)
    first = list(islice(rows, limits.MAX_EVENTS))
    draft.staff = Staff((cell for row in first for cell in row.pooled("lecturers")), table.report)
    if "event" not in table.places:
        table.report.notice(table.place, "it has no column 'event', so they are named by course")
    for row in chain(first, rows):
        name = row.get("event") if "event" in table.places else _made_up_name(row, first_rows)
        is_new = name is not None and row.is_first_with("event", name, first_rows)
        event = _event(row, name or "", draft)
        cohorts = row.names(cohorts_column, draft.spelt.cohort.listed)
        if cohorts_column != "group" and row.has("group"):
            event = event._replace(group=draft.groups.label(event, row.get("group") or ""))
        limit = row.get("limit")
        if limit is not None and (cohorts_column == "group" or not row.has("group")):
            row.fault("limit", _no_group(cohorts_column))
        if event.group and not event.course:
            row.fault("course", "it is empty, but a group has to be of a course")
        if is_new:
            _add(row, event, limit, draft)
            for cohort in cohorts:
                _attend(row, cohorts_column, draft.spelt.cohort.spelt(cohort), event.name, draft)
    if not draft.events:
        raise table.report.fatal(table.place, "it has no events")


def _made_up_name(row: Row, taken: Collection[str]) -> str | None:
    if not row.get("course"):
        if row.is_sound:
            row.fault("course", "it is empty, and there is no column 'event' to name this one")
        return None
    stem = " ".join(" ".join(map(row.text, ("course", "part", "group"))).split())
    names = chain([stem], (f"{stem} ({number})" for number in count(2)))
    return next(name for name in names if name not in taken)


def _cohorts_column(table: Table, draft: Draft) -> str:
    if "enrolments" in draft.tables or "cohorts" in table.places:
        return "cohorts"
    if "group" in table.places:
        return "group"
    cause = "it has no enrolments table, and its events have no column 'cohorts'"
    raise table.report.fatal(Place(draft.source), f"is not a campus, as {cause}")


def _no_group(cohorts_column: str) -> str:
    if cohorts_column == "group":
        return "a limit caps a group, but with no enrolments the column 'group' lists cohorts"
    return "a limit caps a group, and this event has none; the seats that it needs are its size"


def _event(row: Row, name: str, draft: Draft) -> Event:
    spelt = draft.spelt
    course, title = ";".join(spelt.code.add_all(row.get("course") or ())), row.get("title") or ""
    needs = draft.features_in(row, "needs")
    lecturers = spelt.lecturer.add_all(row.names("lecturers", draft.staff))
    size = row.get("size") or 0
    days: tuple[int, ...] = row.get("day") or ()
    starts, rooms = row.get("start") or (), row.get("room") or ()
    days_named = draft.week.names(days[0]) if len(days) == 1 else []
    day, start, room = _only(days_named), _only(starts), _only(rooms)
    periods, minutes = _length(row, draft.week, days, start)
    return Event(
        name,
        times={},
        rooms=dict.fromkeys(rooms if room is None else (), 0),
        lecturers=lecturers,
        needs=needs,
        size=size,
        pinned_day=day,
        pinned_start=start,
        pinned_room=room,
        periods=periods,
        minutes=minutes,
        days=days if day is None else (),
        starts=starts if start is None else (),
        weeks=row.get("weeks") or (),
        course=course,
        title=title,
        part=spelt.part.add(part) if (part := row.get("part")) else "",
    )


def _only(choices: tuple[T, ...] | list[T]) -> T | None:
    return choices[0] if len(choices) == 1 else None


def _length(row: Row, week: Week, days: tuple[int, ...], start: int | None) -> Length:
    given = {column: length for column in _LENGTHS if (length := row.get(column))}
    first, length = next(iter(given.items()), ("", Length()))
    for column, other in given.items():
        if other != length:
            row.fault(column, f"the column {first} gives another length; keep one of them")
    if (end := row.get("end")) is None:
        return length
    if start is None and row.is_sound:
        row.fault("end", "an end needs one start beside it; otherwise give a duration")
    check_span(row, start, end)
    if start is None or not row.is_sound:
        return length
    names = [name for bits in days or [week.every_day] for name in week.names(bits)]
    if {week.end(day, start, length) for day in names if week.has(day, start)} == {end}:
        return length
    # Beside an end, a bare number may be hours.
    if given and end - start != (length.minutes or length.periods * 60):
        row.fault("end", f"{clock(start)} to {clock(end)} is not what the column {first} gives")
    return Length(minutes=end - start)


def _add(row: Row, event: Event, limit: int | None, draft: Draft) -> None:
    draft.events[event.name] = event
    if event.course:
        for code in dict.fromkeys([*event.course.split(";"), event.course]):
            draft.courses[code].append(event.name)
        if event.group:
            draft.groups.add(row, event, limit)
    row.check_limit(len(draft.events), limits.MAX_EVENTS, "events")
    row.check_limit(len(draft.lecturers), limits.MAX_LECTURERS, "lecturers")


def _attend(row: Row, column: str, cohort: str, event: str, draft: Draft) -> None:
    if "cohorts" in draft.tables and cohort not in draft.cohorts:
        row.fault(column, Unknown("cohort", cohort, draft.cohorts))
        return
    draft.add_cohort(row, cohort)
    if event in draft.groups.homes:
        draft.groups.fix(row, column, cohort, event)
    else:
        draft.enrolled[event][cohort] = None
