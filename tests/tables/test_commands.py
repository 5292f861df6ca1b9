import csv
import json
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

import validator
from hybridss import InputError
from hybridss.cli import main
from hybridss.cli.output import Output
from hybridss.example import example_tables
from hybridss.experiment.generate import generate
from hybridss.formats import read, read_timetable, write, write_instance
from hybridss.judge import Judge
from validator.files import read_places, read_problem
from validator.verdict import judge


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def files_here():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


@pytest.mark.parametrize("target", ["new/uni.v2", "uni.xlsx", "."])
def test_example_writes_the_campus_once(target, capsys):
    assert main(["example", target]) == 0
    names = [row[0] for row in example_tables()["events"][1:]]
    assert [event.name for event in read(target).events] == names
    before = files_here()
    assert main(["example", target]) == 2
    assert "not written, as it already" in capsys.readouterr().err
    assert files_here() == before


def test_a_tim_file_returns_from_tables_unchanged():
    instance, timetable = generate(30, extended=True, seed=1)
    write_instance("a.tim", instance)
    write("a.sln", instance, timetable)
    for step in (
        "a.tim -o b",
        "b -o c.xlsx",
        "c.xlsx -o d.tim",
        "a.tim a.sln -o b.csv",
        "b b.csv -o t.xlsx",
        "c.xlsx t.xlsx -o d.sln",
    ):
        assert main(["convert", *step.split()]) == 0
    assert (read("d.tim").events, read("d.tim").rooms) == (instance.events, instance.rooms)
    assert read("d.tim").order == read("a.tim").order
    assert Path("d.sln").read_bytes() == Path("a.sln").read_bytes()


@pytest.mark.parametrize(
    "arguments, message",
    [
        ("campus -o a.tim --drop-names", "cannot hold a week other than"),
        ("campus -o campus", "already holds"),
        ("campus -o a.sln", "an instance goes to .tim"),
        ("campus timetable.csv -o timetable.csv", "also an input"),
        ("campus timetable.csv -o campus/Rooms.csv", "also an input"),
        ("campus/events.csv -o a.xlsx", "name the folder"),
    ],
)
def test_convert_refuses_and_changes_nothing(campus, capsys, arguments, message):
    before = files_here()
    assert main(["convert", *arguments.split()]) == 2
    assert message in capsys.readouterr().err
    assert files_here() == before


@pytest.mark.parametrize("command", ["convert campus -o a.xlsx", "validate campus timetable.csv"])
def test_notices_and_mistakes_are_plain_lines_on_standard_error(campus, capsys, command):
    campus.swap("events", "title", "notes")
    campus.put("order", "before,after\nx,y\n")
    assert main(command.split()) == 2
    out, err = capsys.readouterr()
    assert out == ""
    assert err.splitlines()[:3] == [
        f"notice: {Path('campus/events.csv')}: ignored columns: 'notes'",
        f"hybridss {command.split()[0]}: error: 2 mistakes:",
        f"  {Path('campus/order.csv')}, row 2, column before: there is no event 'x'",
    ]


def test_the_validator_needs_a_library_only_for_an_old_workbook(campus, tmp_path):
    def run(instance):
        command = [sys.executable, "-S", "-m", "validator", instance, campus.timetable, "--json"]
        root = Path(validator.__file__).parents[1]
        return subprocess.run(command, cwd=root, capture_output=True, text=True)

    assert json.loads(run(campus.path).stdout)["hard"]["H6"] == 1
    write_instance(tmp_path / "a.xlsx", campus.instance())
    assert json.loads(run(tmp_path / "a.xlsx").stdout)["hard"]["H6"] == 1
    (tmp_path / "a.xls").write_bytes(b"\xd0\xcf\x11\xe0")
    assert "needs the xlrd package" in run(tmp_path / "a.xls").stderr


def test_the_default_output_follows_the_instance(campus):
    instance = read("campus")
    assert Output(None, instance, ["campus"]).path == "campus-timetable.csv"
    assert Output(None, instance, ["campus.xlsx"]).path == "campus-timetable.xlsx"
    Path("campus-timetable.csv").touch()
    assert Output(None, instance, ["campus"]).path == "campus-timetable.2.csv"
    with pytest.raises(InputError, match="also an input"):
        Output("campus/events.csv", instance, ["campus"])


def test_third_party_timetables_keep_their_score_as_tables(shared_data):
    folder = shared_data.parent / "third-party"
    if not (folder / "expected.csv").exists():
        pytest.skip("there is no third-party folder beside HYBRIDSS_DATA")

    @cache
    def converted(name):
        original, tables = read(shared_data / name), Path(Path(name).stem)
        write_instance(tables, original)
        return original, Judge(original), read_problem(tables)

    rows = csv.DictReader((folder / "expected.csv").read_text("utf-8").splitlines())
    rows = [row for row in rows if row["verdict"] != "malformed"]
    assert len(rows) == 82
    for row in rows:
        original, judge_original, problem = converted(row["instance"])
        timetable = read_timetable(folder / row["file"], original)
        write("t.csv", original, timetable, allow_invalid=True)
        verdict = judge(problem, read_places(Path("t.csv"), problem))
        assert verdict == judge_original(timetable)
        assert verdict.soft == {rule: int(row[rule]) for rule in verdict.soft}
