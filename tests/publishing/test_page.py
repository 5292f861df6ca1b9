from dataclasses import replace

import pytest

import hybridss
from hybridss import Event, Instance, Room, Timetable, Weights
from hybridss.judge import Judge
from hybridss.model import Rule, Time
from hybridss.report.page import write_page
from hybridss.report.page_findings import breaches, spread, worst_off


@pytest.fixture
def html(tmp_path):
    def render(instance, timetable, **options):
        write_page(tmp_path / "page.html", instance, timetable, **options)
        return (tmp_path / "page.html").read_text(encoding="utf-8")

    return render


def test_without_students_no_name_is_in_the_file(html, campus, feasible, broken):
    for timetable in (feasible, broken):
        for name in ("Ada", "Bashir", "Chlo"):
            assert name in html(campus, timetable)
            assert name not in html(campus, timetable, students=False)


def test_without_students_the_file_does_not_depend_on_who_takes_what(html):
    def page(*registers):
        events = [Event(f"e{n}", students) for n, students in enumerate(registers)]
        instance = Instance(events, [Room("r", 9)])
        return html(instance, Timetable([0] * 4, [0] * 4), students=False)

    assert page(["a"], ["a"], ["b"], ["b"]) == page(["x"], ["y"], ["y"], ["x"])


def test_a_student_who_shares_a_lecturers_name_is_still_hidden(html):
    events = [Event(name, ["Kim"], lecturers=["Kim"]) for name in "ab"]
    page = html(Instance(events, [Room("r", 9)]), Timetable([0, 0], [0, 0]), students=False)
    assert "lecturer Kim has" in page
    assert "student Kim" not in page


@pytest.mark.parametrize("students", [True, False])
def test_the_listed_violations_add_up_to_the_verdict(campus, broken, students):
    verdict = hybridss.validate(campus, broken)
    listed = breaches(verdict, students=students)
    for rule, count in verdict.hard.items():
        assert sum(breach.amount for breach in listed if breach.rule == rule) == count > 0


def test_students_shares_add_up_to_the_penalty(campus, feasible):
    campus = replace(campus, weights=Weights(20, 3, 1))
    verdict, bills = Judge(campus)(feasible), Judge(campus).bills(feasible)
    assert worst_off(campus, bills, students=True) == {
        "student": [("student", "Chloé", 22, ["S1", "S3"]), ("student", "Ada", 3, ["S2"])]
    }
    assert verdict.penalty == 25
    bands = [band for band in spread(bills.students, campus.sizes) if band.students]
    assert bands == [(0, 0, 1), (1, 3, 1), (22, 24, 1)]


def test_the_file_grows_in_step_with_the_input_even_if_everything_clashes(html):
    def size(events):
        crowd = [f"s{n}" for n in range(10)]
        instance = Instance(
            [Event(f"e{n}", [*crowd, f"t{n}"]) for n in range(events)],
            [Room(f"r{n}", 20) for n in range(events // 10)],
        )
        return len(html(instance, Timetable([0] * events, [0] * events)))

    small, middle, large = size(200), size(400), size(800)
    assert large - middle < 2.1 * (middle - small)


def test_the_smallest_instance_has_a_page(html):
    page = html(Instance([Event("a")], [Room("r", 0)], name="\udcff"), Timetable([-1], [-1]))
    assert "Some events are unplaced" in page


def test_without_students_no_rule_of_a_campus_names_one(html, faculty):
    instance, timetable = faculty
    must = Rule("days a week", scope="students", values=[1])
    instance = replace(instance, rules=(*instance.rules, must))
    times = [*timetable.times[:1], Time(0b001, 600, 690, 0b0101), *timetable.times[2:]]
    broken = Timetable.of(instance, times, timetable.rooms, [[], ["Ada"], [], []])
    verdict = hybridss.validate(instance, broken)
    assert all(verdict.hard[rule] for rule in ("H1", "H7", "H8"))
    for students in (True, False):
        page = html(instance, broken, students=students)
        assert "Year 1" in page
        assert ("Ada" in page) == ("Bashir" in page) == students
        listed = breaches(verdict, students=students)
        for rule, count in verdict.hard.items():
            assert sum(breach.amount for breach in listed if breach.rule == rule) == count


def test_a_cohort_counts_as_its_students_in_the_shares():
    points = {"Year 1": {"lunch": 45.0, "idle hours": 15.0}, "Ada": {"idle hours": 0.25}}
    sizes = {"Year 1": 30, "Year 2": 20, "Ada": 1}
    assert spread(points, sizes) == [(0, 0, 20), (1, 1, 1), (2, 2, 30)]
