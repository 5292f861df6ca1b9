"""What every cooling on the slot engine does: visits, shut last periods, and an end to waiting."""

from __future__ import annotations

import math
from abc import abstractmethod
from typing import Self, cast

import numpy as np
from numpy.typing import NDArray

from hybridss.engines.interface import Solution
from hybridss.engines.slots.state import Settings, SlotState
from hybridss.hybrid import constants
from hybridss.hybrid.annealing import Cooling, Task
from hybridss.hybrid.constants import COMPLETION, VISITS_A_SECOND
from hybridss.model.indexed import Flags, Indexed
from hybridss.scatter.diversification import place_everything

_ROUND = 200  # visits
_MOST_ROUNDS = 20  # in one step, between two looks at the clock
_FEWEST_STEPS = 60
_NO_WAITING = 1e6  # a price level at which no event is ejected


class SlotCooling(Cooling):
    """Each day's last period is shut until the position `opening`."""

    focus, memory = constants.FOCUS, constants.MEMORY

    def __init__(self, task: Task, base_prices: NDArray[np.float64], opening: float) -> None:
        super().__init__(task)
        self._state = cast(SlotState, task.worker.state)
        self._base_prices, self._opening, self._complete = base_prices, opening, task.complete
        self._completed = False  # every event has been placed at some time since COMPLETION
        self._completion = 0.0  # the logarithm of a factor on the price of waiting
        rounds = int(task.seconds * VISITS_A_SECOND / _ROUND / _FEWEST_STEPS)
        self._rounds = max(1, min(_MOST_ROUNDS, rounds))
        self._state.set_prices(base_prices)
        self._shut = task.begin < opening and not task.complete
        if self._shut:
            self._state.restrict(_without_last_periods(self._state.problem))

    def follow(self, leader: Self) -> None:
        self._state.load(leader._state.slots)
        self._state.copy_prices(leader._state)
        self._completion = leader._completion

    def finish(self) -> Solution:
        best = super().finish()
        self._open_last_periods()  # if it was all over in one step
        return best

    @abstractmethod
    def _anneal(self) -> tuple[float, float]:
        """Makes one step's moves. Returns the mean number of waiting events, and their price."""

    def _steer(self, waiting: float) -> None:
        """May react to the step that has just been made."""

    def _step(self) -> float:
        if self.position >= self._opening:
            self._open_last_periods()
        if self.position >= constants.RESCUE and not (self._completed or self._complete):
            self._rescue()
        waiting, price = self._anneal()
        self._move_on(self._rounds * _ROUND / VISITS_A_SECOND)
        self._steer(waiting)
        if self.position > COMPLETION:
            rising = waiting > constants.STILL_WAITING
            change = constants.COMPLETION_RISE if rising else -constants.COMPLETION_FALL
            completion = self._completion + change * self._last_step
            self._completion = min(constants.MOST_COMPLETION, max(0.0, completion))
            self._completed |= not self._state.rank.unplaced
        return self._state.rank.cost + waiting * price

    def _visit(
        self, temperature: float, level: float, pressure: float, ejection: float
    ) -> tuple[float, float]:
        problem = self._state.problem
        level *= math.exp(constants.COMPLETION_LEVEL * self._completion)
        fading = self._fading()
        settings = Settings(
            temperature=temperature,
            level=_NO_WAITING if self._complete else level,
            pressure_step=pressure * math.exp(self._completion) * fading,
            memory=1 - fading,
            focus=self.focus,
            ejection=0 if self._complete else ejection,
            ignore_penalty=False,
        )
        waiting = self._state.anneal(settings, self._rounds, _ROUND)
        return waiting, level * problem.misplacement_cost

    def _fading(self) -> float:
        """The share of all pressure that one round forgets."""
        usual = 1 / self.memory / self._state.problem.event_count
        slowest = self._last_step / constants.LONGEST_MEMORY / self._rounds
        return min(max(usual, slowest), constants.FASTEST_FADING)

    def _open_last_periods(self) -> None:
        if self._shut:
            self._shut = False
            self._state.restrict(self._state.problem.allowed)

    def _rescue(self) -> None:
        self._state.load(self._state.slots)
        steps = 3 + int(constants.RESCUE_LENGTH / self.speed * constants.PLACING_STEPS_A_SECOND)
        self.failed = place_everything(self._worker, steps).rank.unplaced > 0
        self._state.set_prices(self._base_prices)
        self._complete = True


def _without_last_periods(problem: Indexed) -> Flags:
    week, weights = problem.instance.week, problem.instance.weights
    early = problem.allowed & ~np.array([slot.is_last for slot in week.slots])
    spared = (problem.sizes * weights.s1 == 0) | ~early.any(1)
    return np.where(spared[:, None], problem.allowed, early)
