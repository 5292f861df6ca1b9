"""Where each event is."""

from __future__ import annotations

from dataclasses import dataclass

from hybridss.errors import InputError
from hybridss.model import checks, limits
from hybridss.model.instance import Instance

UNPLACED = -1


@dataclass(frozen=True)
class Timetable:
    """Each event's slot and room number, in the instance's order; both are -1 if it is unplaced."""

    slots: tuple[int, ...]
    rooms: tuple[int, ...]

    def __post_init__(self) -> None:
        for part, last in (("slots", limits.LAST_SLOT), ("rooms", limits.MAX_ROOMS - 1)):
            what = f"the timetable's {part}"
            numbers = checks.sequence(getattr(self, part), what)
            checks.settle(self, **{part: checks.wholes(numbers, what, UNPLACED, last)})

    def check_fits(self, instance: Instance) -> None:
        """Raise InputError unless each event is unplaced or in a slot and room that exist."""
        if not len(self.slots) == len(self.rooms) == len(instance.events):
            raise InputError(
                f"the timetable has {len(self.slots)} slots and {len(self.rooms)} rooms, "
                f"but needs one of each for the instance's {len(instance.events)} events"
            )
        slot_count, room_count = len(instance.week.slots), len(instance.rooms)
        for event, slot, room in zip(instance.events, self.slots, self.rooms, strict=True):
            if fault := place_fault(slot, room, slot_count, room_count):
                raise InputError(f"the timetable's event {event.name!r}: {fault}")


def place_fault(slot: int, room: int, slot_count: int, room_count: int) -> str | None:
    """Why these two numbers are neither a place nor "unplaced", if they are not."""
    if not UNPLACED <= slot < slot_count:
        return f"slot {slot} is outside 0 to {slot_count - 1}"
    if not UNPLACED <= room < room_count:
        return f"room {room} is outside 0 to {room_count - 1}"
    if (slot == UNPLACED) != (room == UNPLACED):
        return f"'{slot} {room}' is half placed: an unplaced event is '-1 -1'"
    return None
