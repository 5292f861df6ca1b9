import csv
import json
import multiprocessing
import os
import signal
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import psutil
import pytest

import hybridss
from hybridss.cli import main
from hybridss.experiment import worker
from hybridss.experiment.local import run_locally
from hybridss.experiment.plan import Settings, jobs_for, read_subjects
from hybridss.experiment.record import HISTORY_POINTS, thinned
from hybridss.experiment.store import load, opened
from hybridss.solving import choices


def rows(folder="out"):
    with Path(folder, "runs.csv").open(newline="") as file:
        return list(csv.DictReader(file))


def quick_experiment(*instances, runs=1):
    return [
        "experiment",
        *instances,
        *f"-o out --methods ss --runs {runs} --time-limit 0.02".split(),
    ]


def some_jobs(runs):
    return jobs_for(read_subjects(["spring.tim"], 0.05), ["ss"], 1, runs, Settings())


def wait_until(condition):
    deadline = time.monotonic() + 180
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_each_run_is_stored_with_the_validators_penalty(in_process, small_search):
    command = "experiment spring.tim autumn.tim -o out --methods ss,ssv2 --runs 2 --first-seed 7"
    assert main([*command.split(), *small_search]) == 0
    assert in_process == [
        (name, method, seed)
        for seed in (7, 8)
        for name in ("spring", "autumn")
        for method in ("ss", "ssv2")
    ]
    assert len(rows()) == 8
    for row in rows():
        instance = hybridss.read(f"{row['instance']}.tim")
        timetable = hybridss.read_timetable(Path("out", row["timetable"]), instance)
        verdict = hybridss.validate(instance, timetable)
        assert (row["feasible"], row["penalty"]) == (
            json.dumps(verdict.feasible),
            str(verdict.penalty),
        )
    experiment = load(Path("out"))
    run = experiment.runs["spring", "ssv2", 8]
    assert (run.stopped, run.history[-1][1]) == ("iterations", run.penalty)
    assert run.effort["construction"]["calls"] > 0
    assert experiment.machines[run.machine]["hybridss"] == hybridss.__version__


@pytest.mark.skipif(os.name != "posix", reason="sends signals")
@pytest.mark.parametrize("how", ["SIGKILL", "SIGINT"])
def test_a_killed_experiment_resumes_with_each_run_once(how, in_process):
    command = "experiment spring.tim -o out --methods ss --runs 12 --time-limit 0.1 --workers 1"
    process = subprocess.Popen(
        [sys.executable, "-m", "hybridss", *command.split()], stderr=subprocess.PIPE, text=True
    )
    try:
        wait_until(lambda: Path("out/runs/spring/ss-2.json").exists() or process.poll())
        children = psutil.Process(process.pid).children()
        process.send_signal(getattr(signal, how))
        assert "Traceback" not in process.communicate(timeout=60)[1]
    finally:
        process.kill()
    wait_until(lambda: all(map(has_ended, children)))
    stored = load(Path("out")).runs
    assert children
    assert 2 <= len(stored) < 12
    with Path("out/runs.csv").open("a") as table:
        table.write("spring,ss,3,tr")

    assert main(command.split()) == 0
    assert sorted(key.seed for key in [*stored, *in_process]) == list(range(1, 13))
    assert [int(row["seed"]) for row in rows()] == list(range(1, 13))


def test_a_dead_process_fails_only_its_run():
    jobs = some_jobs(4)
    jobs[1] = replace(jobs[1], subject=replace(jobs[1].subject, time_limit=600))
    outcomes = run_locally(jobs, 1)
    runs = [next(outcomes).run]
    (process,) = multiprocessing.active_children()
    process.kill()
    runs += [outcome.run for outcome in outcomes]
    assert [run.seed for run in runs] == [1, 2, 3, 4]
    assert [bool(run.error) for run in runs] == [False, True, False, False]
    assert "died" in runs[1].error
    assert not multiprocessing.active_children()


def test_a_failed_run_is_recorded_and_retried_on_request(in_process, monkeypatch):
    def solve(instance, method, **options):
        if options.get("seed") == 2:
            raise MemoryError("no room")
        return hybridss.solve(instance, method, **options)

    command = quick_experiment("spring.tim", runs=3)
    with monkeypatch.context() as patch:
        patch.setattr(worker, "solve", solve)
        assert main(command) == 1
    assert main(command) == 1
    assert [row["error"] for row in rows()] == ["", "MemoryError: no room", ""]
    assert main([*command, "--retry-failed"]) == 0
    assert [key.seed for key in in_process] == [1, 2, 3, 2]
    assert [row["error"] for row in rows()] == ["", "", ""]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ("spring.tim --time-limit 0.03", "the time limit was 0.02, and is now 0.03"),
        ("autumn.tim --time-limit 0.03", "the time limit was 0.02"),
        ("spring.tim --iterations 3", "iterations was none"),
        ("spring.tim --threads 2", "threads was 1"),
        ("spring.tim --population 30", "population was 50"),
        ("other/spring.tim", "spring's SHA-256"),
    ],
)
def test_other_settings_are_refused(change, cause, in_process, capsys):
    Path("other").mkdir()
    Path("other/spring.tim").write_bytes(Path("autumn.tim").read_bytes())
    command = quick_experiment()
    assert main([*command, "spring.tim"]) == 0
    before = Path("out/experiment.json").read_bytes()
    assert main([*command, *change.split()]) == 2
    assert cause in capsys.readouterr().err
    assert Path("out/experiment.json").read_bytes() == before


def test_a_benchmark_extends_a_folder_and_sums_only_what_it_asks_for(in_process, capsys):
    command = ["spring.tim", "-o", "out", "--methods", "ss", "--runs", "2", "--time-limit", "0.02"]
    assert main(["experiment", *command]) == 0
    assert main(["benchmark", *command, "--first-seed", "2", "--markdown"]) == 0
    assert [key.seed for key in in_process] == [1, 2, 3]
    mean = sum(int(row["penalty"]) for row in rows()[1:]) / 2
    assert f"| ss: total penalty | {mean:g} |" in capsys.readouterr().out


def test_one_process_at_a_time(capsys):
    with opened(Path("out"), some_jobs(1)):
        assert main(["experiment", "spring.tim", "-o", "out", "--time-limit", "0.05"]) == 2
    assert "another process is running" in capsys.readouterr().err


@pytest.mark.parametrize("damage", ["", "[]", "{}", '{"instance":"spring","method":"ss","seed":1}'])
def test_a_damaged_record_is_named(damage, in_process, capsys):
    assert main(quick_experiment("spring.tim")) == 0
    Path("out/runs/spring/ss-1.json").write_text(damage)
    assert main(["report", "out"]) == 2
    assert "ss-1.json: cannot be used" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("spring.tim --methods ss,tabu", "no method is called 'tabu'"),
        ("spring.tim --runs 0", "--runs"),
        ("spring.tim --first-seed -1", "--first-seed"),
        ("spring.tim --workers 0", "--workers"),
        ("spring.tim -o autumn.tim", "cannot be made a folder"),
        ("winter.tim", "winter.tim: cannot be read"),
        ("socha", "hybridss fetch socha"),
        ("lewis", "no .tim files"),
    ],
)
def test_unusable_arguments_leave_no_folder(arguments, cause, capsys):
    assert main(["experiment", "-o", "out", *arguments.split()]) == 2
    assert cause in capsys.readouterr().err
    assert not Path("out").exists()


def test_ablations_are_methods(monkeypatch):
    monkeypatch.setattr(choices, "ABLATIONS", ("bare",))
    (job,) = jobs_for(read_subjects(["spring.tim"], 1), ["bare"], 1, 1, Settings())
    assert job.key == ("spring", "bare", 1)


def test_a_thinned_history_keeps_its_ends():
    history = [(step / 100, 5000 - step) for step in range(5000)]
    kept = thinned(history)
    assert HISTORY_POINTS <= len(kept) <= HISTORY_POINTS + 2
    assert (kept[0], kept[-1]) == (history[0], history[-1])
