"""Each kind of reason on the general engine, and its words."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

import hybridss
from hybridss.diagnosis import quick
from hybridss.diagnosis.general import explain_unplaced, quick_reasons
from hybridss.diagnosis.general.deep import deep_reason
from hybridss.diagnosis.general.facts import Facts
from hybridss.engines.general.engine import GeneralEngine, prepare
from hybridss.model import (
    Closure,
    Cohort,
    Configuration,
    Course,
    Day,
    Event,
    Group,
    Instance,
    Part,
    Room,
    Rule,
    Time,
    Week,
)
from hybridss.model.indexed import index

ROOMS = [Room("Hall", 50), Room("Lab", 10, features={"gas"}), Room("Den", 20)]
ADVICE = "the rule 'clash'"
LI, AL = {"lecturers": ["Li"]}, {"students": ["Al"]}
MON_9 = {"day": "Mon", "start": 540}
MONDAY = Time(1, 0, 1440)
SPLIT = Week([Day("Mon", [(540, 600), (600, 660), (720, 780)])])


def campus(events, *rules, **more):
    """Two days, from 09:00 to 13:00."""
    more = {"rooms": ROOMS, "week": Week.regular(2, 4), "rules_only": True} | more
    return Instance(events, rules=rules, **more)


def each(names, **options):
    return [Event(name, **options) for name in names]


def must(kind, events="", *values):
    return Rule(kind, list(events), values=values, scope="" if events else "lecturers")


def course(students, *groups):
    return [Course("Maths", [Configuration("all", [Part("tutorial", groups)])], students)]


def tutorials(students, limit, *fixed):
    return course(students, Group("X", ["x"], limit, students=fixed), Group("Y", ["y"], limit))


def cohorts(**sizes):
    return [Cohort(*each) for each in sizes.items()]


def pairwise_clashing(names, **options):
    pairs = ["".join(pair) for pair in combinations(names, 2)]
    return [Event(name, [pair for pair in pairs if name in pair], **options) for name in names]


def engine_of(instance):
    return GeneralEngine(prepare(instance))


def deep(instance, stop=lambda: False):
    waited = np.ones(len(instance.events), int)
    return deep_reason(Facts(engine_of(instance)), waited, 2.0, stop, stop)


QUICK = {
    "too-long": [
        (campus(each("a", periods=5)), "a", "lasts 5 periods, and the longest stretch"),
        (campus(each("a", minutes=150), week=SPLIT), "a", "without a break is 2 hours"),
    ],
    "no-room": [
        (campus(each("a", students=["K"]), cohorts=cohorts(K=60)), "a", "needs 60 seats"),
        (campus(each("a", needs={"pool"})), "a", "'pool', which no room has"),
        (campus(each("a", size=30, rooms=[("Lab", 0), ("Den", 0)])), "a", "only 'Lab' and 'Den'"),
        (campus(each("a", size=30, rooms=[("Lab", 0)])), "a", "room 'Lab', which holds 10"),
        (campus(each("x"), courses=course([], Group("X", ["x"], 70))), "x", "group's limit"),
        (
            campus(each("a", room="Lab"), Rule("unneeded feature", features=["gas"])),
            "a",
            "'unneeded feature' keeps it out of 'Lab'",
        ),
    ],
    "no-slot": [
        (campus(each("a", periods=2, start=720)), "a", "2 periods without a break for its start"),
        (
            campus(each("a", day="Mon", **LI), closures=[Closure("lecturer", "Li", MONDAY)]),
            "a",
            "its day (Mon), every time is ruled out by the unavailability of lecturer 'Li'.",
        ),
        (
            campus(
                each("a", size=30, students=["K"]),
                cohorts=cohorts(K=3),
                closures=[Closure("cohort", "K", MONDAY), Closure("room", "Hall", Time(2, 0, 999))],
            ),
            "a",
            "cohort 'K' and the unavailability of every room that suits it ('Hall')",
        ),
        (
            campus(each("a", periods=3, **LI), must("hours a day", "", 120)),
            "a",
            "the rule 'hours a day' (2 hours) of lecturer 'Li'",
        ),
    ],
    "too-few-places": [
        (
            campus(each("xy"), cohorts=cohorts(K=9, L=12), courses=tutorials(["K", "L"], 10)),
            "xy",
            "21 students, but its groups have places for only 20",
        ),
        (
            campus(each("xy"), cohorts=cohorts(K=11), courses=tutorials(["K"], 10)),
            "xy",
            "Cohort 'K' has 11 students",
        ),
        (
            campus(each("xy"), cohorts=cohorts(K=6, L=6, M=6), courses=tutorials(list("KLM"), 10)),
            "xy",
            "'K' (6), 'L' (6) and 'M' (6) cannot be shared",
        ),
        (campus(each("xy"), courses=tutorials([], 1, "Al", "Bo")), "x", "a limit of 1, but 2"),
        (
            campus(
                [Event("a", ["Al", "Bo"], **MON_9), Event("x", **MON_9), Event("y")],
                courses=tutorials(["Al", "Bo"], 1),
            ),
            "axy",
            "clashes with 'a' leave 2 students ('Al' and 'Bo') only 'Y', with 1 place",
        ),
    ],
    "colliding-pins": [
        (
            campus([Event("a", minutes=80, **MON_9, **AL), Event("b", day="Mon", start=600, **AL)]),
            "ab",
            "'a' and 'b' overlap, but they share student 'Al': 'a' can only be at Mon 09:00-10:20",
        ),
        (campus(each("ab", day="Mon", periods=3, size=30)), "ab", "both need room 'Hall'"),
        (
            campus(
                [
                    Event("a", room="Lab", **MON_9, **LI),
                    Event("b", room="Den", day="Mon", start=600, **LI),
                ],
                travel=[("Lab", "Den", 15)],
            ),
            "ab",
            "lecturer 'Li', and the walk takes 15 minutes",
        ),
        (
            campus(
                [Event("a", **MON_9, **AL), *each("xy", **MON_9)], courses=tutorials([], 1, "Al")
            ),
            "ax",
            "share student 'Al'",
        ),
    ],
    "conflicting-rules": [
        (
            campus(
                each("ab"), *(must(k, "ab") for k in ("same start", "same day", "different days"))
            ),
            "ab",
            "the rules 'same day' and 'different days':",
        ),
        (campus(each("ab", day="Tue"), must("days apart", "ab", 1)), "ab", "'days apart' (1 day)"),
        (
            campus(each("ab", **LI), must("same day", "ab"), must("same start", "ab")),
            "ab",
            "while they share lecturer 'Li'",
        ),
        (
            campus([Event("a", size=30), Event("b", needs={"gas"})], must("same room", "ab")),
            "ab",
            "no room suits them all",
        ),
        (
            campus(
                each("abc"),
                must("same room", "ab"),
                must("same room", "bc"),
                must("different rooms", "ac"),
            ),
            "abc",
            "under the rule 'different rooms'",
        ),
        (campus(each("abc", size=15), must("different rooms", "abc")), "abc", "'Hall' and 'Den'"),
    ],
    "circular-order": [
        (
            campus(each("abc"), must("in order", "ab"), order=[("b", "c"), ("c", "a")]),
            "abc",
            "'a' before 'b'",
        ),
    ],
    "long-order": [
        (campus(each("abc", periods=3), must("in order", "abc")), "abc", "Tue 09:00-12:00"),
        (campus(each("abcde"), must("back to back", "abcde")), "abcde", "'e' has no time after"),
    ],
    "too-few-days": [
        (
            campus(each("abc", course="M"), Rule("different days", scope="each course")),
            "abc",
            "need 3 different days, but they can use only 2 days: Mon and Tue",
        ),
        (
            campus(each("abc"), must("days apart", "abc", 2), week=Week.regular(4, 2)),
            "abc",
            "must be 2 days apart",
        ),
    ],
    "overbooked": [
        (
            campus(each("abcde", periods=2, **AL)),
            "abcde",
            "10 periods a week, but there are only 8",
        ),
        (
            campus(
                [*each("ab", periods=2, students=["K"]), *each("xy")],
                cohorts=cohorts(K=2),
                courses=tutorials(["K"], 5),
                closures=[Closure("cohort", "K", MONDAY)],
            ),
            "abxy",
            "cohort 'K': 'a', 'b' and a group ('x' or 'y') need 5 periods a week",
        ),
        (
            campus(each("ab", periods=4, **LI) + each("c", weeks=[2], **LI), weeks=3),
            "abc",
            "9 periods in week 2",
        ),
        (
            campus(each("abcde", periods=4, weeks=["odd", "even"], **LI), weeks=9),
            "abcde",
            "20 periods in weeks 1 and 2 together, but there are only 16",
        ),
        (
            campus(each("abc", **LI), must("hours a day", "", 120), must("days a week", "", 1)),
            "abc",
            "(1 day) and 'hours a day' (2 hours): 'a', 'b' and 'c' take 3 hours a week",
        ),
        (campus(each("abc", day="Tue", **LI), must("hours a day", "", 120)), "abc", "on Tue"),
        (campus(each("abcdefg", **LI), must("lunch", "", 600, 720)), "abcdefg", "at most 6 hours"),
        (campus(each("abcdefg", **LI), must("hours in a row", "", 180)), "abcdefg", "at most 6"),
        (campus(each("abcdefg", **LI), must("three in a row")), "abcdefg", "at most 6"),
        (campus(each("abcdefg", **LI), must("last period")), "abcdefg", "can use only 6"),
        (campus(each("a", **LI), must("single class")), "a", "'a' is their only class"),
        (
            campus(
                [Event("a", day="Mon", **LI), Event("b", day="Tue", **LI)],
                must("days a week", "", 1),
            ),
            "ab",
            "'a' and 'b' take Mon and Tue",
        ),
    ],
    "room-shortage": [
        (
            campus(each("abcde", periods=2, size=30) + each("f")),
            "abcde",
            "among 'Hall' for 10 periods a week, but such rooms offer only 8",
        ),
        (campus(each("abcd", **MON_9) + each("e")), "abcd", "only 3 at Mon 09:00"),
    ],
    "clique": [(campus(pairwise_clashing("abcde", periods=2) + each("f")), "abcde", "10 periods")],
}


@pytest.mark.parametrize(
    ("kind", "instance", "events", "words"),
    [(kind, *case) for kind, cases in QUICK.items() for case in cases],
)
def test_a_plain_cause_is_named_once(kind, instance, events, words):
    (reason,) = quick_reasons(engine_of(instance))
    assert (reason.kind, "".join(sorted(reason.events))) == (kind, events)
    assert words in reason.message


RING = [Event(n, [n, "bcdea"["abcde".index(n)]], periods=4) for n in "abcde"]
CORES = [
    (campus(RING + each("f")), "abcde", "can use and the students that they share."),
    (
        campus(each("abc", minutes=125, size=30) + each("f"), week=Week.regular(2, 5)),
        "abc",
        "'Hall'",
    ),
    (
        campus(
            each("abcf"),
            must("same day", "ab"),
            must("same day", "bc"),
            must("different days", "ac"),
        ),
        "abc",
        "the rule 'same day'",
    ),
    (
        campus(each("abf", **LI), must("different days", "ab"), must("days a week", "", 1)),
        "ab",
        "'different days' and the rule 'days a week' (1 day) of lecturer 'Li'",
    ),
    (
        campus(
            each("abf", **LI),
            must("same day", "ab"),
            must("hours a day", "", 90),
            week=Week.regular(3, 4),
        ),
        "ab",
        "'hours a day' (90 minutes)",
    ),
    (
        campus(
            each("ab", starts=[600, 660], **LI), must("same day", "ab"), must("lunch", "", 600, 720)
        ),
        "ab",
        "'lunch' (10:00-12:00)",
    ),
    (
        campus(
            [Event("a", **AL), *each("xyf")],
            *(must(kind, "axy") for kind in ("same day", "same start")),
            courses=tutorials(["Al"], 1),
        ),
        "axy",
        "groups that do not clash",
    ),
    (
        campus(
            [Event("a", size=30, **LI), Event("b", needs={"gas"}, **LI)],
            must("back to back", "ab"),
            must("different rooms", "ab"),
            rooms=[*ROOMS, Room("Aula", 50)],
            travel=[("Hall", "Lab", 5)],
            closures=[Closure("room", "Aula", Time(3, 0, 1440))],
        ),
        "ab",
        "the walks between rooms",
    ),
]


@pytest.mark.parametrize(("instance", "events", "words"), CORES)
def test_a_deeper_proof_blames_no_bystander(instance, events, words):
    assert quick_reasons(engine_of(instance)) == []
    reason = deep(instance)
    assert (reason.kind, "".join(reason.events)) == ("core", events)
    assert words in reason.message


def test_a_stopped_search_proves_nothing():
    assert deep(campus(RING), stop=lambda: True) is None


@pytest.mark.parametrize("instance", [CORES[0][0], CORES[3][0]])
def test_a_search_that_keeps_failing_ends_with_a_proof(instance):
    result = hybridss.solve(instance, iterations=1, workers=1)
    assert (result.stopped, [reason.kind for reason in result.reasons]) == ("impossible", ["core"])
    assert result.verdict.valid and len(result.unplaced) == 1


def test_a_revision_that_keeps_failing_ends_with_a_proof():
    old = hybridss.solve(campus([replace(e, students=()) for e in RING]), iterations=1, workers=1)
    result = hybridss.solve(campus(RING), start=old.timetable, iterations=500)
    assert (result.stopped, result.reasons[0].kind, len(result.unplaced)) == (
        "impossible",
        "core",
        1,
    )


CLASHES = [each("abcdefghi", **AL), each("ab", **MON_9, **AL), pairwise_clashing("abcdefghi")]
OTHERS = [each("abcdefghi", **AL, **LI), each("ab", size=30, **MON_9, **AL), each("a", size=99)]


@pytest.mark.parametrize("events", CLASHES + OTHERS)
def test_only_a_campus_whose_students_clash_is_told_of_the_rule(events):
    plain = campus(events, rules_only=False)
    for reasons, is_campus in (
        (quick.quick_reasons(index(plain)), False),
        (quick.quick_reasons(index(replace(plain, usual_rules=True))), True),
        (quick_reasons(engine_of(campus(events))), True),
    ):
        assert (ADVICE in reasons[0].message) == (is_campus and events in CLASHES)


@pytest.mark.parametrize("events", CLASHES)
def test_the_rule_that_is_advised_helps(events):
    assert not quick_reasons(engine_of(campus(events, Rule("clash", scope="students", weight=1))))
    assert quick_reasons(engine_of(campus(events, Rule("clash", scope="students"))))


def test_an_unplaced_event_names_the_rules_of_its_people():
    engine = engine_of(campus(each("a", **LI), must("hours a day", "", 60)))
    (left,) = explain_unplaced(engine, engine.new_state(0).current())
    assert "the rule 'hours a day' (1 hour) of lecturer 'Li' keeps it out, or" in left.message
