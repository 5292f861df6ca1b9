"""Signals in each phase of a run. No time limit is in reach, so only a signal ends one."""

import json
import os
import signal
import subprocess
import sys
import threading

import pytest

import hybridss
from hybridss.cli import main
from hybridss.experiment.generate import generate
from hybridss.formats import write_instance
from hybridss.solving.choices import METHODS
from tests.cli.test_solve import snapshot

pytestmark = pytest.mark.skipif(os.name != "posix", reason="it sends POSIX signals")

SIGNALS = [getattr(signal, name, None) for name in ("SIGINT", "SIGTERM", "SIGHUP")]
HARD = generate(100, classes=20, perfect=False, extended=True, seed=1).instance
ENDLESS = ["solve", "hard.tim", "--time-limit", "3600", "--json"]


@pytest.fixture(autouse=True)
def hard(folder):
    write_instance("hard.tim", HARD)
    if os.name == "posix":
        before = signal.signal(signal.SIGHUP, signal.SIG_DFL)  # the tests may be under nohup
        yield
        signal.signal(signal.SIGHUP, before)


def signal_in(monkeypatch, owner, name, number, when=lambda: True):
    """Sends this process a signal as a function is entered, once."""
    original, sent = getattr(owner, name), []

    def signalling(*arguments, **options):
        if not sent and when():
            sent.append(number)
            os.kill(os.getpid(), number)
        return original(*arguments, **options)

    monkeypatch.setattr(owner, name, signalling)


@pytest.mark.parametrize("number", SIGNALS)
@pytest.mark.parametrize("phase", ["reading", "preparing"])
def test_before_the_search_the_old_file_is_left(phase, number, search, folder, monkeypatch, capsys):
    (folder / "out.sln").write_text("precious")
    if phase == "reading":
        signal_in(monkeypatch, hybridss, "read", number)
    search.during = lambda options: signal.raise_signal(number)
    assert main(["solve", "term.tim", "-o", "out.sln"]) == 130
    assert (folder / "out.sln").read_text() == "precious"
    assert capsys.readouterr().err.endswith("hybridss solve: interrupted\n")


def test_an_import_that_a_signal_breaks_counts_as_interrupted(search):
    def during(options):
        try:
            signal.raise_signal(signal.SIGINT)
        except KeyboardInterrupt:
            raise ImportError("initialization failed") from None

    search.during = during
    assert main(["solve", "term.tim"]) == 130


def test_under_nohup_a_hang_up_is_ignored(search):
    signal.signal(signal.SIGHUP, signal.SIG_IGN)
    search.during = lambda options: signal.raise_signal(signal.SIGHUP)
    assert main(["solve", "term.tim"]) == 0


# Like LLVM, the key derivation is native code that does not return to let a handler run.
ENDLESS_COMPILE = """
import hashlib, os, sys, threading, hybridss, hybridss.cli
def solve(*_, progress, **__):
    limits = dict(time_limit=None, iterations=0, iteration_limit=None)
    progress(hybridss.Progress(phase="compiling", seconds=0, **limits))
    threading.Timer(0.05, os.kill, (os.getpid(), int(sys.argv[1]))).start()
    hashlib.pbkdf2_hmac("sha512", b"", b"", 2**31 - 1)
hybridss.solve = solve
sys.exit(hybridss.cli.main(["solve", "term.tim"]))
"""


@pytest.mark.parametrize("number", SIGNALS[:2])
def test_the_compile_is_abandoned(number, python, folder):
    done = python("-c", ENDLESS_COMPILE, str(int(number)))
    assert done.returncode == 130
    assert done.stderr.endswith("hybridss solve: interrupted\n")
    assert not (folder / "term.sln").exists()


def test_after_the_compile_a_signal_saves_and_says_how_to_go_on(search, folder, capsys):
    def during(options):
        options["progress"](snapshot(0, phase="compiling"))
        options["progress"](snapshot(1))
        signal.raise_signal(signal.SIGINT)

    search.during = during
    assert main(["solve", "term.tim"]) == 0
    assert "--start term.sln --move-cost 0" in capsys.readouterr().out


@pytest.mark.parametrize("number", SIGNALS[:2])
@pytest.mark.parametrize("phase", ["cpsat", "worker thread"])
def test_a_real_search_stops_and_saves(phase, number, monkeypatch, capsys):
    from ortools.sat.python.cp_model import CpSolver

    from hybridss.cli.output import Output
    from hybridss.workers.pool import Worker

    snapshots = []
    monkeypatch.setattr(Output, "checkpoint", lambda _, progress: snapshots.append(progress.phase))

    def is_under_way():
        is_helper = threading.current_thread().name.startswith("hybridss-worker")
        return set(snapshots) - {"compiling"} and (phase == "cpsat" or is_helper)

    owner, name = (CpSolver, "solve") if phase == "cpsat" else (Worker, "check_in")
    signal_in(monkeypatch, owner, name, number, is_under_way)
    small = "--method ssv1 --population 4 --best 2 --diverse 2 --stagnation 2"
    main([*ENDLESS, "--workers", "2", *(small.split() if phase == "cpsat" else [])])
    report = json.loads(capsys.readouterr().out)
    saved = hybridss.validate(HARD, hybridss.read_timetable("hard.sln", HARD))
    assert (report["stopped"], saved.valid) == ("interrupted", True)
    assert saved.penalty == report["penalty"]


@pytest.mark.parametrize("number", SIGNALS)
def test_the_final_write_is_finished(number, search, folder, monkeypatch):
    signal_in(monkeypatch, os, "fsync", number)
    assert main(["solve", "term.tim"]) == 0
    assert (folder / "term.sln").read_text() == "0 0\n1 0\n"


@pytest.mark.parametrize("number", SIGNALS)
@pytest.mark.parametrize("output", ["hard.tim", "tables"])
def test_another_commands_write_is_undone(output, number, folder, monkeypatch):
    before = {path: path.read_bytes() for path in folder.iterdir()}
    signal_in(monkeypatch, os, "fsync", number)
    assert main(["convert", "term.tim", "-o", output]) == 130
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


def test_in_python_ctrl_c_is_raised_and_the_last_snapshot_has_the_best():
    seen = []

    def progress(latest):
        seen.append(latest)
        if latest.timetable:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        hybridss.solve(HARD, time_limit=3600, workers=2, progress=progress)
    assert not [each for each in threading.enumerate() if each.name.startswith("hybridss-search")]
    assert hybridss.validate(HARD, seen[-1].timetable).valid


def test_a_killed_run_can_be_gone_on_from(capsys):
    script = (
        "import hybridss.cli.output; hybridss.cli.output.CHECKPOINT_SECONDS = 1.5;"
        "hybridss.cli.main()"
    )
    command = [sys.executable, "-c", script, *ENDLESS, "--workers", "1"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as run:
        try:
            advice = next(line for line in run.stderr if "killed" in line)
        finally:
            run.kill()
    assert "--start hard.sln --move-cost 0" in advice
    saved = hybridss.validate(HARD, hybridss.read_timetable("hard.sln", HARD))
    resume = ["--start", "hard.sln", "--move-cost", "0", "--iterations", "1", "--workers", "1"]
    assert main(["solve", "hard.tim", *resume, "--json"]) == 0
    assert not saved.feasible or json.loads(capsys.readouterr().out)["penalty"] <= saved.penalty


@pytest.fixture(scope="module")
def good():
    return hybridss.solve(HARD, iterations=2, workers=1)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("move_cost", [None, 0, 5])
@pytest.mark.parametrize("ending", [{"stop": lambda: True}, {"time_limit": 1e-6}])
def test_a_resumed_run_that_ends_at_once_loses_nothing(good, method, move_cost, ending):
    result = hybridss.solve(HARD, method, start=good.timetable, move_cost=move_cost, **ending)
    assert result.feasible and result.penalty <= good.penalty
