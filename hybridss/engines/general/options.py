"""Each event's choices of time and room. Lengths, pins, features and closures only filter these."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from hybridss.model import Event, Instance, Scoring, Time
from hybridss.model.indexed import Flags, Ints, Lists
from hybridss.model.times import alike_weeks


class Options:
    """Distinct times are numbered. The room after the last real one stands for no room."""

    def __init__(self, instance: Instance) -> None:
        self.instance, self.no_room = instance, len(instance.rooms)
        scoring, every_week = instance.scoring or Scoring(), 2**instance.weeks - 1
        self._slots = [
            Time(1 << slot.day, slot.start, slot.end, every_week) for slot in instance.week.slots
        ]
        self._room_number: dict[str | None, int] = {
            room.name: number for number, room in enumerate(instance.rooms)
        }
        self._room_number[None] = self.no_room
        self._away = {lecturer.name: lecturer.unavailable for lecturer in instance.lecturers}
        self._before_itself = {before for before, after in instance.order if before == after}
        groups = (group for course in instance.courses for group in course.groups())
        self._group_limit = {name: group.limit for group in groups for name in group.events}
        any_slot = tuple((time, 0) for time in self._slots)
        listed = [event.times or any_slot for event in instance.events]
        self.distinct = sorted({time for choices in listed for time, _ in choices})
        self.days, self.starts, self.ends, self.weeks = np.array(self.distinct, np.int64).T
        self._touches = self._overlaps(self._slots)
        self.closed = self._closed_rooms()  # time x room

        number = {time: place for place, time in enumerate(self.distinct)}
        times, time_costs, rooms, room_costs = [], [], [], []
        for event, choices in zip(instance.events, listed, strict=True):
            suitable = sorted(self._suitable_rooms(event))
            rooms.append([room for room, _ in suitable])
            room_costs += [cost for _, cost in suitable]
            ids = np.array([number[time] for time, _ in choices], np.int64)
            usable = self._is_available(event, ids) & ~self.closed[ids][:, rooms[-1]].all(1)
            times.append(ids[usable].tolist())
            time_costs += [cost for (_, cost), kept in zip(choices, usable, strict=True) if kept]
        self.times, self.rooms = Lists.of(times), Lists.of(rooms)
        self.time_costs = scoring.time * np.array(time_costs, np.int64)
        self.room_costs = scoring.room * np.array(room_costs, np.int64)
        self.week_sets = alike_weeks(set(self.weeks.tolist()), instance.weeks)

        self.travel = np.zeros((self.no_room + 1, self.no_room + 1), np.int64)
        for one, other, minutes in instance.travel:
            pair = self._room_number[one], self._room_number[other]
            self.travel[pair] = self.travel[pair[::-1]] = max(minutes, self.travel[pair])
        np.fill_diagonal(self.travel, 0)

    def time_of(self, event: int, choice: int) -> Time | None:
        return (
            None
            if choice < 0
            else self.distinct[self.times.items[self.times.starts[event] + choice]]
        )

    def choice_of(self, event: int, time: Time | None) -> int:
        """The place of a time in the event's list, or -1."""
        listed = [self.distinct[number] for number in self.times[event].tolist()]
        return listed.index(time) if time in listed else -1

    def places(self, event: int) -> Ints:
        """Rows of the event, one of its times and a room that is open then."""
        rooms = self.rooms[event]
        choices, columns = np.nonzero(~self.closed[self.times[event]][:, rooms])
        return np.column_stack([np.full(len(choices), event), choices, rooms[columns]])

    def slot_time(self, slot: int) -> Time | None:
        return None if slot < 0 else self._slots[slot]

    def _overlaps(self, times: Sequence[Time]) -> Flags:
        """Each distinct time x each of these."""
        days, starts, ends, weeks = np.array(times, np.int64).reshape(-1, 4).T[:, :, None]
        meet = (self.days & days != 0) & (self.weeks & weeks != 0)
        return (meet & (self.starts < ends) & (starts < self.ends)).T

    def _closed_rooms(self) -> Flags:
        closed = np.zeros((len(self.distinct), self.no_room + 1), bool)
        for number, room in enumerate(self.instance.rooms):
            closed[:, number] = self._touches[:, list(room.unavailable)].any(1)
            if room.closed:
                closed[:, number] |= self._overlaps(room.closed).any(1)
        return closed

    def _suitable_rooms(self, event: Event) -> list[tuple[int, int]]:
        seats = max(event.head_count, self._group_limit.get(event.name, 0))
        choices = event.rooms or [
            (room.name, 0)
            for room in self.instance.rooms
            if room.capacity >= seats and event.needs <= room.features
        ]
        return [
            (self._room_number[name], cost) for name, cost in choices if event.room in (None, name)
        ]

    def _is_available(self, event: Event, times: Ints) -> Flags:
        free = np.full(len(times), event.name not in self._before_itself)
        if away := event.unavailable.union(*(self._away[name] for name in event.lecturers)):
            free &= ~self._touches[times][:, list(away)].any(1)
        if event.day is not None:
            names = [day.name for day in self.instance.week.days]
            free &= self.days[times] >> names.index(event.day) & 1 > 0
        if event.start is not None:
            free &= self.starts[times] == event.start
        return free
