"""From a timetable to its table: event, day, start, end, room."""

from pathlib import Path

from hybridss.errors import InputError
from hybridss.formats.tables import Rows
from hybridss.model import UNPLACED, Day, Event, Instance, Room, Timetable
from validator.schedule import clock
from validator.tables import cells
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
    return [owner.name for owner in owners]


def timetable_rows(path: Path, instance: Instance, timetable: Timetable) -> Rows:
    """The table to write. `path` is for errors."""
    timetable_names(path, instance)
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


def _reads_back(name: str) -> bool:
    try:
        return cells.name(cells.tidy(name)) == name
    except BadCell:
        return False
