"""The general rules, reached through the solver's model."""

import pickle
import random
from itertools import combinations

import pytest

from hybridss.judge import Judge, validate
from hybridss.model import (
    Configuration,
    Course,
    Event,
    Group,
    Instance,
    Lecturer,
    Part,
    Room,
    Rule,
    Scoring,
    Time,
    Timetable,
)

NINE, TEN, ELEVEN = (Time(1, hour * 60, hour * 60 + 60) for hour in (9, 10, 11))
ROOMS = Room("hall", 2, features=["screen"]), Room("lab", 1)


def judged(events, times, rooms, members=(), *, in_rooms=ROOMS, **fields):
    """`events` has each one's fields. Unless they say otherwise, it lists the time that it has."""
    events = [
        Event(name, **{"times": [(time or NINE, 0)]} | more)
        for (name, more), time in zip(events.items(), times, strict=True)
    ]
    instance = Instance(events, in_rooms, **{"scoring": Scoring(), "weeks": 2} | fields)
    verdict = validate(instance, Timetable.of(instance, times, rooms, members))
    for rule, count in (verdict.hard | verdict.soft).items():
        assert sum(fault.amount for fault in verdict.violations if fault.rule == rule) == count
    return verdict


def broken(verdict):
    return {rule: count for rule, count in verdict.hard.items() if count}


@pytest.mark.parametrize(("minutes", "clashes"), [(60, 0), (61, 1)])
def test_a_lecturers_clash_is_hard_and_a_students_is_a_cost(minutes, clashes):
    people = {"lecturers": ["li"], "students": ["ann"]}
    travel = [("hall", "lab", 5), ("lab", "hall", minutes), ("hall", "lab", 7)]
    verdict = judged({"a": people, "b": people}, [ELEVEN, NINE], [0, 1], travel=travel)
    assert (verdict.hard["H1"], verdict.soft["student"]) == (clashes, clashes)
    assert [fault.people for fault in verdict.violations] == [("li",), ("ann",)] * clashes


@pytest.mark.parametrize(
    ("event", "room", "cause"),
    [
        ({"size": 2, "needs": ["screen"]}, 0, None),
        ({"size": 2, "needs": ["screen"], "rooms": [("lab", 0)]}, 1, None),
        ({"rooms": [("lab", 0), (None, 0)]}, -1, None),
        ({"size": 2}, 1, "seats 1 of its 2"),
        ({"students": ["ann", "bo"]}, 1, "seats 1 of its 2"),
        ({"needs": ["screen"]}, 1, "lacks feature screen"),
        ({}, -1, "needs one"),
        ({"rooms": [("lab", 0)]}, 0, "not one of its rooms"),
        ({"rooms": [(None, 0)]}, 0, "needs none"),
    ],
)
def test_rooms(event, room, cause):
    verdict = judged({"a": event}, [NINE], [room])
    assert broken(verdict) == ({"H2": 1} if cause else {})
    assert all(cause in fault.message for fault in verdict.violations)


@pytest.mark.parametrize(
    ("event", "fields", "cause"),
    [
        ({"unavailable": [0, 1, 9, 12], "day": "Tue", "start": 600, "room": "hall"}, {}, None),
        ({"unavailable": [11]}, {}, "it is unavailable"),
        ({"lecturers": ["li"]}, {"lecturers": [Lecturer("li", unavailable=[11])]}, "li is"),
        ({}, {"in_rooms": [Room("hall", 1, unavailable=[11])]}, "shut"),
        ({}, {"in_rooms": [Room("hall", 1, closed=[Time(3, 689, 700, 2)])]}, "shut"),
        ({}, {"in_rooms": [Room("hall", 1, closed=[(2, 0, 900, 1), (2, 690, 900, 2)])]}, None),
        ({"times": [(Time(2, 600, 660, 2), 0)]}, {}, "not one of its times"),
        ({"day": "Mon"}, {}, "pinned to Mon"),
        ({"start": 660}, {}, "pinned to 11:00"),
        ({"room": "lab"}, {}, "pinned to room lab"),
    ],
)
def test_closed_places(event, fields, cause):
    verdict = judged({"a": event}, [Time(2, 600, 690, 2)], [0], **fields)
    assert broken(verdict) == ({"H4": 1} if cause else {})
    assert all(cause in fault.message for fault in verdict.violations)


def test_order_and_unplaced_events():
    events = {"a": {}, "b": {}, "c": {"students": ["ann", "bo"]}}
    places = [NINE, TEN, None], [0, 0, -1]
    verdict = judged(events, *places, order=[("a", "b"), ("c", "a")])
    assert (broken(verdict), verdict.valid, verdict.distance_to_feasibility) == ({"H6": 1}, True, 2)
    verdict = judged(events, *places, order=[("b", "a"), ("a", "a")])
    assert (broken(verdict), verdict.valid) == ({"H5": 2, "H6": 1}, False)


def test_costs_and_their_weights():
    events = {"a": {"times": [(NINE, 2)], "rooms": [(None, 3)]}, "b": {}}
    load = Rule("max day load", ["a", "b"], values=[114], weight=4)  # 6 minutes are two steps
    verdict = judged(events, [NINE, TEN], [-1, 0], rules=[load], scoring=(1, 10, 100, 1000))
    assert verdict.soft == {"time": 2, "room": 3, "distribution": 4 * 2 // 2, "student": 0}
    assert verdict.penalty == 432
    assert pickle.loads(pickle.dumps(verdict)).violations == verdict.violations


LECTURES = Part("lecture", [Group("A", ["a"], 2), Group("B", ["b"], 1)])
LABS = Part("lab", [Group("C", ["c", "d"], 1, parent="A"), Group("E", ["e"], 1)])
REMOTE = Configuration("remote", [Part("lecture", [Group("A", ["f"], 2)])])
CONFIGURATIONS = Configuration("taught", [LECTURES, LABS]), REMOTE


def with_groups(attendance, asked=("ann", "bo"), direct=(), clash=False):
    events = {name: {"rooms": [(None, 0)]} for name in "abcdefg"}
    events["g"]["students"] = direct
    times = [NINE if clash else Time(1, 60 * hour, 60 * hour + 60) for hour in range(7)]
    students = [[who for who, taken in attendance.items() if name in taken] for name in events]
    course = Course("maths", CONFIGURATIONS, asked)
    return judged(events, times, [-1] * 7, students, courses=[course], students=["ann", "bo", "cy"])


@pytest.mark.parametrize(
    ("attendance", "cause"),
    [
        ({"ann": "acd"}, None),
        ({"ann": "be"}, None),
        ({"ann": "f"}, None),
        ({"ann": ""}, "ann of course maths has no group"),
        ({"ann": "a"}, "has no group of part lab"),
        ({"ann": "abe"}, "has groups A, B of part lecture"),
        ({"ann": "bcd"}, "not in its parent A"),
        ({"ann": "ac"}, "misses its event d"),
        ({"ann": "aef"}, "mixes configurations taught, remote"),
        ({"ann": "ae", "cy": "f"}, "cy did not ask for course maths"),
        ({"ann": "aeg"}, "event g, which is no group's"),
        (
            {"ann": "acd", "bo": "acd"},
            "group C of course maths has 2 students, over its limit of 1",
        ),
    ],
)
def test_groups(attendance, cause):
    verdict = with_groups({"bo": "f"} | attendance)
    assert broken(verdict) == ({"H8": 1} if cause else {})
    assert all(cause in fault.message for fault in verdict.violations)
    assert verdict.valid == (cause is None or not attendance["ann"])


def test_a_student_with_no_group_excuses_no_other_fault():
    verdict = with_groups({"ann": "a"})
    assert (broken(verdict), verdict.valid) == ({"H8": 2}, False)


def test_h8_appears_only_with_students():
    assert "H8" not in with_groups({}, asked=()).hard
    assert broken(with_groups({"cy": "f"}, asked=())) == {"H8": 1}


def test_clashes_count_over_direct_and_group_attendance():
    verdict = with_groups({"ann": "acd", "bo": "f"}, direct=["ann", "cy"], clash=True)
    assert (verdict.feasible, verdict.soft["student"]) == (True, 6)


def test_there_are_no_charges_with_a_scoring():
    instance = Instance([Event("a", ["ann"], times=[(NINE, 0)])], ROOMS, scoring=Scoring())
    assert not list(Judge(instance).charges(Timetable.of(instance, [NINE], [0])))


@pytest.mark.parametrize("seed", range(40))
def test_counts_agree_with_a_count_minute_by_minute(seed):
    rng = random.Random(seed)
    starts = [rng.randrange(60) for _ in range(8)]
    times = [Time(rng.randint(1, 7), s, s + rng.randint(1, 20), rng.randint(1, 3)) for s in starts]
    rooms = [rng.randint(-1, 1) for _ in times]
    walk, gap = rng.randrange(15), rng.randrange(6)

    def minutes(time, extra=0):
        days = [(w, d) for w in range(2) for d in range(3) if time.weeks >> w & time.days >> d & 1]
        return {(day, minute) for day in days for minute in range(time.start, time.end + extra)}

    def count(extra, concerns):
        return sum(
            bool(
                minutes(one, extra * ({r, s} == {0, 1})) & minutes(two, extra * ({r, s} == {0, 1}))
            )
            for (one, r), (two, s) in combinations(zip(times, rooms, strict=True), 2)
            if concerns(r, s)
        )

    busy = set().union(*(minutes(time, gap) for time in times))
    breaks = sum((day, minute - 1) not in busy for day, minute in busy) - len({d for d, _ in busy})
    events = {name: {"students": ["ann"]} for name in "abcdefgh"}
    rule = Rule("max breaks", list(events), values=[0, gap], weight=2)
    verdict = judged(events, times, rooms, travel=[("hall", "lab", walk)], rules=[rule])
    assert verdict.hard["H3"] == count(0, lambda r, s: r == s >= 0)
    assert verdict.soft["student"] == count(walk, lambda r, s: True)
    assert verdict.soft["distribution"] == breaks
