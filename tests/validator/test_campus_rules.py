"""A campus's rules, with every value worked out by hand. The days have nine hours from 09:00."""

import pickle
import random
from dataclasses import replace

import pytest

from hybridss.judge import Judge
from hybridss.model import (
    Closure,
    Cohort,
    Configuration,
    Course,
    Day,
    Event,
    Group,
    Instance,
    Lecturer,
    Part,
    Room,
    Rule,
    Time,
    Timetable,
    Week,
    rules,
)
from validator.cli import describe
from validator.general.people import LUNCH_MINUTES, PEOPLE_RULES
from validator.violation import CAMPUS_RULES

MON, TUE, WED, THU = 1, 2, 4, 8
ROOMS = Room("hall", 50), Room("lab", 10, features=["sinks"]), Room("den", 50, features=["piano"])
HALL, LAB, DEN, NO_ROOM = 0, 1, 2, -1
ANN = {"students": ["ann"]}


def at(days, start, end, weeks=1):
    return Time(days, round(start * 60), round(end * 60), weeks)


def campus(events, times, rooms=None, members=(), **fields):
    """`events` has each one's fields. Unless they say otherwise, it may be as it is placed."""

    def fitting(time):
        own = {"minutes": time.end - time.start, "days": [time.days], "weeks": [time.weeks]}
        return own | ({} if rooms else {"rooms": [(None, 0)]})

    listed = [
        Event(name, **(fitting(time) if time else {}) | more)
        for (name, more), time in zip(events.items(), times, strict=True)
    ]
    instance = Instance(listed, ROOMS, **{"rules_only": True} | fields)
    return instance, Timetable.of(instance, times, rooms or [NO_ROOM] * len(times), members)


def judged(*arguments, **fields):
    instance, timetable = campus(*arguments, **fields)
    judge = Judge(instance)
    verdict = judge(timetable)
    for rule, count in (verdict.hard | verdict.soft).items():
        assert sum(fault.amount for fault in verdict.violations if fault.rule == rule) == count
    assert sum(bill.points for bill in judge.bills(timetable).rules.values()) == verdict.penalty
    assert pickle.loads(pickle.dumps(verdict)).violations == verdict.violations
    assert f"Penalty: {verdict.penalty}" in describe(verdict)
    return verdict


def attended(times, who=ANN, **fields):
    return judged(dict.fromkeys("abcdefgh"[: len(times)], who), times, **fields)


def broken(verdict):
    return {rule: count for rule, count in verdict.hard.items() if count}


def messages(verdict):
    return [fault.message for fault in verdict.violations]


def test_the_rules_have_the_models_names_and_a_meaning():
    assert PEOPLE_RULES - {"S1", "S2", "S3"} == set(rules.PEOPLE_RULES)
    kinds = {*rules.PAIR_RULES, *rules.LIST_RULES, *rules.PEOPLE_RULES, rules.UNNEEDED_FEATURE}
    assert set(CAMPUS_RULES) == kinds | {"unavailable"}
    assert LUNCH_MINUTES == rules.LUNCH_MINUTES


def hours(*spans):
    return [at(MON, start, end) for start, end in spans]


PEOPLES_CASES = [  # the rule, its values, the classes, and the points at a weight of 12
    ("last period", [], hours((16, 17)), 0),
    ("last period", [], hours((16, 17.25)), 12),
    ("last period", [], [at(MON | WED, 17, 18)], 24),
    ("three in a row", [], hours((9, 12), (12, 15)), 0),
    ("three in a row", [], hours((9, 9.75), (10, 12), (12, 13), (13, 14)), 24),
    ("three in a row", [], hours((9, 9.5), (10, 11), (11, 12)), 0),
    ("single class", [], [at(MON | TUE, 9, 12), at(TUE, 14, 15)], 12),
    ("idle hours", [60], hours((9, 9.75), (10, 11), (12, 13)), 0),
    ("idle hours", [60], hours((9, 9.5), (10, 11), (13, 14)), 18),
    ("hours a day", [180], hours((9, 10.75), (11, 12.25)), 0),
    ("hours a day", [180], hours((9, 11), (14, 15.5)), 6),
    ("hours in a row", [120], hours((9, 14)), 0),
    ("hours in a row", [120], hours((9, 9.75), (10, 12), (13, 14), (14, 15.25)), 15),
    ("days a week", [2], [at(MON | TUE, 9, 10), at(TUE, 10, 11)], 0),
    ("days a week", [1], [at(MON | TUE, 9, 10), at(THU, 10, 11)], 24),
    ("lunch", [720, 840], hours((11, 13.25), (14, 15)), 0),
    ("lunch", [720, 840], hours((12, 12.25), (13, 14)), 0),
    ("lunch", [720, 840], hours((12, 12.5), (13, 13.5), (15, 16)), 12),
    ("lunch", [750, 840], hours((9, 10), (13, 15)), 12),
    ("lunch", [720, 840], hours((9, 10)), 0),
]


@pytest.mark.parametrize(("kind", "values", "times", "points"), PEOPLES_CASES)
@pytest.mark.parametrize("scope", ["students", "lecturers"])
def test_peoples_rules(kind, values, times, points, scope):
    who = {"students": ["ann"], "lecturers": ["li"]}
    wish = Rule(kind, values=values, scope=scope, weight=12)
    verdict = attended(times, who, rules=[wish])
    assert (verdict.feasible, verdict.soft, verdict.penalty) == (True, {kind: points}, points)
    assert "H7" not in verdict.hard
    verdict = attended(times, who, rules=[replace(wish, weight=None)])
    assert (verdict.hard["H7"], verdict.valid, verdict.soft) == (bool(points), not points, {})
    assert [fault.people for fault in verdict.violations] == [tuple(who[scope])] * bool(points)


@pytest.mark.parametrize(("kind", "values", "times", "points"), PEOPLES_CASES)
def test_a_cohort_pays_for_each_member_and_the_term_is_averaged(kind, values, times, points):
    times = [time._replace(weeks=0b10110) for time in times]
    wish = Rule(kind, values=values, students=["ann"], weight=12)
    verdict = attended(times, rules=[wish], weeks=6, cohorts=[Cohort("ann", 10)])
    assert verdict.soft == {kind: points * 10 * 3 // 6}


def test_each_week_has_its_own_days():
    times = [at(MON, 9, 10, 0b111), at(MON, 10, 12, 0b001), at(MON, 12, 13, 0b011)]
    times.append(at(TUE, 9, 10, 0b110))
    listed = {"idle hours": [0], "single class": [], "three in a row": [], "days a week": [1]}
    wishes = [Rule(kind, values=v, scope="students", weight=3) for kind, v in listed.items()]
    verdict = attended(times, rules=wishes, weeks=3)
    assert list(verdict.soft.values()) == [2, 3, 1, 2]
    assert messages(verdict)[0] == (
        "student ann is idle for more than 0:00 hours on Mon in week 2 (a, c)"
    )


def test_a_row_is_rounded_down_once_and_rows_add_up():
    everyone = Rule("hours a day", values=[60], scope="students", weight=1)
    some = replace(everyone, scope="", students=["ann"], lecturers=["li"], weight=3)
    who = {"students": ["ann", "bo", "cy"], "lecturers": ["li", "mo"]}
    assert attended(hours((9, 10.5)), who, rules=[everyone]).penalty == 1  # of 1.5
    assert attended(hours((9, 10.5)), who, rules=[everyone, everyone, some]).penalty == 1 + 1 + 3


def test_people_are_judged_on_the_placed_events():
    must = Rule("single class", scope="students")
    verdict = attended([at(MON, 9, 10), None], rules=[must], cohorts=[Cohort("ann", 7)])
    assert (broken(verdict), verdict.valid) == ({"H6": 1, "H7": 7}, False)
    assert verdict.distance_to_feasibility == 7


CLASHING = [at(MON | TUE, 9, 11, 0b01), at(MON | TUE, 10, 11, 0b11), at(MON, 9, 10, 0b10)]
WISH = Rule("clash", scope="students", weight=5)


@pytest.mark.parametrize(
    ("listed", "hard", "soft"),
    [
        ([], 1 + 4, {}),
        ([WISH], 0, {"clash": 25}),
        ([replace(WISH, weight=0)], 0, {"clash": 0}),
        ([Rule("clash", students=["year 1"], weight=5)], 1, {"clash": 20}),
        ([Rule("clash", scope="students")], 5, {}),
        ([WISH, Rule("clash", students=["ann"])], 1, {"clash": 25}),
    ],
)
def test_a_students_clash_is_hard_unless_a_rule_prices_it(listed, hard, soft):
    who, cohorts = {"students": ["ann", "year 1"]}, [Cohort("year 1", 4)]
    verdict = attended(CLASHING, who, rules=listed, weeks=2, cohorts=cohorts)
    assert (broken(verdict), verdict.soft) == ({"H1": hard} if hard else {}, soft)


def test_lecturers_never_clash():
    wish = Rule("clash", scope="lecturers", weight=5)
    verdict = attended(CLASHING, {"lecturers": ["li"]}, rules=[wish], weeks=2)
    assert (broken(verdict), verdict.penalty) == ({"H1": 1}, 0)


def test_overlapping_classes_each_count_but_their_time_counts_once():
    listed = {"three in a row": [], "hours a day": [60], "idle hours": [0], "clash": []}
    wishes = [Rule(kind, values=v, scope="students", weight=1) for kind, v in listed.items()]
    verdict = attended(hours((9, 13), (10, 11), (12, 14)), rules=wishes)
    assert list(verdict.soft.values()) == [1, 4, 0, 2]


@pytest.mark.parametrize(("minutes", "clashes"), [(15, 0), (16, 1)])
def test_a_walk_that_is_too_long_is_a_clash(minutes, clashes):
    times, travel = hours((9, 9.75), (10, 11)), [("lab", "hall", minutes)]
    assert attended(times, rooms=[HALL, LAB], travel=travel).hard["H1"] == clashes


@pytest.mark.parametrize(("weeks", "count"), [(0b10, 0), (0b11, 1)])
def test_a_room_is_shared_by_events_with_no_week_in_common(weeks, count):
    times = [at(MON, 9, 11, 0b01), at(MON, 10, 11, weeks)]
    assert attended(times, {}, rooms=[HALL, HALL], weeks=2).hard["H3"] == count


@pytest.mark.parametrize(
    ("event", "room", "expected", "cause"),
    [
        ({"students": ["year 1"]}, LAB, {}, None),
        ({"students": ["year 1", "ann"]}, LAB, {"H2": 1}, "seats 10 of its 11"),
        ({"size": 11, "rooms": [("lab", 0)]}, LAB, {"H2": 1}, "seats 10 of its 11"),
        ({"needs": ["sinks"], "rooms": [("hall", 0)]}, HALL, {"H2": 1}, "lacks feature sinks"),
        ({"rooms": [("lab", 0), (None, 0)]}, NO_ROOM, {}, None),
        ({}, NO_ROOM, {"H2": 1}, "it needs one"),
        ({"rooms": [("lab", 0), ("den", 0)]}, HALL, {"H4": 1}, "not one of its rooms"),
        ({"rooms": [(None, 0)]}, HALL, {"H4": 1}, "needs no room"),
    ],
)
def test_rooms(event, room, expected, cause):
    verdict = judged({"a": event}, hours((9, 10)), [room], cohorts=[Cohort("year 1", 10)])
    assert broken(verdict) == expected
    assert all(cause in message for message in messages(verdict))


# A pause of 10 minutes at 10:00, and a break at 11:00. Tuesday's second period is shorter.
UNEVEN = Week(
    [
        Day("Mon", [(540, 600), (610, 660), (690, 750), (750, 810)]),
        Day("Tue", [(540, 600), (610, 650)]),
        Day("Wed", [(540, 600), (610, 660)]),
    ]
)


@pytest.mark.parametrize(
    ("event", "time", "cause"),
    [
        ({}, (MON, 610, 660, 7), None),
        ({}, (MON, 600, 660, 7), "no period starts at 10:00"),
        ({}, (MON, 540, 660, 7), "lasts 1 period, until 10:00"),
        ({"periods": 2}, (MON, 540, 660, 7), None),
        ({"periods": 2}, (MON, 610, 750, 7), "crosses the break at 11:00"),
        ({"periods": 2}, (MON, 750, 870, 7), "run past the day's end"),
        ({"minutes": 90}, (MON, 690, 780, 7), None),
        ({"minutes": 90}, (MON, 690, 810, 7), "lasts 90 minutes, until 13:00"),
        ({"minutes": 51}, (MON, 610, 661, 7), "crosses the break"),
        ({"minutes": 61}, (MON, 750, 811, 7), "runs past the day's end"),
        ({}, (MON | WED, 540, 600, 7), "meets on one day"),
        ({"day": "Mon"}, (MON | WED, 540, 600, 7), "meets on one day"),
        ({"day": "Mon"}, (WED, 540, 600, 7), "pinned to Mon"),
        ({"days": [MON, TUE]}, (WED, 540, 600, 7), "not its days"),
        ({"days": [MON | WED]}, (MON, 540, 600, 7), "not its days"),
        ({"days": [MON | WED]}, (MON | WED, 610, 660, 7), None),
        ({"days": [MON | TUE]}, (MON | TUE, 610, 660, 7), "until 10:50"),
        ({"starts": [540, 690]}, (MON, 690, 750, 7), None),
        ({"starts": [540, 690]}, (MON, 610, 660, 7), "starts at 09:00 or 11:30"),
        ({}, (MON, 540, 600, 3), "not its weeks"),
        ({"weeks": ["odd"]}, (MON, 540, 600, 5), None),
        ({"weeks": ["odd"]}, (MON, 540, 600, 2), "not its weeks"),
        ({"weeks": ["odd", "even"]}, (MON, 540, 600, 2), None),
        ({"weeks": [3]}, (MON, 540, 600, 1), "not its weeks"),
    ],
)
def test_times(event, time, cause):
    event = {"minutes": None, "days": [], "weeks": []} | event
    verdict = judged({"a": event}, [Time(*time)], week=UNEVEN, weeks=3)
    assert broken(verdict) == ({"H4": 1} if cause else {})
    assert all(cause in message for message in messages(verdict))


@pytest.mark.parametrize(
    ("owner", "name"), [("event", "a"), ("lecturer", "li"), ("room", "hall"), ("cohort", "year 1")]
)
@pytest.mark.parametrize(
    ("time", "overlaps"),
    [
        (at(MON | TUE, 10.9, 12, 0b11), True),
        (at(MON, 11, 12, 0b11), False),
        (at(MON, 9, 12, 0b10), False),
        (at(WED, 9, 12, 0b11), False),
    ],
)
def test_closures_and_wishes(owner, name, time, overlaps):
    def under(weight):
        events = {"a": {"students": ["year 1"], "lecturers": ["li"]}, "b": {}}
        times, closures = [at(MON | TUE, 9, 11)] * 2, [Closure(owner, name, time, weight=weight)]
        fields = {"weeks": 2, "cohorts": [Cohort("year 1", 9)], "closures": closures}
        return judged(events, times, [HALL, LAB], **fields)

    assert (under(None).hard["H4"], under(None).soft) == (overlaps, {})
    assert (under(7).feasible, under(7).soft) == (True, {"unavailable": 7 * overlaps})
    assert all(name in message for message in messages(under(7)) + messages(under(None)))


def test_a_lecturers_slots_are_closed_too():
    away = [Lecturer("li", unavailable=[1])]
    assert broken(attended(hours((9, 11)), {"lecturers": ["li"]}, lecturers=away)) == {"H4": 1}


@pytest.mark.parametrize(
    ("kind", "values", "times", "pairs"),
    [
        ("same start", [], [at(MON, 9, 10), at(TUE, 9, 11), at(WED, 10, 11)], 2),
        ("same weeks", [], [at(MON, 9, 10, 3), at(TUE, 9, 10, 3), at(WED, 9, 10, 1)], 2),
        ("same day", [], [at(MON | WED, 9, 10), at(MON, 11, 12), at(WED, 11, 12)], 1),
        ("different days", [], [at(MON | WED, 9, 10), at(TUE, 9, 10), at(WED, 11, 12, 2)], 1),
        ("no overlap", [], [at(MON, 9, 11), at(MON, 10, 11), at(MON, 10, 11, 2)], 1),
        ("days apart", [2], [at(MON, 9, 10), at(WED, 9, 10), at(THU, 9, 10)], 1),
        ("days apart", [2], [at(MON | WED, 9, 10), at(THU, 9, 10)], 1),
        ("in order", [], [at(THU, 9, 10), at(MON, 9, 11, 2), at(MON, 10, 11, 2)], 1),
        ("back to back", [], hours((9, 9.5), (10, 11), (11, 12)), 0),
        ("back to back", [], hours((9, 9.25), (10, 11), (9, 10)), 2),
        ("back to back", [], [at(MON | TUE, 9, 10), at(MON, 10, 11)], 1),
        ("back to back", [], [at(MON, 9, 10), None, at(MON, 14, 15)], 0),
    ],
)
def test_events_rules(kind, values, times, pairs):
    wish = Rule(kind, list("abc"[: len(times)]), values=values, weight=7)
    assert attended(times, {}, rules=[wish], weeks=2).soft == {kind: 7 * pairs}
    must = replace(wish, weight=None)
    assert attended(times, {}, rules=[must], weeks=2).hard["H7"] == pairs


def test_rules_over_rooms():
    wishes = [Rule(kind, list("abc"), weight=1) for kind in ("same room", "different rooms")]
    verdict = attended(hours((9, 10), (10, 11), (11, 12)), {}, rooms=[LAB, DEN, LAB], rules=wishes)
    assert verdict.soft == {"same room": 2, "different rooms": 1}


def test_each_course_takes_together_equal_courses_parts_and_groups():
    lab = {"course": "bio", "part": "lab"}
    events = {"a": {"course": "bio"}, "b": lab, "c": lab | {"group": "1"}, "d": {"course": "art"}}
    events |= {"e": {"course": "bio"}, "f": {}, "g": {}, "h": lab}
    wish = Rule("different days", scope="each course", weight=3)
    verdict = judged(events, hours((9, 10)) * 8, rules=[wish])
    assert [fault.events for fault in verdict.violations] == [("a", "e"), ("b", "h")]


@pytest.mark.parametrize(
    ("fields", "culprits"),
    [({}, "b"), ({"features": ["piano"]}, "c"), ({"features": ["piano", "sinks"]}, "bc")],
)
def test_unneeded_features(fields, culprits):
    events = {"a": {"needs": ["sinks"]}, "b": {}, "c": {}, "d": {}}
    places = hours((9, 10), (10, 11), (11, 12), (12, 13)), [LAB, LAB, DEN, HALL]
    verdict = judged(events, *places, rules=[Rule("unneeded feature", weight=4, **fields)])
    assert "".join(fault.events[0] for fault in verdict.violations) == culprits
    assert verdict.soft == {"unneeded feature": 4 * len(culprits)}
    verdict = judged(events, *places, rules=[Rule("unneeded feature", ["a", "c"], **fields)])
    assert verdict.hard["H7"] == ("c" in culprits)


def with_groups(attendance, room=HALL, **fields):
    """Ann and year 1 take the course. Ann's tutorial is fixed, and Bo has only a lab."""
    tutorials = Part("tutorial", [Group("1", ["a"], 11, students=["ann"]), Group("2", ["b"], 3)])
    labs = Part("lab", [Group("x", ["c"], 4, students=["bo"]), Group("y", ["d"], 4)])
    course = Course("bio", [Configuration("bio", [tutorials, labs])], ["ann", "year 1"])
    attendance = {"ann": "ad", "year 1": "bc", "bo": "c"} | attendance
    members = [[who for who, taken in attendance.items() if name in taken] for name in "abcd"]
    times, rooms = hours((9, 10), (10, 11), (11, 12), (12, 13)), [room, HALL, HALL, HALL]
    fields |= {"courses": [course], "cohorts": [Cohort("year 1", 3)]}
    return judged({name: {} for name in "abcd"}, times, rooms, members, **fields)


@pytest.mark.parametrize(
    ("attendance", "cause", "valid"),
    [
        ({}, None, True),
        ({"ann": "ac"}, "group x of course bio has 5 students, over its limit of 4", False),
        ({"ann": "bd", "year 1": "ac"}, "ann of course bio is in group 2 but belongs in 1", False),
        ({"ann": "a"}, "has no group of part lab", True),
        ({"year 1": ""}, "cohort year 1 of course bio has no group", True),
        ({"bo": ""}, "bo of course bio has no group", True),
        ({"bo": "ac"}, "is in group 1 without being enrolled in it", False),
        ({"bo": "cd"}, "has groups x, y of part lab", False),
    ],
)
def test_groups(attendance, cause, valid):
    verdict = with_groups(attendance)
    assert (broken(verdict), verdict.valid) == ({"H8": 1} if cause else {}, valid)
    assert all(cause in message for message in messages(verdict))


def test_a_groups_room_seats_its_limit():
    assert messages(with_groups({}, LAB)) == ["event a is in room lab, but that seats 10 of its 11"]


def test_rules_and_wishes_reach_people_through_their_groups():
    wish = Closure("cohort", "year 1", at(MON, 9, 18), weight=5)
    idle = Rule("idle hours", values=[0], scope="students", weight=1)
    verdict = with_groups({}, closures=[wish], rules=[idle])
    assert verdict.soft == {"idle hours": 2, "unavailable": 10}


def test_s1_to_s3_are_averaged_and_then_weighted():
    times = [at(MON, 15, 16, 3), at(MON, 16, 17, 1), at(MON, 17, 18, 1), at(TUE, 9, 12, 3)]
    fields = {"weeks": 2, "cohorts": [Cohort("ann", 3)], "weights": (100, 10, 1)}
    verdict = attended(times, rules_only=False, **fields)
    assert (verdict.soft, verdict.penalty) == ({"S1": 1, "S2": 1, "S3": 4}, 114)


def test_a_short_free_period_ends_a_run_only_for_s2():
    week = Week([Day("Mon", [(start, start + 20) for start in range(540, 640, 20)])])
    times = [Time(MON, start, start + 20) for start in (540, 560, 600)]
    wish = Rule("three in a row", scope="students", weight=1)
    soft = attended(times, week=week, rules=[wish], rules_only=False).soft
    assert (soft["S2"], soft["three in a row"]) == (0, 1)


@pytest.mark.parametrize("seed", range(30))
def test_a_plain_campus_stated_as_a_general_one_gets_the_same_verdict(seed):
    rng = random.Random(seed)

    def day(name):
        periods, start = [], 480
        for _ in range(rng.randint(1, 8)):
            periods.append((start, end := start + rng.choice([10, 25, 60])))
            start = end + rng.choice([0, 0, 0, 10, 29, 30])
        return Day(name, periods)

    week = Week([day(name) for name in ("Mon", "Tue", "Wed")])
    slots = range(len(week.slots))
    students = [rng.sample(["ann", "bo", "cy", "di"], rng.randint(1, 4)) for _ in slots]
    events = [Event(f"e{slot}", students[slot], unavailable=[rng.choice(slots)]) for slot in slots]
    plain = Instance(events, [Room("hall", 3)], week=week, weights=(5, 3, 2))
    places = [slot if rng.random() < 0.85 else -1 for slot in slots]
    rooms = [min(0, slot) for slot in places]
    expected = Judge(plain)(Timetable(places, rooms))
    general = replace(plain, weeks=3)
    times = [Time(1 << slot.day, slot.start, slot.end, 7) for slot in week.slots]
    timetable = Timetable.of(general, [None if p < 0 else times[p] for p in places], rooms)
    assert Judge(general)(timetable).as_dict() == expected.as_dict()
    assert Judge(general).bills(timetable) == Judge(plain).bills(Timetable(places, rooms))
