"""When to look for a proof that an instance is impossible."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np

from hybridss.diagnosis.findings import IMPOSSIBLE, Reason
from hybridss.engines import cpsat
from hybridss.engines.interface import Solution, State
from hybridss.model import UNPLACED
from hybridss.model.indexed import Flags, Ints
from hybridss.workers.budget import Budget, Stopped

CIRCLE_SIZES = (10, 25, 60, 140)  # events around a suspect that are tried together
_SUSPECTS = 3
_MOST_WEIGHT = 8  # of the event that waited longest, against 1 for those that never did
_FIRST_ATTEMPT = (60, 1200)  # failed steps before it: four for each event, within this range
_FIRST_ATTEMPT_SECONDS = 3.0  # or after this long, or a quarter of the time limit, if there is one
_GROWTH = 3  # of the failed steps, from one attempt to the next
_WORK_A_STEP = 1e-4
_LEAST_WORK = 0.2
_TIME_SHARE = 0.15  # of the time limit, for all attempts together


def suspects_among(waited: Ints) -> tuple[list[int], Ints]:
    """The events that waited most, and a weight for every event."""
    weights = 1 + np.ceil((_MOST_WEIGHT - 1) * np.sqrt(waited / waited.max())).astype(np.int64)
    suspects = np.argsort(-waited, kind="stable")[: min(_SUSPECTS, np.count_nonzero(waited))]
    return suspects.tolist(), weights


class Attempts(ABC):
    """It leaves the search's random numbers alone, and reads the clock only under a time limit."""

    def __init__(self, event_count: int, budget: Budget) -> None:
        self._budget = budget
        self.reasons: list[Reason] = []
        self.closest: Solution | None = None  # of the timetables that it was shown
        self._waited = np.zeros(event_count, np.int64)
        self._steps, self._due = 0, int(np.clip(4 * event_count, *_FIRST_ATTEMPT))
        self._attempts, self._seconds = 0, 0.0
        self._failing_since = 0.0

    @abstractmethod
    def _deep_reason(self, work: float, give_up: Callable[[], bool]) -> Reason | None: ...

    def _waiting(self, state: State) -> Flags:
        return state.current().times == UNPLACED

    def note_failure(self, state: State) -> None:
        """Raises `Stopped` once it has a proof."""
        if self.reasons or not state.best_rank.unplaced:
            return
        if self.closest is None or state.best_rank < self.closest.rank:
            self.closest = state.best()
        self._waited += self._waiting(state)
        self._steps += 1
        if self._steps < self._due and not self._is_late():
            return
        self._due = _GROWTH * self._steps
        if self._waited.any() and (found := self._attempt()):
            self.reasons = [found]
            self._budget.end(IMPOSSIBLE)
            raise Stopped
        self._waited //= 4  # the latest failures say most

    def look_once_more(self) -> None:
        """For a run whose iterations were used up before the first attempt was due."""
        budget = self._budget
        if budget.reason == "iterations" and not self._attempts and self._waited.any():
            budget.iterations = None  # they count combinations, and none is to come
            budget.resume("iterations")
            if found := self._attempt():
                self.reasons = [found]
            else:
                budget.end("iterations")

    def _is_late(self) -> bool:
        """Steps are slow on a large instance, and the first attempt should not wait for them."""
        budget = self._budget
        if budget.seconds is None or self._attempts:
            return False
        if self._steps == 1:
            self._failing_since = budget.elapsed()
        patience = min(_FIRST_ATTEMPT_SECONDS, budget.seconds / 4)
        return budget.elapsed() > self._failing_since + patience

    def _attempt(self) -> Reason | None:
        budget = self._budget
        self._attempts += 1
        work = max(_LEAST_WORK, _WORK_A_STEP * self._steps)
        if budget.seconds is None:
            return self._deep_reason(work, budget.is_spent)
        allowance = _TIME_SHARE * budget.seconds - self._seconds
        if allowance <= 0 or budget.is_spent():
            return None
        cpsat.load()  # or that would use up a short allowance
        began = budget.elapsed()

        def give_up() -> bool:
            return budget.is_spent() or budget.elapsed() > began + allowance

        found = self._deep_reason(work, give_up)
        self._seconds += budget.elapsed() - began
        return found
