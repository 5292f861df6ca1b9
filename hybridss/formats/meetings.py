"""A timetable as people read it: when and where each event meets, and who comes."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from hybridss.model import UNPLACED, Event, Instance, Room, Time, Timetable
from hybridss.model.times import week_bits

_FEWEST_ALTERNATE = 3  # weeks 1 and 3 of a short term are better listed than called odd


class Meeting(NamedTuple):
    event: Event
    time: Time | None  # None if it is unplaced
    room: Room | None
    students: tuple[str, ...]  # cohorts too, and those who come with their group
    weeks: str  # in words; empty for every week


class Register(NamedTuple):
    """A group of a campus, with the numbers of its events."""

    course: str
    part: str
    group: str
    limit: int
    events: tuple[int, ...]


def meetings(instance: Instance, timetable: Timetable) -> list[Meeting]:
    """One for each event, in order."""
    times = timetable.times
    if instance.is_plain:
        times = tuple(None if n == UNPLACED else slot_time(instance, n) for n in timetable.slots)
    members = timetable.students or ((),) * len(instance.events)
    return [
        Meeting(
            event,
            time,
            None if room == UNPLACED else instance.rooms[room],
            tuple(dict.fromkeys(event.students + grouped)) if grouped else event.students,
            "" if time is None else _weeks_in_words(event, time.weeks, instance.weeks),
        )
        for event, time, room, grouped in zip(
            instance.events, times, timetable.rooms, members, strict=True
        )
    ]


def slot_time(instance: Instance, number: int) -> Time:
    slot = instance.week.slots[number]
    return Time(1 << slot.day, slot.start, slot.end, 2**instance.weeks - 1)


def registers(instance: Instance) -> Iterator[Register]:
    numbers = {event.name: number for number, event in enumerate(instance.events)}
    for course in instance.courses:
        for group in course.groups():
            events = tuple(numbers[name] for name in group.events)
            first = instance.events[events[0]]
            yield Register(course.name, first.part, first.group or group.name, group.limit, events)


def courses_of(event: Event) -> list[str]:
    return list(dict.fromkeys(filter(None, map(str.strip, event.course.split(";")))))


def members_of(bits: int) -> list[int]:
    """The days or weeks in a set of bits, counted from 0."""
    return [number for number in range(bits.bit_length()) if bits >> number & 1]


def _weeks_in_words(event: Event, bits: int, week_count: int) -> str:
    if bits.bit_count() == week_count:
        return ""
    for word in ("odd", "even"):
        is_meant = word in event.weeks or bits.bit_count() >= _FEWEST_ALTERNATE
        if is_meant and bits == week_bits(word, week_count):
            return f"{word} weeks"
    spans = []
    for _, run in groupby(enumerate(members_of(bits)), lambda pair: pair[1] - pair[0]):
        first, *rest = (week + 1 for _, week in run)
        spans.append(f"{first}\u2013{rest[-1]}" if rest else str(first))
    return f"{'week' if bits.bit_count() == 1 else 'weeks'} {', '.join(spans)}"
