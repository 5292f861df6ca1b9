"""What the sweep expects a time to cost people is what it costs them once it is taken."""

import numpy as np
import pytest
from numba import njit

from hybridss.engines.general.engine import GeneralEngine, prepare
from hybridss.engines.general.kernels.arrays import COST, DAY_ENERGY
from hybridss.engines.general.kernels.day_sweep import weigh_days
from hybridss.engines.general.kernels.placement import lift, put
from hybridss.engines.general.kernels.prices import priced
from hybridss.engines.native.handles import handle
from tests import campuses


@njit(_nrt=False)
def expect_and_try(fixed, board, event, found):
    fixed, board = handle(fixed), handle(board)
    option, entry, count = board.option[event], board.entry[event], fixed.option_count[event]
    lift(fixed, board, event)
    for choice in range(count):
        board.open_choices[choice], board.scores[choice] = choice, 0
    weigh_days(fixed, board, event, count)
    for choice in range(count):
        board.settings[DAY_ENERGY], cost = 0, board.tally[COST]
        put(fixed, board, event, fixed.option_start[event] + choice, entry)
        found[choice] = board.settings[DAY_ENERGY] + priced(board, board.tally[COST] - cost)
        lift(fixed, board, event)
    put(fixed, board, event, option, entry)


@pytest.mark.parametrize("hard", [0, 0.5])
@pytest.mark.parametrize("weeks", [1, 5])
@pytest.mark.parametrize("seed", range(3))
def test_every_time_of_every_event(seed, weeks, hard):
    instance = campuses.random_campus(seed, tuple(campuses.PEOPLE), hard, weeks)
    engine = GeneralEngine(prepare(instance))
    state, costs = engine.new_state(seed), set()
    state.construct(np.arange(len(instance.events)), None)
    state.anneal(engine.schedule.at(0.3), 2000)
    for event in np.flatnonzero(state.current().times >= 0):
        found = np.zeros(state.fixed.option_count[event])
        expect_and_try(state.fixed, state.board, event, found)
        assert state.board.scores[: len(found)] == pytest.approx(found, rel=1e-4, abs=0.05)
        costs.update(found)
    assert len(costs) > 20
