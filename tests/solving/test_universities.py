"""`solve` on instances that need the general engine."""

import subprocess
import sys
from dataclasses import replace

import pytest

import hybridss
from hybridss import Event, Instance, Parameters, Room, Time, Timetable
from hybridss.cli import main
from hybridss.experiment.university import generate_university
from hybridss.formats import write_instance
from hybridss.model import Configuration, Course, Group, Part, Rule, Scoring
from hybridss.solving.choices import ABLATIONS, METHODS

SMALL = Parameters(population=4, best=2, diverse=2, stagnation=1)
UNIVERSITY, PLANTED = generate_university(60, seed=1)
NINE, TEN = Time(1, 540, 600), Time(1, 600, 660)


@pytest.mark.parametrize("workers", [1, 2])
@pytest.mark.parametrize("method", METHODS + ABLATIONS)
def test_every_method_is_feasible_and_repeatable(method, workers):
    first, second = (
        hybridss.solve(UNIVERSITY, method, iterations=4, seed=3, workers=workers, parameters=SMALL)
        for _ in range(2)
    )
    assert first.feasible and first.timetable == second.timetable
    assert first.history[-1][1] == first.penalty < first.history[0][1]
    if method.startswith("ss"):
        assert first.effort["repair"].calls and first.effort["crossover"].kept


def test_progress_shows_valid_timetables_and_a_stop_keeps_the_best():
    seen = []
    result = hybridss.solve(
        UNIVERSITY, time_limit=600, progress=seen.append, stop=lambda: seen and seen[-1].timetable
    )
    verdict = hybridss.validate(UNIVERSITY, seen[-1].timetable)
    assert verdict.valid and (verdict.penalty, verdict.hard["H6"]) == (
        seen[-1].penalty,
        seen[-1].unplaced,
    )
    assert result.stopped == "interrupted" and result.verdict.valid


def test_a_repair_moves_only_what_it_must_and_keeps_students_in_their_groups():
    assert hybridss.solve(UNIVERSITY, start=PLANTED).stopped == "unchanged"
    event = max(range(60), key=lambda number: len(UNIVERSITY.events[number].rooms))
    rooms = list(UNIVERSITY.rooms)
    room = rooms[PLANTED.rooms[event]]
    rooms[PLANTED.rooms[event]] = replace(room, closed=(*room.closed, PLANTED.times[event]))
    result = hybridss.solve(replace(UNIVERSITY, rooms=rooms), start=PLANTED, iterations=5)
    assert result.feasible
    assert [(move.event, move.change) for move in result.moves] == [
        (UNIVERSITY.events[event].name, "room")
    ]
    assert list(map(set, result.timetable.students)) == list(map(set, PLANTED.students))


def test_a_move_cost_holds_events_back():
    def retimed(cost):
        result = hybridss.solve(UNIVERSITY, start=PLANTED, move_cost=cost, iterations=3, workers=1)
        assert result.feasible and result.history[-1][1] == result.penalty
        return sum(move.change == "time" for move in result.moves)

    assert 0 == retimed(100_000) < retimed(1) < retimed(0)


def lesson(name, *times):
    return Event(name, times=[(time, 0) for time in times], rooms=[("hall", 0)])


def university(*events, closed=(), **more):
    return Instance(events, [Room("hall", 9, closed=closed)], scoring=Scoring(), **more)


def test_the_least_cost_of_each_event_is_known_to_be_optimal():
    event = Event("a", times=[(NINE, 7), (TEN, 3)], rooms=[(None, 0)])
    result = hybridss.solve(university(event), time_limit=600)
    assert (result.stopped, result.penalty) == ("optimal", 3)
    assert result.timetable == Timetable.of(university(event), [TEN], [-1])


ONE_SEAT = Course("c", [Configuration("k", [Part("p", [Group("g", ["a"], 1)])])], ["s", "t"])


@pytest.mark.parametrize(
    ("instance", "kind", "words"),
    [
        (university(lesson("a", NINE), lesson("b", TEN), closed=[NINE]), "no-slot", "'a'"),
        (university(lesson("a", NINE), lesson("b", NINE)), "colliding-pins", "'b' and 'a'"),
        (university(lesson("a", NINE), courses=[ONE_SEAT]), "too-few-places", "places for only 1"),
    ],
)
def test_an_impossible_university_gets_a_reason_and_what_can_be_placed(instance, kind, words):
    result = hybridss.solve(instance, time_limit=600)
    (reason,) = result.reasons
    assert (result.stopped, reason.kind, result.feasible) == ("impossible", kind, False)
    assert words in reason.message and result.verdict.valid
    assert sum(time is not None for time in result.timetable.times) == 1


@pytest.mark.parametrize("method", METHODS)
def test_what_keeps_an_event_out_is_named(method):
    rule = Rule("different days", ["a", "b"])
    instance = university(lesson("a", NINE, TEN), lesson("b", NINE, TEN), rules=[rule])
    seen = []
    result = hybridss.solve(
        instance,
        method,
        parameters=SMALL,
        progress=seen.append,
        stop=lambda: seen and seen[-1].timetable,
    )
    (left,) = result.unplaced
    assert {left.event, *left.blockers} == {"a", "b"} and result.verdict.valid


def test_the_commands_solve_validate_resume_and_time_an_xml_file(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    write_instance("u.xml.gz", UNIVERSITY)
    for name in "ab":
        assert main(["solve", "u.xml.gz", "--iterations", "2", "-o", f"{name}.xml"]) == 0
    assert (tmp_path / "a.xml").read_bytes() == (tmp_path / "b.xml").read_bytes()
    assert main(["validate", "u.xml.gz", "a.xml"]) == 0
    assert main(["solve", "u.xml.gz", "--start", "a.xml", "-o", "c.xml"]) == 0
    assert "Nothing moved" in capsys.readouterr().out
    assert main(["speed", "u.xml.gz", "--seconds", "0.01"]) == 0
    assert "visits a second" in capsys.readouterr().out


def test_a_plain_instance_never_loads_the_general_engine():
    script = (
        "import sys, hybridss as h\n"
        "h.solve(h.Instance([h.Event('a', ['s'])], [h.Room('r', 1)]), iterations=1)\n"
        "print([name for name in sys.modules if name.startswith('hybridss.engines.general')])"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "[]\n"
