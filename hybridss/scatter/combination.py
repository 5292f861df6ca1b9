"""Solution combination: one-point crossover, and the repair of its children."""

from __future__ import annotations

import numpy as np

from hybridss.engines.interface import Pair, Solution
from hybridss.model.indexed import Ints
from hybridss.workers.pool import Worker


def one_point_crossover(cut: float, worker: Worker, pair: Pair) -> Solution | None:
    """The better of two children, each with the share `cut` of one parent's slots."""
    events = worker.pool.event_count
    with worker.effort("crossover") as effort:
        head = np.roll(np.arange(events) < round(cut * events), worker.random.integers(events))
        raw = [np.where(head, one.times, other.times) for one, other in (pair, pair[::-1])]
    main_parents = pair if cut >= 0.5 else pair[::-1]
    repaired = [repair(worker, *both) for both in zip(raw, main_parents, strict=True)]
    child = min((child for child in repaired if child is not None), default=None)
    if child is not None:
        effort.successes += 1
        effort.gain += min(pair).rank.cost - child.rank.cost
    return child


def repair(worker: Worker, raw: Ints, parent: Solution) -> Solution | None:
    """The feasible timetable nearest to a raw child that CP-SAT finds."""
    state = worker.state
    state.load(raw)
    if state.rank.unplaced:
        with worker.effort("repair") as effort:
            seed = int(worker.random.integers(2**31))
            effort.successes += state.repair(raw, parent, seed, worker.budget.is_spent)
    worker.check_in()
    return None if state.rank.unplaced else state.current()
