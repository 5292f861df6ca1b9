"""Affinities, and the two searches of the slot engine that steer by them or finish after them."""

import numpy as np
import pytest

from hybridss import Event, Instance, Room, Week
from hybridss.engines.slots.affinity import affinities
from hybridss.engines.slots.breakdown import soft_counts
from hybridss.engines.slots.engine import SlotEngine
from hybridss.engines.slots.state import Settings
from hybridss.experiment.generate import generate
from hybridss.hybrid.annealing import Task
from hybridss.hybrid.constants import FIRST_HEAT
from hybridss.hybrid.packing import PackingCooling
from hybridss.hybrid.polishing import Polishing
from hybridss.model.indexed import index
from hybridss.scatter.diversification import construct
from hybridss.workers.budget import Budget
from hybridss.workers.pool import Pool

LOOSE = generate(100, classes=7, perfect=False, seed=1).instance


def worker_for(instance, seed=0):
    return Pool(SlotEngine(index(instance)), Budget(None, 10, 0.0), 1, seed).workers[0]


def test_only_the_options_of_one_programme_have_an_affinity():
    events = []
    for programme in "abc":
        one, other = programme + "1", programme + "2"
        events += [Event(f"{one} option", [one]), Event(f"{other} option", [other])]
        events += [Event(f"{programme} core {n}", [one, other]) for n in range(2)]
    found = affinities(index(Instance(events, [Room("r", 2), Room("s", 2)])))
    assert np.argwhere(found).tolist() == [[0, 1], [1, 0], [4, 5], [5, 4], [8, 9], [9, 8]]


def test_events_that_share_nobody_have_none():
    events = [Event(f"e{n}", [f"s{n}"]) for n in range(5)]
    instance = Instance(events, [Room("r", 1), Room("s", 1)], week=Week.regular(1, 3))
    assert affinities(index(instance)) is None


@pytest.mark.parametrize("seed", range(3))
def test_attraction_draws_partners_together_and_is_no_part_of_the_cost(seed):
    def together(reward):
        state = worker_for(LOOSE, seed).state
        state.set_prices(np.full(100, 200.0))
        state.anneal(Settings(5, 1, 0, 0, 30, 0.3, False), 5, 200)
        state.attract(reward)
        state.anneal(Settings(5, 1, 0, 0, 30, 0.3, False), 100, 200)
        slots, affinity = state.slots, affinities(state.problem)
        assert state.rank.cost == sum(soft_counts(state.problem, slots))
        if reward:
            company = state.board.company.reshape(100, -1)[:, :45].T
            assert (company == [affinity[slots == slot].sum(0) for slot in range(45)]).all()
        return int(affinity[(slots[:, None] == slots) & (slots >= 0)].sum())

    assert together(30) > 1.5 * together(0)


def test_packing_ends_complete_and_leaves_no_attraction_behind():
    worker = worker_for(LOOSE)
    start = construct(None, None, worker)
    packed = PackingCooling(Task(worker, start, 0.1)).finish()
    assert not packed.rank.unplaced and packed.rank.cost < start.rank.cost / 2
    assert worker.state.board.attraction[0] == 0


def test_the_thermostat_warms_a_frozen_timetable_and_cools_a_fluid_one():
    def heat_after(pinned):
        worker = worker_for(LOOSE)
        start = construct(None, None, worker)
        cooling = PackingCooling(Task(worker, start, 0.1, complete=True))
        if pinned:
            worker.state.restrict(start.times[:, None] == np.arange(45))
        cooling.advance(0.2)
        return cooling._heat

    assert heat_after(pinned=False) < FIRST_HEAT < heat_after(pinned=True)


def test_polishing_improves_and_never_loses_its_start():
    worker = worker_for(LOOSE)
    start = construct(None, None, worker)
    polished = Polishing(Task(worker, start, 0.05), 20, 20).finish()
    assert polished.rank < start.rank
    assert Polishing(Task(worker, polished, 0.001), 0.01, 0.01).finish().rank <= polished.rank
