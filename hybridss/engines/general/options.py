"""Each event's choices of time and room. Lengths, pins, features and closures only filter these."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from hybridss.engines.general.lengths import shape, times_for
from hybridss.engines.general.terms import HARD, Term, Terms
from hybridss.model import Closure, Event, Time
from hybridss.model.indexed import Flags, Ints, Lists
from hybridss.model.rules import UNNEEDED_FEATURE
from hybridss.model.times import alike_weeks

_DEAREST = 2**30  # of one choice, so that it fits four bytes with the price of a move


class Options:
    """Distinct times are numbered. The room after the last real one stands for no room."""

    def __init__(self, terms: Terms) -> None:
        instance = terms.instance
        self.instance, self.no_room = instance, len(instance.rooms)
        self._slots = [
            Time(1 << slot.day, slot.start, slot.end, 2**instance.weeks - 1)
            for slot in instance.week.slots
        ]
        self._room_number: dict[str | None, int] = {
            room.name: number for number, room in enumerate(instance.rooms)
        }
        self._room_number[None] = self.no_room
        self._away = {lecturer.name: lecturer.unavailable for lecturer in instance.lecturers}
        self._before_itself = {before for before, after in instance.order if before == after}
        groups = (group for course in instance.courses for group in course.groups())
        self._group_limit = {name: group.limit for group in groups for name in group.events}
        shapes = {shape(event): event for event in instance.events if not event.times}
        made = {key: [(t, 0) for t in times_for(instance, event)] for key, event in shapes.items()}
        listed = [event.times or made[shape(event)] for event in instance.events]
        self.distinct = sorted({time for each in listed for time, _ in each}) or self._slots[:1]
        self.days, self.starts, self.ends, self.weeks = np.array(self.distinct, np.int64).T
        self._touches = self._overlaps(self._slots)
        self.closures = self._gather_closures(terms.scale)
        self.closed, self.room_wishes = self._room_closures()  # time x room
        self._spared = [(term, self._spared_features(term)) for term in terms.of(UNNEEDED_FEATURE)]

        number = {time: place for place, time in enumerate(self.distinct)}
        times, time_costs, rooms, room_costs = [], [], [], []
        for place, (event, choices) in enumerate(zip(instance.events, listed, strict=True)):
            suitable = sorted(self._suitable_rooms(place, terms.scoring.room * terms.scale))
            rooms.append([room for room, _ in suitable])
            room_costs += [cost for _, cost in suitable]
            ids = np.array([number[time] for time, _ in choices], np.int64)
            costs = terms.scoring.time * np.array([cost for _, cost in choices], np.int64)
            usable = self._is_available(event, ids) & ~self.closed[ids][:, rooms[-1]].all(1)
            for shut, wishes in self._closures_of(event):
                usable, costs = usable & ~shut[ids], costs + wishes[ids]
            times.append(ids[usable].tolist())
            time_costs.append(costs[usable])
        self.times, self.rooms = Lists.of(times), Lists.of(rooms)
        self.time_costs = np.minimum(np.concatenate(time_costs), _DEAREST)
        self.room_costs = np.minimum(np.array(room_costs, np.int64), _DEAREST)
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

    def _gather_closures(self, scale: int) -> dict[tuple[str, str], tuple[Flags, Ints]]:
        """For each owner: which distinct times are shut, and what each costs in wishes."""
        owned: dict[tuple[str, str], list[Closure]] = {}
        for closure in self.instance.closures:
            owned.setdefault((closure.owner, closure.name), []).append(closure)
        gathered = {}
        for owner, closures in owned.items():
            overlaps = self._overlaps([closure.time for closure in closures])
            shut = overlaps[:, [closure.weight is None for closure in closures]].any(1)
            weights = np.array([closure.weight or 0 for closure in closures])
            gathered[owner] = np.asarray(shut), overlaps @ (scale * weights)
        return gathered

    def _closures_of(self, event: Event) -> list[tuple[Flags, Ints]]:
        """Those of a group's students depend on who is in it, so the kernels count them."""
        if not self.closures:
            return []
        owners = [("event", event.name), *(("lecturer", name) for name in event.lecturers)]
        owners += [("cohort", name) for name in event.students]
        return [self.closures[owner] for owner in owners if owner in self.closures]

    def _room_closures(self) -> tuple[Flags, Ints]:
        closed = np.zeros((len(self.distinct), self.no_room + 1), bool)
        wishes = np.zeros(closed.shape, np.int64)
        for number, room in enumerate(self.instance.rooms):
            if ("room", room.name) in self.closures:
                closed[:, number], wishes[:, number] = self.closures["room", room.name]
            closed[:, number] |= self._touches[:, list(room.unavailable)].any(1)
            if room.closed:
                closed[:, number] |= self._overlaps(room.closed).any(1)
        return closed, np.minimum(wishes, _DEAREST)

    def _spared_features(self, term: Term) -> frozenset[str]:
        needed = frozenset[str]().union(*(event.needs for event in self.instance.events))
        return frozenset(term.rule.features) or needed

    def _suitable_rooms(self, number: int, weight: int) -> Iterator[tuple[int, int]]:
        instance, event = self.instance, self.instance.events[number]
        attending = sum(map(instance.sizes.__getitem__, event.students))
        seats = max(event.size, attending, self._group_limit.get(event.name, 0))
        spared = [each for each in self._spared if not each[0].events or number in each[0].events]
        for name, cost in event.rooms or ((room.name, 0) for room in instance.rooms):
            place, cost = self._room_number[name], weight * cost
            if event.room not in (None, name):
                continue
            if name is not None and not (instance.scoring and event.rooms):
                room = instance.rooms[place]
                if room.capacity < seats or not event.needs <= room.features:
                    continue
                broken = [
                    term.weight for term, kept in spared if room.features & kept - event.needs
                ]
                if HARD in broken:
                    continue
                cost += sum(broken)
            yield place, cost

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
