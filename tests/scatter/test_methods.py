"""The paper's three methods, told apart by what they do."""

from dataclasses import replace
from itertools import combinations, product

import numpy as np
import pytest

from hybridss.engines.interface import Rank, Solution
from hybridss.engines.slots.engine import SlotEngine
from hybridss.experiment.generate import generate
from hybridss.model.indexed import index
from hybridss.scatter import diversification
from hybridss.scatter.combination import one_point_crossover
from hybridss.scatter.improvement import iterated_local_search
from hybridss.scatter.loop import scatter_search
from hybridss.scatter.methods import PAPER_METHODS
from hybridss.scatter.parameters import Parameters
from hybridss.scatter.reference_set import DynamicSet, StaticSet
from hybridss.workers.budget import Budget, Stopped
from hybridss.workers.pool import Pool

SMALL = Parameters(population=10, best=3, diverse=3, stagnation=2)
PROBLEM = index(generate(100, classes=20, perfect=False, seed=1).instance)


def pool_for(iterations, problem=PROBLEM):
    return Pool(SlotEngine(problem), Budget(None, iterations, 0.0), size=1, seed=3)


def trace(name, iterations, child_of=lambda step: None):
    """Runs a method whose children are scripted. Returns each pair, and the set at that time."""
    pool = pool_for(iterations)
    method, steps = PAPER_METHODS[name](pool.engine, SMALL, None), []

    def combination(worker, pair):
        steps.append((pair, list(method.reference.best), list(method.reference.diverse)))
        return child_of(len(steps))

    scripted = replace(method, combination=combination, child_improvement=lambda _, child: child)
    with pytest.raises(Stopped):
        scatter_search(scripted, pool)
    return steps, pool


def made_up(slots, cost):
    return Solution(np.array(slots), Rank(0, 0, cost))


STAR = made_up([0] * 100, 1)


def first_child_is_a_star(step):
    return STAR if step == 1 else None


def test_ss_combines_all_pairs_and_then_only_those_with_a_new_member():
    steps, _ = trace("ss", 20, first_child_is_a_star)
    members = steps[0][1]
    assert len(members) == 6 and not steps[0][2]
    assert [pair for pair, _, _ in steps[:15]] == list(combinations(members, 2))
    assert [pair for pair, _, _ in steps[15:]] == [(STAR, other) for other in members[:5]]


def test_ssv1_combines_every_best_member_with_every_diverse_one():
    steps, _ = trace("ssv1", 9)
    _, best, diverse = steps[0]
    assert [pair for pair, _, _ in steps] == list(product(best, diverse))


def test_ssv2_takes_the_next_pair_only_after_a_failure():
    steps, _ = trace("ssv2", 4, lambda step: STAR if step == 2 else None)
    places = [(best.index(one), diverse.index(other)) for (one, other), best, diverse in steps]
    assert places == [(0, 0), (1, 1), (0, 0), (1, 1)]


@pytest.mark.parametrize(("name", "waits"), [("ss", 15), ("ssv1", 1), ("ssv2", 1)])
def test_when_a_good_child_enters_the_reference_set(name, waits):
    steps, _ = trace(name, 16, first_child_is_a_star)
    assert [STAR in best for _, best, _ in steps].index(True) == waits


@pytest.mark.parametrize(
    ("name", "failures", "from_nothing"), [("ss", 15, True), ("ssv1", 9, False), ("ssv2", 5, False)]
)
def test_what_happens_when_stuck(name, failures, from_nothing):
    steps, pool = trace(name, failures + 1)
    sets = [best + diverse for _, best, diverse in steps]
    assert sets[:-1] == [sets[0]] * failures
    assert sets[-1] != sets[0]
    assert pool.effort()["construction"].calls == (20 if from_nothing else 10)
    nearest = min(old.distance_to(new) for old, new in product(sets[0], sets[-1]))
    assert (nearest > 70) == from_nothing
    assert pool.best.rank <= min(sets[0]).rank


def test_only_ssv2_goes_on_from_the_top_of_a_climb():
    def perturbations(name):
        pool, calls = pool_for(1), []
        worker = pool.workers[0]
        member, perturb = diversification.construct(None, None, worker), worker.state.perturb
        worker.state.perturb = lambda events, heat: calls.append(events) or perturb(events, heat)
        method = PAPER_METHODS[name](pool.engine, SMALL, None)
        (improved,) = method.child_improvement(pool, [member])
        assert improved.rank < member.rank and not improved.rank.unplaced
        return calls

    assert perturbations("ss") == perturbations("ssv1") == []
    assert set(perturbations("ssv2")) == {4}


def test_the_iterated_local_search_goes_on_from_poorer_timetables_but_not_from_all():
    worker = pool_for(1).workers[0]
    state, starts, results = worker.state, [], []
    member = diversification.construct(None, None, worker)
    perturb, descend = state.perturb, state.descend
    state.perturb = lambda *args: starts.append(state.current()) or perturb(*args)
    state.descend = lambda position: descend(position) or results.append(state.current())
    best = iterated_local_search(5, 0.04, worker, member)
    poorer_was_taken = [
        following == result
        for start, result, following in zip(starts, results, starts[1:], strict=False)
        if not start.rank.unplaced and not result.rank.unplaced and result.rank > start.rank
    ]
    assert set(poorer_was_taken) == {True, False}
    assert best.rank <= min(results).rank


def test_a_child_is_feasible_and_keeps_most_of_its_crossed_events():
    pool = pool_for(1, index(generate(100, classes=10, perfect=False).instance))
    worker = pool.workers[0]
    pair = [diversification.construct(None, None, worker) for _ in range(2)]
    child = one_point_crossover(0.8, worker, pair)
    main, other = sorted(pair, key=child.distance_to)
    lesser = pool.engine.line_up(main, other)
    inherited = np.sum((child.times == lesser) & (lesser != main.times))
    effort = pool.effort()["crossover"]
    assert not child.rank.unplaced and child.distance_to(main) < 50
    assert 10 < effort.crossed <= 20 and effort.kept <= inherited
    assert effort.kept_share > 0.5


@pytest.mark.parametrize("name", PAPER_METHODS)
def test_children_that_enter_the_reference_set_are_counted(name):
    _, pool = trace(name, 16, first_child_is_a_star)
    assert pool.effort()["crossover"].entered == 1


def test_parents_are_lined_up_as_far_as_the_rules_allow():
    worker = pool_for(1).workers[0]
    main = diversification.construct(None, None, worker)
    day, period = np.divmod(main.times, 9)
    turned = (day + 2) % 5 * 9 + np.where((day == 1) & (period < 8), 7 - period, period)

    def lined_up(instance):
        return SlotEngine(index(instance)).line_up(main, Solution(turned, main.rank)).tolist()

    instance = PROBLEM.instance
    assert lined_up(instance) == main.times.tolist()
    ordered = replace(instance, order=[(instance.events[0].name, instance.events[1].name)])
    assert lined_up(ordered) == turned.tolist()
    shut = replace(instance.rooms[0], unavailable={0, 9 + 1, 18 + 2, 27 + 3, 36 + 4})
    slots = np.array(lined_up(replace(instance, rooms=(shut, *instance.rooms[1:]))))
    assert (np.isin(slots, list(shut.unavailable)) == np.isin(turned, list(shut.unavailable))).all()


def test_largest_degree_order_is_the_same_with_and_without_the_graph(monkeypatch):
    order = diversification.largest_degree_order(SlotEngine(PROBLEM))
    assert (np.diff(PROBLEM.conflicts.sum(1)[order]) <= 0).all()
    monkeypatch.setattr(diversification, "_LARGEST_GRAPH", 0)
    assert diversification.largest_degree_order(SlotEngine(PROBLEM)).tolist() == order.tolist()


def test_the_diverse_half_is_far_from_the_best_and_from_itself():
    best, near = made_up([0, 0, 0, 0], 1), made_up([0, 0, 0, 1], 2)
    far, beside_far, aside = made_up([1] * 4, 7), made_up([1, 1, 1, 2], 8), made_up([0, 0, 3, 3], 9)
    reference = DynamicSet(1, 2)
    reference.build([aside, beside_far, far, near, best, best])
    assert (reference.best, reference.diverse) == ([best], [far, aside])
    reference.offer(made_up([0, 0, 5, 5], 5))
    assert not reference.close_round()
    reference.offer(farther := made_up([0, 6, 6, 6], 50))
    assert reference.close_round() and reference.diverse == [far, farther]


@pytest.mark.parametrize("reference", [StaticSet(3), DynamicSet(2, 1)])
def test_no_timetable_is_held_twice(reference):
    reference.build([made_up([n], n) for n in (1, 1, 2, 3)])
    for _ in range(2):
        reference.offer(made_up([1], 1))
    assert not reference.close_round()
    assert [member.times[0] for member in reference.members] == [1, 2, 3]
