"""Choosing rooms once the slots are final: a cheapest matching in each slot.

In order of importance: an event keeps its old room, a campus's laboratories are spared, a course
stays in one room, rooms are snug.
"""

from __future__ import annotations

import numpy as np
from scipy.optimize import linear_sum_assignment

from hybridss.model import UNPLACED, Instance, Timetable
from hybridss.model.indexed import Flags, Indexed, Ints

_PASSES = 3


class RoomAssignment:
    def __init__(self, problem: Indexed, old: Timetable | None = None) -> None:
        instance, nowhere = problem.instance, np.full(problem.event_count, UNPLACED)
        self._problem = problem
        self.old_slots = nowhere if old is None else np.array(old.slots, np.int64)
        self.old_rooms = nowhere if old is None else np.array(old.rooms, np.int64)
        self._heads = np.array([event.head_count for event in instance.events])
        self._seats = np.array([room.capacity for room in instance.rooms])
        self._wasteful = np.zeros(problem.suits.shape, bool)
        if instance.usual_rules:
            self._wasteful = _has_unneeded_feature(instance)
        courses: dict[str, list[int]] = {}
        for event in np.argsort(-self._heads, kind="stable").tolist():
            if course := instance.events[event].course:
                courses.setdefault(course, []).append(event)
        self._courses = [np.array(events) for events in courses.values() if len(events) > 1]

    def timetable(self, slots: Ints) -> Timetable:
        """H1 to H5 must be able to hold in `slots`."""
        return Timetable(tuple(slots.tolist()), tuple(self.rooms(slots).tolist()))

    def rooms(self, slots: Ints) -> Ints:
        rooms, wishes = np.full(len(slots), UNPLACED), np.full(len(slots), UNPLACED)
        vacant = self._problem.room_open.copy()  # as far as courses are concerned
        unsettled = slots != UNPLACED
        for _ in range(_PASSES):
            earlier, wishes = wishes, self._course_rooms(slots, vacant.copy())
            for slot in sorted(set(slots[unsettled | (wishes != earlier)].tolist())):
                events = np.flatnonzero(slots == slot)
                rooms[events] = self._match(events, slot, wishes[events])
            # Another event needs the room more, so the course looks for a different one.
            unsettled = (wishes != UNPLACED) & (rooms != wishes) & ~self.stays(slots)
            if not unsettled.any():
                break
            vacant[slots[unsettled], wishes[unsettled]] = False
        return rooms

    def stays(self, slots: Ints) -> Flags:
        """The events that are in their old slot, and could have their old room."""
        problem, rooms = self._problem, self.old_rooms
        usable = problem.suits[np.arange(len(slots)), rooms] & problem.room_open[slots, rooms]
        return (slots == self.old_slots) & (rooms != UNPLACED) & usable

    def _course_rooms(self, slots: Ints, vacant: Flags) -> Ints:
        """Each course in turn, the largest first, books the snuggest room that most of it can."""
        wishes, stays = np.full(len(slots), UNPLACED), self.stays(slots)
        vacant[slots[stays], self.old_rooms[stays]] = False
        for course in self._courses:
            events = course[(slots[course] != UNPLACED) & ~stays[course]]
            if not len(events):
                continue
            fits = self._problem.suits[events] & vacant[slots[events]] & ~self._wasteful[events]
            kept = np.bincount(self.old_rooms[course[stays[course]]], minlength=len(self._seats))
            votes = (fits.sum(0) + kept) * fits.any(0)
            if votes.max() > 1:
                room = np.where(votes == votes.max(), self._seats, np.inf).argmin()
                wishes[events[fits[:, room]]] = room
                vacant[slots[events[fits[:, room]]], room] = False
        return wishes

    def _match(self, events: Ints, slot: int, wishes: Ints) -> Ints:
        usable = self._problem.suits[events] & self._problem.room_open[slot]
        empty_seats = self._seats - self._heads[events, None]
        costs = (empty_seats / (self._seats.max() + 1)) ** 2  # squared: large events, large rooms
        step = len(events) + 1.0  # each aim outweighs all that the lesser ones could add up to
        old_rooms, same_slot = self.old_rooms[events], self.old_slots[events] == slot
        costs += step**2 * self._wasteful[events]
        aims = (wishes, old_rooms, np.where(same_slot, old_rooms, UNPLACED))
        for power, wanted in zip((1, 3, 4), aims, strict=True):
            rows = np.flatnonzero(wanted != UNPLACED)
            costs[rows, wanted[rows]] -= step**power
        return linear_sum_assignment(np.where(usable, costs, np.inf))[1]


def _has_unneeded_feature(instance: Instance) -> Flags:
    """Event x room: the room has a feature that another event needs, and this one does not."""
    kinds = {event.needs for event in instance.events}
    needed = frozenset[str]().union(*kinds)
    rows = {
        needs: [bool(room.features & needed - needs) for room in instance.rooms] for needs in kinds
    }
    return np.array([rows[event.needs] for event in instance.events], bool)
