"""The steps of a cooling on the general engine."""

from __future__ import annotations

from typing import Self, cast

from hybridss.engines.general.state import GeneralState
from hybridss.engines.interface import Pair, Solution
from hybridss.hybrid import constants
from hybridss.hybrid.annealing import Cooling
from hybridss.scatter.combination import one_point_crossover
from hybridss.workers.pool import Worker

_MOST_VISITS = 4000  # in one step, between two looks at the clock
_FEWEST_STEPS = 60


class GeneralAnnealing:
    nearly_perfect, falls_suddenly = 0.0, False
    population_share = constants.GENERAL_POPULATION_SHARE
    reserve_share = constants.GENERAL_RESERVE_SHARE

    def cooling(
        self, worker: Worker, member: Solution, seconds: float, begin: float, complete: bool
    ) -> Cooling:
        return GeneralCooling(worker, member, seconds, begin)

    def combine(self, worker: Worker, pair: Pair, exact: bool) -> Solution | None:
        return one_point_crossover(0.5, worker, pair) if exact else pair[0]


class GeneralCooling(Cooling):
    def __init__(self, worker: Worker, member: Solution, seconds: float, begin: float) -> None:
        super().__init__(worker, member, seconds, begin)
        self._state = cast(GeneralState, worker.state)
        self._state.schedule = self._state.schedule.fitted(worker.pool.best.rank)
        visits = int(seconds * constants.GENERAL_VISITS_A_SECOND / _FEWEST_STEPS)
        self._visits = max(1, min(_MOST_VISITS, visits))

    def follow(self, leader: Self) -> None:
        self._state.restore(leader._state.current())
        self._state.copy_pressure(leader._state)

    def _step(self) -> float:
        state = self._state
        state.anneal(state.schedule.at(self.position), self._visits)
        self._move_on(self._visits / constants.GENERAL_VISITS_A_SECOND)
        return state.priced_cost(state.current()) if state.rank.unplaced else state.rank.cost
