import pytest

from hybridss.experiment import worker
from hybridss.experiment.catalogue import manifest
from hybridss.experiment.generate import generate
from hybridss.experiment.record import Run
from hybridss.experiment.store import Entry, Experiment
from hybridss.experiment.university import generate_university
from hybridss.formats import write_instance


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """A current folder with an empty data folder, and two instances that are not solved to 0."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HYBRIDSS_DATA", str(tmp_path / "data"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    for seed, name in enumerate(["spring", "autumn"]):
        planted = generate(45, rooms=1, students=20, perfect=False, extended=bool(seed), seed=seed)
        write_instance(f"{name}.tim", planted.instance)
    return tmp_path


@pytest.fixture
def university(folder):
    write_instance("uni.xml.gz", generate_university(30).instance)
    return "uni.xml.gz"


@pytest.fixture
def in_process(monkeypatch):
    """Spares the start of worker processes, and lists the runs that are made."""
    made = []

    def run_here(jobs, workers):
        for job in jobs:
            made.append(job.key)
            yield worker.perform(job)

    monkeypatch.setattr("hybridss.cli.running.run_locally", run_here)
    return made


@pytest.fixture
def small_search():
    return [
        "--iterations",
        "2",
        "--population",
        "4",
        "--best",
        "2",
        "--diverse",
        "2",
        "--stagnation",
        "1",
    ]


@pytest.fixture
def made_up(folder):
    """Makes an experiment from {(instance, method): penalties}. None is an infeasible run."""

    def make(results, time_limit=2.0):
        experiment = Experiment(folder, {"threads": 1})
        for (name, method), penalties in results.items():
            sha256 = manifest()[name].sha256 if name in manifest() else "0"
            entry = experiment.instances.setdefault(name, Entry(sha256, time_limit))
            entry.seeds[method] = list(range(len(penalties)))
            for seed, penalty in enumerate(penalties):
                run = Run(
                    instance=name,
                    method=method,
                    seed=seed,
                    feasible=penalty is not None,
                    penalty=penalty or 0,
                    distance_to_feasibility=5 * (penalty is None),
                    seconds=2.0,
                    history=[] if penalty is None else [(0.5, penalty + 50), (1.5, penalty)],
                )
                experiment.runs[run.key] = run
        return experiment

    return make
