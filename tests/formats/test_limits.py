"""Input past the stated limits is refused by a process that could not afford to load it."""

import json
import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import pytest

import hybridss
from hybridss import Event, InputError, Instance, Room, Timetable
from hybridss.formats import read_start, write_instance
from hybridss.solving.choices import METHODS
from validator import limits

# The caps come after the imports, whose size depends on the machine.
CAPPED = """
import contextlib, io, json, resource, sys
import hybridss.cli.convert, hybridss.cli.generate, hybridss.cli.validate, psutil
import validator.tables.workbooks.xlsx, hybridss.formats.tables.workbook_writer
resource.setrlimit(resource.RLIMIT_AS, (psutil.Process().memory_info().vms + 150 * 2**20,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
answers = {}
for command in sys.argv[1:]:
    with contextlib.redirect_stderr(io.StringIO()) as errors:
        answers[command] = hybridss.cli.main(command.split()), errors.getvalue()
print(json.dumps(answers))
"""
INSTANCES = {
    "events.tim": "line 1, header: the number of events must be .* to 10,000",
    "rooms.tim": "line 1, header: the number of rooms must be .* to 1,000",
    "features.tim": "line 1, header: the number of features must be .* to 1,000",
    "students.tim": "line 1, header: the number of students must be .* to 200,000",
    "boast.tim": "student-event matrix: the file ends after 1 of this section's 2,000,000,000",
    "film.tim": "line 1, header: the number of events must be",
    "huge.tim": "larger than the limit of 256 MiB",
    "huge.xlsx": "larger than the limit of 256 MiB",
    "bomb.xlsx": "unpacks to more than the limit of 256 MiB",
    "events": "events.csv, row 10002: more events than the limit of 10,000",
    "rooms": "rooms.csv, row 1002: more rooms than the limit of 1,000",
    "students": "enrolments.csv, row 200002: more students than the limit of 200,000",
    "days": "periods.csv, row 9: more days than the limit of 7",
    "periods": "periods.csv, row 34: more periods in a day than the limit of 32",
    "lines": "rooms.csv: has more lines than the limit of 20,000,000",
    "line": "rooms.csv, line 1: longer than the limit of 1,000,000",
}
REFUSALS = {
    **{f"convert {name} -o out.xlsx": cause for name, cause in INSTANCES.items()},
    **{f"validate {name} a.sln": cause for name, cause in INSTANCES.items()},
    "convert a.tim film.tim -o out.csv": "line 1, timetable: expected a slot or room number",
    "validate a.tim film.tim": "line 1, timetable: expected a slot or room number",
    "generate -o out.tim --events 1000000000": "events.* 10,000",
    "generate -o out.tim --students 1000000000": "students.* 200,000",
    "generate -o out.tim --rooms 1000000000": "rooms.* 1,000",
}


def write_padded(path, opening, size=limits.MAX_FILE_BYTES):
    with path.open("wb") as file:
        file.write(opening)
        file.truncate(size)


def write_campus(folder, **changes):
    tables = {"events": "event\n0\n", "rooms": "room,capacity\n0,1\n"}
    folder.mkdir()
    for name, text in (tables | {"enrolments": "student,event\n"} | changes).items():
        (folder / f"{name}.csv").write_text(text)


def rows(header, form, count):
    return header + "\n" + "".join(form.format(n, n + 1) + "\n" for n in range(count))


@pytest.fixture(scope="module")
def answers(tmp_path_factory):
    if sys.platform != "linux":
        pytest.skip("only Linux enforces the cap on memory")
    folder = tmp_path_factory.mktemp("limits")
    (folder / "a.tim").write_text("1 1 0 0 0")
    (folder / "boast.tim").write_text("10000 1 0 200000 5 1")
    write_padded(folder / "events.tim", b"10001 1 1 1\n")
    write_padded(folder / "rooms.tim", b"1 1001 1 1\n")
    write_padded(folder / "features.tim", b"1 1 1001 1\n")
    write_padded(folder / "students.tim", b"1 1 1 200001\n")
    write_padded(folder / "film.tim", b"\x89\xfe")
    for name in ("huge.tim", "huge.xlsx"):
        write_padded(folder / name, b"1 1 1 1\n", limits.MAX_FILE_BYTES + 1)
    with zipfile.ZipFile(folder / "bomb.xlsx", "w") as archive:
        archive.writestr("sheet", b"")
        archive.getinfo("sheet").file_size = limits.MAX_UNPACKED_BYTES + 1
    write_campus(folder / "events", events=rows("event", "{}", 500_000))
    write_campus(folder / "rooms", rooms=rows("room,capacity", "{},1", 1001))
    write_campus(folder / "students", enrolments=rows("student,event", "{},0", 200_001))
    write_campus(folder / "days", periods=rows("day,start,end", "day {},9:00,10:00", 8))
    write_campus(folder / "periods", periods=rows("day,start,end", "Mon,09:{:02},09:{:02}", 33))
    write_campus(folder / "lines", rooms="\n" * (limits.MAX_LINES + 1))
    write_campus(folder / "line", rooms="," * (limits.MAX_LINE_LENGTH + 1))
    done = subprocess.run(
        [sys.executable, "-c", CAPPED, *REFUSALS],
        cwd=folder,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        stdout=subprocess.PIPE,
        check=True,
    )
    return json.loads(done.stdout)


@pytest.mark.parametrize("command", REFUSALS)
def test_refusal_under_a_cap_on_memory_and_time(answers, command):
    status, message = answers[command]
    assert status == 2
    assert re.search(REFUSALS[command], message), message


def test_the_page_of_limits_states_each():
    page = (Path(__file__).parents[2] / "docs/reference/limits.md").read_text(encoding="utf-8")
    for name in filter(str.isupper, dir(limits)):
        value = getattr(limits, name)
        assert (f"{value // 2**20} MiB" if "BYTES" in name else f" {value:,} ") in page, name


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("blanks", range(2**15 - 6, 2**15 + 1))
def test_a_header_across_the_end_of_the_first_look(tmp_path, encoding, blanks):
    from validator.files import read_problem

    (tmp_path / "a.tim").write_text("\u00a0" * blanks + "001\u00a01 0 0 0", encoding=encoding)
    assert len(hybridss.read(tmp_path / "a.tim").events) == 1
    assert len(read_problem(tmp_path / "a.tim").events) == 1


ONE = Instance([Event("e")], [Room("r", 1)])
PLACED = Timetable([0], [0])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Event("a", unavailable=range(10**12)), "more than the limit"),
        (lambda: Event("a", unavailable=range(10**30)), "more than the limit"),
        (lambda: Event("a", iter(str, None)), "more than the limit"),
        (lambda: Timetable(np.array(1), [0]), "must be a list"),
        (lambda: Timetable(np.zeros((1, 1), int), [0]), "whole number"),
        (lambda: hybridss.read(None), "a path must be"),
        (lambda: hybridss.read(""), "a path must be"),
        (lambda: hybridss.read_timetable("a.sln", "a.tim"), "the instance must be"),
        (lambda: read_start(ONE, "a.sln"), "a path must be"),
        (lambda: hybridss.write("a.sln", PLACED, ONE), "the instance must be"),
        (lambda: hybridss.write("a.sln", ONE, [(0, 0)]), "the timetable must be"),
        (lambda: write_instance("a.tim", PLACED), "the instance must be"),
        (lambda: write_instance("a", Instance([Event("\udc80")], ONE.rooms)), "cannot hold"),
        (lambda: hybridss.solve(ONE, start=Timetable([45], [0])), "slot 45 is outside"),
        (lambda: hybridss.solve(ONE, start=Timetable([45], [-1])), "slot 45 is outside"),
        (lambda: hybridss.solve(ONE, start=Timetable([0], [1])), "room 1 is outside"),
        (lambda: hybridss.solve(ONE, start=Timetable([0], [0, 0])), "one of each"),
    ],
)
def test_the_python_interface_checks_what_it_is_given(call, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match=message):
        call()
    assert not any(tmp_path.iterdir())


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("tim", "penalty"),
    [
        pytest.param("3 2 1 0  0 0  1 0  1 0 0", 0, id="no students"),
        pytest.param("2 2 0 2  2 2  1 0 1 1", 1, id="no features"),
        pytest.param("1 2 1 1  1 1  1  0 1  1", 1, id="one event"),
        pytest.param("3 1 0 2  2  1 1 0 0 0 1", 1, id="one room"),
        pytest.param("1 1 0 0  0 " + "0 " * 44 + "1  0", 0, id="one of everything"),
    ],
)
def test_degenerate_instances(tmp_path, tim, penalty, method):
    (tmp_path / "a.tim").write_text(tim)
    small = hybridss.Parameters(population=4, best=2, diverse=2, stagnation=5)
    instance = hybridss.read(tmp_path / "a.tim")
    result = hybridss.solve(instance, method, iterations=3, workers=2, parameters=small)
    assert (result.feasible, result.penalty) == (True, penalty)
