"""`solve` on real campuses: the usual rules, lengths, groups, `must` rules and repairs."""

import random
from collections import Counter
from dataclasses import replace

import pytest

import hybridss
from hybridss import Event, Instance, Room, Time, Timetable, Week
from hybridss.cli import main
from hybridss.model import Closure, Cohort, Configuration, Course, Group, Part, Rule
from hybridss.model.usual_rules import USUAL_RULES
from hybridss.solving.choices import METHODS

SMALL = hybridss.Parameters(population=4, best=2, diverse=2, stagnation=1)


def solved(instance, method="hybrid", iterations=5, **options):
    result = hybridss.solve(instance, method, iterations=iterations, workers=1, **options)
    assert result.feasible
    return result


def three_tables(**more):
    """Two programmes of four courses, each with three lectures. One lecturer has half."""
    events = [
        Event(
            f"{course}{n}",
            [f"s{number // 4}-{k}" for k in range(10)],
            course=course,
            lecturers=["busy"] * (number % 2),
            needs=["bench"] * (course == "a" and n == 0),
        )
        for number, course in enumerate("abcdefgh")
        for n in range(3)
    ]
    return Instance(
        events, [Room("lab", 10, features=["bench"]), Room("x", 40), Room("y", 40)], **more
    )


def usual_points(instance, timetable):
    ruled = replace(instance, rules=USUAL_RULES, rules_only=True)
    slots = [instance.week.slots[slot] for slot in timetable.slots]
    times = timetable.times or [Time(1 << slot.day, slot.start, slot.end) for slot in slots]
    return hybridss.validate(ruled, Timetable.of(ruled, times, timetable.rooms)).penalty


@pytest.mark.parametrize("general", [False, True])
def test_the_usual_rules_choose_among_timetables_of_equal_penalty(general):
    more = {"cohorts": [Cohort("s0-0", 1)]} if general else {}
    bare, humane = (solved(three_tables(usual_rules=flag, **more)) for flag in (False, True))
    assert bare.penalty == humane.penalty == 0 and humane.stopped == "optimal"
    assert usual_points(three_tables(**more), humane.timetable) == 0
    assert usual_points(three_tables(**more), bare.timetable) > 100
    assert humane.timetable == solved(three_tables(usual_rules=True, **more)).timetable


def test_the_usual_rules_never_cost_a_point_of_penalty():
    """They would have a course's two classes on two days, where each is a day's only class."""
    events = [Event(name, ["s"], course="c") for name in "ab"]
    result = solved(Instance(events, [Room("r", 1)], usual_rules=True))
    assert result.penalty == 0


def tutorials(students, limit, **more):
    groups = [Group(name, [name], limit) for name in "xyz"]
    events = [Event(name, lecturers=["tutor"], course="c", group=name) for name in "xyz"]
    course = Course("c", [Configuration("c", [Part("tutorial", groups)])], students)
    return {"events": events, "rooms": [Room("r", 50), Room("q", 50)], "courses": [course], **more}


@pytest.mark.parametrize("method", METHODS)
def test_students_go_to_the_group_that_they_can_attend(method):
    """Each third of them is busy in two of the three periods."""
    students = [f"s{n}" for n in range(12)]
    random.Random(0).shuffle(students)
    campus = tutorials(sorted(students), 4, week=Week.regular(1, 3))
    campus["events"] += [
        Event(f"busy{n}", [s for k, s in enumerate(students) if k // 4 != n], start=540 + 60 * n)
        for n in range(3)
    ]
    timetable = solved(Instance(**campus), method, parameters=SMALL).timetable
    for time, members in zip(timetable.times[:3], timetable.students[:3], strict=True):
        period = (time.start - 540) // 60
        assert set(members) == set(students[4 * period : 4 * period + 4])


def test_cohorts_are_packed_where_the_largest_first_would_fail():
    cohorts = [Cohort(f"k{n}", size) for n, size in enumerate([5, 5, 4, 4, 3, 3, 3, 3])]
    campus = Instance(**tutorials([cohort.name for cohort in cohorts], 10, cohorts=cohorts))
    members = solved(campus).timetable.students
    assert [sum(map(campus.sizes.get, names)) for names in members] == [10, 10, 10]


def test_must_rules_that_a_partial_timetable_breaks_are_met():
    events = [Event(f"e{n}", ["k"], periods=1 + n % 2) for n in range(8)]
    rules = [
        Rule("single class", scope="students"),
        Rule("idle hours", scope="students", values=[0]),
        Rule("hours a day", scope="students", values=[240]),
        Rule("days a week", scope="students", values=[3]),
    ]
    campus = Instance(
        events, [Room("r", 9)], cohorts=[Cohort("k", 9)], rules=rules, rules_only=True
    )
    hours = Counter()
    for time in solved(campus).timetable.times:
        hours[time.days] += time.end - time.start
    assert list(hours.values()) == [240] * 3


def test_a_repair_keeps_students_in_their_groups_and_moves_one_event():
    students = [f"s{n}" for n in range(9)]
    campus = tutorials(students, 4, weeks=4)
    old = solved(Instance(**campus)).timetable
    shut = Closure("lecturer", "tutor", old.times[0]._replace(weeks=0b100))
    changed = Instance(**tutorials([*students, "new"], 4, weeks=4, closures=[shut]))
    result = solved(changed, start=old)
    assert [(move.event, move.change) for move in result.moves] == [("x", "time")]
    for before, after in zip(old.students, result.timetable.students, strict=True):
        assert set(after) - {"new"} == set(before)


def test_weights_are_refused_where_a_rules_table_decides(tmp_path, capsys):
    assert main(["example", str(tmp_path / "campus")]) == 0
    assert main(["solve", str(tmp_path / "campus"), "--weights", "1,2,3"]) == 2
    assert "rules table" in capsys.readouterr().err


def test_with_a_move_cost_nothing_changes_rooms_or_groups_for_no_gain():
    campus = Instance(**tutorials([f"s{n}" for n in range(9)], 4))
    old = solved(campus).timetable
    assert solved(campus, start=old, move_cost=5, seed=1).timetable == old


def test_a_course_gets_one_room_and_the_snuggest():
    events = [
        Event(f"{name}{n}", course=name, periods=2, size=size, lecturers=["t"])
        for name, size in (("a", 15), ("b", 50))
        for n in range(4)
    ]
    rooms = [Room("hall", 300), Room("large", 60), Room("medium", 30), Room("small", 20)]
    assert solved(Instance(events, rooms)).timetable.rooms == (3,) * 4 + (1,) * 4
