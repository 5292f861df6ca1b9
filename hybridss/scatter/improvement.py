"""The paper's improvement methods, over its three neighbourhoods: move, swap and slot swap."""

from __future__ import annotations

import math

from hybridss.engines.interface import Solution
from hybridss.workers.pool import Worker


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
    """Shakes and climbs, going on from whatever is no worse, until `stagnation` tries fail."""
    best, failures = hill_climb(stagnation, worker, member), 0
    while failures < stagnation and any(best.rank):
        trial = hill_climb(stagnation, worker, shake(worker, best, share))
        failures = 0 if trial.rank < best.rank else failures + 1
        best = trial if trial.rank <= best.rank else best
    return best
