"""No reason is ever given where a feasible timetable exists."""

import random
from dataclasses import replace

import numpy as np
import pytest

import hybridss
from hybridss.diagnosis.general import quick_reasons
from hybridss.diagnosis.general.bonds import agreeing, bonds_between
from hybridss.diagnosis.general.deep import deep_reason
from hybridss.diagnosis.general.facts import Facts
from hybridss.diagnosis.general.spans import KEEPS
from hybridss.engines.general.engine import GeneralEngine, prepare
from hybridss.engines.general.lengths import times_for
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
    Timetable,
    Week,
)
from hybridss.model.rules import PAIR_RULES
from tests.campuses import EVENTS, PEOPLE
from tests.universities import random_university

WEEK = Week([Day(name, [(540, 590), (600, 650), (660, 720), (750, 810)]) for name in "MTW"])
ROOMS = [Room("big", 12), Room("lab", 12, features=["gas"]), Room("small", 4)]
STUDENTS, LECTURERS = ["K", "L", "s", "t"], ["Li", "Mo"]
VALUES = PEOPLE | {"hours a day": [(110,), (170,)], "days a week": [(1,), (2,)]}


def planted(seed):
    """Random demands on a timetable, and every one of them that the validator finds it to meet.

    Also the same campus with each of the other demands.
    """
    rng, spoilt = random.Random(seed), []
    clash = [Rule("clash", students=["L", "t"], weight=1)] * rng.randrange(2)
    events = [Event(f"e{n}", rooms=[(None, 0)]) for n in range(9)]
    cohorts, weeks = [Cohort("K", 3), Cohort("L", 2)], rng.choice([1, 3])
    campus = Instance(
        events, ROOMS, week=WEEK, weeks=weeks, cohorts=cohorts, rules=clash, rules_only=True,
        students=STUDENTS, lecturers=map(hybridss.Lecturer, LECTURERS),
    )  # fmt: skip
    for number in range(len(events)):
        shape = rng.choice([{}, {}, {"periods": 2}, {"minutes": 70}, {"minutes": 20}])
        shape |= rng.choice([{}, {}, {}, {"days": [5, 2]}])
        shape |= rng.choice([{}, {"weeks": ["odd", "even"]}, {"weeks": [3]}]) if weeks > 1 else {}
        events[number] = replace(events[number], **shape)
    campus = replace(campus, events=events)
    times = [rng.choice(times_for(campus, event)) for event in events]
    timetable = Timetable.of(campus, times, [-1] * len(events))

    def demand(table=None, **changes):
        nonlocal campus, timetable
        changed = replace(campus, **changes)
        if hybridss.validate(changed, table or timetable).feasible:
            campus, timetable = changed, table or timetable
        else:
            spoilt.append(changed)

    def change(number, table=None, **changes):
        events = list(campus.events)
        events[number] = replace(events[number], **changes)
        demand(table, events=events)

    for number in range(len(events)):
        rooms = list(timetable.rooms)
        rooms[number] = room = rng.randrange(len(ROOMS))
        choice = rng.choice([(), [(ROOMS[room].name, 0)], [(ROOMS[room].name, 0), ("big", 0)]])
        change(number, replace(timetable, rooms=rooms), rooms=choice)
    for groups in ((5, 6), (7, 8)):
        takers = rng.sample(STUDENTS, 3)
        members = {group: [] for group in groups}
        for name in takers:
            members[rng.choice(groups)].append(name)
        lists = [members.get(n, old) for n, old in enumerate(timetable.students or [()] * 9)]
        listed = [
            Group(f"g{n}", [f"e{n}"], sum(map(campus.sizes.get, names)), students=names[2:])
            for n, names in members.items()
        ]
        course = Course(f"c{groups[0]}", [Configuration("k", [Part("p", listed)])], takers)
        demand(replace(timetable, students=lists), courses=[*campus.courses, course])
    for _ in range(45):
        number = rng.randrange(len(events))
        event, time, kind = campus.events[number], times[number], rng.choice([*EVENTS, *VALUES])
        if number < 5:
            change(number, students={*event.students, rng.choice(STUDENTS)})
        pins = [{"days": [time.days]}, {"starts": [time.start, 540]}, {"start": time.start}]
        change(number, **rng.choice([*pins, *[{"lecturers": [rng.choice(LECTURERS)]}] * 4]))
        if kind in EVENTS:
            whom = {"events": [each.name for each in rng.sample(events, rng.choice([2, 2, 3]))]}
        else:
            whom = rng.choice([{"students": [rng.choice(STUDENTS)]}, {"lecturers": ["Li"]}])
        if kind != "clash":
            rule = Rule(kind, values=rng.choice((EVENTS | VALUES)[kind]), **whom)
            demand(rules=[*campus.rules, rule])
        owner = rng.choice([("cohort", "K"), ("lecturer", "Mo"), ("room", "big")])
        start = rng.randrange(540, 810, 10)
        closed = Time(1 << rng.randrange(3), start, start + 40, rng.randrange(1, 2**weeks))
        demand(closures=[*campus.closures, Closure(*owner, closed)])
    demand(travel=[("big", "lab", 15)])
    assert hybridss.validate(campus, timetable).feasible
    return campus, spoilt


def engine_of(instance):
    return GeneralEngine(prepare(instance))


@pytest.mark.parametrize("seed", range(25))
def test_a_campus_with_a_planted_timetable_has_no_reason(seed):
    campus, spoilt = planted(seed)
    engine, never = engine_of(campus), lambda: False
    assert quick_reasons(engine) == []
    assert deep_reason(Facts(engine), np.ones(9, int), 2.0, never, never) is None
    # The campus is so tight that one more demand often does bring a reason.
    assert any(quick_reasons(engine_of(each)) for each in spoilt[::-1])


@pytest.mark.parametrize("kind", [kind for kind in PAIR_RULES if kind in KEEPS])
def test_the_proofs_read_a_rule_as_the_kernels_do(kind):
    university = random_university(3, kinds=())
    events = [replace(e, students=(), lecturers=(), rooms=[(None, 0)]) for e in university.events]
    events = sorted(events, key=lambda event: -len(event.times))[:4]
    values = [2 if kind == "days apart" else 200] * len(PAIR_RULES[kind])
    rule = Rule(kind, [events[n].name for n in (0, 1)], values=values)
    reverse = Rule(kind, [events[n].name for n in (3, 2)], values=values)
    facts = Facts(engine_of(replace(university, events=events, courses=(), rules=[rule, reverse])))
    for one, other in ((0, 1), (2, 3)):
        kept = agreeing(facts, one, other, bonds_between(facts, one, other))
        places = np.concatenate([facts.places(one), facts.places(other)])
        rivals = facts.empty_state.rivalries(places) - [0, len(kept)]
        assert len(rivals) and np.argwhere(~kept).tolist() == rivals.tolist()


def test_no_instance_of_itc_2019_has_a_reason(itc2019_data):
    paths = sorted(itc2019_data.glob("*.xml.gz"), key=lambda path: path.stat().st_size)[:6]
    assert paths
    for path in paths:
        assert quick_reasons(engine_of(hybridss.read(path))) == [], path.name
