"""Work and inputs survive slips of the hand, a full disk and a reader that has left."""

import gc
import json
import os
import shutil
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

import hybridss
from hybridss import Event, Instance, Room, Timetable
from hybridss.cli import main
from hybridss.formats import write_instance
from tests.cli.test_solve import campus, snapshot
from validator import cli as validator_cli

resource = pytest.importorskip("resource")

TERM = "--term 2027-01-11..2027-01-22 --time-zone UTC"
GOOD, POOR = Timetable((0, 1), (0, 0)), Timetable((0, 9), (0, 0))


@pytest.fixture(scope="module")
def originals(tmp_path_factory):
    folder = tmp_path_factory.mktemp("originals")
    instance = Instance((Event("0", ("0",)), Event("1", ("0",))), (Room("0", 5),))
    for name in ("uni", "uni.xlsx", "other.tim"):
        write_instance(folder / name, instance)
    for name in ("term.sln", "week.csv", "week.xlsx"):
        hybridss.write(folder / name, instance, GOOD)
    return folder


@pytest.fixture
def files(folder, originals, search):
    """Instances and timetables in every format. Calling it gives all the files' contents."""
    shutil.copytree(originals, folder, dirs_exist_ok=True)
    (folder / "old.html").write_text("an old page")
    (folder / "link.csv").symlink_to("uni/events.csv")
    (folder / "twin.sln").hardlink_to("term.sln")
    return lambda: {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@contextmanager
def full_disk():
    """No file of this process can grow past a few bytes."""
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (4, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


@pytest.mark.parametrize(
    "command",
    [
        "solve uni -o uni/rooms.csv",
        "solve uni -o uni/order.csv",
        "solve uni -o link.csv",
        "solve uni.xlsx -o ./uni.xlsx",
        "solve term.tim --start term.sln -o twin.sln",
        "solve -o term.tim",
        "solve term.tim -o uni.xlsx",
        "solve term.tim -o uni/events.csv",
        "solve term.tim --report week.csv",
        "convert term.tim -o term.tim",
        "convert uni.xlsx -o uni.xlsx",
        "convert uni -o uni",
        "convert uni week.csv -o week.csv",
        "convert uni week.csv -o uni.xlsx",
        "report uni week.csv -o week.csv",
        "report uni week.csv -o uni/events.csv",
        "report uni week.csv -o other.tim",
        f"calendar uni week.csv -o week.csv {TERM}",
        "generate --events 40 -o new.tim --timetable term.tim",
        "generate --events 40 -o uni",
        "example uni",
        "example uni.xlsx",
        "experiment term.tim -o term.tim",
        "benchmark term.tim -o term.tim",
    ],
)
def test_no_command_writes_over_data(command, files, search, capsys):
    before = files()
    assert main(command.split()) == 2
    assert "error: " in capsys.readouterr().err
    assert files() == before
    assert not search.calls


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "command",
    [
        "solve term.tim -o term.sln",
        "solve uni -o week.xlsx",
        "convert term.tim -o other.tim",
        "convert term.tim -o uni.xlsx",
        "convert term.tim -o new",
        "convert term.tim term.sln -o week.csv",
        "report uni week.csv -o old.html",
        f"calendar uni week.csv -o calendars {TERM}",
        "generate --events 40 -o other.tim",
        "example new",
        "experiment term.tim -o runs",
        "benchmark term.tim -o runs",
    ],
)
def test_a_full_disk_gets_a_message_and_leaves_the_old_files(command, files, capsys):
    before = files()
    with full_disk():
        status = main(command.split())
        if "xlsx" in command:
            gc.collect()  # an unfinished sheet would raise now
    assert status == 2
    assert "cannot be written: File too large" in capsys.readouterr().err
    assert {path: data for path, data in files().items() if path.name != ".lock"} == before


def test_a_result_that_cannot_be_written_is_put_elsewhere(search, folder, capsys, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    (folder / "stick").mkdir()
    search.during = lambda options: (folder / "stick").rmdir()
    assert main(["solve", "term.tim", "-o", "stick/term.sln"]) == 2
    (refuge,) = folder.glob("hybridss-*/term.sln")
    assert f"The timetable is in {refuge} instead" in capsys.readouterr().err
    assert refuge.read_text() == "0 0\n1 0\n"


def test_a_name_that_the_output_cannot_hold_is_refused_before_the_search(search, folder, capsys):
    campus(folder, "Hall_x0041_,9")
    assert main(["solve", "uni", "-o", "week.xlsx"]) == 2
    assert "use CSV" in capsys.readouterr().err
    assert not search.calls


@pytest.mark.parametrize("final", [GOOD, POOR])
def test_running_again_keeps_a_better_timetable_until_it_is_beaten(final, search, folder, capsys):
    (folder / "term.sln").write_text("3 0\n4 0\n")
    copy = folder / "term.earlier.sln"

    def during(options):
        options["progress"](snapshot(6, POOR.slots))
        assert copy.read_text() == "3 0\n4 0\n"

    search.during, search.timetable = during, final
    assert main(["solve", "term.tim", "-o", "term.sln"]) == 0
    assert hybridss.read_timetable("term.sln", hybridss.read("term.tim")) == final
    assert copy.exists() == (copy.name in capsys.readouterr().err) == (final is POOR)


@contextmanager
def broken(kind):
    if kind == "full":
        if not Path("/dev/full").exists():
            pytest.skip("this system has no /dev/full")
        target = os.open("/dev/full", os.O_WRONLY)
    else:
        reader, target = os.pipe()
        os.close(reader)
    with os.fdopen(target, "w") as stream:  # closing it fails as the flush at exit would
        yield stream


@pytest.mark.parametrize(("kind", "status"), [("full", 2), ("closed", 0)])
@pytest.mark.parametrize(
    "command",
    [
        "--help",
        "solve --help",
        "validate --help",
        "solve term.tim --json",
        "validate term.tim term.sln",
        "convert term.tim -o new",
        "report uni week.csv -o old.html",
        f"calendar uni week.csv -o calendars {TERM}",
        "generate --events 40 -o new.tim",
        "example new",
        "reproduce --dry-run",
    ],
)
def test_a_broken_standard_output(command, kind, status, files, capsys):
    with broken(kind) as stream, pytest.MonkeyPatch.context() as patch:
        patch.setattr(sys, "stdout", stream)
        assert main(command.split()) == status
    assert ("standard output cannot be written" in capsys.readouterr().err) == (kind == "full")


@pytest.mark.parametrize("kind", ["full", "closed"])
@pytest.mark.parametrize(
    ("command", "status"),
    [("solve term.tim", 0), ("solve --no-such", 2), ("validate no.tim no.sln", 2), ("validate", 2)],
)
def test_a_broken_standard_error_changes_nothing(command, status, kind, search):
    with broken(kind) as stream, pytest.MonkeyPatch.context() as patch:
        patch.setattr(sys, "stderr", stream)
        assert main(command.split()) == status


def test_the_validator_needs_no_standard_output(files, monkeypatch):
    monkeypatch.setattr(sys, "stdout", None)
    assert validator_cli.main(["term.tim", "term.sln"]) == 0


@pytest.mark.parametrize(("error", "status"), [(KeyboardInterrupt, 130), (MemoryError, 2)])
def test_neither_ctrl_c_nor_a_lack_of_memory_is_a_traceback(error, status, monkeypatch):
    def fail(*_, **__):
        raise error

    monkeypatch.setattr(validator_cli, "validate", fail)
    monkeypatch.setitem(vars(hybridss), "read", fail)
    monkeypatch.setattr(sys, "argv", ["validator", "a.tim", "a.sln"])
    assert validator_cli.run() == main(["solve", "term.tim"]) == status


def test_an_experiment_takes_a_campus(files, folder, capsys):
    (folder / "uni.xlsx").rename(folder / "book.xlsx")
    command = ["experiment", "uni", "book.xlsx", "-o", "runs", "--runs", "1", "--workers", "1"]
    assert main([*command, "--iterations", "1"]) == 0
    for source, name in (("uni", "uni"), ("book.xlsx", "book")):
        assert main(["validate", source, f"runs/runs/{name}/hybrid-1.sln"]) == 0
    assert set(json.loads(Path("runs/experiment.json").read_text())["instances"]) == {"uni", "book"}

    (folder / "uni/notes.txt").write_text("no table")
    assert main([*command, "--iterations", "1"]) == 0
    (folder / "uni/rooms.csv").write_text("room,capacity\n0,6\n")
    assert main([*command, "--iterations", "1"]) == 2
    assert "uni's SHA-256" in capsys.readouterr().err
    (folder / "term.tim").rename(folder / "uni/term.tim")
    assert main(command) == 2
    assert "both a campus's tables and .tim files" in capsys.readouterr().err
