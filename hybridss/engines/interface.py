"""All that Scatter Search, the workers and the progress display know of an engine.

In every timetable that an engine holds, the placed events keep all the hard rules. An event that
has no place *waits*.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from hybridss.model import Instance, Timetable
from hybridss.model.indexed import Ints


class Rank(NamedTuple):
    """Lower is better."""

    distance: int  # to feasibility: the students in waiting events
    unplaced: int
    cost: int  # the penalty, plus the price of any moves away from an old timetable


@dataclass(frozen=True, eq=False)
class Solution:
    """A timetable as the search holds it."""

    times: Ints  # for each event, the engine's number for its time, or -1 if it waits
    rank: Rank
    details: tuple[Ints, ...] = ()  # whatever else the engine needs to restore it

    @cached_property
    def key(self) -> bytes:
        return b"".join(each.tobytes() for each in (self.times, *self.details))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Solution) and self.key == other.key

    def __hash__(self) -> int:
        return hash(self.key)

    def __lt__(self, other: Solution) -> bool:
        # Times break ties, so that no order depends on which thread finished first.
        return (self.rank, self.key) < (other.rank, other.key)

    def distance_to(self, other: Solution) -> int:
        return int(np.count_nonzero(self.times != other.times))


Pair = tuple[Solution, Solution]


class State(Protocol):
    """One timetable that is being searched, and the best since it was loaded. One thread's own."""

    @property
    def rank(self) -> Rank: ...

    @property
    def best_rank(self) -> Rank: ...

    def current(self) -> Solution: ...

    def best(self) -> Solution: ...

    def restore(self, solution: Solution) -> None: ...

    def load(self, times: Ints) -> None:
        """Gives each event its time. One that would break a hard rule there waits."""

    def construct(self, order: Ints, start: Solution | None) -> None:
        """Gives the events that `start` lacks, in order, a place that breaks no rule, if any."""

    def place_waiting(self, step: int) -> None:
        """Some milliseconds of search that ignores the penalty. Steps are numbered from 1."""

    def climb(self) -> None:
        """A round of random moves, of which it takes those that are no worse."""

    def shake(self, events: int) -> None:
        """Moves that many events at random, whatever it costs. None is left waiting by it."""

    def begin_perturbing(self) -> None:
        """Sets the prices of waiting for `perturb` and `descend`."""

    def temperature(self, position: float) -> float:
        """From one at which a timetable flows, at position 0, to one that freezes it, at 1."""

    def perturb(self, events: int, position: float) -> None:
        """Moves that many events, each at a cost of about the position's temperature."""

    def descend(self, position: float) -> None:
        """A quick local search, which takes no move that is worse.

        Waiting grows dearer with the position, from 0 to 1, and for an event that keeps waiting.
        """

    def priced_cost(self, solution: Solution) -> float:
        """The cost, with the present price of each event that waits."""

    def repair(self, times: Ints, parent: Solution, seed: int, stop: Callable[[], bool]) -> bool:
        """Loads a feasible timetable near `times`, if CP-SAT finds one.

        It first keeps the times that are not the parent's, and then as many others as it can.
        """


class Engine(Protocol):
    """An instance, prepared for search. Threads share it."""

    @property
    def instance(self) -> Instance: ...

    @property
    def degrees(self) -> Ints:
        """How many others each event conflicts with."""

    def conflicting_pairs(self) -> Ints:
        """Rows of two events, each pair once."""

    def line_up(self, main: Solution, other: Solution) -> Ints:
        """The other's times, under the symmetry of the rules that makes them most like the main."""

    def compile(self, announce: Callable[[], object]) -> bool:
        """Loads the kernels. If it has to compile them, it calls `announce` and returns true."""

    def new_state(self, seed: int) -> State:
        """One in which every event waits."""

    def penalty(self, solution: Solution) -> int: ...

    def soft_counts(self, solution: Solution) -> Mapping[str, int]: ...

    def is_optimal(self, solution: Solution) -> bool:
        """Whether it is plain that nothing can rank lower."""

    def timetable(self, solution: Solution, *, draft: bool = False) -> Timetable:
        """A `draft` is quicker to make, and may have less well chosen rooms."""
