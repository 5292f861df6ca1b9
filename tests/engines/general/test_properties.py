"""Whatever the general engine does, the validator agrees with it."""

from dataclasses import replace

import numpy as np
import pytest

from hybridss.engines.general.engine import GeneralEngine, prepare
from hybridss.engines.slots.engine import SlotEngine
from hybridss.judge import Judge
from hybridss.model import Event, Instance, Room, Rule, Scoring, Time
from hybridss.model.indexed import index
from tests import campuses
from tests.shapes import SHAPES, random_instance
from tests.universities import KINDS, random_university


def wander(instance, seed, steps=12):
    """Yields the engine and its state after each of some random changes."""
    engine, rng = GeneralEngine(prepare(instance)), np.random.default_rng(seed)
    state, events = engine.new_state(seed), len(instance.events)
    state.construct(rng.permutation(events), None)
    for step in rng.permutation(steps) % 6:
        if step < 3:
            settings = engine.schedule.at(rng.random())
            state.anneal(
                settings._replace(hope=settings.discount / (1 + 9 * (step % 2)), regrouping=30), 600
            )
        elif step == 3:
            state.shake(events // 2)
        elif step == 4:
            state.climb()
        else:
            noise = rng.integers(-1, np.maximum(engine.options.times.lengths, 0))
            state.load(np.where(rng.random(events) < 0.3, noise, state.current().times))
        yield engine, state


def assert_agrees(engine, solution, judge):
    verdict = judge(engine.timetable(solution, draft=True))
    assert verdict.valid and not verdict.hard.get("H8"), verdict.violations[:3]
    valid = engine.valid(solution)
    assert (valid.rank.unplaced, engine.penalty(valid)) == (verdict.hard["H6"], verdict.penalty)
    if valid is not solution:  # the engine says that it has a breach
        as_it_is = replace(
            solution, rank=solution.rank._replace(unplaced=np.sum(solution.times < 0))
        )
        verdict = judge(engine.timetable(as_it_is, draft=True))
        assert not verdict.valid and verdict.penalty == engine.penalty(solution)


def check(instance, seed):
    judge, seen = Judge(instance), set()
    for engine, state in wander(instance, seed):
        assert_agrees(engine, state.current(), judge)
        assert state.best_rank <= state.rank
        seen.add(state.current())
    assert len(seen) > 6
    best = state.best()
    assert_agrees(engine, best, judge)
    tidy, draft = (judge(engine.timetable(best, draft=flag)) for flag in (False, True))
    assert tidy.valid and tidy.hard == draft.hard and tidy.penalty <= draft.penalty
    state.restore(best)
    assert (state.current(), state.rank) == (best, best.rank)
    return seen


@pytest.mark.parametrize("hard", [0, 1])
@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_rule_is_kept_or_paid_for(kind, hard):
    check(random_university(KINDS.index(kind), [kind], hard), hard)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("shape", [{}, {"rooms": 40}, {"weeks": 32}, {"weeks": 60}, {"weeks": 1}])
def test_all_kinds_together_with_students_changing_groups(shape, seed):
    seen = check(random_university(seed, **shape), seed)
    assert len({solution.details[1].tobytes() for solution in seen}) > 1


@pytest.mark.parametrize("hard", [0, 1])
@pytest.mark.parametrize("kind", campuses.KINDS)
def test_each_rule_of_a_campus_is_kept_or_paid_for(kind, hard):
    check(campuses.random_campus(campuses.KINDS.index(kind), [kind], hard), hard)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("shape", [{}, {"weeks": 1}, {"kinds": ()}])
def test_a_campus_with_all_its_rules_or_with_none(shape, seed):
    seen = check(campuses.random_campus(seed, **shape), seed)
    assert len({solution.details[1].tobytes() for solution in seen}) > 1


@pytest.mark.parametrize("shape", sorted(set(SHAPES) - {"many rooms", "many students"}))
def test_a_plain_instance_scores_the_same_in_both_engines(shape):
    instance = random_instance(1, **SHAPES[shape])
    judge, slots = Judge(instance), SlotEngine(index(instance)).new_state(0)
    for engine, state in wander(instance, 1):
        assert_agrees(engine, state.current(), judge)
        slots.load(np.array(engine.timetable(state.current()).slots))
        assert slots.rank == state.rank


def test_a_move_takes_tied_events_along():
    def times(*costs):
        return [(Time(1 << day, 540, 600), cost) for day, cost in enumerate(costs)]

    events = [Event(name, times=times(9, 0), rooms=[(None, 0)]) for name in "abc"]
    rules = [Rule("same day", list("abc"))]
    engine = GeneralEngine(
        prepare(Instance(events, [Room("r", 1)], rules=rules, scoring=Scoring()))
    )
    state = engine.new_state(0)
    state.place(np.zeros(3), np.full(3, engine.options.no_room), engine.first_choices)
    assert state.rank == (0, 0, 27)
    state.anneal(engine.schedule.at(1)._replace(waiting_price=1e9), 100)
    assert state.rank == (0, 0, 0)


@pytest.mark.parametrize("seed", range(3))
def test_a_repaired_child_is_feasible_and_of_both_parents(seed):
    instance = random_university(seed, hard=0, rooms=12)
    engine = GeneralEngine(prepare(instance))
    state, parents = engine.new_state(seed), []
    for _ in range(2):
        state.construct(np.arange(len(instance.events)), None)
        state.shake(500)
        state.place_waiting(1)
        parents.append(state.current())
    main, other = parents
    raw = np.where(np.arange(len(main.times)) % 3, main.times, other.times)
    state.repair(raw, main, seed, lambda: False)
    child, crossed = state.current(), (raw != main.times) & (raw >= 0)
    assert_agrees(engine, child, Judge(instance))
    assert child.rank.unplaced <= main.rank.unplaced
    assert (child.times == raw)[crossed].mean() > 0.6 and (child.times == raw)[
        ~crossed
    ].mean() > 0.6
