"""Annealing: a worker takes one timetable down the cooling schedule in a given time."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import partial
from statistics import fmean
from typing import Protocol, Self

import numpy as np

from hybridss.engines.interface import Pair, Solution
from hybridss.hybrid import constants
from hybridss.workers.pool import Pool, Worker


class Annealing(Protocol):
    """What the default method does differently on each engine."""

    nearly_perfect: float  # below this penalty, restarts beat a long cooling
    falls_suddenly: bool  # whether a sudden fall in cost means that the rest can be hurried
    population_share: float
    reserve_share: float

    def cooling(
        self, worker: Worker, member: Solution, seconds: float, begin: float, complete: bool
    ) -> Cooling: ...

    def combine(self, worker: Worker, pair: Pair, exact: bool) -> Solution | None:
        """A child of two close relatives. It may use CP-SAT only if `exact`."""


class Cooling(ABC):
    """Keeps the pace. Each engine has its own steps."""

    def __init__(self, worker: Worker, member: Solution, seconds: float, begin: float) -> None:
        self._worker = worker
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

    def advance(self, until: float) -> float:
        """Returns the mean cost over the second half of the way."""
        energies: list[float] = []
        while not energies or self.position < until:
            energies.append(self._step())
            self._worker.check_in()
        return fmean(energies[len(energies) // 2 :])

    def finish(self) -> Solution:
        """Goes to the end. Returns the best since half way, so that a child is not its parent."""
        state = self._worker.state
        if self.position < self._half_way:
            self.advance(self._half_way)
            state.restore(state.current())
        self.advance(1)
        return state.best()

    def _move_on(self, seconds: float) -> None:
        """By the time that a step took, or without a clock by the `seconds` that it stands for."""
        budget = self._worker.budget
        if budget.seconds is not None:
            before, self._clock = self._clock, budget.elapsed()
            seconds = self._clock - before
        self._last_step = seconds * self.speed
        self.position += self._last_step


def cool_together(pool: Pool, coolings: Sequence[Cooling], hurry: float) -> None:
    """Cools in step. After each stage the worse half goes on from where the better half is.

    A sudden fall in cost means that a timetable has found the instance's hidden structure. It has
    little more to gain from the warmth, so it goes on as if the schedule took `hurry` seconds.
    """
    lowest: list[float] = []
    shares = np.linspace(0, 1, constants.STAGES + 1)[1:] ** constants.STAGE_SPACING
    for until in constants.RESCUE * shares:
        energies = pool.map(partial(_advance, until), coolings)
        ranked = [coolings[place] for place in np.argsort(energies, kind="stable")]
        for leader, follower in zip(ranked[: len(ranked) // 2], ranked[::-1], strict=False):
            follower.follow(leader)
        lowest.append(min(energies))
        recent = max(lowest[-constants.FALL_STAGES :])
        if until < constants.LAST_FALL and lowest[-1] < constants.SUDDEN_FALL * recent:
            for cooling in coolings:
                cooling.speed = max(cooling.speed, 1 / hurry)


def _advance(until: float, _: Worker, cooling: Cooling) -> float:
    return cooling.advance(until)
