"""The slot engine's cooling that draws alternative events together, and steers itself.

The temperature follows from how many events still change their slots, and the price of waiting
from how many wait. So its time goes where the timetable freezes, whatever the instance or budget.
"""

from __future__ import annotations

import math
from typing import Self, cast

import numpy as np

from hybridss.engines.interface import Solution
from hybridss.engines.slots.state import SlotState
from hybridss.hybrid import constants
from hybridss.hybrid.annealing import Task
from hybridss.hybrid.constants import COMPLETION, SETTLED
from hybridss.hybrid.slot_cooling import SlotCooling


class PackingCooling(SlotCooling):
    focus, memory = constants.PACKING_FOCUS, constants.PACKING_MEMORY
    one_replaced_in = constants.ONE_PACKING_REPLACED_IN

    def __init__(self, task: Task) -> None:
        problem = cast(SlotState, task.worker.state).problem
        self._scale, slope = problem.misplacement_cost, constants.PACKING_SLOPE
        sizes = problem.sizes / max(problem.sizes.mean(), 1)
        scarcity = (2 / np.maximum(problem.suits.sum(1), 1)) ** constants.ROOM_SCARCITY
        prices = self._scale * (slope * sizes + 1 - slope) * scarcity
        super().__init__(task, prices, constants.PACKING_OPENING)
        self._heat, self._level = constants.FIRST_HEAT, constants.FIRST_LEVEL
        self._frozen = constants.FROZEN.temperature * problem.smallest_weight
        self._seen, self._seen_at = self._state.slots, task.begin

    def follow(self, leader: Self) -> None:
        super().follow(leader)
        self._heat, self._level = leader._heat, leader._level
        self._seen, self._seen_at = leader._seen, leader._seen_at

    def finish(self) -> Solution:
        try:
            return super().finish()
        finally:
            self._state.attract(0)

    def _anneal(self) -> tuple[float, float]:
        freezing = _share(self.position, SETTLED, 1)
        temperature = self._heat * self._scale
        temperature *= min(1.0, self._frozen / temperature) ** freezing
        left = 1 - _share(self.position, *constants.ATTRACTION_FADES)
        self._state.attract(constants.ATTRACTION * self._scale * left)
        pressure, ejection = map(self._now, (constants.PRESSURES, constants.EJECTIONS))
        return self._visit(temperature, self._level, pressure, ejection)

    def _steer(self, waiting: float) -> None:
        if self.position < COMPLETION:
            wanted = self._now(constants.WAITING_SHARES) * self._state.problem.event_count
            excess = min(1.0, waiting / wanted - 1)
            level = self._level * math.exp(constants.LEVEL_GAIN * excess * self._last_step)
            self._level = max(level, constants.LOWEST_LEVEL)
        if self._seen_at + constants.MOBILITY_LAG <= self.position < SETTLED:
            sizes, slots = self._state.problem.sizes, self._state.slots
            mobility = sizes @ (slots != self._seen) / max(sizes.sum(), 1)
            wanted = np.interp(self.position, (0, SETTLED), constants.MOBILITIES)
            heat = self._heat * math.exp(constants.HEAT_GAIN * (wanted - mobility))
            self._heat = min(max(heat, constants.HEATS[0]), constants.HEATS[1])
            self._seen, self._seen_at = slots, self.position

    def _rescue(self) -> None:
        self._state.attract(0)
        super()._rescue()

    def _now(self, ends: tuple[float, float]) -> float:
        """Changes geometrically from the first to the second, which it reaches when settled."""
        first, last = ends
        return float(first * (last / first) ** _share(self.position, 0, SETTLED))


def _share(position: float, start: float, end: float) -> float:
    return min(1.0, max(0.0, (position - start) / (end - start)))
