"""Reads a timetable from its table."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from validator.problem import Place, Problem
from validator.schedule import clock
from validator.tables.finding import given_mapping, timetable_sheet
from validator.tables.layout import TIMETABLE, Layout
from validator.tables.mistakes import BadCell, Unknown
from validator.tables.report import USUAL, Reading, Report
from validator.tables.spellings import Names
from validator.tables.table import Row, Table
from validator.tables.week import Week

_PLACE, _NAMED = ("day", "start", "room"), ("event", "room")


class Entry(NamedTuple):
    """A row that is well formed. What the problem lacks is None, and is in `stale`."""

    row: Row
    name: str
    event: int | None
    slot: int | None
    room: int | None
    stale: dict[str, BadCell]  # by column


def read_timetable(path: Path, problem: Problem, reading: Reading = USUAL) -> list[Place | None]:
    places: list[Place | None] = [None] * len(problem.events)
    for row, _, event, slot, room, stale in entries(path, problem, reading):
        for column, cause in stale.items():
            row.fault(column, cause)
        if event is not None and slot is not None and room is not None:
            places[event] = Place(slot, room)
    return places


def entries(path: Path, problem: Problem, reading: Reading) -> Iterator[Entry]:
    """After the last, it raises for all mistakes, with any that the caller found in the rows."""
    events = {event.name: number for number, event in enumerate(problem.events)}
    rooms = {room.name: number for number, room in enumerate(problem.rooms)}
    first_rows: dict[str, int] = {}
    days = {slot.day for slot in problem.slots}
    known: dict[str, Collection[str]] = {"events": events, "rooms": rooms, "days": days}
    with timetable_table(path, TIMETABLE, reading, known) as table:
        week = Week(problem.slots, table.report)
        spelt = {kind: Names(kind, known[f"{kind}s"], table.report).spelt for kind in _NAMED}
        for row in week.rows_of(table):
            name, room = ((text := row.get(kind)) and spelt[kind](text) for kind in _NAMED)
            if name in events:
                row.is_first_with("event", name, first_rows)
            day, start, end = map(row.get, ("day", "start", "end"))
            empty = [column for column in _PLACE if not row.has(column)]
            if empty and (len(empty) < len(_PLACE) or end is not None):
                row.fault(empty[0], "it is empty: give a day, a start and a room, or none of them")
            if not row.is_sound:
                continue
            stale: dict[str, BadCell] = {}
            if name not in events:
                stale["event"] = Unknown("event", name, events)
            slot = None if empty else _slot(week, day, start, end, stale)
            if room is not None and room not in rooms:
                stale["room"] = Unknown("room", room, rooms)
            yield Entry(row, name, events.get(name), slot, rooms.get(room), stale)


@contextmanager
def timetable_table(
    path: Path, layout: Layout, reading: Reading, known: Mapping[str, Collection[str]]
) -> Iterator[Table]:
    """At the end, it raises for all mistakes."""
    aliases = given_mapping(reading)
    sheet = timetable_sheet(path, layout, reading, aliases, chain(*known.values()))
    with Report(reading, aliases) as report:
        yield Table(sheet, layout, report, known=known)
        report.raise_any()


def _slot(
    week: Week, day: str, start: int, end: int | None, stale: dict[str, BadCell]
) -> int | None:
    column = "day"
    try:
        day = week.day(day)
        column = "start"
        slot = week.slot(day, start)
    except BadCell as cause:
        stale[column] = cause
        return None
    if end is not None and end != (true_end := week.slots[slot].end):
        times = f"{clock(true_end)}, not {clock(end)}"
        stale["end"] = BadCell(f"an event lasts one slot, and this one ends at {times}")
    return slot
