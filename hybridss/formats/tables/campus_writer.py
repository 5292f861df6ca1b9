"""From an instance to a campus's tables, where they can hold it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby
from pathlib import Path

from hybridss.errors import InputError
from hybridss.formats.tables import Cell, Rows
from hybridss.formats.tables.building import build_instance
from hybridss.model import Event, Instance, Lecturer, Room, Week, Weights
from validator import MalformedInput
from validator.schedule import clock
from validator.tables.campus import assemble
from validator.tables.layout import CAMPUS, Layout, Sheet
from validator.tables.mistakes import quote


def campus_tables(path: Path, instance: Instance) -> dict[str, Rows]:
    """Each table that is needed, by name. `path` is for errors."""
    days = instance.week.days
    periods = [(day.name, clock(a), clock(b)) for day in days for a, b in day.periods]
    rooms = [(room.name, room.capacity, _list(sorted(room.features))) for room in instance.rooms]
    whole: dict[str, Rows] = {
        "events": [*_events(instance)],
        "rooms": [("room", "capacity", "features"), *rooms],
        "enrolments": [*_enrolments(instance)],
        "periods": [("day", "start", "end"), *periods],
        "unavailable": [*_closures(instance)],
        "order": [("before", "after"), *instance.order],
    }
    tables = {
        name: _narrowed(CAMPUS[name], rows)
        for name, rows in whole.items()
        if len(rows) > 1 or CAMPUS[name].required
    }
    if loss := next(_losses(instance, tables), None):
        raise InputError(f"{path}: not written, as tables cannot hold {loss}")
    return tables


def _narrowed(table: Layout, rows: Rows) -> Rows:
    """Optional columns that nothing fills are left out."""
    header, *body = rows
    kept = [
        place
        for place, column in enumerate(map(str, header))
        if table.columns[column].required
        or any(row[place] != "" for row in body)
        or (not body and (column,) == table.one_of[:1])
    ]
    return [[row[place] for place in kept] for row in rows]


def _list(names: Sequence[str]) -> str:
    text = "; ".join(names)
    # After a capacity, three digits alone could be the rest of a number such as 1,200.
    return f"{text};" if len(text) == 3 and text.isdigit() else text


def _events(instance: Instance) -> Iterator[Sequence[Cell]]:
    yield "event", "course", "title", "needs", "lecturers", "size", "day", "start", "room"
    for event in instance.events:
        lists = _list(sorted(event.needs)), _list(event.lecturers)
        pins = event.day or "", "" if event.start is None else clock(event.start), event.room or ""
        yield event.name, event.course, event.title, *lists, event.size or "", *pins


def _enrolments(instance: Instance) -> Iterator[Sequence[Cell]]:
    """Student by student, with one row for a course that is taken whole."""
    yield "student", "event", "course"
    courses: dict[str, set[str]] = defaultdict(set)
    diaries: dict[str, list[Event]] = {student: [] for student in instance.students}
    for event in instance.events:
        courses[event.course].add(event.name)
        for student in event.students:
            diaries[student].append(event)
    for student, events in diaries.items():
        taken = {event.name for event in events}
        yield from dict.fromkeys(
            (student, "", event.course)
            if event.course and courses[event.course] <= taken
            else (student, event.name, "")
            for event in events
        )


def _closures(instance: Instance) -> Iterator[Sequence[Cell]]:
    yield "event", "lecturer", "room", "day", "start", "end"
    kinds: list[Sequence[Event | Lecturer | Room]]
    kinds = [instance.events, _busy_lecturers(instance), instance.rooms]
    for column, owners in enumerate(kinds):
        for owner in owners:
            who = [owner.name if place == column else "" for place in range(len(kinds))]
            yield from ((*who, *span) for span in _spans(instance.week, owner.unavailable))


def _spans(week: Week, shut: frozenset[int]) -> Iterator[tuple[str, str, str]]:
    runs = groupby(enumerate(week.slots) if shut else (), lambda at: (at[1].day, at[0] in shut))
    for (number, is_shut), run in runs:
        day, slots = week.days[number], [slot for _, slot in run]
        if is_shut and len(slots) == len(day.periods):
            yield day.name, "", ""
        elif is_shut:
            yield day.name, clock(slots[0].start), clock(slots[-1].end)


def _busy_lecturers(instance: Instance) -> list[Lecturer]:
    busy = {name for event in instance.events for name in event.lecturers}
    return [lecturer for lecturer in instance.lecturers if lecturer.name in busy]


def _losses(instance: Instance, tables: dict[str, Rows]) -> Iterator[str]:
    """What would differ after reading the tables back."""
    if instance.weights != Weights():
        yield "weights"
    sheets = {name: partial(_as_sheet, name, rows) for name, rows in tables.items()}
    try:
        copy = build_instance(assemble(sheets, "", lambda notice: None), instance.name)
    except (MalformedInput, InputError) as error:
        yield f"what it would take: {error}"
        return
    if copy.week != instance.week:
        yield "the names or the order of its days"
    for kind, originals, copies in (
        ("room", instance.rooms, copy.rooms),
        ("event", map(_comparable, instance.events), map(_comparable, copy.events)),
    ):
        kept: set[Room | Event] = set(copies)
        for original in originals:
            if original not in kept:
                cause = "outer spaces, invisible marks, or ; or | within a list's item"
                yield f"a name in {kind} {quote(original.name)}, such as one with {cause}"


def _as_sheet(name: str, rows: Rows) -> Sheet:
    return Sheet(name, ((number, [*map(str, row)]) for number, row in enumerate(rows, 1)))


def _comparable(event: Event) -> Event:
    return replace(event, students=tuple(sorted(event.students)))
