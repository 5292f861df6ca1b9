"""A search for the last few points, on the slot engine.

It is too cold to give up a point by chance. Waiting costs a few points, so the timetable wanders
among nearly perfect ones that lack some events, until pressure has pushed those in.
"""

from __future__ import annotations

import math

import numpy as np

from hybridss.hybrid import constants
from hybridss.hybrid.annealing import Task
from hybridss.hybrid.slot_cooling import SlotCooling


class Polishing(SlotCooling):
    def __init__(self, task: Task, cheapest: float, dearest: float) -> None:
        self._price = cheapest * (dearest / cheapest) ** task.worker.random.random()
        prices = np.full(len(task.member.times), self._price)
        super().__init__(task._replace(begin=0), prices, opening=math.inf)
        # It need not end complete: the best of the whole way counts, its start included.
        self._half_way, self._completed = math.inf, True

    def _anneal(self) -> tuple[float, float]:
        temperature = constants.POLISHING_HEAT * self._price
        waiting, _ = self._visit(
            temperature, 1, constants.POLISHING_PRESSURE, constants.EJECTIONS[1]
        )
        return waiting, self._price

    def _fading(self) -> float:
        return 1 / constants.POLISHING_MEMORY / self._state.problem.event_count
