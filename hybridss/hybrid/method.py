"""The default method: Scatter Search with annealing as its improvement, fitted to the budget.

The population is cooled for ever longer times. One child then gets most of the budget, because the
penalty falls with the length of a cooling. What is left goes to short-lived children of the best.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count, repeat

from hybridss.engines.interface import Pair, Rank, Solution
from hybridss.hybrid import constants
from hybridss.hybrid.annealing import Annealing, Kind, Task
from hybridss.hybrid.plan import Plan
from hybridss.hybrid.reference_set import LastingSet, are_related
from hybridss.hybrid.selection import Team, cool_together, finish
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


VARIANTS = {
    "hybrid": Variant(),
    "one-cooling": Variant(population=False, short_children=False, crossover=False),
    "restarts": Variant(long_child=False, short_children=False, crossover=False),
    "no-crossover": Variant(crossover=False),
    "no-cpsat": Variant(crossover=False),  # the only combination is made by CP-SAT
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
        self._members: list[tuple[Kind, float]] = []  # how each of the population is to be cooled
        self._lowest: dict[Kind, Rank] = {}
        self._second_chance = annealing.second_chance if variant.population else None
        self._children: list[Solution] = []  # the latest, which have not been combined yet
        self._combination = annealing.combine if variant.crossover else None
        self._failures, self._turns = 0, count()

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
        plan, kinds = self._plan, self._annealing.kinds
        if not self._variant.population:
            self._members = [(kinds[0], 0)]
        elif not self._variant.long_child:
            runs = range(_INDEPENDENT_RUNS)
            self._members = [(kinds[run % len(kinds)], plan.left() / len(runs)) for run in runs]
        elif self._reference.best:
            self._members = [(self._best_kind(), seconds) for seconds in plan.restarts()]
        else:
            self._members = [(kind, seconds) for seconds in plan.ladder() for kind in kinds]
        return len(self._members) * self._pool.size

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
        kind, seconds = self._members.pop(0) if len(self._members) > 1 else self._members[0]
        if not seconds:
            return list(members)
        cooled = self._finish(self._begin(kind, members, seconds))
        self._credit(kind, cooled)
        return list(map(min, members, cooled))  # the start may be a good timetable of the user's

    def _pairs(self, reference: ReferenceSet) -> Iterator[Pair]:
        """The best with each new child, and else with its relatives in turn, or with itself."""
        self._failures = 0
        for turn in count():
            if self._failures >= constants.FAILED_CHILDREN and self._nearly_perfect():
                reference.close_round()  # so that the loop takes it as stuck
                return
            best, *others = reference.members
            fresh, near = (_relatives(best, each) for each in (self._children, others))
            self._children = fresh[1:]
            yield best, fresh[0] if fresh else near[turn % len(near)] if near else best

    def _combine(self, worker: Worker, pair: Pair) -> Solution | None:
        if self._combination is None or pair[0] == pair[1] or pair[1].rank.unplaced:
            return pair[0]
        return self._combination(worker, pair)

    def _cool_children(self, pool: Pool, children: Sequence[Solution]) -> list[Solution]:
        plan, before, plain = self._plan, self._reference.best[0], not self._variant.short_children
        promising = self._failures < constants.FAILED_CHILDREN and self._annealing.promises(before)
        if plain or (plan.affords_long_cooling() and not (promising or self._nearly_perfect())):
            cooled = self._cool_long(children, plain)
        else:
            begins = [worker.random.uniform(*constants.REHEAT_POSITIONS) for worker in pool.workers]
            kind, share = self._annealing.short_cooling(before, next(self._turns))
            cooled = self._finish(self._begin(kind, children, plan.short_cooling(share), begins))
        self._children = sorted(cooled)
        self._failures = 0 if min(cooled).rank < before.rank else self._failures + 1
        return cooled

    def _cool_long(self, children: Sequence[Solution], to_the_end: bool) -> list[Solution]:
        plan, first = self._plan, self._annealing.kinds[0]
        kind = credited = self._best_kind()
        seconds = plan.left() if to_the_end else plan.long_cooling()
        if self._second_chance:
            (kind, share), credited, self._second_chance = self._second_chance, first, None
            seconds = share * plan.total
        size = 1 if to_the_end else plan.team_size(kind, seconds)
        teams = self._begin(kind, children, seconds, size=size)
        cool_together(self._pool, teams, math.inf if to_the_end else plan.hurry)
        cooled = self._finish(teams)
        self._credit(credited, cooled)
        return cooled

    def _credit(self, kind: Kind, cooled: Sequence[Solution]) -> None:
        rank = min(cooled).rank
        self._lowest[kind] = min(rank, self._lowest.get(kind, rank))

    def _best_kind(self) -> Kind:
        return min(self._lowest, key=self._lowest.__getitem__, default=self._annealing.kinds[-1])

    def _begin(
        self,
        kind: Kind,
        members: Sequence[Solution],
        seconds: float,
        begins: Iterable[float] | None = None,
        size: int = 1,
    ) -> list[Team]:
        """A team of this size for each member."""
        seconds = self._plan.spend(seconds) / size
        return [
            [
                kind(Task(each, member, seconds, begin, self._complete))
                for each in (worker, *(worker.twin() for _ in range(size - 1)))
            ]
            for worker, member, begin in zip(
                self._pool.workers, members, begins or repeat(0), strict=False
            )
        ]

    def _finish(self, teams: Sequence[Team]) -> list[Solution]:
        cooled = self._pool.map(finish, teams)
        self._feasible = self._pool.best
        if self._reference.best and all(cooling.failed for team in teams for cooling in team):
            self._complete = True
        return cooled

    def _nearly_perfect(self) -> bool:
        """Then what is left is a flaw in the timetable's shape, which more time does not mend."""
        _, unplaced, cost = self._reference.best[0].rank
        return not unplaced and cost <= self._annealing.nearly_perfect


def _relatives(best: Solution, others: Iterable[Solution]) -> list[Solution]:
    return [one for one in others if one.distance_to(best) and are_related(one, best)]
