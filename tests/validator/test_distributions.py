"""Each of ITC 2019's types, hard and soft, both from XML and from the model."""

import re

import pytest

import validator
from hybridss.judge import validate
from hybridss.model import Event, Instance, Room, Rule, Scoring, Time, Timetable, rules
from validator.general.rules import DAY_RULES, LIST_RULES, LOAD_STEP, PAIR_RULES
from validator.itc2019.distributions import TYPES

PENALTY = 7
# A class is "days start length weeks room", in a term of three weeks. Room a is 3 slots from b.
# Each case has its type, its classes, how often it is broken if required, and its cost if not.
A = "100 100 10 111 a"
CASES = [
    ("SameStart", [A, "010 100 20 100 b"], 0, 0),
    ("SameStart", [A, "100 101 9 111 a", "100 102 8 111 a"], 3, 21),
    ("SameTime", [A, "010 102 8 100 b", "001 90 20 010 b"], 0, 0),
    ("SameTime", [A, "100 101 10 111 a"], 1, 7),
    ("DifferentTime", [A, "100 110 10 111 a", "100 90 10 111 a"], 0, 0),
    ("DifferentTime", ["100 100 10 100 a", "010 109 10 010 b"], 1, 7),
    ("SameDays", [A, "111 50 10 100 b", "110 50 10 100 b"], 0, 0),
    ("SameDays", ["110 100 10 111 a", "011 100 10 111 a"], 1, 7),
    ("DifferentDays", [A, "011 100 10 111 a"], 0, 0),
    ("DifferentDays", ["110 100 10 100 a", "011 50 10 010 b"], 1, 7),
    ("SameWeeks", ["100 100 10 110 a", "010 50 10 010 b", A], 0, 0),
    ("SameWeeks", ["100 100 10 110 a", "100 100 10 011 a"], 1, 7),
    ("DifferentWeeks", ["100 100 10 101 a", "100 100 10 010 a"], 0, 0),
    ("DifferentWeeks", [A, "010 50 10 001 b"], 1, 7),
    ("Overlap", [A, "110 109 10 001 b"], 0, 0),
    ("Overlap", [A, "100 110 10 111 b"], 1, 7),
    ("Overlap", ["100 100 10 110 a", "010 100 10 110 a", "100 100 10 001 a"], 3, 21),
    ("NotOverlap", [A, "100 110 10 111 b", "010 100 10 100 a", "010 100 10 011 a"], 0, 0),
    ("NotOverlap", [A, "110 109 10 001 b"], 1, 7),
    ("SameRoom", [A, "010 50 10 100 a"], 0, 0),
    ("SameRoom", ["100 100 10 111 -", "010 50 10 100 -"], 0, 0),
    ("SameRoom", [A, "100 100 10 111 b", "100 100 10 111 -"], 3, 21),
    ("DifferentRoom", [A, "100 100 10 111 b", "100 100 10 111 -"], 0, 0),
    ("DifferentRoom", [A, "010 50 10 100 a", "100 1 1 111 -", "010 9 1 100 -"], 2, 14),
    ("SameAttendees", [A, "100 113 10 111 b", "100 90 10 111 a", "100 123 5 111 -"], 0, 0),
    ("SameAttendees", ["100 100 10 110 a", "010 100 10 110 a", "100 100 10 001 a"], 0, 0),
    ("SameAttendees", [A, "100 112 10 001 b", "110 88 10 100 b"], 2, 14),
    ("Precedence", ["001 200 10 101 a", "100 200 10 011 a", "011 9 10 010 a"], 0, 0),
    ("Precedence", [A, "110 110 10 100 b"], 0, 0),
    ("Precedence", [A, "100 109 10 111 b"], 1, 7),
    ("Precedence", ["100 9 10 011 a", "001 9 10 100 a", "110 200 10 100 a"], 3, 21),
    ("WorkDay(30)", [A, "100 120 10 111 a", "010 200 10 111 a"], 0, 0),
    ("WorkDay(30)", ["100 100 10 110 a", "100 200 10 001 a"], 0, 0),
    ("WorkDay(30)", ["110 121 10 001 a", A], 1, 7),
    ("MinGap(6)", [A, "100 116 10 111 b", "100 84 10 111 b", "010 100 10 111 a"], 0, 0),
    ("MinGap(6)", [A, "100 115 10 001 a", "100 85 10 100 a"], 2, 14),
    ("MaxDays(2)", [A, "110 50 10 100 a"], 0, 0),
    ("MaxDays(1)", ["100 50 10 100 a", "011 50 10 010 a"], 1, 14),
    ("MaxDayLoad(20)", [A, "100 200 10 110 a", "100 50 10 001 a"], 0, 0),
    ("MaxDayLoad(20)", [A, "110 200 12 110 a"], 1, 7 * 4 // 3),
    ("MaxDayLoad(9)", ["110 100 10 100 a"], 1, 7 * 2 // 3),
    ("MaxBreaks(0,5)", [A, "100 115 10 111 a", "010 200 10 111 a"], 0, 0),
    ("MaxBreaks(0,5)", ["100 90 60 111 a", A, "100 155 10 111 a"], 0, 0),
    ("MaxBreaks(1,5)", [A, "100 116 10 111 a", "100 50 10 110 a", "100 9 9 100 a"], 1, 7 * 3 // 3),
    ("MaxBlock(25,5)", [A, "100 115 10 111 a", "100 131 40 111 a"], 0, 0),
    ("MaxBlock(24,5)", [A, "100 115 10 101 a"], 1, 7 * 2 // 3),
    ("MaxBlock(15,0)", [A, "100 110 6 111 a", "100 9 8 100 a", "100 17 8 100 a"], 1, 7 * 4 // 3),
]


def from_xml(folder, kind, classes, weight, placed):
    listed = chosen = members = ""
    for name, text in enumerate(classes):
        days, start, length, weeks, room = text.split()
        time = f'days="{days}" start="{start}" weeks="{weeks}"'
        rooms = ' room="false">' if room == "-" else f'><room id="{room}"/>'
        listed += f'<class id="{name}" limit="1"{rooms}<time {time} length="{length}"/></class>'
        members += f'<class id="{name}"/>'
        if name < placed:
            chosen += f'<class id="{name}" {time} room="{room.strip("-")}"/>'
    strength = 'required="true"' if weight is None else f'penalty="{weight}"'
    (folder / "p.xml").write_text(
        f"""<problem nrDays="3" nrWeeks="3">
        <optimization time="1" room="1" distribution="2" student="1"/>
        <rooms><room id="a"/><room id="b"><travel room="a" value="3"/></room></rooms>
        <courses><course id="1"><config id="1"><subpart id="1">{listed}</subpart></config></course>
        </courses><distributions><distribution type="{kind}" {strength}>{members}</distribution>
        </distributions></problem>"""
    )
    (folder / "s.xml").write_text(f"<solution>{chosen}</solution>")
    return validator.validate(folder / "p.xml", folder / "s.xml")


def from_model(kind, classes, weight):
    events, times, rooms = [], [], []
    for name, text in enumerate(classes):
        days, start, length, weeks, room = text.split()
        end = int(start) + int(length)
        times.append(Time(int(days[::-1], 2), 5 * int(start), 5 * end, int(weeks[::-1], 2)))
        rooms.append("ab".find(room))
        events.append(
            Event(str(name), times=[(times[-1], 0)], rooms=[(room.strip("-") or None, 0)])
        )
    name, *numbers = re.findall(r"\w+", kind)
    values = [int(number) * unit for number, unit in zip(numbers, TYPES[name][1], strict=True)]
    instance = Instance(
        events,
        [Room("a", 1), Room("b", 1)],
        weeks=3,
        travel=[("a", "b", 15)],
        rules=[Rule(TYPES[name][0], [e.name for e in events], values=values, weight=weight)],
        scoring=Scoring(distribution=2),
    )
    return validate(instance, Timetable.of(instance, times, rooms))


@pytest.mark.parametrize(("kind", "classes", "breaches", "cost"), CASES)
def test_hard_and_soft(tmp_path, kind, classes, breaches, cost):
    hard = from_xml(tmp_path, kind, classes, None, len(classes))
    assert (hard.hard["H7"], hard.penalty) == (breaches, 0)
    assert [kind in fault.message for fault in hard.violations_of("H7")] == [True] * breaches
    soft = from_xml(tmp_path, kind, classes, PENALTY, len(classes))
    assert (soft.soft["distribution"], soft.penalty) == (cost, 2 * cost)
    assert list(soft.hard) == ["H1", "H2", "H3", "H4", "H5", "H6"]
    assert (hard, soft) == (from_model(kind, classes, None), from_model(kind, classes, PENALTY))


def test_each_type_is_both_kept_and_broken_above():
    seen = {(kind.partition("(")[0], bool(breaches)) for kind, _, breaches, _ in CASES}
    assert seen == {(name, broken) for name in TYPES for broken in (False, True)}
    assert len(TYPES) == 19


def test_the_rules_have_the_models_names():
    assert set(PAIR_RULES) == set(rules.PAIR_RULES)
    assert set(LIST_RULES | DAY_RULES) == set(rules.LIST_RULES)
    assert LOAD_STEP == rules.LOAD_STEP


@pytest.mark.parametrize(
    ("kind", "costs"), [("SameDays", [0, 0, 7, 21]), ("MaxDays(0)", [0, 7, 14, 21])]
)
def test_only_placed_classes_count(tmp_path, kind, costs):
    classes = [A, "010 100 10 111 a", "001 100 10 111 a"]
    verdicts = [from_xml(tmp_path, kind, classes, PENALTY, placed) for placed in range(4)]
    assert [verdict.soft["distribution"] for verdict in verdicts] == costs


def test_a_breach_that_is_rounded_to_no_cost_still_breaks_a_required_rule(tmp_path):
    case = tmp_path, "MaxDayLoad(9)", ["100 100 10 100 a", "010 100 9 111 a"]
    assert from_xml(*case, 2, placed=2).violations == ()
    (fault,) = from_xml(*case, None, placed=2).violations
    assert (fault.rule, fault.events) == ("H7", ("0",))
