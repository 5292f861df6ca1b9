"""Making a crossover's child feasible, so that it stays a child of both parents.

As in the slot engine, the repair walks from the main parent towards the child, a batch of crossed
events at a time. The model has a Boolean for each of a few places that a free event may take. The
kernels say which places are free and which exclude each other, so the rules are not written again.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from hybridss.engines import cpsat
from hybridss.engines.interface import Solution
from hybridss.model import UNPLACED
from hybridss.model.indexed import Ints

if TYPE_CHECKING:
    from hybridss.engines.general.state import GeneralState

_BATCH = 25
_ROOMS = 4  # that a crossed event is offered, beside its present one
_DRAWN, _OFFERED = 60, 8  # other places for a displaced event: looked at, and at most in the model
_WORK = 0.02


def repair(
    state: GeneralState,
    child: Ints,
    parent: Solution,
    rng: np.random.Generator,
    stop: Callable[[], bool],
) -> None:
    """Leaves the outcome in the state. It has no more waiting events than the parent."""
    state.restore(parent)
    crossed = (child != parent.times) & (child != UNPLACED)
    events = rng.permutation(np.flatnonzero(crossed | (parent.times == UNPLACED)))
    for first in range(0, len(events), _BATCH):
        if stop():
            return
        before = state.current()
        _approach(state, child, crossed, events[first : first + _BATCH], rng, stop)
        if state.rank.unplaced > before.rank.unplaced:  # the model leaves rules over lists out
            state.restore(before)


def _approach(
    state: GeneralState,
    child: Ints,
    crossed: Ints,
    batch: Ints,
    rng: np.random.Generator,
    stop: Callable[[], bool],
) -> None:
    now = state.current()
    times, rooms, choices = now.times.copy(), now.details[0].copy(), now.details[1]
    wanted = _drawn(state, batch, 1 + _ROOMS, rng)
    wanted[:: 1 + _ROOMS, 2] = rooms[wanted[:: 1 + _ROOMS, 0]]
    wanted[:, 1] = np.where(crossed[wanted[:, 0]], child[wanted[:, 0]], wanted[:, 1])
    displaced = np.setdiff1d(state.obstacles(wanted)[:, 1], [-1])
    free = np.union1d(batch, displaced)
    placed = free[times[free] != UNPLACED]
    present = np.column_stack([placed, times[placed], rooms[placed]])
    times[free] = UNPLACED
    state.place(times, rooms, choices)

    others = _drawn(state, np.union1d(displaced, np.setdiff1d(free, placed)), _DRAWN, rng)
    others = _unobstructed(state, others)
    others = others[np.arange(len(others)) - np.searchsorted(others[:, 0], others[:, 0]) < _OFFERED]
    places = np.unique(np.concatenate([present, _unobstructed(state, wanted), others]), axis=0)
    events = places[:, 0]
    is_present = (places[:, 1] == now.times[events]) & (places[:, 2] == now.details[0][events])
    # In order: placing what waits, the crossed events' times, the others' times, and their rooms.
    step = len(free) + 1
    rewards = (now.times[events] == UNPLACED) * step**3 + is_present
    rewards += (places[:, 1] == child[events]) * np.where(crossed[events], step**2, step)
    seed = int(rng.integers(2**31))
    chosen = places[_solve(events, is_present, rewards, state.rivalries(places), seed, stop)]
    times[chosen[:, 0]], rooms[chosen[:, 0]] = chosen[:, 1], chosen[:, 2]
    state.place(times, rooms, choices)


def _drawn(state: GeneralState, events: Ints, each: int, rng: np.random.Generator) -> Ints:
    """Rows of an event, one of its times and one of its rooms."""
    times, rooms = state.problem.options.times, state.problem.options.rooms
    events = np.repeat(events[times.lengths[events] > 0], each)
    room = rooms.items[rooms.starts[events] + rng.integers(rooms.lengths[events])]
    return np.column_stack([events, rng.integers(times.lengths[events]), room])


def _unobstructed(state: GeneralState, places: Ints) -> Ints:
    return np.delete(places, state.obstacles(places)[:, 0], axis=0)


def _solve(
    events: Ints, is_present: Ints, rewards: Ints, rivals: Ints, seed: int, stop: Callable[[], bool]
) -> Ints:
    """Which places to take: the present ones, if CP-SAT finds nothing."""
    from ortools.sat.python.cp_model import CpModel

    model = CpModel()
    taken = [model.new_bool_var("") for _ in events]
    for places in np.split(np.arange(len(events)), np.flatnonzero(np.diff(events)) + 1):
        add = model.add_exactly_one if is_present[places].any() else model.add_at_most_one
        add([taken[place] for place in places])
    for one, other in rivals.tolist():
        model.add_at_most_one([taken[one], taken[other]])
    for variable, hint in zip(taken, is_present.tolist(), strict=True):
        model.add_hint(variable, hint)
    model.maximize(cpsat.weighted_sum(taken, rewards.tolist()))
    answer = cpsat.run(model, seed=seed, work=_WORK, stop=stop, linear=False)
    return np.flatnonzero(is_present if answer.values is None else answer.values[: len(taken)])
