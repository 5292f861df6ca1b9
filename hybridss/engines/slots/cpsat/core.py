"""Proving that a few events cannot all be placed, even with the rest of the instance left out."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from hybridss.engines import cpsat
from hybridss.engines.slots.cpsat import rules
from hybridss.engines.slots.cpsat.rooms import Rooms
from hybridss.engines.slots.cpsat.variables import Variables
from hybridss.model import UNPLACED
from hybridss.model.indexed import Indexed

_SHARE = 0.3  # of the work, at the most, goes on one set of events


class CoreSearch:
    """All its questions share one allowance of deterministic time."""

    def __init__(self, problem: Indexed, work: float, stop: Callable[[], bool]) -> None:
        self._problem, self._rooms, self._stop = problem, Rooms(problem), stop
        self._work, self._work_each = work, _SHARE * work
        self._asked: set[frozenset[int]] = set()

    def cannot_fit(self, events: list[int]) -> bool:
        """True only with a proof."""
        if frozenset(events) in self._asked or self._is_spent():
            return False
        problem, free = self._problem, np.array(events)
        choices = problem.allowed[free]
        self._work -= cpsat.BUILDING_WORK * choices.sum()
        variables = Variables(np.full(problem.event_count, UNPLACED), free, choices)
        rules.h1_no_clashes(variables, problem)
        rules.h3_one_event_a_room(variables, self._rooms)
        rules.h5_in_order(variables, problem)
        rules.h6_all_placed(variables)
        while not self._is_spent():
            work = min(self._work, self._work_each)
            answer = cpsat.run(variables.model, seed=0, work=work, stop=self._stop, thorough=True)
            self._work -= answer.work + cpsat.BUILDING_WORK
            if answer.values is None:
                if answer.proved:
                    return True
                break
            slots = variables.slots(answer.values)
            shortages = list(self._rooms.shortages(slots, variables.in_slot))
            if not shortages:
                break
            for slot, scarce in shortages:
                rules.limit_rooms(variables, self._rooms, slot, [scarce])
        self._asked.add(frozenset(events))
        return False

    def shrink(self, core: list[int]) -> list[int]:
        """Drops events, the last first and many at once, as long as the rest still cannot fit."""
        chunk = len(core)
        while chunk > 1:
            chunk = (chunk + 1) // 2
            for end in range(len(core), 0, -chunk):
                rest = core[: max(end - chunk, 0)] + core[end:]
                if rest and self.cannot_fit(rest):
                    core = rest
        return core

    def _is_spent(self) -> bool:
        return self._work <= 0 or self._stop()
