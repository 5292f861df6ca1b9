"""What release 0.1.0 stored opens whole, with the same verdict. See data/README.md."""

import csv
import json
import re
from dataclasses import replace
from pathlib import Path

import pytest

import hybridss
import validator
from hybridss import Day, Event, Instance, Lecturer, Room, Timetable, Week
from hybridss.formats import write_instance

pytestmark = pytest.mark.filterwarnings(
    "error::hybridss.errors.InputNotice", "error::validator.problem.Notice"
)

A, B, E = "Lecturer A", "Lecturer B", "Lecturer É"
LECTURE = Event("A-L", ("S1", "S2"), course="A", needs={"projector"})
TUTORIAL = Event("A-T", ("S1", "S2"), course="A", title="Tutorial", lecturers=[B], day="Tue")
OF_COURSE_B = Event("B", ("S1", "S3"), course="B", lecturers=[E])
CAMPUS = Instance(
    (
        replace(
            LECTURE,
            name="A-L1",
            students=("S1", "S2", "S3"),
            title="First lecture, part 1",
            lecturers=[A],
            day="Mon",
            start=540,
            room="Hall A",
        ),
        replace(LECTURE, name="A-L2", title="Second lecture", lecturers=[A, B], size=30),
        TUTORIAL,
        replace(OF_COURSE_B, name="B-L", title="Théorie", start=600),
        replace(OF_COURSE_B, name="B-P", title="Practical", needs={"benches", "sinks"}),
        Event("007", ("S2", "s 4"), title="=1+1", room="007"),
        Event("Seminar", ("S3", "s 4"), lecturers=[A], unavailable={1}),
    ),
    (
        Room("Hall A", 40, features={"projector"}),
        Room("Lab/1", 6, features={"benches", "sinks"}, unavailable={4, 5}),
        Room("007", 3),
        Room("CON", 2),
    ),
    week=Week(
        (
            Day("Mon", ((540, 600), (600, 660), (660, 720), (780, 840))),
            Day("Tue", ((540, 600), (600, 660), (675, 765))),
            Day("Thu", ((540, 600), (600, 660))),
        )
    ),
    order=(("A-L1", "A-L2"), ("B-L", "B-P")),
    lecturers=(Lecturer(A), Lecturer(B, unavailable={7, 8}), Lecturer(E)),
)
CAMPUSES = ["campus", "campus.xlsx", "typed", "typed.xlsx"]
TIMETABLES = {
    "feasible": Timetable((0, 2, 6, 1, 8, 7, 4), (0, 0, 2, 1, 1, 2, 2)),
    "infeasible": Timetable((0, 0, 7, 5, 3, -1, 1), (0, 0, 2, 1, 3, -1, 0)),
}
# H1 to H6, S1 to S3, the distance to feasibility and the penalty.
VERDICTS = {
    "feasible": ((0, 0, 0, 0, 0, 0), (4, 1, 8), 0, 13),
    "infeasible": ((3, 1, 1, 3, 2, 1), (2, 0, 6), 2, 8),
    "itc2002": ((0, 0, 0, 0, 0, 0), (1, 1, 8), 0, 10),
    "itc2007": ((0, 0, 0, 0, 0, 0), (1, 1, 8), 0, 10),
    "itc2002-infeasible": ((5, 1, 5, 0, 0, 1), (4, 3, 0), 4, 7),
    "itc2007-infeasible": ((4, 1, 5, 5, 1, 1), (4, 2, 0), 4, 6),
}
FORMS = ["itc2002", "itc2007"]
SETTINGS = (
    "-o experiment --iterations 2 --time-limit 30 --workers 1 --population 8 --best 3 --diverse 3"
)


def assert_same_verdict(instance_path, timetable_path):
    hard, soft, distance, penalty = VERDICTS[Path(timetable_path).stem]
    instance = hybridss.read(instance_path)
    for verdict in (
        validator.validate(instance_path, timetable_path),
        hybridss.validate(instance, hybridss.read_timetable(timetable_path, instance)),
    ):
        assert tuple(verdict.hard[f"H{number}"] for number in range(1, 7)) == hard
        assert tuple(verdict.soft[f"S{number}"] for number in range(1, 4)) == soft
        assert (verdict.distance_to_feasibility, verdict.penalty) == (distance, penalty)
        assert (verdict.feasible, verdict.valid) == (not any(hard), not any(hard[:5]))


def listed_runs():
    with Path("experiment/runs.csv").open(newline="", encoding="utf-8") as table:
        return {(row["instance"], row["method"], row["seed"]): row for row in csv.DictReader(table)}


def run_files():
    return {path: path.read_bytes() for path in Path("experiment/runs").glob("*/*")}


@pytest.mark.parametrize("path", CAMPUSES)
def test_a_campus_opens_whole(path):
    instance = hybridss.read(path)
    assert (instance, instance.name) == (CAMPUS, Path(path).stem)


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize("name", TIMETABLES)
@pytest.mark.parametrize("campus", CAMPUSES)
def test_a_campus_timetable_keeps_its_places_and_verdict(campus, name, suffix):
    assert hybridss.read_timetable(f"{name}.{suffix}", CAMPUS) == TIMETABLES[name]
    assert_same_verdict(campus, f"{name}.{suffix}")


@pytest.mark.parametrize("ending", [".sln", "-infeasible.sln"])
@pytest.mark.parametrize("form", FORMS)
def test_competition_files_open_whole_and_keep_their_verdict(form, ending):
    assert_same_verdict(f"{form}.tim", form + ending)
    instance = hybridss.read(f"{form}.tim")
    timetable = hybridss.read_timetable(form + ending, instance)
    write_instance("copy.tim", instance)
    hybridss.write("copy.sln", instance, timetable, allow_invalid=True)
    for copy, original in (("copy.tim", f"{form}.tim"), ("copy.sln", form + ending)):
        assert Path(copy).read_text().split() == Path(original).read_text().split()


def test_an_experiment_is_reported_with_all_its_runs(run):
    status, out, err = run("hybridss report experiment")
    assert status == 0, err
    for figures in (
        r"campus +hybrid +2 of 2 +3 ",
        r"itc2007 +hybrid +2 of 2 +0 ",
        r"ssv2: total penalty +3\b",
        r"campus +ss +1 +its process died",
        r"AMD EPYC",
    ):
        assert re.search(figures, out), figures
    assert Path("experiment/report.md").is_file()
    assert Path("experiment/report.html").is_file()
    assert list(Path("experiment/plots").glob("*.png"))


@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("experiment campus itc2007.tim --methods hybrid,ssv2 --runs 2", 0),
        (
            "benchmark campus itc2007.tim --methods hybrid,ssv2 --runs 2 --per-instance --markdown",
            0,
        ),
        ("experiment campus --methods ss --runs 1", 1),
        ("experiment campus --methods ssv2 --runs 2 --stagnation 5", 2),
    ],
)
def test_a_finished_experiment_makes_no_run_again(run, line, status):
    files = run_files()
    ended = run(f"hybridss {line} {SETTINGS}")
    assert ended.status == status, ended.err
    assert run_files() == files


def test_an_experiment_resumes_grows_and_keeps_its_runs(run_apart):
    rows = listed_runs()
    record = json.loads(Path("experiment/runs/campus/ssv2-2.json").read_text())
    for name in ("ssv2-2.json", "ssv2-2.sln"):
        Path("experiment/runs/campus", name).unlink()
    kept = {path: content for path, content in run_files().items() if path.name != "ss-1.json"}

    more = "campus itc2007.tim --methods ssv2,ss --runs 3 --retry-failed"
    ended = run_apart(f"hybridss experiment {more} {SETTINGS}")

    assert ended.status == 0, ended.err
    assert kept.items() <= run_files().items()
    resumed = listed_runs()
    for key in rows.keys() - {("campus", "ssv2", "2"), ("campus", "ss", "1")}:
        assert rows[key].items() <= resumed[key].items()
    assert len(resumed) == 16
    for (name, _, _), row in resumed.items():
        instance = {"campus": "campus", "itc2007": "itc2007.tim"}[name]
        verdict = validator.validate(instance, Path("experiment", row["timetable"]))
        assert (row["feasible"], row["penalty"]) == ("true", str(verdict.penalty))
    remade = json.loads(Path("experiment/runs/campus/ssv2-2.json").read_text())
    assert record.keys() <= remade.keys()
