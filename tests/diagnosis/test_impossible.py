from dataclasses import replace
from types import SimpleNamespace

import pytest

from hybridss import Event, Instance, Parameters, Room, Week, solve
from hybridss.diagnosis import attempts, proof_search
from hybridss.experiment.generate import generate
from hybridss.solving.choices import METHODS
from hybridss.workers import budget

# Five events in a ring of clashes cannot share two slots, and no quick check sees that.
RING = [
    Event(f"ring {n}", [f"r{n}", f"r{(n + 1) % 5}"], unavailable=range(2, 45)) for n in range(5)
]
PLANTED = generate(60, rooms=5, classes=5, seed=2).instance
HIDDEN = replace(PLANTED, events=[*PLANTED.events, *RING])


@pytest.mark.parametrize("method", METHODS)
def test_a_hidden_core_ends_every_method(method):
    result = solve(HIDDEN, method, time_limit=600, workers=1)
    assert (result.stopped, result.verdict.valid) == ("impossible", True)
    assert [reason.events for reason in result.reasons] == [tuple(e.name for e in RING)]
    (left,) = result.unplaced
    assert all(name.startswith("ring") for name in (left.event, left.blockers[0]))


def test_without_a_time_limit_the_clock_decides_nothing(monkeypatch):
    first = solve(HIDDEN, "ss", iterations=5, workers=2)
    ticks = iter(range(0, 10**15, 10**6))
    monkeypatch.setattr(budget, "time", SimpleNamespace(perf_counter=ticks.__next__))
    second = solve(HIDDEN, "ss", iterations=5, workers=2)
    assert (first.timetable, first.reasons) == (second.timetable, second.reasons)
    assert second.stopped == "impossible"


def test_few_iterations_still_bring_a_proof(monkeypatch):
    monkeypatch.setattr(attempts, "_FIRST_ATTEMPT", (10**9, 10**9))
    ring = Instance(RING, [Room("a", 2), Room("b", 2), Room("c", 2)])
    parameters = Parameters(population=2, best=1, diverse=1, stagnation=1)
    result = solve(ring, "ssv1", iterations=1, parameters=parameters)
    assert (result.stopped, result.iterations, len(result.unplaced)) == ("impossible", 1, 1)


def test_a_stop_during_the_hunt_ends_the_run_without_a_claim(monkeypatch):
    hunts = []

    def endless(problem, waited, work, give_up, stop):
        hunts.append(work)
        while not give_up():
            pass

    monkeypatch.setattr(proof_search, "deep_reason", endless)
    result = solve(HIDDEN, "ss", iterations=5, workers=1, stop=lambda: bool(hunts))
    assert (result.stopped, result.reasons, len(hunts)) == ("interrupted", (), 1)
    assert result.unplaced


def test_the_partial_timetable_leaves_out_the_fewest_students():
    events = [Event(f"e{n}", [f"s{n}-{k}" for k in range(n)]) for n in (3, 1, 5, 2, 4)]
    result = solve(Instance(events, [Room("r", 9)], week=Week.regular(1, 3)), time_limit=600)
    assert result.stopped == "impossible"
    assert [left.event for left in result.unplaced] == ["e1", "e2"]


def test_an_instance_where_nothing_fits_is_explained():
    result = solve(Instance([Event("e", size=9)], [Room("r", 1)]), iterations=1)
    assert result.unplaced[0].message == result.reasons[0].message
