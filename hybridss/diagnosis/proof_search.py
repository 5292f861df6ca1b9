"""The proof search of the slot engine."""

from __future__ import annotations

from collections.abc import Callable

from hybridss.diagnosis.attempts import Attempts
from hybridss.diagnosis.deep import deep_reason
from hybridss.diagnosis.findings import Reason
from hybridss.diagnosis.quick import quick_reasons
from hybridss.model.indexed import Indexed
from hybridss.workers.budget import Budget


class ProofSearch(Attempts):
    def __init__(self, problem: Indexed, budget: Budget) -> None:
        super().__init__(problem.event_count, budget)
        self._problem = problem

    def check_quickly(self) -> None:
        self.reasons = quick_reasons(self._problem)

    def _deep_reason(self, work: float, give_up: Callable[[], bool]) -> Reason | None:
        return deep_reason(self._problem, self._waited, work, give_up, self._budget.is_spent)
