"""What a timetable is like to live with, whatever its penalty: people's days and rooms' use."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hybridss.model import BREAK_MINUTES, MINUTES_A_DAY, UNPLACED, Instance, Time, Timetable
from hybridss.model.times import alike_weeks

Numbers = NDArray[np.int64]
HOUR = 60
# People's days are laid end to end this far apart, so that no run reaches the next person.
_STRIDE = 3 * MINUTES_A_DAY


class Days(NamedTuple):
    """Of the people who have a class, in hours. A cohort counts as its members."""

    people: int
    mean_idle_hours: float  # between a day's runs, in an average week of the term
    most_idle_hours: float
    longest_run: float  # of classes with less than 30 minutes between them
    longest_day: float  # from its first start to its last end


class Rooms(NamedTuple):
    """Shares, where 1 is full."""

    periods_booked: float  # of the term's periods; in ITC 2019, of hours that some class may use
    seats_filled: float | None  # while the rooms are booked; None if no seat is


class Figures(NamedTuple):
    """Each is None if there are no such people with a class, or no rooms."""

    students: Days | None
    lecturers: Days | None
    rooms: Rooms | None

    def as_dict(self) -> dict[str, Any]:
        return {
            name: part and {key: value and round(value, 3) for key, value in part._asdict().items()}
            for name, part in self._asdict().items()
        }


def figures(instance: Instance, timetable: Timetable) -> Figures:
    """The figures of the placed events, for any kind of instance."""
    timetable.check_fits(instance)
    times = _times(instance, timetable)
    members = timetable.students or ((),) * len(times)
    students = [
        tuple(dict.fromkeys(event.students + group)) if group else event.students
        for event, group in zip(instance.events, members, strict=True)
    ]
    lecturers = [event.lecturers for event in instance.events]
    staff = dict.fromkeys((lecturer.name for lecturer in instance.lecturers), 1)
    return Figures(
        _days(instance, times, students, instance.sizes),
        _days(instance, times, lecturers, staff),
        _rooms(instance, times, timetable.rooms, _head_counts(instance, students)),
    )


def _times(instance: Instance, timetable: Timetable) -> Sequence[Time | None]:
    if not instance.is_plain:
        return timetable.times
    slots = [Time(1 << slot.day, slot.start, slot.end) for slot in instance.week.slots]
    return [None if slot == UNPLACED else slots[slot] for slot in timetable.slots]


def _days(
    instance: Instance,
    times: Sequence[Time | None],
    registers: Sequence[Sequence[str]],
    sizes: Mapping[str, int],
) -> Days | None:
    distinct = sorted(set(filter(None, times)), key=lambda time: time.start)
    people, ranks = _attendance(distinct, times, registers, sizes)
    heads = np.fromiter(sizes.values(), np.int64, len(sizes))
    heads *= np.bincount(people, minlength=len(sizes)) > 0
    if not heads.any():
        return None
    idle, longest_run, longest_day = np.zeros(len(sizes)), 0, 0
    for repeats, starts, ends in _term_days(instance, distinct, people, ranks):
        run_starts, run_ends = _joined(starts, ends, starts[1:] - ends[:-1] >= BREAK_MINUTES)
        owners = run_starts // _STRIDE
        is_next = owners[1:] != owners[:-1]
        gaps = np.where(is_next, 0, run_starts[1:] - run_ends[:-1])
        idle += repeats * np.bincount(owners[1:], gaps, len(sizes))
        arrivals, departures = _joined(run_starts, run_ends, is_next)
        longest_run = max(longest_run, int((run_ends - run_starts).max()))
        longest_day = max(longest_day, int((departures - arrivals).max()))
    idle /= HOUR * instance.weeks
    mean, most = float(np.average(idle, weights=heads)), float(idle.max())
    return Days(int(heads.sum()), mean, most, longest_run / HOUR, longest_day / HOUR)


def _attendance(
    distinct: Sequence[Time],
    times: Sequence[Time | None],
    registers: Sequence[Sequence[str]],
    sizes: Mapping[str, int],
) -> tuple[Numbers, Numbers]:
    """Each attendance's person and the rank of its time, sorted by those."""
    rank = {time: place for place, time in enumerate(distinct)}
    number = {name: place for place, name in enumerate(sizes)}
    placed = [(rank[time], names) for time, names in zip(times, registers, strict=True) if time]
    everyone = chain.from_iterable(names for _, names in placed)
    keys = np.fromiter(map(number.__getitem__, everyone), np.int64) * len(distinct)
    counts = np.array([len(names) for _, names in placed], np.int64)
    keys += np.repeat(np.array([place for place, _ in placed], np.int64), counts)
    keys.sort()
    people, ranks = np.divmod(keys, max(1, len(distinct)))
    return people, ranks


def _term_days(
    instance: Instance, distinct: Sequence[Time], people: Numbers, ranks: Numbers
) -> Iterator[tuple[int, Numbers, Numbers]]:
    """Each kind of day: how often it comes, its classes' starts, and the latest end so far."""
    days, starts, ends, weeks = np.array(distinct, np.int64).T
    for day in range(len(instance.week.days)):
        is_held = days >> day & 1 == 1
        today = np.flatnonzero(is_held[ranks])
        offsets, held = people[today] * _STRIDE, ranks[today]
        for alike in alike_weeks(set(weeks[is_held].tolist()), instance.weeks):
            if len(rows := np.flatnonzero((weeks & alike != 0)[held])):
                latest = np.maximum.accumulate(offsets[rows] + ends[held[rows]])
                yield alike.bit_count(), offsets[rows] + starts[held[rows]], latest


def _joined(starts: Numbers, ends: Numbers, is_cut: NDArray[np.bool_]) -> tuple[Numbers, Numbers]:
    """Spans joined to their neighbours, except where the gap between two is cut."""
    return starts[np.append(True, is_cut)], ends[np.append(is_cut, True)]


def _head_counts(instance: Instance, students: Sequence[Sequence[str]]) -> list[int]:
    """Where nobody has enrolled in anything, a group is taken to be full."""
    groups = (group for course in instance.courses for group in course.groups())
    limits = {} if instance.students else {e: g.limit for g in groups for e in g.events}
    counts = (
        sum(map(instance.sizes.__getitem__, names)) if instance.cohorts else len(names)
        for names in students
    )
    return [
        max(event.size, count, limits.get(event.name, 0))
        for event, count in zip(instance.events, counts, strict=True)
    ]


def _rooms(
    instance: Instance, times: Sequence[Time | None], rooms: Sequence[int], heads: Sequence[int]
) -> Rooms | None:
    if not instance.rooms:
        return None
    slots = instance.week.slots

    @cache
    def covered(days: int, start: int, end: int) -> list[int]:
        return [
            number
            for number, slot in enumerate(slots)
            if days >> slot.day & 1 and slot.start < end and start < slot.end
        ]

    weeks_booked: defaultdict[tuple[int, int], int] = defaultdict(int)
    filled = offered = 0
    for time, room, count in zip(times, rooms, heads, strict=True):
        if time is not None and room != UNPLACED:
            for slot in covered(*time[:3]):
                weeks_booked[room, slot] |= time.weeks
            minutes = (time.end - time.start) * time.days.bit_count() * time.weeks.bit_count()
            seats = instance.rooms[room].capacity
            filled += minutes * min(count, seats)
            offered += minutes * seats
    booked = sum(weeks.bit_count() for weeks in weeks_booked.values())
    in_use = len(slots)
    if instance.scoring:  # its week has all 24 hours of every day
        listed = {time for event in instance.events for time, _ in event.times}
        in_use = len(
            {slot for time in listed.union(filter(None, times)) for slot in covered(*time[:3])}
        )
    periods = len(instance.rooms) * in_use * instance.weeks
    return Rooms(booked / periods, filled / offered if offered else None)
