"""A run from end to end: quick checks, the repair of an old timetable, the method, the salvage."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NamedTuple

from hybridss.diagnosis.findings import IMPOSSIBLE, Reason, Unplaced
from hybridss.engines.interface import Engine, Solution
from hybridss.hybrid.annealing import Annealing
from hybridss.hybrid.method import VARIANTS, Hybrid
from hybridss.hybrid.usual_time import usual_seconds
from hybridss.model import Instance, Timetable
from hybridss.scatter.diversification import place_everything
from hybridss.scatter.loop import scatter_search
from hybridss.scatter.methods import PAPER_METHODS
from hybridss.scatter.parameters import Parameters
from hybridss.solving.result import REPAIR
from hybridss.workers.budget import Budget, Stopped
from hybridss.workers.pool import Pool

_REPAIR_SHARE = 0.25  # of the time limit, when a method is to follow


class Task(NamedTuple):
    method: str
    parameters: Parameters
    budget: Budget
    workers: int
    seed: int
    start: Timetable | None
    move_cost: int


class Stages(ABC):
    """Each engine fills in how it diagnoses and revises."""

    def __init__(self, task: Task, engine: Engine, annealing: Annealing) -> None:
        self.task, self._annealing = task, annealing
        self.pool = Pool(engine, task.budget, task.workers, task.seed)
        self._only_repair = task.method == REPAIR
        self._revises = self._only_repair or task.move_cost > 0
        self._breaks_ties = not self._revises and self._reserve_for_usual_rules(engine.instance)

    @property
    @abstractmethod
    def reasons(self) -> list[Reason]:
        """Why it is impossible, if that has been proved."""

    @abstractmethod
    def explain_unplaced(
        self, solution: Solution, timetable: Timetable
    ) -> tuple[Unplaced, ...]: ...

    @abstractmethod
    def _prepare(self) -> None:
        """Makes the quick checks."""

    @abstractmethod
    def _old_solution(self) -> Solution: ...

    @abstractmethod
    def _revise(self, give_up: Callable[[], bool]) -> str:
        """Makes the old timetable feasible with few moves, and says why it ended."""

    @abstractmethod
    def _salvage(self) -> None:
        """After a search that left events out: places what can be, if all is proved impossible."""

    @abstractmethod
    def _load(self, engine: Engine, solution: Solution) -> None:
        """Gives the first worker a timetable from another engine."""

    def compile(self, announce: Callable[[], object]) -> bool:
        compiled = self.pool.engine.compile(announce)
        if self._breaks_ties:
            from hybridss.hybrid.usual_rules import compile_engine

            compiled |= compile_engine(announce)
        return compiled

    def run(self) -> None:
        """Leaves its outcome in `pool.best`, and may end by raising `Stopped`."""
        if self._revises:
            self.pool.report("repairing", ())
        self._prepare()
        self._try(self._search)
        if (
            self._breaks_ties
            and self.pool.best.rank.unplaced
            and self.task.budget.reason == "time-limit"
        ):
            # The usual rules have nothing to work on, so their time goes to the search.
            self.task.budget.release()
            self._try(lambda: place_everything(self.pool.workers[0], 2**62))
        if self.reasons or self.pool.best.rank.unplaced:
            self._salvage()
        elif self._breaks_ties:
            self._apply_usual_rules()

    def ending(self) -> str:
        if self.reasons:
            return IMPOSSIBLE
        if not self._only_repair and self.pool.engine.is_optimal(self.pool.best):
            return "optimal"
        return self.task.budget.reason or "interrupted"

    def _try(self, search: Callable[[], object]) -> None:
        try:
            if not self.reasons:
                search()
        except Stopped:
            self.task.budget.resume(IMPOSSIBLE)

    def _search(self) -> None:
        task, budget, limit = self.task, self.task.budget, self.task.budget.seconds
        if self._only_repair:
            budget.end(self._revise(lambda: False))
            return
        start: Solution | None = None
        if self._revises:
            self._revise(lambda: limit is not None and budget.elapsed() > _REPAIR_SHARE * limit)
            start = self.pool.best
        elif task.start is not None:
            start = self._old_solution()
        if task.method in VARIANTS:
            method = Hybrid(self._annealing, self.pool, start, VARIANTS[task.method]).method()
        else:
            method = PAPER_METHODS[task.method](self.pool.engine, task.parameters, start)
        scatter_search(method, self.pool)

    def _reserve_for_usual_rules(self, instance: Instance) -> bool:
        if not instance.usual_rules or instance.rules_only:
            return False
        if seconds := usual_seconds(instance, self.task.budget.seconds or math.inf):
            self.task.budget.hold_back(seconds)
        return seconds > 0

    def _apply_usual_rules(self) -> None:
        from hybridss.hybrid.usual_rules import apply_usual_rules

        pool, budget = self.pool, self.task.budget
        if (reason := budget.reason) == "interrupted":
            return
        budget.release()
        budget.iterations = None
        for ending in ("optimal", "iterations"):
            budget.resume(ending)
        pool.report("applying the usual rules", ())
        apply_usual_rules(pool, self._load, self.task.seed)
        budget.end(reason or "optimal")

    def _publish(self, solution: Solution) -> None:
        """Takes a revision's new best, which another engine's prices have ranked."""
        pool = self.pool
        pool.workers[0].state.restore(solution)
        member = pool.workers[0].state.current()
        if not self._only_repair:
            pool.record(member)
            return
        pool.best = member  # fewer moves are better here, whatever the penalty
        if not member.rank.unplaced:
            pool.history.append((pool.budget.elapsed(), pool.engine.penalty(member)))
