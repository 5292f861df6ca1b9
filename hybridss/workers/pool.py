"""The threads that do the work, and the best timetable that any of them has seen.

A batch's i-th job always goes to the i-th worker, which has its own random numbers, and results
come back in order. So what the threads find does not depend on how they are scheduled.
"""

from __future__ import annotations

import math
import threading
import time
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager
from typing import TypeVar

import numpy as np

from hybridss.engines.interface import Engine, Solution
from hybridss.workers.budget import Budget, Stopped
from hybridss.workers.effort import COMPONENTS, Account, Effort

Job = TypeVar("Job")
Outcome = TypeVar("Outcome")


class Worker:
    def __init__(self, pool: Pool, seed: np.random.SeedSequence) -> None:
        self.pool, self.budget = pool, pool.budget
        self.random = np.random.default_rng(seed)
        self.state = pool.engine.new_state(int(self.random.integers(2**62)))
        self.accounts: defaultdict[str, Account] = defaultdict(Account)
        self._shared: tuple[int, int, int] | None = None

    def twin(self) -> Worker:
        """One with its own timetable and random numbers, to take turns on this one's thread."""
        twin = Worker(self.pool, np.random.SeedSequence(int(self.random.integers(2**62))))
        twin.accounts = self.accounts
        return twin

    def check_in(self) -> None:
        """Shares the state's best timetable, and raises `Stopped` if the run is over."""
        rank = self.state.best_rank
        if self._shared is None or rank < self._shared:
            self._shared = rank
            self.pool.record(self.state.best())
        if not any(rank) or self.budget.is_spent():
            raise Stopped

    @contextmanager
    def effort(self, component: str) -> Iterator[Account]:
        account, began = self.accounts[component], time.perf_counter()
        account.calls += 1
        try:
            yield account
        finally:
            account.seconds += time.perf_counter() - began


class Pool:
    def __init__(self, engine: Engine, budget: Budget, size: int, seed: int) -> None:
        self.engine, self.budget, self.size = engine, budget, size
        self.event_count = len(engine.instance.events)
        self.workers = [Worker(self, each) for each in np.random.SeedSequence(seed).spawn(size)]
        self.best = self.workers[0].state.current()
        self.history: list[tuple[float, int]] = []
        self.phase = "constructing"
        self.reference: Sequence[Solution] = ()
        self._lock = threading.Lock()
        self._threads = ThreadPoolExecutor(max(1, size - 1), "hybridss-worker")

    def close(self) -> None:
        self._threads.shutdown()

    def map(self, task: Callable[[Worker, Job], Outcome], jobs: Sequence[Job]) -> list[Outcome]:
        """Runs a batch of at most `size` jobs, the first of them on this thread."""
        helpers = zip(self.workers[1 : len(jobs)], jobs[1:], strict=True)
        others = [self._threads.submit(task, worker, job) for worker, job in helpers]
        try:
            first = task(self.workers[0], jobs[0])
        except Stopped:
            wait(others)
            raise
        wait(others)
        return [first, *(other.result() for other in others)]

    def improve(
        self,
        improvement: Callable[[Pool, Sequence[Solution]], list[Solution]],
        members: Sequence[Solution],
    ) -> list[Solution]:
        """Improves a batch, and keeps account of it."""
        improved = list(members)
        with ExitStack() as clocks:
            busy = self.workers[: len(members)]
            efforts = [clocks.enter_context(worker.effort("improvement")) for worker in busy]
            try:
                improved = improvement(self, members) if members else []
            except Stopped:
                improved = list(map(min, members, (worker.state.best() for worker in busy)))
                raise
            finally:
                for effort, old, new in zip(efforts, members, improved, strict=True):
                    effort.successes += new.rank < old.rank
                    effort.gain += old.rank.cost - new.rank.cost
        return improved

    def combinations_left(self) -> float:
        limit = self.budget.iterations
        return math.inf if limit is None else limit - self.budget.combinations

    def batch_size(self) -> int:
        """How many combinations the next batch may have."""
        return int(min(self.size, self.combinations_left()))

    def count_combinations(self, count: int, entries: int) -> None:
        """Adds to the combinations. `entries` is how many children have entered in all."""
        self.workers[0].accounts["crossover"].entered = entries
        self.budget.combinations += count
        if self.budget.is_spent():
            raise Stopped

    def report(self, phase: str, reference: Sequence[Solution]) -> None:
        self.phase, self.reference = phase, reference

    def record(self, member: Solution) -> None:
        with self._lock:
            if member.rank < self.best.rank and not member.rank.unplaced:
                self.history.append((self.budget.elapsed(), self.engine.penalty(member)))
            self.best = min(self.best, member)
        # Without a clock, stopping other workers would leave the winner to chance.
        if (self.budget.seconds is not None or self.size == 1) and self.engine.is_optimal(member):
            self.budget.end("optimal")

    def adopt(self, member: Solution) -> None:
        """Takes as the best a feasible timetable that has no higher penalty."""
        if (penalty := self.engine.penalty(member)) < self.engine.penalty(self.best):
            self.history.append((self.budget.elapsed(), penalty))
        self.best = member

    def effort(self) -> dict[str, Effort]:
        totals = {}
        for name in COMPONENTS:
            accounts = [vars(worker.accounts[name]) for worker in self.workers]
            totals[name] = Effort(
                **{key: sum(each[key] for each in accounts) for key in accounts[0]}
            )
        return totals
