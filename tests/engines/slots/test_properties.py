"""Whatever the engine does, the validator agrees with it."""

import math

import numpy as np
import pytest

from hybridss.engines.slots.breakdown import soft_counts
from hybridss.engines.slots.kernels.arrays import fix
from hybridss.engines.slots.kernels.proposals import MIX_TOTAL, Mix
from hybridss.engines.slots.kernels.visits import Settings
from hybridss.engines.slots.speed import KINDS
from hybridss.engines.slots.state import SlotState
from hybridss.judge import Judge
from hybridss.model import Event, Instance, Room, Week
from hybridss.model.indexed import index
from tests.shapes import SHAPES, random_instance


def filled_state(shape, seed, **settings):
    problem = index(random_instance(seed, **SHAPES[shape]))
    state = SlotState(problem, fix(problem, **settings), seed)
    state.load(state.slots, fill=True)
    state.set_prices(3.0 * max(problem.instance.weights) * (problem.sizes + 1))
    return state


def assert_agrees(state, judge):
    verdict = judge(state.timetable())
    assert verdict.valid, verdict.hard
    assert state.rank == (verdict.distance_to_feasibility, verdict.hard["H6"], verdict.penalty)
    assert soft_counts(state.problem, state.slots) == tuple(verdict.soft.values())


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("shape", SHAPES)
def test_any_sequence_of_moves_keeps_the_rules_and_the_penalty(shape, seed):
    state, rng = filled_state(shape, seed), np.random.default_rng(seed)
    problem, judge = state.problem, Judge(state.problem.instance)
    seen = set()
    for step in rng.permutation(20) % 10:
        temperature = rng.choice([0, 1, 30, 10_000])
        if step < len(KINDS):
            state.propose(list(KINDS.values())[step], 2000, temperature=temperature)
        elif step < 9:
            state.anneal(
                Settings(temperature, 1, 0.01, 0.9, 5, 0.5, ignore_penalty=step == 8), 5, 100
            )
        else:
            noise = rng.integers(-1, problem.slot_count, problem.event_count)
            state.load(np.where(rng.random(len(noise)) < 0.3, noise, state.slots))
        assert_agrees(state, judge)
        assert state.best_rank <= state.rank
        seen.add(state.slots.tobytes())
    assert len(seen) > 8
    best = state.best_rank
    state.load(state.best_slots)
    assert state.rank == best
    assert_agrees(state, judge)


@pytest.mark.parametrize("mix", [Mix(), Mix(kempe=MIX_TOTAL), Mix(slot_swap=MIX_TOTAL // 2)])
@pytest.mark.parametrize("shape", ["competition", "uneven days", "one day", "many students"])
def test_a_move_is_made_exactly_when_its_true_cost_is_within_the_leeway(shape, mix):
    """The cost that decides on a move is worked out apart from the one that is kept."""
    state = filled_state(shape, 1, home=filled_state(shape, 1).slots, move_cost=2)
    made = 0
    for seed in range(400):
        before, cost = state.slots, state.rank.cost

        def replay(leeway, before=before, seed=seed):
            state.load(np.full_like(before, -1))  # so that rooms are given out the same way
            state.load(before)
            state.reseed(seed)
            state.propose(mix, 1, leeway=leeway)
            return bool((state.slots != before).any())

        if replay(math.inf) and (before[state.slots != before] >= 0).all():  # no prices in it
            change = state.rank.cost - cost
            assert not replay(change - 0.5)
            assert replay(change)
            made += 1
    assert made


def test_counts_of_clashes_pass_255():
    lessons = [Event(f"e{n}", [f"s{n}"]) for n in range(256)]
    assembly = Event("all", [f"s{n}" for n in range(256)])
    rooms = [Room(f"r{n}", 256) for n in range(300)]
    problem = index(Instance([*lessons, assembly], rooms, week=Week.regular(1, 1)))
    state = SlotState(problem, fix(problem), 0)
    state.load(np.zeros(257, np.int64))
    assert state.slots.tolist() == [0] * 256 + [-1]


def test_rooms_are_rearranged_to_let_an_event_in():
    rooms = [Room("a", 1, features=["x", "y"]), Room("b", 1, features=["y", "z"]), Room("c", 1)]
    events = [Event("any"), Event("y", needs=["y"]), Event("x", needs=["x"])]
    problem = index(Instance(events, rooms, week=Week.regular(1, 1)))
    state = SlotState(problem, fix(problem), 0)
    state.load(np.zeros(3, np.int64))
    assert state.timetable().rooms == (2, 1, 0)


def test_leaving_home_is_part_of_the_cost():
    home = filled_state("competition", 0).slots
    state = filled_state("competition", 0, home=home, move_cost=7)
    state.propose(Mix(), 5000, leeway=math.inf)
    moved = np.count_nonzero((state.slots != home) & (state.slots >= 0))
    assert moved > 10
    assert state.rank.cost == Judge(state.problem.instance)(state.timetable()).penalty + 7 * moved
