"""What keeps each unplaced event out of a timetable."""

from __future__ import annotations

import numpy as np

from hybridss.diagnosis.alone import why_placeless
from hybridss.diagnosis.findings import Unplaced
from hybridss.diagnosis.wording import counted, event_names, listed, quoted, times
from hybridss.model import UNPLACED, Timetable
from hybridss.model.indexed import Flags, Indexed, Ints


def explain_unplaced(problem: Indexed, timetable: Timetable) -> tuple[Unplaced, ...]:
    """For a timetable in which H1 to H5 hold."""
    if UNPLACED not in timetable.slots:
        return ()
    obstacles = _Obstacles(problem, np.array(timetable.slots), np.array(timetable.rooms))
    return tuple(obstacles.to(e) for e, slot in enumerate(timetable.slots) if slot == UNPLACED)


class _Obstacles:
    def __init__(self, problem: Indexed, slots: Ints, rooms: Ints) -> None:
        self._problem, self._slots, self._rooms = problem, slots, rooms
        self._placed = slots != UNPLACED
        self._occupant = np.full(problem.room_open.shape, UNPLACED)
        self._occupant[slots[self._placed], rooms[self._placed]] = np.flatnonzero(self._placed)
        vacant = problem.room_open & (self._occupant == UNPLACED)
        self._has_room = problem.suits.astype(np.float32) @ vacant.T.astype(np.float32) > 0
        self._earlier: dict[int, list[int]] = {}
        self._later: dict[int, list[int]] = {}
        for before, after in problem.order[self._placed[problem.order].sum(1) == 1].tolist():
            self._earlier.setdefault(after, []).append(before)
            self._later.setdefault(before, []).append(after)

    def to(self, event: int) -> Unplaced:
        problem, slots, instance = self._problem, self._slots, self._problem.instance
        name, allowed = instance.events[event].name, np.flatnonzero(problem.allowed[event])
        if not len(allowed):
            return Unplaced(name, why_placeless(problem, event).message, ())
        rivals = np.flatnonzero(self._sharing_people(event) & self._placed)
        earlier = np.array(self._earlier.get(event, []), np.int64)
        later = np.array(self._later.get(event, []), np.int64)
        ordered, column = np.concatenate([earlier, later]), allowed[:, None]
        misordered = np.hstack([slots[earlier] >= column, slots[later] <= column])
        clashes = np.bincount(slots[rivals], minlength=problem.slot_count)[allowed]
        has_room = self._has_room[event].copy()  # once its rivals have left
        has_room[slots[rivals[problem.suits[event, self._rooms[rivals]]]]] = True
        disorder, full = misordered.sum(1), ~has_room[allowed]
        causes = {
            "a clashing event in": clashes > 0,
            "its order broken in": (disorder > 0) & (clashes == 0),
            "no suitable room free in": full & (clashes + disorder == 0),
        }
        counts = [f"{cause} {hit.sum()}" for cause, hit in causes.items() if hit.any()]

        easiest = int((clashes + disorder + full).argmin())
        slot = int(allowed[easiest])
        blockers = [*rivals[slots[rivals] == slot], *ordered[misordered[easiest]]]
        if full[easiest]:
            holders = self._occupant[slot, problem.suits[event] & problem.room_open[slot]]
            blockers.append(holders[problem.sizes[holders].argmin()])
        names, when = event_names(instance, dict.fromkeys(blockers)), times(instance, [slot])
        if not names:
            message = f"Event '{name}' would fit at {when}: the search ended before placing it."
        else:
            message = (
                f"Event '{name}' can use {counted(len(allowed), 'slot')}, and finds "
                f"{listed(counts)}. At {when} it is kept out by {quoted(names)}."
            )
        return Unplaced(name, message, names)

    def _sharing_people(self, event: int) -> Flags:
        problem = self._problem
        if (
            problem.suits[event].sum() > 1
            and event not in self._earlier
            and event not in self._later
        ):
            return problem.conflicts[event]  # then it has no other kind of conflict
        sharing = np.zeros(problem.event_count, bool)
        for person in problem.people[event].tolist():
            sharing[problem.events_of_person[person]] = True
        return sharing
