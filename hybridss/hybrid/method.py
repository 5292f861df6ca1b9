"""The default method: Scatter Search with annealing as its improvement, fitted to the budget.

The population is cooled for ever longer times. One child then gets most of the budget, because the
penalty falls with the length of a cooling. What is left goes to short-lived children of that one
and its relatives.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count, repeat

from hybridss.engines.interface import Pair, Solution
from hybridss.hybrid import constants
from hybridss.hybrid.annealing import Annealing, Cooling, cool_together
from hybridss.hybrid.plan import Plan
from hybridss.hybrid.reference_set import LastingSet
from hybridss.scatter.diversification import REPAIR_STEPS, construct, largest_degree_order
from hybridss.scatter.loop import Method
from hybridss.scatter.reference_set import ReferenceSet
from hybridss.workers.pool import Pool, Worker

_INDEPENDENT_RUNS = 8


@dataclass(frozen=True)
class Variant:
    """What `hybrid` consists of. Leaving parts out shows what each is worth."""

    population: bool = True
    long_child: bool = True
    short_children: bool = True
    crossover: bool = True
    cpsat: bool = True


VARIANTS = {
    "hybrid": Variant(),
    "one-cooling": Variant(population=False, short_children=False, crossover=False),
    "restarts": Variant(long_child=False, short_children=False, crossover=False),
    "no-crossover": Variant(crossover=False),
    "no-cpsat": Variant(cpsat=False),
}


class Hybrid:
    """The five components, which share a plan and what they learn about the instance."""

    def __init__(
        self, annealing: Annealing, pool: Pool, start: Solution | None, variant: Variant
    ) -> None:
        self._annealing, self._pool, self._start, self._variant = annealing, pool, start, variant
        self._plan = Plan(pool, annealing)
        self._order = largest_degree_order(pool.engine)
        self._reference = LastingSet(constants.BEST_MEMBERS, constants.DIVERSE_MEMBERS)
        self._feasible: Solution | None = None  # changes only between batches
        self._complete = False  # whether coolings have to keep every event placed
        self._lengths: list[float] = []
        self._failures = 0
        # Where the reserve is most of the budget, the first long cooling must not wait for several.
        self._reserves_needed = min(constants.LONG_COOLING_RESERVES, 0.7 / annealing.reserve_share)

    def method(self) -> Method:
        return Method(
            population=self._plan_population,
            diversification=lambda stuck: repeat(self._construct),
            population_improvement=self._cool_population,
            child_improvement=self._cool_children,
            reference=self._reference,
            subsets=self._pairs,
            combination=self._combine,
        )

    def _plan_population(self) -> int:
        if not self._variant.population:
            self._lengths = [0]
        elif not self._variant.long_child:
            self._lengths = [self._plan.left() / _INDEPENDENT_RUNS] * _INDEPENDENT_RUNS
        else:
            self._lengths = self._plan.restarts() if self._reference.best else self._plan.ladder()
        return len(self._lengths) * self._pool.size

    def _construct(self, worker: Worker) -> Solution:
        """Feasibility comes first. After that a greedy start will do, since the heat melts it."""
        if self._feasible is not None:
            return (
                self._feasible if self._complete else construct(self._order, self._start, worker, 0)
            )
        pool, timed = self._pool, worker.budget.seconds is not None
        # Under a time limit it is that which ends the attempt, or another worker's success.
        affordable = int(constants.PLACING_STEPS_A_SECOND * self._plan.total)
        steps = 2**62 if timed else max(REPAIR_STEPS, affordable)
        return construct(
            self._order, self._start, worker, steps, lambda: timed and not pool.best.rank.unplaced
        )

    def _cool_population(self, pool: Pool, members: Sequence[Solution]) -> list[Solution]:
        if self._feasible is None:
            self._feasible = pool.best
            slow = pool.workers[0].accounts["construction"].seconds / self._plan.total
            self._complete = (
                pool.budget.seconds is not None and slow > constants.HARD_TO_COMPLETE_SHARE
            )
            members = [pool.best] * len(members)
        # Duplicates call for more batches than were planned.
        seconds = self._lengths.pop(0) if len(self._lengths) > 1 else self._lengths[0]
        if not seconds:
            return list(members)
        cooled = self._finish(self._begin(members, seconds, [0] * len(members)))
        return list(map(min, members, cooled))  # the start may be a good timetable of the user's

    def _pairs(self, reference: ReferenceSet) -> Iterator[Pair]:
        """The best with each of its relatives in turn, or with itself if it has none."""
        self._failures = 0
        for turn in count():
            if self._failures >= constants.FAILED_CHILDREN and self._nearly_perfect():
                reference.close_round()  # so that the loop takes it as stuck
                return
            best, *others = reference.members
            near = [one for one in others if 2 * one.distance_to(best) < len(best.times)]
            yield best, near[turn % len(near)] if near else best

    def _combine(self, worker: Worker, pair: Pair) -> Solution | None:
        if not self._variant.crossover or pair[0] == pair[1] or pair[1].rank.unplaced:
            return pair[0]
        exact = self._variant.cpsat and self._plan.affords_cpsat(worker)
        return self._annealing.combine(worker, pair, exact)

    def _cool_children(self, pool: Pool, children: Sequence[Solution]) -> list[Solution]:
        plan, before, plain = self._plan, self._reference.best[0], not self._variant.short_children
        has_time = plan.left() > self._reserves_needed * plan.reserve
        if plain or (has_time and not self._nearly_perfect()):
            self._reserves_needed = constants.LONG_COOLING_RESERVES
            seconds = plan.left() - (0 if plain else plan.reserve)
            coolings = self._begin(children, seconds, [0] * len(children))
            cool_together(pool, coolings, math.inf if plain else plan.hurry)
        else:
            begins = [worker.random.uniform(*constants.REHEAT_POSITIONS) for worker in pool.workers]
            coolings = self._begin(children, plan.short_cooling(), begins[: len(children)])
        cooled = self._finish(coolings)
        self._failures = 0 if min(cooled).rank < before.rank else self._failures + 1
        return cooled

    def _begin(
        self, members: Sequence[Solution], seconds: float, begins: Sequence[float]
    ) -> list[Cooling]:
        seconds = self._plan.spend(seconds)
        return [
            self._annealing.cooling(worker, member, seconds, begin, self._complete)
            for worker, member, begin in zip(self._pool.workers, members, begins, strict=False)
        ]

    def _finish(self, coolings: Sequence[Cooling]) -> list[Solution]:
        cooled = self._pool.map(lambda _, cooling: cooling.finish(), coolings)
        self._feasible = self._pool.best
        if self._reference.best and all(cooling.failed for cooling in coolings):
            self._complete = True
        return cooled

    def _nearly_perfect(self) -> bool:
        """Then what is left is a flaw in the timetable's shape, which more time does not mend."""
        _, unplaced, cost = self._reference.best[0].rank
        return not unplaced and cost <= self._annealing.nearly_perfect
