import gzip
import json
from pathlib import Path
from xml.etree import ElementTree

import pytest

import hybridss
from hybridss import Progress
from hybridss.cli import main
from tests.formats.university import PENALTY, PROBLEM, SOFT, SOLUTION, saved


@pytest.fixture(autouse=True)
def university(folder, search):
    instance = hybridss.read(saved("p.xml", PROBLEM))
    search.timetable = hybridss.read_timetable(saved("s.xml", SOLUTION), instance)
    return instance


def run(arguments):
    return main(arguments.split())


def test_solve_writes_a_new_solution_and_shows_the_four_costs(search, university, capsys):
    limits = {"time_limit": 60, "iterations": 0, "iteration_limit": None}
    best = Progress(phase="improving", seconds=1, timetable=search.timetable, penalty=31, **limits)
    search.during = lambda options: options["progress"](best)
    assert run("solve p.xml") == 0
    assert hybridss.read_timetable("term-timetable.xml", university) == search.timetable
    out, err = capsys.readouterr()
    assert f"Feasible, with penalty {PENALTY}." in out
    assert [line.split()[:2] for line in out.splitlines()[2:6]] == [
        [cost, str(count)] for cost, count in SOFT.items()
    ]
    assert "3 weeks, 2 rules" in err
    assert "penalty 31, 0 unplaced" in err
    assert run("solve p.xml --json") == 0
    report = json.loads(capsys.readouterr().out)
    assert (report["soft"], report["output"]) == (SOFT, "term-timetable.2.xml")


@pytest.mark.parametrize("command", ["solve p.xml --report", "report p.xml s.xml -o"])
def test_a_solution_has_a_page(search, command):
    assert run(f"{command} out.html") == 0
    assert f'<dd id="penalty">{PENALTY}</dd>' in Path("out.html").read_text(encoding="utf-8")


def test_only_a_run_against_the_clock_records_its_time(search, monkeypatch):
    ticks = iter(range(0, 10_000, 3))
    monkeypatch.setattr("hybridss.cli.solve.time", type("", (), {"monotonic": ticks.__next__}))
    for option, runtime in (("--time-limit 50", "3.0"), ("--iterations 5", "0")):
        assert run(f"solve p.xml -o out.xml {option}") == 0
        credits = ElementTree.parse("out.xml").getroot().attrib
        assert (credits["name"], credits["runtime"], credits["author"]) == ("term", runtime, "")


@pytest.mark.parametrize("name", ["../up", "/tmp/x/y", "..", "李" * 300])
def test_the_default_output_is_in_the_current_folder_whatever_the_name(folder, name):
    saved("odd.xml", PROBLEM, ('"term"', f'"{name}"'))
    assert run("solve odd.xml") == 0
    (written,) = folder.glob("*-timetable.xml")
    assert run(f"validate odd.xml {written.name}") == 0


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("solve p.xml -o p.xml", "also an input"),
        ("solve p.xml -o cut.xml.gz", "it holds a problem"),
        ("solve term.tim -o p.xml", "it holds a problem"),
        ("solve term.tim -o out.xml", "XML is for the timetable of an ITC 2019 problem"),
        ("solve p.xml -o out.sln", "cannot hold this instance's timetable"),
        ("solve p.xml -o out.csv", "cannot hold this instance's timetable"),
        ("solve p.xml --weights 1,1,1", "--weights is for S1 to S3"),
        ("solve term.tim --report p.xml", "a name for data"),
        ("solve s.xml", "s.xml, line 2: expected <problem>"),
        ("solve cut.xml.gz", "cut short"),
        ("convert p.xml -o out.tim", "only .xml"),
        ("convert p.xml -o s.xml", "it holds a timetable"),
        ("convert p.xml s.xml -o cut.xml.gz", "it holds a problem"),
        ("convert p.xml s.xml -o out.sln", "cannot hold this instance's timetable"),
        ("convert term.tim -o out.xml", "cannot hold S1 to S3"),
    ],
)
def test_a_refusal_comes_before_any_search_or_writing(search, folder, capsys, arguments, cause):
    Path("cut.xml.gz").write_bytes(gzip.compress(PROBLEM.encode())[:-30])
    before = {path: path.read_bytes() for path in folder.iterdir()}
    assert run(arguments) == 2
    assert cause in capsys.readouterr().err
    assert not search.calls
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


def test_the_search_gets_the_old_times_and_students(search, capsys):
    saved("old.xml", SOLUTION, ('room="A"', 'room="Gone"'))
    assert run("solve p.xml --start old.xml") == 0
    old, new = search.calls[0]["start"], search.timetable
    assert (old.times, old.students, old.rooms) == (new.times, new.students, (-1, 1, -1))
    assert "notice: old.xml, line 3: class '1' has lost its room" in capsys.readouterr().err


def test_a_better_packed_solution_is_kept_under_a_name_that_opens(search, university):
    assert run("convert p.xml s.xml -o out.xml.gz") == 0
    better = search.timetable
    worse = saved("worse.xml", SOLUTION, ('room="A"', 'room="B"'))
    search.timetable = hybridss.read_timetable(worse, university)
    assert run("solve p.xml -o out.xml.gz") == 0
    assert hybridss.read_timetable("out.earlier.xml.gz", university) == better


def test_convert_keeps_a_problem_whole_and_a_solutions_credits(university):
    saved("numbered.xml", PROBLEM, ('"Ann"', '"9"'), ('"Bo"', '"4"'), ('"Cy"', '"6"'))
    assert run("convert numbered.xml -o copy.xml.gz") == 0
    assert hybridss.read("copy.xml.gz") == hybridss.read("numbered.xml")
    assert run("convert p.xml s.xml -o copy.xml") == 0
    assert 'runtime="4.5" cores="2" technique="by hand"' in Path("copy.xml").read_text()
