"""Making a crossover's child feasible while keeping as much of it as possible.

The repair walks from the parent towards the child. It frees the events on which they differ, a
batch at a time, with the events in their way. So each model is small whatever the instance's
size, and has a solution to start from if the parent is complete.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from hybridss.engines.slots.cpsat import rules
from hybridss.engines.slots.cpsat.neighbourhood import Neighbourhood, Width
from hybridss.engines.slots.cpsat.rooms import Rooms
from hybridss.engines.slots.cpsat.solving import run_with_rooms
from hybridss.engines.slots.cpsat.variables import Variables
from hybridss.model import UNPLACED
from hybridss.model.indexed import Indexed, Ints

BATCH = 100
WIDTHS = (
    Width(events=150, padded=False, other_slots=3, work=0.02),
    Width(events=200, padded=True, other_slots=12, work=0.1),
    Width(events=400, padded=True, other_slots=24, work=0.3),
)
WHOLE_MODEL_CHOICES = 300  # an instance with no more than these is opened all at once


class Repairer:
    def __init__(self, problem: Indexed) -> None:
        self._problem = problem
        self._rooms = Rooms(problem)
        self._widths: tuple[Width, ...] = WIDTHS
        if problem.allowed.sum() <= WHOLE_MODEL_CHOICES:
            self._widths = (Width(problem.event_count, True, problem.slot_count, WIDTHS[-1].work),)

    def repair(
        self,
        child: Ints,
        parent: Ints,
        *,
        seed: int,
        stop: Callable[[], bool] = lambda: False,
    ) -> Ints | None:
        """Slots near `child` in which H1 to H6 can hold, or None if none were found.

        H1 to H5 must hold in `parent`. If it is complete the repair cannot fail, though it may
        give the parent back, unless it is cut short before it has achieved anything. Unless it
        is stopped, the same seed gives the same answer.
        """
        child, current = np.array(child, np.int64), np.array(parent, np.int64)
        if self._is_feasible(child):
            return child
        rng = np.random.default_rng(seed % 2**64)
        for batch in _batches(child, current, rng):
            nearer = self._approach(child, current, batch, rng, stop)
            if nearer is None:
                return current if UNPLACED not in current and (current != parent).any() else None
            current = nearer
        return current

    def _is_feasible(self, slots: Ints) -> bool:
        problem = self._problem
        if UNPLACED in slots or not problem.allowed[np.arange(len(slots)), slots].all():
            return False
        before, after = slots[problem.order.T]
        together = (np.flatnonzero(slots == slot) for slot in range(problem.slot_count))
        return not (
            (before >= after).any()
            or any(problem.conflicts[np.ix_(events, events)].any() for events in together)
            or any(self._rooms.shortages(slots, range(problem.slot_count)))
        )

    def _approach(
        self,
        child: Ints,
        current: Ints,
        batch: Ints,
        rng: np.random.Generator,
        stop: Callable[[], bool],
    ) -> Ints | None:
        """Places all of `batch`, widening the neighbourhood until that succeeds."""
        neighbourhood = Neighbourhood(self._problem, self._rooms, current, child, rng)
        for width in self._widths:
            if stop():
                return None
            variables = Variables(*neighbourhood.around(batch, width))
            rules.h1_no_clashes(variables, self._problem)
            rules.h3_one_event_a_room(variables, self._rooms)
            rules.h5_in_order(variables, self._problem)
            rules.h6_all_placed(variables)
            _minimise_departure(variables, child, current)
            variables.hint(current)
            seed = int(rng.integers(2**31))
            slots = run_with_rooms(variables, self._rooms, seed=seed, work=width.work, stop=stop)
            if slots is not None:
                return slots
        return None if UNPLACED in current[batch] or stop() else current


def _batches(child: Ints, parent: Ints, rng: np.random.Generator) -> list[Ints]:
    """The events to settle: first those that the parent left out, then the crossed-over ones."""
    missing = np.flatnonzero(parent == UNPLACED)
    crossed = np.flatnonzero((child != parent) & (child != UNPLACED) & (parent != UNPLACED))
    events = np.concatenate([rng.permutation(missing), rng.permutation(crossed)])
    return np.array_split(events, -(-len(events) // BATCH)) if len(events) else []


def _minimise_departure(variables: Variables, child: Ints, current: Ints) -> None:
    """Fewest events out of the child's slots; then most crossed-over ones kept; then least change.

    Without the second aim the parent itself is often one of the nearest timetables.
    """
    kept = 2 * len(variables.of_event) + 1
    rewards = []
    for event, options in variables.of_event.items():
        wanted, present = int(child[event]), int(current[event])
        if wanted in options:
            rewards.append((kept + 2 * (wanted != present)) * options[wanted])
        if wanted != present and present in options:
            rewards.append(options[present])
    variables.model.maximize(sum(rewards))
