"""What an experiment is asked to run."""

import gzip
import hashlib
import zlib
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from hybridss.errors import InputError
from hybridss.formats import read
from hybridss.formats.kinds import is_xml, split_suffix
from hybridss.formats.source import read_bytes
from hybridss.model import Instance, checks, limits
from hybridss.scatter.parameters import Parameters
from hybridss.solving import choices
from hybridss.workers.cores import MOST_WORKERS
from validator.tables.finding import campus_files
from validator.tables.vocabulary import exact_table

MOST_RUNS = 1_000_000


class Key(NamedTuple):
    instance: str
    method: str
    seed: int


@dataclass(frozen=True, kw_only=True)
class Settings:
    """What every run of an experiment has in common."""

    iterations: int | None = None
    threads: int = 1
    parameters: Parameters = field(default_factory=Parameters)

    def __post_init__(self) -> None:
        checks.whole(self.threads, "--threads", 1, MOST_WORKERS)
        if self.iterations is not None:
            checks.whole(self.iterations, "--iterations", 1, 2**62)


@dataclass(frozen=True)
class Subject:
    """An instance under test. Its time limit is its own, as the paper's differ by set."""

    name: str
    instance: Instance
    sha256: str
    time_limit: float | None


@dataclass(frozen=True)
class Job:
    """All that a worker needs, so that it reads no file."""

    subject: Subject
    method: str
    seed: int
    settings: Settings

    @property
    def key(self) -> Key:
        return Key(self.subject.name, self.method, self.seed)


def read_subjects(paths: Iterable[str], time_limit: float | None) -> list[Subject]:
    subjects: dict[str, Subject] = {}
    for path in map(Path, paths):
        instance = read(path)
        # An edited copy of an XML problem still states its original's name.
        name = split_suffix(path)[0] if is_xml(path) and not path.is_dir() else instance.name
        sha256 = _sha256(path)
        if not name.strip(".") or not name.isprintable():
            raise InputError(f"{path}: this name cannot be used for a folder of runs")
        subject = Subject(name, instance, sha256, time_limit)
        # Some file systems ignore case.
        if subjects.setdefault(name.casefold(), subject).sha256 != sha256:
            raise InputError(f"{path}: another instance is called {name} too; rename one")
    return list(subjects.values())


def contents(path: Path) -> bytes:
    """What a file's checksum is of: its bytes, unpacked if they can be, and never decoded."""
    if is_xml(path):
        with suppress(EOFError, OSError, zlib.error), gzip.open(path) as file:
            return file.read(limits.MAX_FILE_BYTES)
    return read_bytes(path)


def _sha256(path: Path) -> str:
    """Of a file, or of a campus's tables: other files in its folder may come and go."""
    if not path.is_dir():
        return hashlib.sha256(contents(path)).hexdigest()
    sums = {exact_table(file.stem): _sha256(file) for file in campus_files(path)}
    return hashlib.sha256(repr(sorted(sums.items())).encode()).hexdigest()


def check_plan(methods: Sequence[str], first_seed: int, runs: int) -> None:
    known = choices.METHODS + choices.ABLATIONS
    for method in methods:
        if method not in known:
            names = ", ".join(choices.METHODS)
            raise InputError(f"no method is called {method!r}; choose from {names}")
    checks.whole(runs, "--runs", 1, MOST_RUNS)
    checks.whole(first_seed, "--first-seed", 0, 2**64 - runs)


def jobs_for(
    subjects: Sequence[Subject],
    methods: Sequence[str],
    first_seed: int,
    runs: int,
    settings: Settings,
) -> list[Job]:
    """Seed by seed, with the methods side by side, so that they meet the same load."""
    check_plan(methods, first_seed, runs)
    checks.count(len(subjects) * len(methods) * runs, "runs", 1, MOST_RUNS)
    return [
        Job(subject, method, seed, settings)
        for seed in range(first_seed, first_seed + runs)
        for subject in subjects
        for method in methods
    ]
