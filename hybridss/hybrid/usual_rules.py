"""Choosing among timetables of equal penalty, by the usual rules."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator

from hybridss.engines.general.engine import GeneralEngine, prepare
from hybridss.engines.interface import Engine, Solution
from hybridss.hybrid import constants
from hybridss.hybrid.usual_time import is_large
from hybridss.model import Event, Instance, Room
from hybridss.workers.budget import Budget
from hybridss.workers.pool import Pool

_STEPS, _MOST_VISITS = 100, 1000  # of a cooling, and of one of its steps
_MARGIN = 1.02  # by which a cooling that has to hurry ends early


def compile_engine(announce: Callable[[], object]) -> bool:
    return GeneralEngine(prepare(Instance((Event("0"),), (Room("0", 0),)))).compile(announce)


def apply_usual_rules(pool: Pool, load: Callable[[Engine, Solution], None], seed: int) -> None:
    """Improves `pool.best` and never raises its penalty. `load` gives a worker a timetable.

    The penalty counts for more in each pass. While it can be traded, the timetable changes freely,
    and mostly ends with the same penalty all the same.
    """
    engine, budget = pool.engine, pool.budget
    priorities = constants.PENALTY_PRIORITIES[-1 if is_large(engine.instance) else 0 :]
    for passes_left, priority in zip(range(len(priorities), 0, -1), priorities, strict=True):
        if budget.is_spent():
            return
        priced = GeneralEngine(prepare(engine.instance, priority), engine.timetable(pool.best))
        left = budget.seconds_left()
        deadline = math.inf if left is None else budget.elapsed() + left / passes_left
        floor = priority * engine.penalty(pool.best)
        for solution in _improvements(priced, floor, budget, deadline, seed):
            load(priced, solution)
            member = pool.workers[0].state.current()
            if engine.penalty(member) <= engine.penalty(pool.best):
                pool.adopt(member)


def _improvements(
    engine: GeneralEngine, floor: int, budget: Budget, deadline: float, seed: int
) -> Iterator[Solution]:
    """Cools for ever longer until that stops gaining. `floor` is the penalty's part of the cost."""
    state, best, events = engine.new_state(seed), engine.old_solution(), len(engine.home)
    length, gains = constants.FIRST_USUAL_VISITS, [1.0, 1.0]
    while best.rank.cost > floor and max(gains[-2:]) > constants.LEAST_USUAL_GAIN:
        before, began, done, position = best.rank.cost, budget.elapsed(), 0, 0.0
        if length > constants.MOST_USUAL_VISITS or began >= deadline:
            return
        state.restore(best)
        while position < 1 and any(best.rank):
            settings = state.schedule.at(position)
            visits = min(length * events // _STEPS, _MOST_VISITS)
            state.anneal(settings._replace(waiting_price=constants.USUAL_WAITING_PRICE), visits)
            if state.best_rank < best.rank:
                yield (best := state.best())
            if budget.is_spent():
                return
            done += visits
            hurried = _MARGIN * (budget.elapsed() - began) / (deadline - began)
            position = max(done / (length * events), hurried)
        gains.append((before - best.rank.cost) / (before - floor))
        length *= 2
