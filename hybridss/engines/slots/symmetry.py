"""Rearrangements of the week that keep a timetable feasible: days permuted, periods mirrored."""

from __future__ import annotations

import numpy as np
from scipy.optimize import linear_sum_assignment

from hybridss.model import UNPLACED
from hybridss.model.indexed import Indexed, Ints


class Symmetries:
    def __init__(self, problem: Indexed) -> None:
        week = problem.instance.week
        day_of = np.array([slot.day for slot in week.slots])
        self._days = [np.flatnonzero(day_of == day) for day in range(len(week.days))]
        self._slot_count = problem.slot_count
        usable = np.vstack([problem.allowed, problem.room_open.T])
        # For each pair of days, the ways in which the first one's slots may take the second's.
        self._ways: dict[tuple[int, int], list[Ints]] = {}
        for source, slots in enumerate(self._days):
            for target, others in enumerate(self._days):
                mirrored = np.append(others[-2::-1], others[-1])  # the last period stays last
                ways = [others, mirrored]
                if len(problem.order):
                    ways = [others] * (source == target)
                self._ways[source, target] = [
                    way for way in ways if np.array_equal(usable[:, slots], usable[:, way])
                ]

    def line_up(self, main: Ints, other: Ints) -> Ints:
        """`other`, rearranged so that as many events as possible have the slots of `main`."""
        shared = np.zeros((self._slot_count, self._slot_count))
        placed = (main != UNPLACED) & (other != UNPLACED)
        np.add.at(shared, (other[placed], main[placed]), 1)
        shared += np.eye(self._slot_count) / (self._slot_count + 1)  # a tie leaves it as it is
        gains, best = np.full((len(self._days), len(self._days)), -np.inf), {}
        for (source, target), ways in self._ways.items():
            for way in ways:
                if (gain := shared[self._days[source], way].sum()) > gains[source, target]:
                    gains[source, target], best[source, target] = gain, way
        sources, targets = linear_sum_assignment(gains, maximize=True)
        new_slot = np.concatenate([best[pair] for pair in zip(sources, targets, strict=True)])
        return np.where(other == UNPLACED, UNPLACED, new_slot[other])
