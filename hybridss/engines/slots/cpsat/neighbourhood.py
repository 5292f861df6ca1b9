"""Which events a repair may move, and to which slots."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from hybridss.engines.slots.cpsat.rooms import Rooms, overfilled
from hybridss.engines.slots.cpsat.rules import h2_suitable_room, h4_available
from hybridss.model import UNPLACED
from hybridss.model.indexed import Flags, Indexed, Ints

SLOTS_CLEARED = 3  # for an unplaced event


class Width(NamedTuple):
    """How much of a timetable is opened, and how hard CP-SAT works on it."""

    events: int  # free, at the most
    padded: bool  # with further events, up to that number
    other_slots: int  # for each free event, beside its present one and the child's
    work: float  # deterministic time


class Neighbourhood:
    """The surroundings of `current`, in which H1 to H5 hold, in the direction of `child`."""

    def __init__(
        self, problem: Indexed, rooms: Rooms, current: Ints, child: Ints, rng: np.random.Generator
    ) -> None:
        self._problem, self._rooms, self._rng = problem, rooms, rng
        self._current, self._child = current, child

    def around(self, troubled: Ints, width: Width) -> tuple[Ints, Ints, Flags]:
        """The fixed slots, the free events and their choices. `current` is always among them."""
        wanted = [troubled, self._in_the_way(troubled)]
        if width.padded:
            rivals = self._problem.conflicts[troubled[self._current[troubled] == UNPLACED]].any(0)
            placed = self._rng.permutation(np.flatnonzero(self._current != UNPLACED))
            wanted += [placed[rivals[placed]][: width.events // 2], placed]
        free = np.array(list(dict.fromkeys(np.concatenate(wanted).tolist()))[: width.events])
        fixed = self._without(free)
        return fixed, free, self._choices(fixed, free, width.other_slots)

    def _without(self, events: Ints) -> Ints:
        slots = self._current.copy()
        slots[events] = UNPLACED
        return slots

    def _in_the_way(self, troubled: Ints) -> Ints:
        """Events worth moving for the sake of the troubled ones, the most needed first."""
        fixed = self._without(troubled)
        needed, displaced = [], []
        for event in troubled.tolist():
            allowed = self._problem.allowed[event]
            if self._current[event] == UNPLACED:
                slots = self._rng.permutation(np.flatnonzero(allowed)).tolist()
                ways = sorted((self._blockers(fixed, event, slot) for slot in slots), key=len)
                needed += [blocker for way in ways[:SLOTS_CLEARED] for blocker in way]
            elif allowed[self._child[event]]:
                displaced += self._blockers(fixed, event, int(self._child[event]))
        return np.array(needed + displaced, np.int64)

    def _blockers(self, fixed: Ints, event: int, slot: int) -> list[int]:
        """The fixed events that have to move if `event` is to take `slot`."""
        present = np.flatnonzero(fixed == slot)
        clashing = self._problem.conflicts[event, present]
        before, after = self._problem.order.T
        earlier, later = before[after == event], after[before == event]
        blockers = [
            *present[clashing].tolist(),
            *earlier[fixed[earlier] > slot].tolist(),
            *later[(fixed[later] < slot) & (fixed[later] != UNPLACED)].tolist(),
        ]
        staying = present[~clashing].tolist()
        demands = self._rooms.usable([*staying, event], slot)
        if scarce := overfilled(demands):
            rivals = [who for at, who in enumerate(staying) if not demands[at] & ~scarce]
            blockers.append(rivals[self._rng.integers(len(rivals))])
        return blockers

    def _choices(self, fixed: Ints, free: Ints, other_slots: int) -> Flags:
        possible = h2_suitable_room(self._problem, free) & h4_available(self._problem, free)
        rows, rivals = np.nonzero(self._problem.conflicts[free] & (fixed != UNPLACED))
        possible[rows, fixed[rivals]] = False
        slots = np.arange(self._problem.slot_count)
        held = np.bincount(fixed[fixed != UNPLACED], minlength=len(slots))
        possible &= held < self._problem.room_open.sum(1)
        inherited = (slots == self._current[free, None]) | (slots == self._child[free, None])
        lots = np.where(possible & ~inherited, self._rng.random(possible.shape), 1.0)
        drawn = lots.argsort(1, kind="stable").argsort(1) < other_slots
        return possible & (inherited | drawn | (self._current[free, None] == UNPLACED))
