"""What moved between two timetables."""

from __future__ import annotations

from dataclasses import dataclass

from hybridss.diagnosis.wording import day_and_start, meeting
from hybridss.model import UNPLACED, Instance, Timetable

NO_ROOM = "none"


@dataclass(frozen=True)
class Place:
    day: str
    start: str  # "09:00"
    room: str | None  # None for an old room that the instance no longer has


@dataclass(frozen=True)
class Move:
    """An event that is not where the old timetable had it. None stands for unplaced."""

    event: str
    change: str  # "time", "room" (alone), "added" or "unplaced"
    old: Place | None
    new: Place | None


def list_moves(instance: Instance, old: Timetable, new: Timetable) -> tuple[Move, ...]:
    def place(timetable: Timetable, event: int) -> Place | None:
        slot, room = timetable.slots[event], timetable.rooms[event]
        if slot == UNPLACED:
            return None
        when = (
            meeting(instance, timetable.times[event])
            if timetable.times
            else day_and_start(instance, slot)
        )
        if room != UNPLACED:
            return Place(*when, instance.rooms[room].name)
        return Place(*when, NO_ROOM if None in dict(instance.events[event].rooms) else None)

    moves = []
    times = zip(old.times or old.slots, new.times or new.slots, strict=True)
    for number, (old_time, new_time) in enumerate(times):
        before, after = place(old, number), place(new, number)
        if before == after and old_time == new_time:
            continue
        if before is None or after is None:
            change = "added" if before is None else "unplaced"
        else:
            change = "room" if old_time == new_time else "time"
        moves.append(Move(instance.events[number].name, change, before, after))
    return tuple(moves)
