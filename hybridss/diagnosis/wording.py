"""Numbered things as the user knows them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from hybridss.diagnosis.findings import Reason
from hybridss.model import Instance, Time

MOST_NAMED = 8


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(phrases: Sequence[str]) -> str:
    if len(phrases) > MOST_NAMED:
        phrases = [*phrases[: MOST_NAMED - 1], f"{len(phrases) - MOST_NAMED + 1:,} more"]
    *others, last = phrases
    return f"{', '.join(others)} and {last}" if others else last


def quoted(names: Iterable[str]) -> str:
    return listed([f"'{name}'" for name in names])


def event_names(instance: Instance, events: Iterable[int]) -> tuple[str, ...]:
    return tuple(instance.events[event].name for event in events)


def day_and_start(instance: Instance, slot: int) -> tuple[str, str]:
    when = instance.week.slots[slot]
    return instance.week.days[when.day].name, f"{when.start // 60:02}:{when.start % 60:02}"


def meeting(instance: Instance, time: Time | None) -> tuple[str, str]:
    """Its days, as "Mon+Wed", and its start."""
    assert time is not None
    days = (day.name for number, day in enumerate(instance.week.days) if time.days >> number & 1)
    return "+".join(days), f"{time.start // 60:02}:{time.start % 60:02}"


def times(instance: Instance, slots: Iterable[int]) -> str:
    return listed([" ".join(day_and_start(instance, slot)) for slot in slots])


def slots_left(instance: Instance, slots: Sequence[int]) -> str:
    count = counted(len(slots), "slot")
    if len(slots) == len(instance.week.slots):
        return f"the week has only {count}"
    return f"they can use only {count}: {times(instance, slots)}"


def reason(instance: Instance, kind: str, events: Iterable[int], message: str) -> Reason:
    return Reason(kind, message, event_names(instance, events))
