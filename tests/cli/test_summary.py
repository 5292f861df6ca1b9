"""What the summary says of people's days, of rooms and of a campus's rules."""

import json
import random
from dataclasses import replace
from itertools import groupby

import pytest

from hybridss import Progress, Result, validate
from hybridss.cli import main
from hybridss.cli.terminal.progress import progress_display
from hybridss.cli.terminal.summary import summary
from hybridss.model import (
    Cohort,
    Configuration,
    Course,
    Event,
    Group,
    Instance,
    Part,
    Room,
    Rule,
    Scoring,
    Time,
    Timetable,
)
from hybridss.report.figures import figures
from validator.cli import describe

ROOMS = Room("hall", 10), Room("den", 30)


def test_the_figures_of_a_plain_instance():
    events = [
        Event("a", ["ann", "bo"], lecturers=["li"]),
        Event("b", ["ann"], size=5),
        Event("c", ["ann"], lecturers=["li"]),
        Event("d", ["cy"], lecturers=["mo"]),
    ]
    found = figures(Instance(events, ROOMS), Timetable([0, 1, 5, -1], [0, 0, 1, -1]))
    assert found == ((2, 1.5, 3, 2, 6), (1, 4, 4, 1, 6), (3 / 90, 8 / 50))


def test_there_are_no_figures_of_nobody():
    found = figures(Instance([Event("a", ["ann"])], ROOMS), Timetable([-1], [-1]))
    assert found.as_dict() == {
        "students": None,
        "lecturers": None,
        "rooms": {"periods_booked": 0, "seats_filled": None},
    }
    online = Instance([Event("a", rooms=[(None, 0)])], [])
    assert figures(online, Timetable.of(online, [Time(1, 540, 600)], [-1])) == (None, None, None)


def campus():
    """Year 1 waits from 10:30 to 13:00 on Monday and Tuesday, in the first of two weeks."""
    events = [
        Event("a", ["year 1", "ann"], minutes=90, days=[3], lecturers=["li"]),
        Event("b", periods=2, days=[3], weeks=["odd"]),
    ]
    parts = [Part("lab", [Group("1", ["b"], 9)])]
    instance = Instance(
        events,
        ROOMS,
        weeks=2,
        cohorts=[Cohort("year 1", 4)],
        courses=[Course("bio", [Configuration("bio", parts)], ["year 1"])],
        rules=[Rule("idle hours", values=[60], scope="students", weight=200)],
        rules_only=True,
    )
    times = [Time(3, 540, 630, 3), Time(3, 780, 900, 1)]
    return instance, Timetable.of(instance, times, [0, 0], [[], ["year 1"]])


def test_the_figures_of_a_campus_with_weeks_cohorts_and_groups():
    seats = (360 * 5 + 240 * 4) / 6000
    assert figures(*campus()) == ((5, 2, 2.5, 2, 6), (1, 0, 0, 1.5, 1.5), (12 / 180, seats))


def test_itc2019_counts_only_the_hours_on_offer_and_takes_groups_without_students_as_full():
    times = [(Time(1, 540, 630), 0), (Time(3, 600, 660), 0)]
    course = Course("bio", [Configuration("bio", [Part("lab", [Group("1", ["a"], 9)])])])
    instance = Instance([Event("a", times=times)], ROOMS, courses=[course], scoring=Scoring())
    assert figures(instance, Timetable.of(instance, [times[0][0]], [0])).rooms == (2 / 6, 0.9)


@pytest.mark.parametrize("seed", range(20))
def test_the_figures_agree_with_a_count_minute_by_minute(seed):
    rng = random.Random(seed)
    starts = [rng.randrange(300) for _ in range(9)]
    times = [Time(rng.randint(1, 3), s, s + rng.randint(1, 60), rng.randint(1, 7)) for s in starts]
    events = [Event(f"e{n}", rng.sample("xyz", 2)) for n in range(9)]
    instance = Instance(events, ROOMS, weeks=3)
    idle, runs, days = dict.fromkeys(instance.students, 0), [], []
    for who, day, week in ((w, d, k) for w in idle for d in (1, 2) for k in (1, 2, 4)):
        held = [t for e, t in zip(events, times, strict=True) if who in e.students]
        busy = {m for t in held if t.days & day and t.weeks & week for m in range(t.start, t.end)}
        if busy:
            days.append(max(busy) + 1 - min(busy))
            runs.append(0)
            for is_busy, minutes in groupby(range(min(busy), max(busy) + 1), busy.__contains__):
                if (length := len(list(minutes))) >= 30 and not is_busy:
                    idle[who] += length / 180
                    runs.append(0)
                else:
                    runs[-1] += length
    mean = sum(idle.values()) / len(idle)
    expected = len(idle), mean, max(idle.values()), max(runs) / 60, max(days) / 60
    found = figures(instance, Timetable.of(instance, times, [0] * 9))
    assert found.students == pytest.approx(expected)


def summary_of(instance, timetable):
    run = {"method": "hybrid", "seed": 0, "workers": 1, "iterations": 1, "stopped": "iterations"}
    run |= {"seconds": 0, "compile_seconds": 0, "effort": {}, "history": ()}
    result = Result(timetable=timetable, verdict=validate(instance, timetable), **run)
    return list(summary(result, figures(instance, timetable)))


def test_the_summary_of_a_campus():
    assert summary_of(*campus())[1:9] == [
        "Feasible, with penalty 1,200.",
        "  idle hours   1,200  too long to wait between a day's classes",
        "",
        "                  idle hours a week   longest run   longest day",
        "  students       mean 2.0, most 2.5         2.0 h         6.0 h",
        "  lecturers      mean 0.0, most 0.0         1.5 h         1.5 h",
        "",
        "  Rooms are booked in 7% of periods, with 46% of their seats filled.",
    ]


def test_progress_counts_a_cohorts_members_and_names_no_rule_that_is_not_in_use(capsys):
    instance, timetable = campus()
    limits = {"time_limit": None, "iterations": 0, "iteration_limit": None}
    with progress_display(instance, "hybrid") as show:
        show(Progress(phase="improving", seconds=1, timetable=timetable, penalty=7, **limits))
    first, second = capsys.readouterr().err.splitlines()
    assert first.endswith("2 events, 5 students, 1 cohort, 2 rooms, 45 slots, 2 weeks, 1 rule")
    assert second.endswith("improving; penalty 7, 0 unplaced")


def test_the_summary_of_a_campus_that_has_no_soft_rule():
    instance, timetable = campus()
    assert summary_of(replace(instance, rules=()), timetable)[1:3] == [
        "Feasible, with penalty 0.",
        "",
    ]


def test_validate_names_those_who_pay_most_and_counts_the_rest_in_points():
    students = ["ann", "bo", "cy", "di", "year 1"]
    wish = Rule("single class", scope="students", weight=2)
    fields = {"cohorts": [Cohort("year 1", 5)], "rules": [wish], "rules_only": True}
    instance = Instance([Event("a", students)], ROOMS, **fields)
    lines = describe(validate(instance, Timetable.of(instance, [Time(1, 540, 600)], [0])))
    assert [line.strip() for line in lines][-8:-3] == [
        "single class      18  a single class in a day",
        "- cohort year 1 has only one class on Mon (a)",
        "- student ann has only one class on Mon (a)",
        "- student bo has only one class on Mon (a)",
        "- and 4 more points (--all lists them)",
    ]


def test_solve_gives_the_figures_in_its_json(search, capsys):
    assert main(["solve", "term.tim", "--json"]) == 0
    days = {"mean_idle_hours": 0, "most_idle_hours": 0, "longest_run": 2, "longest_day": 2}
    assert json.loads(capsys.readouterr().out)["figures"] == {
        "students": {"people": 1} | days,
        "lecturers": None,
        "rooms": {"periods_booked": 0.044, "seats_filled": 0.2},
    }
