import json
import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

from hybridss.cli import main
from hybridss.errors import InputError
from hybridss.experiment.cluster import run_on_cluster
from hybridss.experiment.plan import Settings, jobs_for, read_subjects

distributed = pytest.importorskip("distributed")

# Without its dashboard, a Dask process still serves HTTP, by default on every interface.
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture
def cluster(tmp_path_factory):
    """A scheduler and two workers, each in a folder of its own, far from the instances."""
    processes = []

    def start(*arguments):
        command = [sys.executable, "-m", "dask", *arguments, *LOOPBACK]
        home = tmp_path_factory.mktemp("dask")
        processes.append(subprocess.Popen(command, cwd=home, stderr=subprocess.DEVNULL))
        return home

    try:
        card = start("scheduler", "--port", "0", "--scheduler-file", "card.json") / "card.json"
        while not (card.exists() and card.read_text().endswith("}")):
            assert processes[0].poll() is None
            time.sleep(0.05)
        address = json.loads(card.read_text())["address"]
        for _ in range(2):
            start("worker", address, "--nthreads", "1", "--no-nanny", "--local-directory", ".")
        with distributed.Client(address) as client:
            client.wait_for_workers(2, timeout=120)
        yield address, *processes
    finally:
        for process in processes:
            process.kill()
            process.wait()


def timetables(folder):
    paths = [*Path(folder).rglob("*.sln"), *Path(folder).rglob("*.xml")]
    return {path.relative_to(folder): path.read_bytes() for path in paths}


def test_a_university_travels_to_a_cluster_and_back(cluster, in_process, university):
    address, *_ = cluster
    command = ["experiment", university, "--runs", "2", "--iterations", "1"]
    assert main([*command, "-o", "near"]) == 0
    assert main([*command, "-o", "far", "--scheduler", address]) == 0
    assert timetables("far") == timetables("near")
    assert [path.suffix for path in timetables("far")] == [".xml"] * 2


def test_a_cluster_matches_local_runs_and_outlives_a_worker(cluster, small_search):
    address, scheduler, *workers = cluster
    command = ["experiment", "spring.tim", "autumn.tim", "--methods", "ss,ssv2", "--runs", "2"]
    assert main([*command, *small_search, "-o", "near", "--workers", "2"]) == 0
    assert main([*command, *small_search, "-o", "far", "--scheduler", address]) == 0
    assert timetables("far") == timetables("near")
    assert len(set(timetables("far").values())) > 4

    short, long = (read_subjects(["spring.tim"], limit) for limit in (0.02, 0.5))
    jobs = jobs_for(short, ["ss"], 0, 1, Settings()) + jobs_for(long, ["ss"], 1, 3, Settings())
    outcomes = run_on_cluster(jobs, address, None, print)
    runs = [next(outcomes).run]
    with distributed.Client(address) as client:  # the victim is the one in mid-run, if either is
        pids = client.run(os.getpid)
        busy = {pids[name] for name, tasks in client.processing().items() if tasks}
    max(workers, key=lambda worker: worker.pid in busy).kill()
    runs += [outcome.run for outcome in outcomes]
    assert sorted(run.seed for run in runs) == [0, 1, 2, 3]
    assert not any(run.error for run in runs)

    outcomes = run_on_cluster(jobs, address, None, print)
    next(outcomes)
    scheduler.kill()
    with pytest.raises(InputError, match="The same command resumes"):
        list(outcomes)


def test_without_dask_the_extra_is_named(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert main(["experiment", "spring.tim", "-o", "out", "--scheduler", "unused"]) == 2
    assert "'.[dask]'" in capsys.readouterr().err
