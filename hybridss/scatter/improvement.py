"""The paper's improvement methods, over its three neighbourhoods: move, swap and slot swap."""

from __future__ import annotations

import math

from hybridss.engines.interface import Solution
from hybridss.workers.pool import Worker

_ITERATIONS = 40  # in a round of the iterated local search
_TIGHTENING = 10  # its rounds of falling temperature, as a multiple of the stagnation limit
_TOLERANCE = 10  # how much poorer an accepted timetable may be, on average, in temperatures


def hill_climb(stagnation: int, worker: Worker, member: Solution) -> Solution:
    """Takes any move that is no worse, until `stagnation` rounds in a row bring no gain."""
    state, idle_rounds = worker.state, 0
    state.restore(member)
    while idle_rounds < stagnation and any(before := state.rank):
        state.climb()
        idle_rounds = 0 if state.rank < before else idle_rounds + 1
        worker.check_in()
    return state.current()


def shake(worker: Worker, member: Solution, share: float) -> Solution:
    """Moves or swaps a share of the events at random, whatever it costs."""
    worker.state.restore(member)
    if moved := math.ceil(share * worker.pool.event_count):
        worker.state.shake(moved)
    return worker.state.current()


def iterated_local_search(
    stagnation: int, share: float, worker: Worker, member: Solution
) -> Solution:
    """Perturbs, descends, and goes on from the result if it is accepted, even a poorer one.

    Perturbation and acceptance grow stricter over a fixed number of rounds. After those, the search
    ends when `stagnation` rounds in a row bring no new best.
    """
    state, events = worker.state, max(1, math.ceil(share * worker.pool.event_count))
    state.restore(member)
    state.begin_perturbing()
    current = best = member
    rounds = idle_rounds = 0
    while idle_rounds < stagnation:
        position = min(1.0, rounds / (_TIGHTENING * stagnation))
        temperature, before = state.temperature(position), best
        for tolerance in worker.random.exponential(_TOLERANCE * temperature, _ITERATIONS):
            state.perturb(events, position)
            state.descend(position)
            if state.best_rank < best.rank:
                best = state.best()
                worker.check_in()
            trial = state.current()
            if state.priced_cost(trial) <= state.priced_cost(current) + tolerance:
                current = trial
            else:
                state.restore(current)
        worker.check_in()
        rounds += 1
        idle_rounds = idle_rounds + 1 if best is before and position == 1 else 0
    return hill_climb(stagnation, worker, best)
