"""Making an old timetable feasible on the general engine, with few moves.

It anneals with each change priced above any penalty, which so only breaks ties. Students stay in
their groups.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from hybridss.engines.general.engine import GeneralEngine
from hybridss.engines.general.state import NO_WAITING
from hybridss.engines.interface import Solution
from hybridss.model import UNPLACED
from hybridss.workers.budget import Budget, Stopped

_ROOM_CHANGE = 2**16  # at the least; a change of time costs twice that
_PATIENCE = 6  # coolings in a row without a gain
_COOLING = np.geomspace(0.25, 0.02, 30)  # times the price of a change of time


def revise(
    engine: GeneralEngine,
    budget: Budget,
    seed: int,
    publish: Callable[[Solution], object],
    give_up: Callable[[], bool],
    possible: bool,
) -> str:
    """Says why it ended. Unless `possible`, it settles for a partial timetable."""
    options = engine.options
    dearest = max(options.time_costs.max(initial=0), options.room_costs.max(initial=0))
    price = min(max(_ROOM_CHANGE, 4 * int(dearest)), 2**28)
    priced = GeneralEngine(engine.problem, engine.old, 2 * price, price)
    state, visits = priced.new_state(seed), max(2 * len(engine.home), 200)
    best = priced.old_solution()
    publish(best)
    unavoidable = 2 * price * np.count_nonzero(engine.home == UNPLACED)
    idle = 0
    while not give_up() and (idle < _PATIENCE or (possible and best.rank.unplaced)):
        # Only if nothing else helps does a student leave their group.
        state.hold(priced.settled & (idle < _PATIENCE))
        state.restore(best if idle < _PATIENCE else state.current())
        for heat in [*(2 * price * _COOLING), 0]:
            settings = engine.schedule.at(1)._replace(
                temperature=heat,
                noise=heat,
                ejection=price,
                later_ejection=price,
                heavy=NO_WAITING,
                waiting_price=4 * price,
                focus=50,
                regrouping=20,
                student_temperature=0,
                hope=1,
            )
            state.anneal(settings, visits)
            if state.best_rank < best.rank:
                best, idle = state.best(), -1
                publish(best)
            if budget.is_spent():
                raise Stopped
        idle += 1
        budget.combinations += best.rank.unplaced > 0  # so that a repair without a clock ends
    is_least = not best.rank.unplaced and priced.move_price(best) == unavoidable
    return "fewest-moves" if is_least else "settled"
