"""Where each event is."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from operator import attrgetter

from hybridss.errors import InputError
from hybridss.model import checks, limits
from hybridss.model.instance import Instance
from hybridss.model.times import Time, checked_time

UNPLACED = -1


@dataclass(frozen=True)
class Timetable:
    """Each event's slot and room number, in the instance's order; both are -1 if it is unplaced.

    Where the instance is not plain, `times` says when each event meets, and its slot is just the
    one in which it first starts. An event that needs no room then has room -1. `students` has those
    who attend each event as members of its group; it may be empty if nobody does.
    """

    slots: tuple[int, ...]
    rooms: tuple[int, ...]
    _: KW_ONLY
    times: tuple[Time | None, ...] = ()
    students: tuple[tuple[str, ...], ...] = ()

    @classmethod
    def of(
        cls,
        instance: Instance,
        times: Sequence[Time | None],
        rooms: Sequence[int],
        students: Sequence[Sequence[str]] = (),
    ) -> Timetable:
        what = "the timetable's times"
        times = [t if t is None else checked_time(t, what) for t in checks.sequence(times, what)]
        slots = {time: _first_slot(instance, time) for time in set(times)}
        return cls(
            tuple(slots[time] for time in times),
            tuple(rooms),
            times=tuple(times),
            students=tuple(map(tuple, students)),
        )

    def __post_init__(self) -> None:
        for part, last in (("slots", limits.LAST_SLOT), ("rooms", limits.MAX_ROOMS - 1)):
            what = f"the timetable's {part}"
            numbers = checks.sequence(getattr(self, part), what)
            checks.settle(self, **{part: checks.wholes(numbers, what, UNPLACED, last)})
        times = checks.sequence(self.times, what := "the timetable's times")
        checks.settle(
            self, times=tuple(None if time is None else checked_time(time, what) for time in times)
        )
        lists = checks.sequence(self.students, what := "the timetable's students")
        students = tuple(checks.names(names, what) for names in lists)
        checks.settle(self, students=students if any(students) else ())

    def check_fits(self, instance: Instance) -> None:
        """Raise InputError unless each event is unplaced or in a slot and room that exist."""
        if not len(self.slots) == len(self.rooms) == len(instance.events):
            raise InputError(
                f"the timetable has {len(self.slots)} slots and {len(self.rooms)} rooms, "
                f"but needs one of each for the instance's {len(instance.events)} events"
            )
        if not instance.is_plain:
            self._check_times(instance)
            return
        slot_count, room_count = len(instance.week.slots), len(instance.rooms)
        for event, slot, room in zip(instance.events, self.slots, self.rooms, strict=True):
            if fault := place_fault(slot, room, slot_count, room_count):
                raise InputError(f"the timetable's event {event.name!r}: {fault}")

    def _check_times(self, instance: Instance) -> None:
        count, days = len(instance.events), len(instance.week.days)
        if len(self.times) != count or len(self.students) not in (0, count):
            raise InputError(
                f"the timetable has {len(self.times)} times and {len(self.students)} lists of "
                f"students, but the instance has {count} events"
            )
        for event, time, room in zip(instance.events, self.times, self.rooms, strict=True):
            what = f"the timetable's event {event.name!r}"
            if room >= len(instance.rooms):
                raise InputError(f"{what}: room {room} is outside 0 to {len(instance.rooms) - 1}")
            if time is None and room != UNPLACED:
                raise InputError(f"{what}: it has a room but no time")
            if time is not None and (time.days >> days or time.weeks >> instance.weeks):
                raise InputError(
                    f"{what}: {time} is outside {days} days and {instance.weeks} weeks"
                )
        known = set(instance.students)
        for stranger in sorted(set().union(*self.students) - known):
            checks.known(stranger, "the timetable's student", known)


def _first_slot(instance: Instance, time: Time | None) -> int:
    if time is None:
        return UNPLACED
    first = (time.days & -time.days).bit_length() - 1, time.start
    return max(0, bisect_right(instance.week.slots, first, key=attrgetter("day", "start")) - 1)


def place_fault(slot: int, room: int, slot_count: int, room_count: int) -> str | None:
    """Why these two numbers are neither a place nor "unplaced", if they are not."""
    if not UNPLACED <= slot < slot_count:
        return f"slot {slot} is outside 0 to {slot_count - 1}"
    if not UNPLACED <= room < room_count:
        return f"room {room} is outside 0 to {room_count - 1}"
    if (slot == UNPLACED) != (room == UNPLACED):
        return f"'{slot} {room}' is half placed: an unplaced event is '-1 -1'"
    return None
