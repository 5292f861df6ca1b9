"""What the default method does on the slot engine."""

from __future__ import annotations

from functools import partial

from hybridss.engines.interface import Solution
from hybridss.engines.slots.engine import SlotEngine
from hybridss.engines.slots.placing import is_uneven
from hybridss.hybrid import constants
from hybridss.hybrid.annealing import Combination, Kind, usually_ample
from hybridss.hybrid.consensus import Consensus
from hybridss.hybrid.exploring import ExploringCooling, LongExploring
from hybridss.hybrid.packing import PackingCooling
from hybridss.hybrid.polishing import Polishing
from hybridss.hybrid.slot_schedule import SlotSchedule
from hybridss.model.indexed import Indexed


class SlotAnnealing:
    def __init__(self, engine: SlotEngine) -> None:
        problem = self._problem = engine.problem
        uneven = is_uneven(problem)
        self._packs = engine.has_affinities and not uneven
        schedule = SlotSchedule(problem, bold=self._packs)
        self.population_share, self.reserve_share = (
            constants.POPULATION_SHARE,
            constants.RESERVE_SHARE,
        )
        # A campus's real enrolments are never solved at once.
        if engine.instance.usual_rules and uneven:
            self.population_share = constants.GENERAL_POPULATION_SHARE
            self.reserve_share = constants.GENERAL_RESERVE_SHARE
        self.nearly_perfect = constants.NEARLY_PERFECT * schedule.scale
        self.kinds: list[Kind] = [partial(ExploringCooling, schedule)]
        self.second_chance: tuple[Kind, float] | None = None
        self._consensus: Consensus | None = None
        if self._packs:
            self.kinds.append(PackingCooling)
            self.reserve_share = constants.PACKING_RESERVE_SHARE
            # The more students an event has, the more they give away a hidden structure.
            if (excess := _distinct_size(problem) - constants.REVEALING_SIZE) > 0:
                share = min((excess / constants.TELLING_EXCESS) ** 2, constants.MOST_EXPLORING)
                self.second_chance = partial(LongExploring, schedule), share
            sizes = problem.sizes
            if sizes.mean() > constants.REVEALING_SIZE and sizes.sum() <= constants.MOST_MODELLED:
                self._consensus = Consensus(problem)
        self.combine: Combination | None = self._consensus

    def ample_seconds(self, kind: Kind) -> float:
        events = self._problem.event_count
        return constants.AMPLE_PACKING * events if kind is PackingCooling else usually_ample(events)

    def promises(self, best: Solution) -> bool:
        return self._consensus is not None and self._consensus.is_promising(best)

    def short_cooling(self, best: Solution, turn: int) -> tuple[Kind, float]:
        if not self._packs:
            return self.kinds[0], constants.SHORT_COOLING_SHARE
        scale, point = self._problem.misplacement_cost, self._problem.smallest_weight
        if self.promises(best) and turn % constants.POLISHING_TURN:
            return self.kinds[0], constants.CONSENSUS_SHARE
        if turn % 2 or best.rank.cost > constants.WORTH_POLISHING * scale:
            return self.kinds[0], constants.REHEAT_SHARE
        cheapest = constants.POLISHING_PRICES[0] * point
        dearest = max(constants.POLISHING_PRICES[1] * scale, cheapest)
        return partial(Polishing, cheapest=cheapest, dearest=dearest), constants.POLISHING_SHARE


def _distinct_size(problem: Indexed) -> float:
    """The mean event's students, where those with the same events count as one."""
    diaries = problem.students.inverted(len(problem.instance.students))
    distinct = {diaries[student].tobytes() for student in range(len(diaries))}
    return sum(map(len, distinct)) / diaries.items.itemsize / problem.event_count
