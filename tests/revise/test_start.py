import random
from dataclasses import replace

import numpy as np
import pytest

from hybridss import Event, InputError, Instance, Parameters, Room, Timetable, Week, solve, validate
from hybridss.engines.slots.cpsat.nearest import Nearest
from hybridss.engines.slots.room_assignment import RoomAssignment
from hybridss.experiment.generate import generate
from hybridss.model.indexed import index
from hybridss.revise.moves import Move, Place
from hybridss.solving.choices import METHODS
from tests.tiny import can_place, feasible_timetables, tiny_instance

INSTANCE, OLD = generate(100, rooms=3, classes=10, perfect=False, seed=4)
SMALL = Parameters(population=4, best=2, diverse=2, stagnation=2)


def upheaval(old, new):
    places = zip(old.slots, old.rooms, new.slots, new.rooms, strict=True)
    return sum(3 if was != now else left != taken for was, left, now, taken in places if was >= 0)


def shut(instance, number, slots):
    rooms = list(instance.rooms)
    rooms[number] = replace(rooms[number], unavailable=slots)
    return replace(instance, rooms=rooms)


def test_a_feasible_start_comes_back_unchanged():
    result = solve(INSTANCE, start=OLD)
    assert (result.timetable, result.stopped, result.moves) == (OLD, "unchanged", ())


def test_changes_that_cannot_be_avoided_are_their_own_proof(monkeypatch):
    monkeypatch.delattr(Nearest, "relax")  # its model has every event in it
    events = [Event("rehoused"), Event("retimed", unavailable={1}), Event("untouched")]
    instance = Instance(events, [Room("shut", 1, unavailable={0}), Room("open", 1)])
    old = Timetable((0, 1, 2), (0, 0, 0))
    result = solve(instance, start=old, iterations=1)
    assert (result.stopped, upheaval(old, result.timetable)) == ("fewest-moves", 4)


def test_the_repair_is_as_near_as_brute_force_gets():
    repaired = 0
    for seed in range(70):
        instance, rng = tiny_instance(seed), random.Random(seed)
        if can_place(instance):
            slots = [rng.randrange(-1, 4) for _ in range(5)]
            old = Timetable(slots, [-1 if slot < 0 else rng.randrange(-1, 2) for slot in slots])
            result = solve(instance, start=old, iterations=5)
            least = min(upheaval(old, new) for new in feasible_timetables(instance))
            assert (result.feasible, upheaval(old, result.timetable)) == (True, least), seed
            repaired += result.stopped == "fewest-moves"
    assert repaired > 15


def test_two_changes_of_room_beat_one_of_time():
    rooms = [Room("A", 30, unavailable={0}), Room("B", 30), Room("C", 10)]
    instance = Instance([Event("big", size=30), Event("small", size=5)], rooms)
    result = solve(instance, start=Timetable((0, 0), (0, 1)))
    assert result.moves == (
        Move("big", "room", Place("Mon", "09:00", "A"), Place("Mon", "09:00", "B")),
        Move("small", "room", Place("Mon", "09:00", "B"), Place("Mon", "09:00", "C")),
    )


@pytest.mark.parametrize("room", range(3))
def test_a_shut_room_moves_little_and_the_same_each_time(room):
    instance = shut(INSTANCE, room, range(4))
    evicted = sum(s < 4 and r == room for s, r in zip(OLD.slots, OLD.rooms, strict=True))
    first, second = (solve(instance, start=OLD, iterations=5) for _ in range(2))
    assert first.feasible and first.timetable == second.timetable
    assert 0 < evicted <= len(first.moves) <= 3 * evicted
    assert first.history[-1][1] == first.penalty


def test_an_impossible_change_leaves_the_rest_alone():
    events = [replace(INSTANCE.events[0], size=10**6), *INSTANCE.events[1:]]
    result = solve(replace(INSTANCE, events=events), start=OLD)
    assert result.stopped == "impossible"
    assert [(move.event, move.change) for move in result.moves] == [("0", "unplaced")]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("cost", [0, 1, 10**6])
def test_moves_pay_for_themselves_and_stay_out_of_the_penalty(method, cost):
    options = {"iterations": 1, "workers": 1, "parameters": SMALL}
    result = solve(INSTANCE, method, start=OLD, move_cost=cost, **options)
    retimed = sum(move.change == "time" for move in result.moves)
    assert result.penalty + cost * retimed <= validate(INSTANCE, OLD).penalty
    assert bool(result.moves) == (cost < 10**6)
    assert result.history[-1][1] == result.penalty


def test_a_run_is_optimal_though_a_new_event_pays_for_its_move():
    instance = Instance([Event("old", ["s"]), Event("new", ["s"])], [Room("r", 1)])
    result = solve(instance, start=Timetable((3, -1), (0, -1)), move_cost=5, workers=1)
    assert (result.stopped, result.penalty, result.history[-1][1]) == ("optimal", 0, 0)
    assert [(move.event, move.change) for move in result.moves] == [("new", "added")]


def test_progress_has_an_iteration_limit_only_if_one_was_given():
    for options, limit in (({"time_limit": 60}, None), ({"iterations": 70}, 70)):
        seen = []
        solve(INSTANCE, "ss", progress=seen.append, stop=seen.__len__, **options)
        assert seen[-1].iteration_limit == limit


@pytest.mark.parametrize(
    "options",
    [
        {"move_cost": 1},
        {"start": OLD, "move_cost": -1},
        {"start": OLD, "move_cost": 0.5},
        {"start": Timetable(OLD.slots, OLD.rooms[1:])},
        {"start": Timetable((-1, *OLD.slots[1:]), OLD.rooms)},
    ],
)
def test_a_bad_start_is_refused(options):
    with pytest.raises(InputError):
        solve(INSTANCE, **options)


def rooms_for(events, rooms, slots, old=None):
    instance = Instance(events, rooms, week=Week.regular(1, 3))
    chosen = RoomAssignment(index(instance), old).rooms(np.array(slots))
    return "".join(instance.rooms[room].name for room in chosen)


SIZED = [Room("L", 100), Room("M", 50), Room("S", 10)]


def test_rooms_are_snug():
    assert (
        rooms_for([Event("a", size=8), Event("b", size=9), Event("c")], SIZED, [0, 0, 1]) == "SMS"
    )


def test_a_course_keeps_a_room_that_nothing_else_needs():
    course = [Event("a", size=8, course="x"), Event("b", size=40, course="x")]
    assert rooms_for(course, SIZED, [0, 1]) == "MM"
    assert rooms_for([*course, Event("c", room="M")], SIZED, [0, 1, 0]) == "LLM"


def test_an_old_room_comes_before_a_snug_one_and_draws_its_course():
    course = [Event("a", course="x"), Event("b", course="x")]
    assert rooms_for(course, SIZED, [0, 1], Timetable((0, -1), (0, -1))) == "LL"


@pytest.mark.parametrize("seed", range(5))
def test_room_assignment_keeps_a_timetable_feasible(seed):
    instance, planted = generate(180, rooms=5, classes=3, extended=True, seed=seed)
    events = [replace(event, course=str(n % 40)) for n, event in enumerate(instance.events)]
    instance = replace(instance, events=events)
    wrong = Timetable(planted.slots, planted.rooms[::-1])
    for old in (None, wrong):
        timetable = RoomAssignment(index(instance), old).timetable(np.array(planted.slots))
        assert validate(instance, timetable).feasible
