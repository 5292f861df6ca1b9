"""Placing some events, among others that stay, so that no student pays anything.

With S1 to S3 as hard rules there is nothing to minimise, and most places are ruled out at once.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

import numpy as np

from hybridss.engines.slots.cpsat import rules
from hybridss.engines.slots.cpsat.rooms import Rooms, overfilled
from hybridss.engines.slots.cpsat.solving import Outcome, run_with_rooms
from hybridss.engines.slots.cpsat.variables import Variables
from hybridss.model import UNPLACED
from hybridss.model.indexed import Flags, Indexed, Ints

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import IntVar

Events = tuple[int, ...]


class Perfecter:
    def __init__(self, problem: Indexed) -> None:
        self._problem, self._rooms = problem, Rooms(problem)
        self._weights = weights = problem.instance.weights
        self._day, _, _, _, is_last, continues = np.array(problem.instance.week.slots, np.int64).T
        self._dear = np.outer(problem.sizes * weights.s1, is_last) > 0
        # The first slot of each three in a row
        self._threes = np.flatnonzero(continues[1:-1] * continues[2:] * weights.s2)

    def complete(
        self, slots: Ints, free: Ints, *, seed: int, work: float, stop: Callable[[], bool]
    ) -> Outcome:
        """Only the `free` events may leave their `slots`, which must be feasible."""
        problem, fixed = self._problem, slots.copy()
        fixed[free] = UNPLACED
        staying = np.flatnonzero(fixed != UNPLACED)
        busy = self._busy(fixed)
        in_three = busy[:, self._threes[:, None] + np.arange(3)].sum(2)
        choices = self._choices(fixed, free, in_three)
        flawed = np.any(in_three == 3) or self._dear[staying, fixed[staying]].any()
        if flawed or not choices.any(1).all():
            return Outcome(None, True, 0)

        variables = Variables(fixed, free, choices)
        events_of: list[Events] = [() for _ in busy]
        for event in free.tolist():
            for student in problem.students[event].tolist():
                events_of[student] += (event,)
        rules.h1_no_clashes(variables, problem)
        rules.h3_one_event_a_room(variables, self._rooms)
        rules.h5_in_order(variables, problem)
        rules.h6_all_placed(variables)
        self._no_three_in_a_row(variables, events_of, in_three)
        if self._weights.s3:
            self._no_single_class(variables, events_of, busy)
        return run_with_rooms(variables, self._rooms, seed=seed, work=work, stop=stop, linear=False)

    def _busy(self, fixed: Ints) -> Flags:
        """Student x slot."""
        problem = self._problem
        busy = np.zeros((len(problem.instance.students), problem.slot_count), bool)
        taken = fixed[problem.students.owners]
        busy[problem.students.items[taken != UNPLACED], taken[taken != UNPLACED]] = True
        return busy

    def _choices(self, fixed: Ints, free: Ints, in_three: Ints) -> Flags:
        problem = self._problem
        choices = problem.allowed[free] & ~self._dear[free]
        rows, rivals = np.nonzero(problem.conflicts[free] & (fixed != UNPLACED))
        choices[rows, fixed[rivals]] = False
        for row, event in enumerate(free.tolist()):
            full = self._threes[(in_three[problem.students[event]] == 2).any(0)]
            choices[row, full[:, None] + np.arange(3)] = False
        for slot in range(problem.slot_count):
            held = self._rooms.usable(np.flatnonzero(fixed == slot).tolist(), slot)
            rows = np.flatnonzero(choices[:, slot])
            demands = self._rooms.usable(free[rows].tolist(), slot)
            fits = {demand: overfilled([*held, demand]) is None for demand in set(demands)}
            choices[rows, slot] = [fits[demand] for demand in demands]
        return choices

    def _no_three_in_a_row(
        self, variables: Variables, events_of: list[Events], in_three: Ints
    ) -> None:
        for first, counts in zip(self._threes.tolist(), in_three.T.tolist(), strict=True):
            chosen = _choices_in(variables, range(first, first + 3))
            for events, held in _distinct(events_of, counts, chosen):
                if held + len(events) > 2:
                    classes = [one for event in events for one in chosen[event]]
                    if held:
                        variables.model.add_at_most_one(classes)
                    else:
                        variables.model.add(sum(classes) <= 2)

    def _no_single_class(self, variables: Variables, events_of: list[Events], busy: Flags) -> None:
        model = variables.model
        for day in np.unique(self._day):
            slots = np.flatnonzero(self._day == day)
            chosen = _choices_in(variables, slots.tolist())
            meets = {event: model.new_bool_var("") for event in chosen}
            for event, options in chosen.items():
                model.add_exactly_one([~meets[event], *options])
            for events, held in _distinct(events_of, busy[:, slots].sum(1).tolist(), chosen):
                if held == 1:
                    model.add_bool_or([meets[event] for event in events])
                elif not held:
                    for lone in events:
                        others = [meets[event] for event in events if event != lone]
                        model.add_bool_or([~meets[lone], *others])


def _choices_in(variables: Variables, slots: Iterable[int]) -> dict[int, list[IntVar]]:
    chosen: dict[int, list[IntVar]] = {}
    for slot in slots:
        for event, variable in variables.in_slot.get(slot, {}).items():
            chosen.setdefault(event, []).append(variable)
    return chosen


def _distinct(
    events_of: list[Events], counts: list[int], possible: dict[int, list[IntVar]]
) -> Iterable[tuple[Events, int]]:
    """Possible events and fixed count, of students with under two fixed. Equal ones come once."""
    return dict.fromkeys(
        (tuple([event for event in events if event in possible]), count)
        for events, count in zip(events_of, counts, strict=True)
        if count < 2
    )
