"""The steps of a cooling on the general engine."""

from __future__ import annotations

from typing import Self, cast

from hybridss.engines.general.engine import GeneralEngine
from hybridss.engines.general.state import GeneralState
from hybridss.engines.interface import Solution
from hybridss.hybrid import constants
from hybridss.hybrid.annealing import Combination, Cooling, Kind, Task, usually_ample
from hybridss.hybrid.regions import Regions
from hybridss.model.indexed import Ints

_MOST_VISITS = 4000  # in one step, between two looks at the clock
_FEWEST_STEPS = 60


class GeneralAnnealing:
    """A campus of cohorts falls into regions that hardly affect each other.

    In one cooling each ends well or badly by chance, so short coolings try them again one by one.
    """

    nearly_perfect = 0.0
    combine: Combination | None = None
    second_chance: tuple[Kind, float] | None = None
    population_share = constants.GENERAL_POPULATION_SHARE

    def __init__(self, engine: GeneralEngine) -> None:
        has_regions = engine.instance.cohorts and not engine.instance.courses
        self._regions = Regions(engine.problem) if has_regions else None
        self.reserve_share = (
            constants.REGIONS_SHARE if has_regions else constants.GENERAL_RESERVE_SHARE
        )
        self._ample = usually_ample(len(engine.instance.events))
        self.kinds: list[Kind] = [self._cooling]

    def ample_seconds(self, kind: Kind) -> float:
        return self._ample

    def promises(self, best: Solution) -> bool:
        return False

    def short_cooling(self, best: Solution, turn: int) -> tuple[Kind, float]:
        share = constants.REGION_SHARE if self._regions else constants.SHORT_COOLING_SHARE
        return self._cooling, share

    def _cooling(self, task: Task) -> Cooling:
        if self._regions is None or not task.begin or task.member.rank.unplaced:
            return GeneralCooling(task, None)
        random = task.worker.random
        region = self._regions.draw(int(random.integers(*constants.REGION_EVENTS)), random)
        return GeneralCooling(task._replace(begin=0), region)


class GeneralCooling(Cooling):
    telling_from = constants.GENERAL_FIRST_SELECTION

    def __init__(self, task: Task, region: Ints | None) -> None:
        super().__init__(task)
        worker, seconds = task.worker, task.seconds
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
        cost = state.priced_cost(state.current()) if state.rank.unplaced else state.rank.cost
        return cost - state.discounted()
