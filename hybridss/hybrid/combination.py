"""The default method's two ways to combine close relatives."""

from __future__ import annotations

import numpy as np

from hybridss.engines.interface import Pair, Solution
from hybridss.engines.slots.engine import SlotEngine
from hybridss.workers.pool import Worker


def best_of_both(engine: SlotEngine, worker: Worker, pair: Pair) -> Solution:
    """CP-SAT gives each event the slot of one feasible parent, so that the penalty is least."""
    main, other = pair
    with worker.effort("crossover") as crossing, worker.effort("repair") as solving:
        seed, stop = int(worker.random.integers(2**31)), worker.budget.is_spent
        worker.state.load(engine.blend(main, other, seed, stop))
    child = worker.state.current()
    solving.successes += 1
    crossing.successes += 1
    crossing.gain += main.rank.cost - child.rank.cost
    worker.check_in()
    return child


def day_crossover(worker: Worker, pair: Pair) -> Solution:
    """The first parent, with one day as the second has it. Events that then don't fit wait."""
    main, other = pair
    with worker.effort("crossover") as effort:
        day = np.array([slot.day for slot in worker.pool.engine.instance.week.slots])
        chosen = day[other.times[worker.random.choice(np.flatnonzero(main.times != other.times))]]
        crossed = (day[main.times] == chosen) | (day[other.times] == chosen)
        worker.state.load(np.where(crossed, other.times, main.times))
    child = worker.state.current()
    effort.successes += 1
    effort.gain += main.rank.cost - child.rank.cost
    return child
