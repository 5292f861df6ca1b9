"""Consensus: what relatives agree on stays, and CP-SAT places the rest without any penalty."""

from __future__ import annotations

from dataclasses import dataclass
from typing import cast

import numpy as np

from hybridss.engines.interface import Pair, Solution
from hybridss.engines.slots.cpsat.perfect import Perfecter
from hybridss.engines.slots.state import SlotState
from hybridss.hybrid import constants
from hybridss.hybrid.reference_set import are_related
from hybridss.model.indexed import Flags, Indexed
from hybridss.workers.pool import Worker


@dataclass
class _Family:
    head: Solution
    disputed: Flags  # the events that some member has in another slot than the head
    tried: int = 0  # how many those were at the last attempt


class Consensus:
    """Each pair adds to what is known of its family. The child is perfect, or the first parent."""

    def __init__(self, problem: Indexed) -> None:
        self._perfecter = Perfecter(problem)
        self._promising = constants.PROMISING * problem.misplacement_cost
        self._modelling = constants.MODELLING_SECONDS * problem.sizes.sum()
        self._families: dict[Worker, _Family] = {}  # apart, so that no thread's timing matters

    def is_promising(self, best: Solution) -> bool:
        return not best.rank.unplaced and best.rank.cost <= self._promising

    def __call__(self, worker: Worker, pair: Pair) -> Solution:
        main, left = pair[0], worker.budget.seconds_left()
        if not self.is_promising(main) or (left is not None and left < self._modelling):
            return main
        family = self._join(worker, pair)
        free = np.flatnonzero(family.disputed)
        if len(free) <= constants.CONSENSUS_GROWTH * family.tried:
            return main
        family.tried = len(free)
        with worker.effort("crossover") as effort:
            outcome = self._perfecter.complete(
                main.times,
                free,
                seed=int(worker.random.integers(2**31)),
                work=constants.CONSENSUS_WORK,
                stop=worker.budget.is_spent,
            )
        if not outcome.proved:  # too little is agreed on, and more relatives would not mend that
            del self._families[worker]
        if outcome.slots is None:
            return main
        state = cast(SlotState, worker.state)
        state.load(outcome.slots)
        effort.successes += 1
        effort.gain += main.rank.cost - state.rank.cost
        worker.check_in()
        return state.current()

    def _join(self, worker: Worker, pair: Pair) -> _Family:
        main, other = pair
        family = self._families.get(worker)
        if family is None or not are_related(family.head, main):
            family = self._families[worker] = _Family(main, np.zeros(len(main.times), bool))
        family.disputed |= (family.head.times != main.times) | (other.times != main.times)
        family.head = main
        return family
