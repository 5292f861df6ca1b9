"""The default method's combination on the slot engine, and the model that it solves."""

import random
from dataclasses import replace
from itertools import islice

import numpy as np
import pytest

import hybridss
from hybridss import Weights
from hybridss.engines.slots.cpsat.perfect import Perfecter
from hybridss.engines.slots.engine import SlotEngine
from hybridss.experiment.generate import generate
from hybridss.hybrid.consensus import Consensus
from hybridss.judge import Judge
from hybridss.model.indexed import index
from hybridss.workers.budget import Budget, Stopped
from hybridss.workers.pool import Pool
from tests.tiny import feasible_timetables, tiny_instance

PLANTED = generate(80, students=200, classes=12, seed=2)


def test_it_finds_a_perfect_timetable_exactly_when_one_exists():
    answers = []
    for seed in range(150):
        rng = random.Random(seed)
        weights = Weights(*rng.choice([(1, 1, 1), (0, 1, 0), (0, 0, 2), (0, 1, 1), (3, 0, 0)]))
        instance = replace(tiny_instance(seed, events=4, periods=3), weights=weights)
        timetables = list(islice(feasible_timetables(instance), 1500))
        if not 0 < len(timetables) < 1500:
            continue
        start, stays = rng.choice(timetables).slots, rng.sample(range(4), rng.randint(0, 2))
        reachable = {t.slots: t for t in timetables if all(t.slots[e] == start[e] for e in stays)}
        judge = Judge(instance)
        perfect = {slots for slots, each in reachable.items() if not judge(each).penalty}
        free = np.setdiff1d(range(4), stays)
        outcome = Perfecter(index(instance)).complete(
            np.array(start), free, seed=0, work=5, stop=bool
        )
        assert outcome.proved
        assert tuple(outcome.slots) in perfect if outcome.slots is not None else not perfect, seed
        answers.append(bool(perfect))
    assert 20 < sum(answers) < len(answers) - 20


def flawed_family(seconds=None):
    """A timetable with two misplaced events, and a relative that disputes each."""
    problem = index(PLANTED.instance)
    pool = Pool(SlotEngine(problem), Budget(seconds, 10, 0.0), 1, 0)
    state, perfect = pool.workers[0].state, np.array(PLANTED.timetable.slots)

    def late(*events):
        slots = perfect.copy()
        for event, day in events:
            slots[event] = 9 * day + 8
        state.load(slots)
        assert state.rank.cost and not state.rank.unplaced
        return state.current()

    a, b = np.argsort(problem.sizes, kind="stable")[:2]
    return (
        pool,
        Consensus(problem),
        late((a, 0), (b, 1)),
        late((a, 2), (b, 1)),
        late((a, 0), (b, 3)),
    )


def test_what_each_relative_disputes_adds_up_to_a_perfect_child():
    pool, consensus, main, first, second = flawed_family()
    worker = pool.workers[0]
    assert consensus(worker, (main, first)) == main
    with pytest.raises(Stopped):
        consensus(worker, (main, second))
    verdict = hybridss.validate(PLANTED.instance, pool.engine.timetable(pool.best))
    assert verdict.feasible and verdict.penalty == 0
    effort = pool.effort()["crossover"]
    assert (effort.calls, effort.successes, effort.gain) == (2, 1, main.rank.cost)


def test_no_model_is_built_twice_or_without_the_time_for_it():
    for seconds, calls in ((None, 1), (1e-3, 0)):
        pool, consensus, main, first, _ = flawed_family(seconds)
        for _ in range(2):
            assert consensus(pool.workers[0], (main, first)) == main
        assert pool.workers[0].accounts["crossover"].calls == calls


@pytest.mark.parametrize(("method", "combines"), [("hybrid", True), ("no-cpsat", False)])
def test_hybrid_seeks_a_consensus_where_events_are_large(method, combines):
    # The pinned event's students pay, so the run cannot end early.
    instance = PLANTED.instance
    smallest = min(instance.events, key=lambda event: len(event.students))
    pinned = replace(smallest, name="late", students=smallest.students[:1], start=17 * 60)
    instance = replace(instance, events=(*instance.events, pinned))
    first, second = (hybridss.solve(instance, method, iterations=8, workers=2) for _ in range(2))
    assert first.feasible and first.timetable == second.timetable
    assert bool(first.effort["crossover"].calls) is combines
