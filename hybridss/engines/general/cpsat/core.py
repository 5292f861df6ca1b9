"""Proving that some choices cannot all be made, within an allowance of work."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

import numpy as np

from hybridss.engines import cpsat
from hybridss.model.indexed import Ints

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import IntVar

_TERM_WORK = cpsat.BUILDING_WORK / 20  # what one term of a constraint costs to model


class Puzzle:
    """Numbered Booleans, and limits on them. Building it counts as work too."""

    def __init__(self, work: float, stop: Callable[[], bool]) -> None:
        from ortools.sat.python.cp_model import CpModel

        self._model = CpModel()
        self._flags: list[IntVar] = []
        self._allowance, self._stop, self.work = work, stop, 0.0

    @property
    def is_spent(self) -> bool:
        return self.work >= self._allowance or self._stop()

    def flags(self, count: int) -> Ints:
        self._flags += [self._model.new_bool_var("") for _ in range(count)]
        self.work += count * cpsat.BUILDING_WORK
        return np.arange(len(self._flags) - count, len(self._flags))

    def one_of(self, count: int) -> Ints:
        flags = self.flags(count)
        self._model.add_exactly_one(self._terms(flags))
        return flags

    def at_most(
        self, flags: Ints, most: int, *, weights: Ints | None = None, given: Sequence[int] = ()
    ) -> None:
        """It binds only where all that is `given` is true."""
        terms = self._terms(flags)
        if most == 1 and weights is None and not given:
            self._model.add_at_most_one(terms)
            return
        total = cpsat.weighted_sum(terms, [1] * len(terms) if weights is None else weights.tolist())
        self._model.add(total <= most).only_enforce_if([self._flags[flag] for flag in given])

    def some_of(self, flags: Ints, *, given: Sequence[int]) -> None:
        self._model.add_bool_or([*self._terms(flags), *(~self._flags[flag] for flag in given)])

    def is_refuted(self) -> bool:
        """True only with a proof."""
        if self.is_spent:
            return False
        work = self._allowance - self.work
        answer = cpsat.run(self._model, seed=0, work=work, stop=self._stop, thorough=True)
        self.work += answer.work + cpsat.BUILDING_WORK
        return answer.proved and answer.values is None

    def _terms(self, flags: Ints) -> list[IntVar]:
        self.work += cpsat.BUILDING_WORK + len(flags) * _TERM_WORK
        return [self._flags[flag] for flag in flags.tolist()]
