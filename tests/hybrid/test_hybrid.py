"""The default method's plan and schedule."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

import hybridss
from hybridss import Event, Instance, Room, Week, Weights
from hybridss.engines.slots.engine import SlotEngine
from hybridss.engines.slots.placing import placing, placing_prices
from hybridss.experiment.generate import generate
from hybridss.hybrid.annealing import Task
from hybridss.hybrid.constants import SETTLED
from hybridss.hybrid.exploring import ExploringCooling
from hybridss.hybrid.plan import Plan
from hybridss.hybrid.selection import cool_together
from hybridss.hybrid.slot_annealing import SlotAnnealing
from hybridss.hybrid.slot_schedule import SlotSchedule
from hybridss.model.indexed import index
from hybridss.workers.budget import Budget
from hybridss.workers.pool import Pool

HARD = generate(100, classes=20, perfect=False, seed=1).instance


def pool_for(instance, size=1, seconds=None, seed=0):
    return Pool(SlotEngine(index(instance)), Budget(seconds, 10, 0.0), size, seed)


def test_it_is_the_default_and_beats_the_papers_best_method():
    small = hybridss.Parameters(population=4, best=2, diverse=2, stagnation=3)
    ours = hybridss.solve(HARD, iterations=4, workers=1)
    theirs = hybridss.solve(HARD, "ssv2", iterations=4, parameters=small)
    assert ours.method == "hybrid" and ours.feasible
    assert ours.penalty < theirs.penalty


@pytest.mark.parametrize(
    ("reserve", "spent", "affords"),
    [
        (0.01, 0.9, True),
        (0.01, 0.96, False),
        (0.14, 0.6, True),
        (0.14, 0.8, False),
        (0.45, 0.1, True),
        (0.45, 0.5, False),
    ],
)
def test_the_first_long_cooling_always_comes_and_another_if_it_fits(reserve, spent, affords):
    pool = pool_for(HARD)
    annealing = SlotAnnealing(pool.engine)
    annealing.reserve_share = reserve
    plan = Plan(pool, annealing)
    plan.spend(spent * plan.total)
    assert plan.affords_long_cooling() and plan.long_cooling() >= plan.left() / 2
    assert plan.affords_long_cooling() is affords


@pytest.mark.parametrize("seconds", [1, 60, 7200])
def test_the_population_starts_quick_and_leaves_most_of_any_budget(seconds):
    pool = pool_for(HARD, seconds=seconds)
    ladder = Plan(pool, SlotAnnealing(pool.engine)).ladder()
    assert ladder[0] < 0.01 and sum(ladder) < seconds / 9
    assert all(later == 2 * earlier for earlier, later in pairwise(ladder))


@pytest.mark.parametrize(
    ("method", "population"), [("hybrid", True), ("no-cpsat", True), ("one-cooling", False)]
)
def test_only_a_population_is_constructed_again_and_no_child_is_repaired(method, population):
    effort = hybridss.solve(HARD, method, iterations=12, workers=1).effort
    assert (effort["construction"].calls > 1) == population
    assert effort["repair"].calls == 0


def test_a_cooling_that_was_led_past_half_way_does_not_hand_back_its_start():
    pool = pool_for(HARD)
    worker, schedule = pool.workers[0], SlotSchedule(pool.engine.problem)
    good = ExploringCooling(schedule, Task(worker, worker.state.current(), 0.2)).finish()
    hasty = ExploringCooling(schedule, Task(worker, good, 0.002))
    cool_together(pool, [[hasty]], hurry=1)
    assert hasty.finish().rank > good.rank


@pytest.mark.parametrize(
    "weights", [Weights(), Weights(5, 5, 5), Weights(1, 0, 0), Weights(0, 0, 0)]
)
def test_the_schedule_ends_too_cold_to_give_up_one_point(weights):
    schedule = SlotSchedule(index(replace(HARD, weights=weights)))
    hot, setting, cold = (schedule.at(position).temperature for position in (0, SETTLED, 1))
    assert hot > setting >= cold
    assert cold == pytest.approx(0.19 * max(*weights, 1))


def test_workers_that_cool_together_end_as_relatives():
    pool = pool_for(HARD, size=2)
    schedule = SlotSchedule(pool.engine.problem)
    coolings = [
        ExploringCooling(schedule, Task(one, one.state.current(), 0.05)) for one in pool.workers
    ]
    cool_together(pool, [[each] for each in coolings], hurry=1)
    one, other = (cooling.finish() for cooling in coolings)
    assert not one.rank.unplaced and one.distance_to(other) < 50


def test_a_huge_event_ejects_as_many_small_ones_as_it_must():
    small = [Event(f"e{n}", [f"s{n}"]) for n in range(12)]
    huge = Event("huge", [f"s{n}" for n in range(12)])
    rooms = [Room(f"r{n}", 12) for n in range(6)]
    state = pool_for(Instance([*small, huge], rooms, week=Week.regular(1, 3))).workers[0].state
    state.load(np.array([0, 1, 2] * 4 + [-1]))
    state.set_prices(placing_prices(state.problem))
    state.anneal(placing(1)._replace(focus=10**6), 1, 1)
    assert state.slots[-1] >= 0 and state.rank.unplaced == 4


def test_exploring_gets_more_time_for_more_students_but_not_for_copies_of_them():
    def share(instance):
        chance = SlotAnnealing(pool_for(instance).engine).second_chance
        return chance[1] if chance else 0

    few, some, many = (generate(100, students=count, seed=1).instance for count in (100, 300, 900))
    cohorts = [
        replace(event, students=[f"{who}.{n}" for who in event.students for n in range(9)])
        for event in few.events
    ]
    rooms = [replace(room, capacity=9 * room.capacity) for room in few.rooms]
    assert 0 == share(few) < share(some) < share(many) == 0.7
    assert share(Instance(cohorts, rooms)) == 0
