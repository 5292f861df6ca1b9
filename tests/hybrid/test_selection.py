"""Teams of coolings, which long budgets bring."""

from types import SimpleNamespace

import pytest

import hybridss
from hybridss.engines.slots.engine import SlotEngine
from hybridss.experiment.generate import generate
from hybridss.hybrid import constants, method
from hybridss.hybrid.annealing import Cooling, Task
from hybridss.hybrid.plan import Plan
from hybridss.hybrid.selection import cool_together, finish
from hybridss.hybrid.slot_annealing import SlotAnnealing
from hybridss.judge import Judge
from hybridss.model.indexed import index
from hybridss.workers.budget import Budget
from hybridss.workers.pool import Pool
from tests.universities import random_university

HARD = generate(100, classes=20, perfect=False, seed=1).instance
ONE_THREAD = SimpleNamespace(map=lambda task, jobs: [task(None, job) for job in jobs])


class Scripted(Cooling):
    """Has a fixed cost. Its steps and its copying take time on a clock that the test holds."""

    def __init__(self, clock, cost, seconds, copying=0.0):
        state = SimpleNamespace(restore=id, current=int, best=lambda: self.cost, best_rank=cost)
        member = SimpleNamespace(rank=cost)
        budget = SimpleNamespace(seconds=1, elapsed=lambda: clock.now)
        super().__init__(
            Task(SimpleNamespace(state=state, budget=budget, check_in=int), member, seconds)
        )
        self.clock, self.cost, self.copying, self.copied = clock, cost, copying, []

    def follow(self, leader):
        self.clock.now += self.copying
        self.copied.append((self.position, leader.cost))

    def _step(self):
        self.clock.now += 0.01
        self._move_on(0)
        return self.cost


def scripted_team(costs, **options):
    clock = SimpleNamespace(now=0.0)
    return [Scripted(clock, cost, 100 / len(costs), **options) for cost in costs]


def test_the_worst_quarter_copies_the_best_quarter():
    team = scripted_team([5, 8, 1, 4, 7, 2, 6, 3])
    cool_together(ONE_THREAD, [team], hurry=1)
    leaders = {each.cost: {cost for _, cost in each.copied} for each in team if each.copied}
    assert leaders == {8: {1}, 7: {2}}
    assert finish(None, team) == 1


def test_a_kind_of_cooling_may_replace_half(monkeypatch):
    monkeypatch.setattr(Scripted, "one_replaced_in", 2)
    team = scripted_team([4, 1, 3, 2])
    cool_together(ONE_THREAD, [team], hurry=1)
    assert {each.cost: each.copied[0][1] for each in team if each.copied} == {4: 1, 3: 2}


@pytest.mark.parametrize(("early", "end"), [(3, 3), (5, 9), (7, 9)])
def test_an_early_best_counts_only_if_it_beats_the_start(early, end):
    class State:
        best_rank = early

        def current(self):
            return 9

        def best(self):
            return self.best_rank

        def restore(self, rank):
            self.best_rank = rank

    cooling = Scripted(SimpleNamespace(now=0.0), cost=5, seconds=1)
    cooling._worker.state = State()
    assert cooling.finish() == end


def test_nobody_copies_before_the_costs_tell(monkeypatch):
    monkeypatch.setattr(Scripted, "telling_from", 0.5)
    team = scripted_team([1, 2, 3, 4])
    cool_together(ONE_THREAD, [team], hurry=1)
    assert 0.5 <= team[-1].copied[0][0] < 0.55


@pytest.mark.parametrize("copying", [0, 0.5])
@pytest.mark.parametrize("size", [1, 2, 8])
def test_a_team_shares_its_time_and_copying_counts(size, copying):
    team = scripted_team(range(size), copying=copying)
    cool_together(ONE_THREAD, [team], hurry=1)
    finish(None, team)
    assert team[0].clock.now == pytest.approx(100, abs=0.1)


@pytest.mark.parametrize(
    ("seconds", "exploring", "packing"), [(0.1, 1, 1), (9.5, 1, 9), (59, 1, 24), (450, 15, 24)]
)
def test_a_team_grows_with_the_budget(seconds, exploring, packing):
    pool = Pool(SlotEngine(index(HARD)), Budget(seconds, None, 0.0), 1, 0)
    annealing = SlotAnnealing(pool.engine)
    sizes = [Plan(pool, annealing).team_size(kind, seconds) for kind in annealing.kinds]
    assert sizes == [exploring, packing]


@pytest.mark.parametrize("workers", [1, 2])
@pytest.mark.parametrize(
    "instance", [HARD, random_university(0, hard=0, rooms=40)], ids=["slots", "general"]
)
def test_a_run_with_teams_is_valid_and_repeatable(instance, workers, monkeypatch):
    sizes = []

    def watched(pool, teams, hurry):
        sizes.extend(map(len, teams))
        cool_together(pool, teams, hurry)

    monkeypatch.setattr(method, "cool_together", watched)
    for name in "AMPLE_COOLING", "AMPLE_FOR_AN_EVENT", "AMPLE_PACKING":
        monkeypatch.setattr(constants, name, 1e-9)
    monkeypatch.setattr(constants, "LARGEST_TEAM", 4)
    one, again = (hybridss.solve(instance, iterations=6, workers=workers, seed=2) for _ in range(2))
    verdict = Judge(instance)(one.timetable)
    assert set(sizes) == {4}
    assert verdict.valid and verdict.penalty == one.penalty
    assert one.timetable == again.timetable
