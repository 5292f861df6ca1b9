"""A run from end to end: quick checks, the repair of an old timetable, the method, the salvage."""

from __future__ import annotations

from hybridss.diagnosis.partial import place_most
from hybridss.diagnosis.proof_search import IMPOSSIBLE, ProofSearch
from hybridss.engines.interface import Solution
from hybridss.engines.slots.engine import SlotEngine
from hybridss.hybrid.method import VARIANTS, Hybrid
from hybridss.model.indexed import Ints
from hybridss.revise.slot_revision import SlotRevision
from hybridss.scatter.loop import Method, scatter_search
from hybridss.scatter.methods import PAPER_METHODS
from hybridss.scatter.parameters import Parameters
from hybridss.workers.budget import Stopped
from hybridss.workers.pool import Pool

_REPAIR_SHARE = 0.25  # of the time limit, when a method is to follow


def build_method(
    name: str, engine: SlotEngine, pool: Pool, parameters: Parameters, start: Solution | None
) -> Method:
    if name in VARIANTS:
        return Hybrid(engine, pool, start, VARIANTS[name]).method()
    return PAPER_METHODS[name](engine, parameters, start)


class Stages:
    def __init__(self, engine: SlotEngine, pool: Pool, seed: int, only_repair: bool) -> None:
        self._engine, self.pool, self._budget, self._seed = engine, pool, pool.budget, seed
        self._only_repair = only_repair
        self.proof_search = ProofSearch(engine.problem, pool.budget)
        pool.budget.on_failure = self.proof_search.note_failure
        self._revision: SlotRevision | None = None

    def run(self, method: str, parameters: Parameters) -> None:
        """Leaves its outcome in `pool.best`, and may end by raising `Stopped`."""
        self.proof_search.check_quickly()
        if self._only_repair or self._engine.move_cost:
            self.pool.report("repairing", ())
            self._revision = SlotRevision(self._engine, self._budget, self._seed, self._publish)
        try:
            if not self.proof_search.reasons:
                self._search(method, parameters)
        except Stopped:
            self._budget.resume(IMPOSSIBLE)
        if self.pool.best.rank.unplaced:
            self.proof_search.look_once_more()
        if self.proof_search.reasons:
            self._salvage()

    def ending(self) -> str:
        if self.proof_search.reasons:
            return IMPOSSIBLE
        if not self._only_repair and self._engine.is_optimal(self.pool.best):
            return "optimal"
        return self._budget.reason or "interrupted"

    def _search(self, method: str, parameters: Parameters) -> None:
        engine, budget = self._engine, self._budget
        start = None if engine.old is None else engine.old_solution()
        if self._revision is not None:
            if self._only_repair:
                budget.end(self._revision.run())
                return
            limit = budget.seconds
            self._revision.run(
                give_up=lambda: limit is not None and budget.elapsed() > _REPAIR_SHARE * limit
            )
            start = self.pool.best
        scatter_search(build_method(method, engine, self.pool, parameters, start), self.pool)

    def _salvage(self) -> None:
        pool = self.pool
        pool.report("placing what can be", ())
        if self._revision is not None:
            self._revision.run(possible=False)
            return
        if self._budget.seconds is None and self.proof_search.closest is not None:
            pool.best = (
                self.proof_search.closest
            )  # how far other workers had come is down to chance
        untouched = self.proof_search.closest is None and self._engine.old is not None
        place_most(pool.workers[0], self._engine.home if untouched else pool.best.times)

    def _publish(self, slots: Ints) -> None:
        pool = self.pool
        pool.workers[0].state.load(slots)
        member = pool.workers[0].state.current()
        if not self._only_repair:
            pool.record(member)
            return
        pool.best = member  # fewer moves are better here, whatever the penalty
        if not member.rank.unplaced:
            pool.history.append((self._budget.elapsed(), member.rank.cost))
