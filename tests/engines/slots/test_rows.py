"""Students' rows give the same costs as counting bits does."""

from dataclasses import replace

import numpy as np
import pytest

from hybridss.engines.native.handles import with_directory
from hybridss.engines.slots.affinity import UNIT, affinities
from hybridss.engines.slots.kernels.arrays import KEEPS_ROWS, fix
from hybridss.engines.slots.kernels.proposals import Mix
from hybridss.engines.slots.kernels.visits import Settings
from hybridss.engines.slots.state import SlotState
from hybridss.experiment.generate import generate
from hybridss.model import Week, Weights
from hybridss.model.indexed import index
from tests.shapes import SHAPES, random_instance

# Without heat no noise is used, so two searches can part only where their costs differ.
COLD = Settings(0, 1, 0, 0, focus=5, ejection=0.5, ignore_penalty=False)


def assert_same_search(instance, seed):
    problem = index(instance)
    fixed = fix(problem, affinity=affinities(problem))
    states = [
        SlotState(problem, each, seed)
        for each in (fixed, with_directory(fixed._replace(row_batch=0)))
    ]
    changes = 0
    for state in states:
        state.load(state.slots, fill=True)
        state.set_prices(max(instance.weights) * (problem.sizes // 2 + 1))
    for turn in range(8):
        for state in states:
            state.attract(UNIT / 64 * (turn % 2))
            if turn % 3 == 2:  # this leaves the rows stale
                state.anneal(COLD._replace(ignore_penalty=True), 1, 50)
            state.propose(Mix(), 500, leeway=np.inf)
            before = state.slots
            state.anneal(COLD, 2, 200)
        changes += np.count_nonzero(before != states[1].slots)
        assert states[0].slots.tolist() == states[1].slots.tolist()
    assert changes
    assert [state.board.tally[KEEPS_ROWS] for state in states] == [fixed.row_batch > 0, False]


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("shape", SHAPES)
def test_a_search_by_rows_is_the_search_by_bits(shape, seed):
    assert_same_search(random_instance(seed, **SHAPES[shape]), seed)


@pytest.mark.parametrize(
    ("days", "periods", "weights", "has_rows"),
    [
        (7, 9, Weights(), True),
        (5, 12, Weights(2, 35, 10), True),
        (5, 9, Weights(127, 0, 0), True),
        (5, 9, Weights(0, 42, 0), True),
        (5, 9, Weights(1, 0, 63), True),
        (5, 9, Weights(2, 0, 63), False),
        (4, 13, Weights(), False),
        (6, 11, Weights(), False),
    ],
)
def test_rows_serve_up_to_the_edge_of_a_byte_and_a_block(days, periods, weights, has_rows):
    week = Week.regular(days, periods)
    planted = generate(80, students=600, classes=20, week=week, perfect=False, seed=1)
    instance = replace(planted.instance, weights=weights)
    assert bool(fix(index(instance)).row_batch) == has_rows
    assert_same_search(instance, 0)
