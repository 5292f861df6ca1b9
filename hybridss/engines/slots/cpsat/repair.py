"""Making a crossover's child feasible, so that it stays a child of both parents.

The *crossed* events are those that the child has elsewhere than its main parent. The repair walks
from that parent towards the child. It frees the crossed events, a batch at a time, with the events
that they displace, and keeps as many crossed events as it can. So each model is small whatever
the instance's size, and has a solution to start from if the parent is complete.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from hybridss.engines import cpsat
from hybridss.engines.slots.cpsat import rules
from hybridss.engines.slots.cpsat.neighbourhood import Neighbourhood, Width
from hybridss.engines.slots.cpsat.rooms import Rooms
from hybridss.engines.slots.cpsat.solving import run_with_rooms
from hybridss.engines.slots.cpsat.variables import Variables
from hybridss.model import UNPLACED
from hybridss.model.indexed import Flags, Indexed, Ints

BATCH = 25
_ENOUGH = 2 / 3  # of the crossed events; if fewer are kept, the others get a second try
WIDTHS = (
    Width(events=150, padded=False, other_slots=10, work=0.015),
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
        crossed = (child != current) & (child != UNPLACED) & (current != UNPLACED)
        for batch in _batches(child, crossed, current, rng):
            nearer = self._approach(child, crossed, current, batch, rng, stop)
            if nearer is None:
                return current if UNPLACED not in current and (current != parent).any() else None
            current[:] = nearer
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
        crossed: Flags,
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
            _minimise_departure(variables, child, crossed, current)
            variables.hint(current)
            seed = int(rng.integers(2**31))
            slots = run_with_rooms(
                variables, self._rooms, seed=seed, work=width.work, stop=stop, linear=width.padded
            ).slots
            if slots is not None:
                return slots
        return None if UNPLACED in current[batch] or stop() else current


def _batches(
    child: Ints, crossed: Flags, current: Ints, rng: np.random.Generator
) -> Iterator[Ints]:
    """The events to settle: first those that the parent left out, then the crossed ones.

    The caller keeps `current` up to date.
    """
    kinds = (np.flatnonzero(current == UNPLACED), np.flatnonzero(crossed))
    yield from _split(np.concatenate([rng.permutation(kind) for kind in kinds]))
    lost = np.flatnonzero(crossed & (current != child))
    if len(lost) > (1 - _ENOUGH) * crossed.sum():
        yield from _split(rng.permutation(lost))


def _split(events: Ints) -> list[Ints]:
    return np.array_split(events, -(-len(events) // BATCH)) if len(events) else []


def _minimise_departure(variables: Variables, child: Ints, crossed: Flags, current: Ints) -> None:
    """Most crossed events kept; then fewest others out of the child's slots; then least change.

    The nearest timetable by a plain count is mostly the parent itself, since a crossed event
    displaces one other or more.
    """
    step = len(variables.of_event) + 1
    chosen, rewards = [], []
    for event, options in variables.of_event.items():
        wanted, present = int(child[event]), int(current[event])
        if wanted in options:
            chosen.append(options[wanted])
            rewards.append(step**2 if crossed[event] else step)
        if wanted != present and present in options:
            chosen.append(options[present])
            rewards.append(1)
    variables.model.maximize(cpsat.weighted_sum(chosen, rewards))
