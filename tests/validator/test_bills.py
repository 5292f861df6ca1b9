"""Who pays the penalty, for each kind of instance."""

import pytest

from hybridss.errors import InputError
from hybridss.judge import Judge
from hybridss.model import Closure, Cohort, Event, Instance, Room, Rule, Scoring, Time, Timetable

HALL = Room("hall", 99)
NINE, NOON = Time(1, 540, 600), Time(1, 720, 780)


def test_a_plain_instance():
    events = [Event("a", ["ann", "bo"]), Event("b", ["ann"]), Event("c", ["cy"])]
    judge = Judge(Instance(events, [HALL], weights=(5, 1, 2)))
    bills = judge.bills(Timetable([8, 17, -1], [0, 0, -1]))
    assert bills.rules == {
        "S1": (15, (("student", "ann", 10), ("student", "bo", 5)), 2),
        "S2": (0, (), 0),
        "S3": (6, (("student", "ann", 4), ("student", "bo", 2)), 2),
    }
    assert bills.students == {"ann": {"S1": 10, "S3": 4}, "bo": {"S1": 5, "S3": 2}}
    with pytest.raises(InputError, match="needs one of each"):
        judge.bills(Timetable([0], [0]))


def test_only_the_ten_who_pay_most_are_listed():
    names = [f"s{number:02}" for number in range(30)]
    instance = Instance([Event("a", names), Event("b", ["s29"])], [HALL])
    bill = Judge(instance).bills(Timetable([0, 9], [0, 0])).rules["S3"]
    assert [payer.name for payer in bill.payers] == ["s29", *names[:9]]
    assert (bill.points, bill.payer_count) == (31, 30)


def test_a_campus():
    people = {"students": ["li", "year 1"], "lecturers": ["li"]}
    instance = Instance(
        [Event("a", **people), Event("b", **people)],
        [HALL],
        rules=[
            Rule("idle hours", values=[90], scope="students", weight=1),
            Rule("idle hours", values=[0], scope="lecturers", weight=2),
            Rule("different days", ["a", "b"], weight=7),
        ],
        closures=[Closure("lecturer", "li", NOON, weight=3)],
        cohorts=[Cohort("year 1", 20)],
        rules_only=True,
    )
    bills = Judge(instance).bills(Timetable.of(instance, [NINE, NOON], [0, 0]))
    idle = ("cohort", "year 1", 10), ("lecturer", "li", 4), ("student", "li", 0.5)
    assert bills.rules == {
        "idle hours": (14, idle, 3),
        "different days": (7, (("event", "a", 3.5), ("event", "b", 3.5)), 2),
        "unavailable": (3, (("event", "b", 3),), 1),
    }
    assert bills.students == {"year 1": {"idle hours": 10}, "li": {"idle hours": 0.5}}
    assert bills.lecturers == {"li": {"idle hours": 4}}


def test_itc2019():
    events = [
        Event("a", ["ann"], times=[(NINE, 2)], rooms=[("hall", 3)]),
        Event("b", ["ann", "bo"], times=[(NINE, 0)], rooms=[(None, 0)]),
    ]
    apart = Rule("no overlap", ["a", "b"], weight=4)
    instance = Instance(events, [HALL], rules=[apart], scoring=Scoring(1, 0, 10, 100))
    bills = Judge(instance).bills(Timetable.of(instance, [NINE, NINE], [0, -1]))
    assert bills.rules == {
        "time": (2, (("event", "a", 2),), 1),
        "room": (0, (), 0),
        "distribution": (40, (("event", "a", 20), ("event", "b", 20)), 2),
        "student": (100, (("student", "ann", 100),), 1),
    }
    assert (bills.students, bills.lecturers) == ({"ann": {"student": 100}}, {})
