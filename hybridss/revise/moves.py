"""What moved between two timetables."""

from __future__ import annotations

from dataclasses import dataclass

from hybridss.diagnosis.wording import day_and_start
from hybridss.model import UNPLACED, Instance, Timetable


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
        name = None if room == UNPLACED else instance.rooms[room].name
        return Place(*day_and_start(instance, slot), name)

    moves = []
    for number, event in enumerate(instance.events):
        before, after = place(old, number), place(new, number)
        if before == after:
            continue
        if before is None or after is None:
            change = "added" if before is None else "unplaced"
        else:
            change = "room" if old.slots[number] == new.slots[number] else "time"
        moves.append(Move(event.name, change, before, after))
    return tuple(moves)
