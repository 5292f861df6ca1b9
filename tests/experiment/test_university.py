from collections import Counter
from functools import cache
from itertools import product
from pathlib import Path
from statistics import fmean

import pytest

import hybridss
from hybridss.cli import main
from hybridss.experiment.university import generate_university
from hybridss.model.rules import LIST_RULES, PAIR_RULES


@cache
def typical():
    return generate_university(1000)


@pytest.mark.parametrize(("events", "seeds"), [(10, 30), (31, 30), (200, 6), (1500, 1)])
def test_the_planted_timetable_is_feasible(events, seeds):
    for seed in range(seeds):
        instance, timetable = generate_university(events, seed=seed)
        verdict = hybridss.validate(instance, timetable)
        assert verdict.feasible, (seed, verdict.hard)
        assert len(instance.events) == events


@pytest.mark.parametrize("students", [0, 1, 3000])
def test_any_number_of_students_finds_seats(students):
    instance, timetable = generate_university(100, students=students)
    assert len(instance.students) == students
    assert hybridss.validate(instance, timetable).feasible


def test_the_seed_decides():
    one, again, other = (generate_university(40, seed=seed) for seed in (1, 1, 2))
    assert one == again != other


def test_every_kind_of_rule_is_there_both_hard_and_soft():
    found = {(rule.kind, rule.weight is None) for rule in typical().instance.rules}
    # The other two are a campus's, and ITC 2019 cannot state them.
    kinds = (PAIR_RULES | LIST_RULES).keys() - {"days apart", "back to back"}
    assert found == set(product(kinds, (False, True)))


def test_classes_and_rooms_are_like_real_ones():
    instance, timetable = typical()
    in_rooms = [t for t, room in zip(timetable.times, timetable.rooms, strict=True) if room >= 0]
    minutes = sum((t.end - t.start) * t.days.bit_count() * t.weeks.bit_count() for t in in_rooms)
    assert 0.5 < minutes / (len(instance.rooms) * instance.weeks * 5 * 600) < 0.6
    assert 0.9 < len(in_rooms) / len(instance.events) < 0.98
    assert 17 < fmean(len(event.times) for event in instance.events) < 23
    assert 8 < fmean(len(event.rooms) for event in instance.events) < 12
    assert len({time.end - time.start for time in in_rooms}) >= 5
    assert len({time.weeks for time in in_rooms}) >= 5
    assert {time.days.bit_count() for time in in_rooms} == {1, 2, 3}
    assert {minutes for *_, minutes in instance.travel} == {5, 10, 15, 20}
    assert any(room.closed for room in instance.rooms)


def test_courses_are_like_real_ones():
    instance, timetable = typical()
    taken = Counter(student for course in instance.courses for student in course.students)
    assert (len(taken), set(taken.values())) == (len(instance.students), {5, 6})
    groups = [group for course in instance.courses for group in course.groups()]
    assert sum(map(len, timetable.students)) > 0.85 * sum(group.limit for group in groups)
    assert hybridss.validate(instance, timetable).soft["student"] < len(instance.students)
    assert any(group.parent for group in groups)
    assert any(len(course.configurations) > 1 for course in instance.courses)


@pytest.mark.parametrize("options", ["-o u.xml", "-o u.xml.gz --form itc2019"])
def test_the_command_writes_what_the_function_returns(options):
    name = options.split()[1]
    command = f"generate --events 200 --students 90 --seed 3 --timetable planted.xml {options}"
    assert main(command.split()) == 0
    instance = hybridss.read(name)
    planted = generate_university(200, students=90, seed=3)
    assert instance == planted.instance
    assert hybridss.read_timetable("planted.xml", instance) == planted.timetable
    assert main(["validate", name, "planted.xml"]) == 0


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("-o u.tim --form itc2019", "end it in .xml"),
        ("-o u.xml --form itc2007", "u.xml"),
        ("-o u.xml --rooms 4", "--rooms does not apply"),
        ("-o u.xml --perfect", "--perfect does not apply"),
        ("-o u.xml --events 9", "from 10 to 10,000"),
        ("-o u.xml --timetable u.sln", "u.sln"),
    ],
)
def test_what_cannot_be_generated_leaves_no_file(options, cause, capsys):
    assert main(["generate", *options.split()]) == 2
    assert cause in capsys.readouterr().err
    assert not list(Path().glob("u.*"))
