"""The slot engine's cooling by a fixed schedule, which can find a hidden structure."""

from __future__ import annotations

import math
from typing import Self

from hybridss.engines.slots.state import MIX_TOTAL, Mix
from hybridss.hybrid import constants
from hybridss.hybrid.annealing import Task
from hybridss.hybrid.constants import SETTLED
from hybridss.hybrid.slot_cooling import SlotCooling
from hybridss.hybrid.slot_schedule import SlotSchedule

_KEMPE = int(MIX_TOTAL * constants.KEMPE_SHARE)
_LARGE_MOVES = Mix(kempe=_KEMPE, slot_swap=MIX_TOTAL - _KEMPE)


class ExploringCooling(SlotCooling):
    falls_suddenly = True

    def __init__(self, schedule: SlotSchedule, task: Task) -> None:
        super().__init__(task, schedule.base_prices, schedule.opening)
        self._schedule, self._point = schedule, schedule.at(task.begin)
        self._boost = 0.0  # the logarithm of a factor on the price of waiting

    def follow(self, leader: Self) -> None:
        super().follow(leader)
        self._boost = leader._boost

    def _anneal(self) -> tuple[float, float]:
        point = self._point = self._schedule.at(self.position)
        # Dearer waiting would freeze the timetable early, so it comes with some warmth.
        unfrozen = min(1.0, max(0.0, (1 - self.position) / (1 - SETTLED)))
        temperature = point.temperature * math.exp(constants.BOOST_WARMTH * self._boost * unfrozen)
        level = point.level * math.exp(self._boost)
        outcome = self._visit(temperature, level, point.pressure, point.ejection)
        count = self._rounds * constants.LARGE_MOVES
        self._state.propose(_LARGE_MOVES, count, temperature=temperature)
        return outcome

    def _steer(self, waiting: float) -> None:
        """Raises the price of waiting while too many wait, and lets it sink back otherwise."""
        if self.position < SETTLED:
            most = self._point.most_waiting * self._state.problem.event_count
            excess = min(1.0, waiting / max(most, constants.FEWEST_WAITING) - 1)
            boost = self._boost + constants.BOOST_GAIN * excess * self._last_step
            self._boost = min(constants.MOST_BOOST, max(0.0, boost))


class LongExploring(ExploringCooling):
    """Spends nearly all its time in the cooler part of the schedule's first phase."""

    def __init__(self, schedule: SlotSchedule, task: Task) -> None:
        super().__init__(
            schedule, task._replace(begin=constants.WARMTH_SKIPPED * schedule.explored)
        )
        self.speed = (schedule.explored - self.position) / (
            (1 - constants.AFTER_EXPLORING) * task.seconds
        )
        self._later_speed = (1 - schedule.explored) / (constants.AFTER_EXPLORING * task.seconds)

    def _steer(self, waiting: float) -> None:
        super()._steer(waiting)
        if self.position >= self._schedule.explored:
            self.speed = self._later_speed
