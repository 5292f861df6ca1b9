"""A run on the slot engine."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property

import numpy as np

from hybridss.diagnosis.blockers import explain_unplaced
from hybridss.diagnosis.findings import Reason, Unplaced
from hybridss.diagnosis.partial import place_most
from hybridss.diagnosis.proof_search import ProofSearch
from hybridss.engines.interface import Engine, Solution
from hybridss.engines.slots.engine import SlotEngine
from hybridss.hybrid.slot_annealing import SlotAnnealing
from hybridss.model import Instance, Timetable
from hybridss.model.indexed import index
from hybridss.revise.slot_revision import SlotRevision
from hybridss.solving.stages import Stages, Task

# Choosing rooms, validating and writing walk the enrolments as indexing does, and take about this
# many times as long. With fewer enrolments, that is too little to give up any search for.
_CLOSING = 6
_MANY_ENROLMENTS = 100_000


class SlotStages(Stages):
    def __init__(self, instance: Instance, task: Task) -> None:
        budget, began = task.budget, task.budget.elapsed()
        problem = index(instance)
        if problem.sizes.sum() >= _MANY_ENROLMENTS:
            budget.reserve(_CLOSING * (budget.elapsed() - began))
        self._engine = SlotEngine(problem, task.start, task.move_cost)
        super().__init__(task, self._engine, SlotAnnealing(self._engine))
        self._proofs = ProofSearch(problem, budget)
        budget.on_failure = self._proofs.note_failure

    @property
    def reasons(self) -> list[Reason]:
        return self._proofs.reasons

    def explain_unplaced(self, solution: Solution, timetable: Timetable) -> tuple[Unplaced, ...]:
        return explain_unplaced(self._engine.problem, timetable)

    @cached_property
    def _revision(self) -> SlotRevision:
        return SlotRevision(self._engine, self.task.budget, self.task.seed, self._publish)

    def _prepare(self) -> None:
        self._proofs.check_quickly()

    def _load(self, engine: Engine, solution: Solution) -> None:
        self.pool.workers[0].state.load(np.array(engine.timetable(solution).slots))

    def _old_solution(self) -> Solution:
        return self._engine.old_solution()

    def _revise(self, give_up: Callable[[], bool]) -> str:
        return self._revision.run(give_up=give_up)

    def _salvage(self) -> None:
        pool, closest = self.pool, self._proofs.closest
        self._proofs.look_once_more()
        if not self.reasons:
            return
        pool.report("placing what can be", ())
        if self._revises:
            self._revision.run(possible=False)
            return
        if pool.budget.seconds is None and closest is not None:
            pool.best = closest  # how far other workers had come is down to chance
        untouched = closest is None and self.task.start is not None
        place_most(pool.workers[0], self._engine.home if untouched else pool.best.times)
