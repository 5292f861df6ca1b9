"""An experiment's folder. A run is done once its record is there; runs.csv follows from those."""

import csv
import io
import json
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from hybridss import __version__
from hybridss.errors import InputError
from hybridss.experiment.plan import Job, Key
from hybridss.experiment.record import Outcome, Run
from hybridss.formats.atomic import write_atomically
from hybridss.formats.itc2019.solution import Credits, format_solution
from hybridss.formats.source import read_bytes
from hybridss.formats.tables.csv_writer import format_csv
from hybridss.formats.tables.timetable_writer import timetable_names, timetable_rows
from hybridss.formats.tim.sln import format_sln
from hybridss.model import Instance, Timetable, checks

FORMAT = 1
DESCRIPTION, TABLE, LOCK = "experiment.json", "runs.csv", ".lock"
SLN, CSV, XML = SUFFIXES = "sln", "csv", "xml"
DRAFTS = ".hybridss-*.tmp"  # what a killed `write_atomically` leaves
COLUMNS = (
    *("instance", "method", "seed", "feasible", "penalty", "seconds", "timetable"),
    *("distance_to_feasibility", "iterations", "stopped", "machine", "error"),
)


@dataclass
class Entry:
    """An instance in the folder, and the seeds that were asked of each method."""

    sha256: str
    time_limit: float | None
    seeds: dict[str, list[int]] = field(default_factory=dict)
    timetables: str = SLN  # their suffix

    def __post_init__(self) -> None:
        if self.timetables not in SUFFIXES:
            raise ValueError(f"timetables must be one of {SUFFIXES}, not {self.timetables!r}")


@dataclass
class Experiment:
    folder: Path
    settings: dict[str, Any]
    instances: dict[str, Entry] = field(default_factory=dict)
    machines: dict[str, dict[str, str]] = field(default_factory=dict)
    runs: dict[Key, Run] = field(default_factory=dict)
    in_hand: dict[str, Instance] = field(default_factory=dict)  # those that `opened` has jobs for

    def planned(self) -> list[Key]:
        return [
            Key(name, method, seed)
            for name, entry in self.instances.items()
            for method, seeds in entry.seeds.items()
            for seed in seeds
        ]

    def add(self, outcome: Outcome) -> None:
        """Stores a run. Only for the holder of `opened`."""
        run = outcome.run
        if outcome.machine and run.machine not in self.machines:
            self.machines[run.machine] = outcome.machine
            _write_description(self)
        record = self.folder / _file(run.key, "json")
        record.parent.mkdir(parents=True, exist_ok=True)
        if outcome.timetable is not None:
            self._write_timetable(run, outcome.timetable)
        write_atomically(record, json.dumps(asdict(run)) + "\n")
        is_retry = run.key in self.runs
        self.runs[run.key] = run
        if is_retry:
            _write_table(self)
        else:
            with (self.folder / TABLE).open("ab") as table:
                table.write(_csv([_row(self, run)]))

    def _write_timetable(self, run: Run, timetable: Timetable) -> None:
        entry = self.instances[run.instance]
        path = self.folder / _file(run.key, entry.timetables)
        if entry.timetables == SLN:
            write_atomically(path, format_sln(timetable))
            return
        instance = self.in_hand[run.instance]
        if entry.timetables == CSV:
            write_atomically(path, format_csv(timetable_rows(path, instance, timetable)))
            return
        credits = Credits(
            cores=str(self.settings["threads"]), technique=f"hybridss {__version__}, {run.method}"
        )
        if entry.time_limit is not None:  # otherwise the same seed gives the same file
            credits = credits._replace(runtime=f"{run.seconds:.1f}")
        write_atomically(path, format_solution(path, instance, timetable, credits))


def load(folder: Path) -> Experiment:
    """Reads the runs that have ended. Another process may be adding more."""
    if not (folder / DESCRIPTION).is_file():
        raise InputError(f"{folder}: is not an experiment's folder, as it has no {DESCRIPTION}")
    with _reading(folder / DESCRIPTION, "restore it or use another folder") as stored:
        if stored["format"] != FORMAT:
            raise ValueError(f"its format is {stored['format']!r}, and this version reads {FORMAT}")
        instances = {name: Entry(**entry) for name, entry in stored["instances"].items()}
        experiment = Experiment(folder, dict(stored["settings"]), instances, stored["machines"])
        planned = experiment.planned()
    for key in planned:
        if (record := folder / _file(key, "json")).exists():
            with _reading(record, "delete it, and the run is made again") as stored:
                run = experiment.runs[key] = Run(**stored)
                if run.key != key:
                    raise ValueError("it is the record of another run")
                if not run.error:
                    checks.whole(run.penalty, "the penalty", 0, 2**63)
                    checks.kind(run.seconds, "the seconds", float)
    return experiment


@contextmanager
def opened(folder: Path, jobs: Sequence[Job]) -> Iterator[Experiment]:
    """Makes or resumes the folder, for this process alone, and enters the jobs in its plan."""
    _make_folder(folder)
    lock = FileLock(folder / LOCK)  # the system frees it, however the process ends
    try:
        lock.acquire(timeout=0)
    except Timeout:
        raise InputError(f"{folder}: another process is running this experiment") from None
    try:
        shared = asdict(jobs[0].settings)
        shared = shared.pop("parameters") | shared
        settings = {"hybridss": __version__} | shared
        is_new = not (folder / DESCRIPTION).exists()
        experiment = Experiment(folder, settings) if is_new else load(folder)
        # Any version may add to a folder: each run records the one that made it.
        for name, wanted in shared.items():
            _check_same(folder, name, experiment.settings.get(name), wanted)
        _extend_plan(experiment, jobs)
        for draft in folder.glob(f"runs/*/{DRAFTS}"):
            draft.unlink()
        _write_description(experiment)
        _write_table(experiment)
        try:
            yield experiment
        finally:
            _write_table(experiment)
    finally:
        lock.release()


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot be made a folder: {error.strerror}") from None
    taken = [name for name in (TABLE, "runs") if (folder / name).exists()]
    if taken and not (folder / DESCRIPTION).exists():
        raise InputError(f"{folder}: has {taken[0]} but no {DESCRIPTION}; use another folder")


def _extend_plan(experiment: Experiment, jobs: Sequence[Job]) -> None:
    # A new instance must not bring a new limit: it would be added into the same totals.
    limits = {entry.time_limit for entry in experiment.instances.values()}
    for job in jobs:
        subject, folder = job.subject, experiment.folder
        instance = subject.instance
        suffix = SLN if instance.is_plain else CSV if instance.scoring is None else XML
        if suffix == CSV and subject.name not in experiment.in_hand:
            timetable_names(folder, instance)  # refuses now what a table could not hold later
        fresh = Entry(subject.sha256, subject.time_limit, timetables=suffix)
        experiment.in_hand[subject.name] = instance
        entry = experiment.instances.setdefault(subject.name, fresh)
        _check_same(folder, f"{subject.name}'s SHA-256", entry.sha256, subject.sha256)
        _check_same(folder, "the time limit", entry.time_limit, subject.time_limit)
        if limits and subject.time_limit not in limits:
            _check_same(folder, "the time limit", next(iter(limits)), subject.time_limit)
        entry.seeds.setdefault(job.method, []).append(job.seed)
    for entry in experiment.instances.values():
        entry.seeds = {method: sorted(set(seeds)) for method, seeds in entry.seeds.items()}


def _check_same(folder: Path, what: str, stored: object, wanted: object) -> None:
    if stored != wanted:
        was, now = ("none" if value is None else value for value in (stored, wanted))
        raise InputError(
            f"{folder}: holds runs with other settings: {what} was {was}, and is now {now}. "
            "Repeat those settings to resume it, or use another folder"
        )


@contextmanager
def _reading(path: Path, remedy: str) -> Iterator[Any]:
    data = read_bytes(path)
    try:
        yield json.loads(data)
    except KeyError as error:
        raise InputError(f"{path}: cannot be used: {error} is missing; {remedy}") from None
    except (ValueError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(f"{path}: cannot be used: {error}; {remedy}") from None


def _file(key: Key, suffix: str) -> str:
    return f"runs/{key.instance}/{key.method}-{key.seed}.{suffix}"


def _write_description(experiment: Experiment) -> None:
    description = {
        "format": FORMAT,
        "settings": experiment.settings,
        "machines": experiment.machines,
        "instances": {name: asdict(entry) for name, entry in experiment.instances.items()},
    }
    write_atomically(experiment.folder / DESCRIPTION, json.dumps(description, indent=1) + "\n")


def _write_table(experiment: Experiment) -> None:
    runs = (experiment.runs[key] for key in experiment.planned() if key in experiment.runs)
    rows = [_row(experiment, run) for run in runs]
    write_atomically(experiment.folder / TABLE, _csv([COLUMNS, *rows]))


def _row(experiment: Experiment, run: Run) -> list[object]:
    suffix = experiment.instances[run.instance].timetables
    cells = vars(run) | {
        "instance": _as_text(run.instance),
        "feasible": str(run.feasible).lower(),
        "timetable": "" if run.error else _file(run.key, suffix),
        "error": _as_text(" ".join(run.error.split())),
    }
    return [cells[column] for column in COLUMNS]


def _as_text(cell: str) -> str:
    """Keeps a spreadsheet from taking a name for a formula."""
    return f"'{cell}" if cell.startswith(("=", "+", "-", "@")) else cell


def _csv(rows: Iterable[Sequence[object]]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue().encode(errors="backslashreplace")
