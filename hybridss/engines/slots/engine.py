"""An instance as the slot engine holds it."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, partial

import numpy as np

from hybridss.engines.interface import Solution
from hybridss.engines.native.compiling import load_kernels
from hybridss.engines.slots.affinity import affinities
from hybridss.engines.slots.breakdown import soft_counts
from hybridss.engines.slots.kernels.arrays import fix
from hybridss.engines.slots.kernels.proposals import Mix
from hybridss.engines.slots.kernels.visits import Settings
from hybridss.engines.slots.room_assignment import RoomAssignment
from hybridss.engines.slots.state import SlotState
from hybridss.engines.slots.symmetry import Symmetries
from hybridss.model import UNPLACED, Timetable
from hybridss.model.indexed import Indexed, Ints


class SlotEngine:
    """With an `old` timetable, each event that is out of its old slot costs `move_cost`."""

    def __init__(self, problem: Indexed, old: Timetable | None = None, move_cost: int = 0) -> None:
        self.problem, self.instance = problem, problem.instance
        self.old, self.move_cost = old, move_cost
        self.rooms = RoomAssignment(problem, old)
        self.home = self.rooms.old_slots
        affinity = None if move_cost else affinities(problem)
        self.has_affinities = affinity is not None
        self._fixed = fix(problem, self.home, move_cost, affinity)
        at_home = problem.allowed[np.arange(problem.event_count), self.home]
        self._least_cost = move_cost * np.count_nonzero((self.home == UNPLACED) | ~at_home)

    @property
    def degrees(self) -> Ints:
        return self.problem.degrees

    def conflicting_pairs(self) -> Ints:
        pairs = np.argwhere(self.problem.conflicts)
        return pairs[pairs[:, 0] < pairs[:, 1]]

    def line_up(self, main: Solution, other: Solution) -> Ints:
        return self._symmetries.line_up(main.times, other.times)

    @cached_property
    def _symmetries(self) -> Symmetries:
        return Symmetries(self.problem)

    def compile(self, announce: Callable[[], object]) -> bool:
        state = self.new_state(0)
        calls = (
            partial(state.load, state.slots),
            partial(state.propose, Mix(), 0),
            partial(state.anneal, Settings(0, 0, 0, 0, 0, 0, False), 0, 0),
        )
        return load_kernels(calls, announce)

    def new_state(self, seed: int) -> SlotState:
        return SlotState(self.problem, self._fixed, seed)

    def old_solution(self) -> Solution:
        """What still holds of the old timetable. Where places collide, the larger event stays."""
        state = self.new_state(0)
        state.load(self.home, np.argsort(-self.problem.sizes, kind="stable"))
        return state.current()

    def penalty(self, solution: Solution) -> int:
        away = np.count_nonzero((solution.times != UNPLACED) & (solution.times != self.home))
        return solution.rank.cost - self.move_cost * int(away)

    def soft_counts(self, solution: Solution) -> dict[str, int]:
        return dict(zip(("S1", "S2", "S3"), soft_counts(self.problem, solution.times), strict=True))

    def is_optimal(self, solution: Solution) -> bool:
        return not solution.rank.unplaced and solution.rank.cost == self._least_cost

    def timetable(self, solution: Solution, *, draft: bool = False) -> Timetable:
        if not draft or self.old is not None:  # even a draft must not move events to other rooms
            return self.rooms.timetable(solution.times)
        state = self.new_state(0)
        state.restore(solution)
        return state.timetable()
