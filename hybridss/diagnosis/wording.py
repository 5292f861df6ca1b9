"""Numbered things as the user knows them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import groupby

from hybridss.diagnosis.findings import Reason
from hybridss.model import Instance, Room, Time

MOST_NAMED = 8


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(phrases: Sequence[str], word: str = "and") -> str:
    if len(phrases) > MOST_NAMED:
        phrases = [*phrases[: MOST_NAMED - 1], f"{len(phrases) - MOST_NAMED + 1:,} more"]
    *others, last = phrases
    return f"{', '.join(others)} {word} {last}" if others else last


def quoted(names: Iterable[str]) -> str:
    return listed([f"'{name}'" for name in names])


def event_names(instance: Instance, events: Iterable[int]) -> tuple[str, ...]:
    return tuple(instance.events[event].name for event in events)


def day_and_start(instance: Instance, slot: int) -> tuple[str, str]:
    when = instance.week.slots[slot]
    return instance.week.days[when.day].name, clock(when.start)


def meeting(instance: Instance, time: Time | None) -> tuple[str, str]:
    """Its days, as "Mon+Wed", and its start."""
    assert time is not None
    return day_names(instance, time.days), clock(time.start)


def day_names(instance: Instance, days: int) -> str:
    return "+".join(day.name for n, day in enumerate(instance.week.days) if days >> n & 1)


def clock(minutes: int) -> str:
    return f"{minutes // 60:02}:{minutes % 60:02}"


def hours(minutes: int) -> str:
    if minutes % 60 and minutes < 120:
        return counted(minutes, "minute")
    return (
        f"{minutes // 60}:{minutes % 60:02} hours"
        if minutes % 60
        else counted(minutes // 60, "hour")
    )


def week_numbers(weeks: int) -> str:
    """As "1-6, 8"."""
    numbers = [week + 1 for week in range(weeks.bit_length()) if weeks >> week & 1]
    runs = [[n for _, n in run] for _, run in groupby(enumerate(numbers), lambda x: x[1] - x[0])]
    return ", ".join(f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs)


def when(instance: Instance, time: Time) -> str:
    words = f"{day_names(instance, time.days)} {clock(time.start)}-{clock(time.end)}"
    if time.weeks == 2**instance.weeks - 1:
        return words
    return f"{words} in week{'s' * (time.weeks.bit_count() > 1)} {week_numbers(time.weeks)}"


def in_turn(instance: Instance, events: list[int]) -> str:
    names = [f"'{name}'" for name in event_names(instance, events)]
    if len(names) > MOST_NAMED:
        names[MOST_NAMED - 3 : -2] = [f"{len(names) - MOST_NAMED + 1:,} more"]
    return " before ".join(names)


def room_fault(rooms: Sequence[Room], heads: int, needs: frozenset[str], pin: str | None) -> str:
    seats = counted(heads, "seat")
    if pin is not None:
        room = next(room for room in rooms if room.name == pin)
        pinned = f"it is pinned to room '{room.name}', which"
        if lacking := needs - room.features:
            return f"{pinned} lacks {quoted(sorted(lacking))}"
        return f"{pinned} holds {room.capacity:,}, and it needs {seats}"
    if lacking := needs.difference(*(room.features for room in rooms)):
        return f"it needs {quoted(sorted(lacking))}, which no room has"
    equipped = [room for room in rooms if needs <= room.features]
    if not equipped:
        return f"it needs {quoted(sorted(needs))}, which no room has together"
    largest = max(equipped, key=lambda room: room.capacity)
    kind = f"room with {quoted(sorted(needs))}" if needs else "room"
    return f"it needs {seats}, and the largest {kind}, '{largest.name}', holds {largest.capacity:,}"


def times(instance: Instance, slots: Iterable[int]) -> str:
    return listed([" ".join(day_and_start(instance, slot)) for slot in slots])


def slots_left(instance: Instance, slots: Sequence[int]) -> str:
    count = counted(len(slots), "slot")
    if len(slots) == len(instance.week.slots):
        return f"the week has only {count}"
    return f"they can use only {count}: {times(instance, slots)}"


def reason(instance: Instance, kind: str, events: Iterable[int], message: str) -> Reason:
    return Reason(kind, message, event_names(instance, events))


def with_clash_rule(instance: Instance, found: Reason) -> Reason:
    """For a reason that rests on students' clashes. Only a campus can have that rule."""
    if not instance.usual_rules and not instance.rules_only:
        return found
    advice = "To let students clash at a price, give the rule 'clash' a weight in the rules table."
    return replace(found, message=f"{found.message} {advice}")
