"""Annealing: a worker takes one timetable down the cooling schedule in a given time."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from statistics import fmean
from typing import NamedTuple, Protocol, Self

from hybridss.engines.interface import Pair, Solution
from hybridss.hybrid import constants
from hybridss.workers.pool import Worker


class Task(NamedTuple):
    worker: Worker
    member: Solution
    seconds: float
    begin: float = 0  # the position
    complete: bool = False  # no event is sent to wait, as it would be hard to place again


Kind = Callable[[Task], "Cooling"]
Combination = Callable[[Worker, Pair], Solution]


class Annealing(Protocol):
    """What the default method does differently on each engine."""

    nearly_perfect: float  # below this penalty, restarts beat a long cooling
    population_share: float
    reserve_share: float
    kinds: list[Kind]  # the population tries each, and the long cooling is of the best
    second_chance: tuple[Kind, float] | None  # for the first kind, with its share of the budget
    combine: Combination | None  # of two close relatives

    def ample_seconds(self, kind: Kind) -> float:
        """Beyond this length, several coolings with selection do better than one."""

    def promises(self, best: Solution) -> bool:
        """Whether it may be so near to perfect that children come before a long cooling."""

    def short_cooling(self, best: Solution, turn: int) -> tuple[Kind, float]:
        """How to improve a child of the best, and in what share of the budget."""


def usually_ample(events: int) -> float:
    return max(constants.AMPLE_COOLING, constants.AMPLE_FOR_AN_EVENT * events)


class Cooling(ABC):
    """Keeps the pace. Each engine has its own steps."""

    falls_suddenly = False  # whether a sudden fall in cost means that the rest can be hurried
    telling_from = 0.0  # the position from which its cost says something of how it will end
    one_replaced_in = constants.ONE_REPLACED_IN  # of those that go in step, after each stage

    def __init__(self, task: Task) -> None:
        worker, member, seconds, begin, *_ = task
        self._worker, self._first_rank = worker, member.rank
        self.position, self.speed = begin, (1 - begin) / seconds
        self.failed = False  # it could not place every event again
        self._half_way = (1 + begin) / 2
        self._last_step = 0.0
        self._clock = worker.budget.elapsed()
        worker.state.restore(member)

    @abstractmethod
    def follow(self, leader: Self) -> None:
        """Goes on from where another cooling is."""

    @abstractmethod
    def _step(self) -> float:
        """Anneals for some milliseconds. Returns the cost, with a price on what waits."""

    def idle_seconds(self) -> float:
        return self._worker.budget.elapsed() - self._clock

    def resume(self, lost: float) -> None:
        """Counts only so many seconds of those since its last step."""
        self._clock = self._worker.budget.elapsed() - lost

    def advance(self, until: float) -> float:
        """Returns the mean cost over the second half of the way."""
        energies: list[float] = []
        while not energies or self.position < until:
            energies.append(self._step())
            self._worker.check_in()
            if self.position >= self._half_way:
                self._half_way, state = math.inf, self._worker.state
                if state.best_rank >= self._first_rank:  # or a child might be its parent
                    state.restore(state.current())
        return fmean(energies[len(energies) // 2 :])

    def finish(self) -> Solution:
        """Goes to the end. Returns its best, or that since half way if the start was as good."""
        self.advance(1)
        return self._worker.state.best()

    def _move_on(self, seconds: float) -> None:
        """By the time that a step took, or without a clock by the `seconds` that it stands for."""
        budget = self._worker.budget
        if budget.seconds is not None:
            before, self._clock = self._clock, budget.elapsed()
            seconds = self._clock - before
        self._last_step = seconds * self.speed
        self.position += self._last_step
