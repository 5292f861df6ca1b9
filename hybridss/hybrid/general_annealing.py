"""The steps of a cooling on the general engine."""

from __future__ import annotations

from typing import Self, cast

from hybridss.engines.general.engine import GeneralEngine
from hybridss.engines.general.state import GeneralState
from hybridss.engines.interface import Pair, Solution
from hybridss.hybrid import constants
from hybridss.hybrid.annealing import Cooling
from hybridss.hybrid.regions import Regions
from hybridss.model.indexed import Ints
from hybridss.scatter.combination import one_point_crossover
from hybridss.workers.pool import Worker

_MOST_VISITS = 4000  # in one step, between two looks at the clock
_FEWEST_STEPS = 60


class GeneralAnnealing:
    """A campus of cohorts falls into regions that hardly affect each other.

    In one cooling each ends well or badly by chance, so short coolings try them again one by one.
    """

    nearly_perfect, falls_suddenly = 0.0, False
    population_share = constants.GENERAL_POPULATION_SHARE

    def __init__(self, engine: GeneralEngine) -> None:
        has_regions = engine.instance.cohorts and not engine.instance.courses
        self._regions = Regions(engine.problem) if has_regions else None
        self.reserve_share = (
            constants.REGIONS_SHARE if has_regions else constants.GENERAL_RESERVE_SHARE
        )

    def cooling(
        self, worker: Worker, member: Solution, seconds: float, begin: float, complete: bool
    ) -> Cooling:
        region = None
        if begin and self._regions is not None and not member.rank.unplaced:
            size = worker.random.integers(*constants.REGION_EVENTS)
            region, begin = self._regions.draw(int(size), worker.random), 0
        return GeneralCooling(worker, member, seconds, begin, region)

    def combine(self, worker: Worker, pair: Pair, exact: bool) -> Solution | None:
        return one_point_crossover(0.5, worker, pair) if exact else pair[0]


class GeneralCooling(Cooling):
    def __init__(
        self, worker: Worker, member: Solution, seconds: float, begin: float, region: Ints | None
    ) -> None:
        super().__init__(worker, member, seconds, begin)
        self._state = cast(GeneralState, worker.state)
        self._state.schedule = self._state.schedule.fitted(worker.pool.best.rank)
        self._state.confine(region)
        visits = int(seconds * constants.GENERAL_VISITS_A_SECOND / _FEWEST_STEPS)
        self._visits = max(1, min(_MOST_VISITS, visits))

    def follow(self, leader: Self) -> None:
        self._state.restore(leader._state.current())
        self._state.copy_pressure(leader._state)

    def finish(self) -> Solution:
        try:
            return super().finish()
        finally:
            self._state.confine(None)

    def _step(self) -> float:
        state = self._state
        state.anneal(state.schedule.at(self.position), self._visits)
        self._move_on(self._visits / constants.GENERAL_VISITS_A_SECOND)
        return state.priced_cost(state.current()) if state.rank.unplaced else state.rank.cost
