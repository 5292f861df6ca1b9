"""Solution combination: one-point crossover, and the repair of its children."""

from __future__ import annotations

import numpy as np

from hybridss.engines.interface import Pair, Solution
from hybridss.model import UNPLACED
from hybridss.model.indexed import Ints
from hybridss.workers.pool import Worker


def one_point_crossover(cut: float, worker: Worker, pair: Pair) -> Solution | None:
    """Makes two children, each with the share `cut` of one parent's times. Repairs the better."""
    engine, events = worker.pool.engine, worker.pool.event_count
    with worker.effort("crossover") as effort:
        head = np.roll(np.arange(events) < round(cut * events), worker.random.integers(events))
        from_main = head if cut >= 0.5 else ~head
        children = [
            (np.where(from_main, main.times, engine.line_up(main, other)), main)
            for main, other in (pair, pair[::-1])
        ]
        raw, main = min(children, key=lambda child: _cost_of_what_fits(worker, *child))
    child = repair(worker, raw, main)
    if child is not None:
        crossed = (raw != main.times) & (raw != UNPLACED)
        effort.successes += 1
        effort.gain += min(pair).rank.cost - child.rank.cost
        effort.crossed += int(crossed.sum())
        effort.kept += int((child.times == raw)[crossed].sum())
    return child


def _cost_of_what_fits(worker: Worker, raw: Ints, parent: Solution) -> int:
    worker.state.restore(parent)
    worker.state.load(raw)
    return worker.state.rank.cost


def repair(worker: Worker, raw: Ints, parent: Solution) -> Solution | None:
    """A feasible timetable that keeps the crossed events, and moves few of the others."""
    state = worker.state
    state.restore(parent)
    state.load(raw)
    if state.rank.unplaced:
        with worker.effort("repair") as effort:
            seed = int(worker.random.integers(2**31))
            effort.successes += state.repair(raw, parent, seed, worker.budget.is_spent)
    worker.check_in()
    return None if state.rank.unplaced else state.current()
