"""From a timetable to its table: event, day, start, end, room, and perhaps weeks and students."""

import csv
from collections.abc import Iterator
from pathlib import Path

from hybridss.errors import InputError
from hybridss.formats.tables import Rows, days_spelt, listed
from hybridss.model import UNPLACED, Day, Event, Instance, Room, Time, Timetable
from validator.schedule import clock
from validator.tables import cells, term
from validator.tables.mistakes import BadCell, quote


def timetable_names(path: Path, instance: Instance) -> list[str]:
    """Every name that the table might hold, if all would read back. `path` is for errors."""
    owners: tuple[Event | Room | Day, ...] = (
        *instance.events,
        *instance.rooms,
        *instance.week.days,
    )
    for owner in owners:
        if not _reads_back(owner.name):
            raise InputError(f"{path}: not written, as a table cannot hold {quote(owner.name)}")
    return [*(owner.name for owner in owners), *_longest_lists(path, instance)]


def _longest_lists(path: Path, instance: Instance) -> Iterator[str]:
    """For each course, the longest list of students that one of its groups could have."""
    for course in instance.courses:
        groups = list(course.groups())
        students = set(course.students).union(*(group.students for group in groups))
        for name in sorted(students):
            if not _reads_back(name) or cells.names(name) != (name,):
                cause = f"a list of a group's students cannot hold {quote(name)}"
                raise InputError(f"{path}: not written, as {cause}")
        most = max(group.limit for group in groups)
        text = listed(sorted(students, key=lambda name: (-len(name), name))[:most])
        if len(text) >= csv.field_size_limit():
            cause = f"a cell cannot hold all the students of a group of {quote(course.name)}"
            raise InputError(f"{path}: not written, as {cause}")
        yield text


def timetable_rows(path: Path, instance: Instance, timetable: Timetable) -> Rows:
    """The table to write. `path` is for errors."""
    timetable_names(path, instance)
    if not instance.is_plain:
        return _full_rows(instance, timetable)
    rows: Rows = [("event", "day", "start", "end", "room")]
    for event, slot, room in zip(instance.events, timetable.slots, timetable.rooms, strict=True):
        if slot == UNPLACED:
            rows.append((event.name, "", "", "", ""))
        else:
            when = instance.week.slots[slot]
            times = clock(when.start), clock(when.end)
            day = instance.week.days[when.day].name
            rows.append((event.name, day, *times, instance.rooms[room].name))
    return rows


def _full_rows(instance: Instance, timetable: Timetable) -> Rows:
    columns = ["event", "day", "start", "end", "room"]
    if instance.weeks > 1 or any(event.weeks for event in instance.events):
        columns.append("weeks")
    if instance.courses or timetable.students:
        columns.append("students")
    rows: Rows = [columns]
    for number, event in enumerate(instance.events):
        row = {"event": event.name}
        if (time := timetable.times[number]) is not None:
            row["day"] = days_spelt(instance.week, time.days)
            row["start"], row["end"] = clock(time.start), clock(time.end)
            row["weeks"] = _weeks(event, time, instance.weeks)
        if (room := timetable.rooms[number]) != UNPLACED:
            row["room"] = instance.rooms[room].name
        if timetable.students:
            row["students"] = listed(timetable.students[number])
        rows.append([row.get(column, "") for column in columns])
    return rows


def _weeks(event: Event, time: Time, count: int) -> str:
    """In the words of the event's own choice, such as "odd"."""
    for choice in event.weeks:
        if term.bits(choice, count) == time.weeks:
            return term.spelt(choice)
    return "" if time.weeks == term.bits(None, count) else term.spelt(time.weeks)


def _reads_back(name: str) -> bool:
    try:
        return cells.name(cells.tidy(name)) == name
    except BadCell:
        return False
