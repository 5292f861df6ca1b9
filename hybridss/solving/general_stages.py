"""A run on the general engine."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from hybridss.diagnosis.findings import Reason, Unplaced
from hybridss.diagnosis.general import explain_unplaced
from hybridss.diagnosis.general.deep import GeneralProofSearch
from hybridss.engines.general.engine import GeneralEngine, prepare
from hybridss.engines.interface import Engine, Solution
from hybridss.hybrid.general_annealing import GeneralAnnealing
from hybridss.hybrid.usual_time import enrolments
from hybridss.model import Instance, Timetable
from hybridss.revise.general_revision import revise
from hybridss.solving.stages import Stages, Task

# With many enrolments, validating and writing take about this many times as long as preparing.
_CLOSING, _MANY_ENROLMENTS = 5, 100_000
_SALVAGE_STEPS = 200


class GeneralStages(Stages):
    def __init__(self, instance: Instance, task: Task) -> None:
        began = task.budget.elapsed()
        # One point is enough to keep events from changing rooms for nothing.
        self._engine = GeneralEngine(
            prepare(instance), task.start, task.move_cost, min(task.move_cost, 1)
        )
        is_large = len(self._engine.first_choices) + enrolments(instance) >= _MANY_ENROLMENTS
        task.budget.reserve((_CLOSING if is_large else 1) * (task.budget.elapsed() - began))
        super().__init__(task, self._engine, GeneralAnnealing(self._engine))
        self._proofs = GeneralProofSearch(self._engine, task.budget)
        task.budget.on_failure = self._proofs.note_failure

    @property
    def reasons(self) -> list[Reason]:
        return self._proofs.reasons

    def explain_unplaced(self, solution: Solution, timetable: Timetable) -> tuple[Unplaced, ...]:
        return explain_unplaced(self._engine, self._engine.valid(solution))

    def _prepare(self) -> None:
        self._proofs.check_quickly()

    def _load(self, engine: Engine, solution: Solution) -> None:
        self.pool.workers[0].state.restore(solution)

    def _old_solution(self) -> Solution:
        return self._engine.old_solution()

    def _revise(self, give_up: Callable[[], bool]) -> str:
        def between_rounds() -> bool:
            # The first worker holds the revision's best timetable.
            self._proofs.note_failure(self.pool.workers[0].state)
            return give_up()

        task = self.task
        return revise(
            self._engine, task.budget, task.seed, self._publish, between_rounds, not self.reasons
        )

    def _salvage(self) -> None:
        self._proofs.look_once_more()
        if not self.reasons:
            return
        self.pool.report("placing what can be", ())
        if self._revises:
            self._revise(lambda: False)
            return
        worker = self.pool.workers[0]
        start = self._proofs.closest
        if start is None and self.task.start is not None:
            start = self._old_solution()
        worker.state.construct(np.argsort(-self._engine.degrees, kind="stable"), start)
        self.pool.best = worker.state.best()
        for step in range(1, _SALVAGE_STEPS):
            worker.state.place_waiting(step)
            worker.check_in()
        worker.state.restore(worker.state.best())
        for _ in range(_SALVAGE_STEPS // 10):
            worker.state.climb()
            worker.check_in()
