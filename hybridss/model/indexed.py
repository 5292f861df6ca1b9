"""An instance as numbered arrays: the form that the engine and the constraint model share."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from hybridss.model import Event, Instance

Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]


@dataclass(frozen=True)
class Lists:
    """Lists of numbers, stored end to end."""

    starts: Ints
    items: Ints

    @classmethod
    def of(cls, lists: list[list[int]]) -> Lists:
        starts = np.cumsum([0, *map(len, lists)], dtype=np.int64)
        return cls(starts, np.fromiter(chain.from_iterable(lists), np.int64, starts[-1]))

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __getitem__(self, row: int) -> Ints:
        return self.items[self.starts[row] : self.starts[row + 1]]

    @property
    def lengths(self) -> Ints:
        return np.diff(self.starts)

    @property
    def owners(self) -> Ints:
        """For each item, the list that holds it."""
        return np.repeat(np.arange(len(self)), self.lengths)

    def inverted(self, count: int) -> Lists:
        """For each of `count` numbers, the lists that hold it."""
        starts = np.concatenate([[0], np.cumsum(np.bincount(self.items, minlength=count))])
        return Lists(starts, self.owners[np.argsort(self.items, kind="stable")])


@dataclass(frozen=True)
class Indexed:
    instance: Instance
    students: Lists  # of each event
    people: Lists  # of each event: its students, then its lecturers numbered after all students
    suits: Flags  # event x room: H2 and a pinned room
    available: Flags  # event x slot: its own and its lecturers' hours, and a pinned day or start
    room_open: Flags  # slot x room
    order: Ints  # rows of (before, after)

    @property
    def event_count(self) -> int:
        return len(self.suits)

    @property
    def slot_count(self) -> int:
        return self.room_open.shape[0]

    @property
    def room_count(self) -> int:
        return self.room_open.shape[1]

    @cached_property
    def sizes(self) -> Ints:
        """Students in each event."""
        return self.students.lengths

    @cached_property
    def point_value(self) -> float:
        """What a student typically pays for one breach."""
        weights = self.instance.weights
        return (weights.s2 + weights.s3) / 2 or weights.s1 or 1

    @cached_property
    def smallest_weight(self) -> float:
        return min(weight or self.point_value for weight in self.instance.weights)

    @cached_property
    def misplacement_cost(self) -> float:
        """About what an event adds to the penalty by being in a poor slot."""
        return max(float(self.sizes.mean()), 1.0) * self.point_value

    @cached_property
    def events_of_person(self) -> Lists:
        return self.people.inverted(len(self.instance.students) + len(self.instance.lecturers))

    @cached_property
    def allowed(self) -> Flags:
        """Event x slot: it is available, and a room that suits it is open."""
        has_room = self.suits.astype(np.float32) @ self.room_open.T.astype(np.float32) > 0
        allowed = self.available & has_room
        before, after = self.order.T
        allowed[before[before == after]] = False  # no slot is before itself
        return allowed

    def shared_people(self) -> Flags:
        """Event x event: somebody attends both."""
        shared = np.zeros((self.event_count, self.event_count), bool)
        events, people = self.events_of_person, self.people
        for event in range(self.event_count):
            first, counts = events.starts[people[event]], _lengths(events, people[event])
            offsets = np.repeat(first - np.cumsum(counts) + counts, counts)
            shared[event, events.items[offsets + np.arange(len(offsets))]] = True
        return shared

    @cached_property
    def conflicts(self) -> Flags:
        """Event x event: they share a person, an order or their only room, so never a slot."""
        conflicts = self.shared_people()
        before, after = self.order.T
        conflicts[before, after] = conflicts[after, before] = True
        only_room = np.where(self.suits.sum(1) == 1, self.suits.argmax(1), -1)
        for room in np.unique(only_room[only_room >= 0]):
            rivals = np.flatnonzero(only_room == room)
            conflicts[np.ix_(rivals, rivals)] = True
        np.fill_diagonal(conflicts, False)
        return conflicts

    @cached_property
    def degrees(self) -> Ints:
        """How many others each event conflicts with."""
        return np.count_nonzero(self.conflicts, axis=1)


def index(instance: Instance) -> Indexed:
    student = {name: number for number, name in enumerate(instance.students)}
    lecturer = {who.name: len(student) + number for number, who in enumerate(instance.lecturers)}
    event = {what.name: number for number, what in enumerate(instance.events)}
    students = [[student[name] for name in what.students] for what in instance.events]
    people = [
        enrolled + [lecturer[name] for name in what.lecturers]
        for enrolled, what in zip(students, instance.events, strict=True)
    ]
    room_open = np.ones((len(instance.week.slots), len(instance.rooms)), bool)
    for number, room in enumerate(instance.rooms):
        room_open[list(room.unavailable), number] = False
    order = [(event[before], event[after]) for before, after in instance.order]
    return Indexed(
        instance=instance,
        students=Lists.of(students),
        people=Lists.of(people),
        suits=_suitable_rooms(instance),
        available=_available_slots(instance),
        room_open=room_open,
        order=np.array(order, np.int64).reshape(-1, 2),
    )


def _lengths(lists: Lists, rows: Ints) -> Ints:
    return lists.starts[rows + 1] - lists.starts[rows]


def _suitable_rooms(instance: Instance) -> Flags:
    capacities = np.array([room.capacity for room in instance.rooms], np.int64)
    names = np.array([room.name for room in instance.rooms], object)
    equipped = {
        needs: np.array([needs <= room.features for room in instance.rooms], bool)
        for needs in {event.needs for event in instance.events}
    }
    suits = np.zeros((len(instance.events), len(instance.rooms)), bool)
    for number, event in enumerate(instance.events):
        suits[number] = equipped[event.needs] & (capacities >= event.head_count)
        if event.room is not None:
            suits[number] &= names == event.room
    return suits


def _available_slots(instance: Instance) -> Flags:
    week = instance.week
    away = {lecturer.name: lecturer.unavailable for lecturer in instance.lecturers}
    days = np.array([week.days[slot.day].name for slot in week.slots], object)
    starts = np.array([slot.start for slot in week.slots])

    def hours(event: Event) -> Flags:
        free = np.ones(len(week.slots), bool)
        free[list(event.unavailable.union(*(away[name] for name in event.lecturers)))] = False
        if event.day is not None:
            free &= days == event.day
        if event.start is not None:
            free &= starts == event.start
        return free

    return np.array([hours(event) for event in instance.events], bool).reshape(-1, len(week.slots))
