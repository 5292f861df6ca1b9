"""Times each step from an instance's files to its first feasible timetable."""

import multiprocessing
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from hybridss.errors import InputError
from hybridss.experiment.scale.campus import write_campus
from hybridss.experiment.university import generate_university
from hybridss.formats import read, write_instance
from hybridss.judge import validate
from hybridss.model import Week
from hybridss.report.page import write_page
from hybridss.solving.result import Progress
from hybridss.solving.solve import solve

T = TypeVar("T")


class Figures(NamedTuple):
    """Times are wall seconds."""

    events: int
    students: int
    rooms: int
    reading: float
    preparing: float | None  # from the call of `solve` to the start of its search
    first_feasible: float | None  # from that call too; None if it found none in the time
    validating: float
    page: float | None
    peak_bytes: int | None  # None where the system does not say


def measure_campus(folder: Path, events: int, week: Week, seed: int, time_limit: float) -> Figures:
    """Leaves the campus and its page in `folder`, which is made."""
    # Apart as well, because on Linux a new process inherits its parent's peak memory.
    _in_new_process(write_campus, folder, events, week, seed)
    return _in_new_process(_time_steps, folder, seed, time_limit, folder / "page.html")


def measure_university(path: Path, events: int, seed: int, time_limit: float) -> Figures:
    """Leaves the instance at `path`."""
    _in_new_process(_write_university, path, events, seed)
    return _in_new_process(_time_steps, path, seed, time_limit, None)


def _write_university(path: Path, events: int, seed: int) -> None:
    instance = generate_university(events, seed=seed).instance
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{path.parent}: cannot be made a folder: {error.strerror}") from None
    write_instance(path, instance)


def _in_new_process(function: Callable[..., T], *arguments: Any) -> T:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def _time_steps(source: Path, seed: int, time_limit: float, page_path: Path | None) -> Figures:
    feasible, preparing = False, None

    def watch(progress: Progress) -> None:
        nonlocal feasible, preparing
        if preparing is None and progress.phase != "compiling":
            preparing = progress.seconds
        feasible = progress.timetable is not None and not progress.unplaced

    instance, reading = _timed(lambda: read(source))
    result = solve(
        instance, time_limit=time_limit, seed=seed, workers=1, progress=watch, stop=lambda: feasible
    )
    _, validating = _timed(lambda: validate(instance, result.timetable))
    page = None
    if page_path is not None:
        _, page = _timed(lambda: write_page(page_path, instance, result.timetable))
    return Figures(
        events=len(instance.events),
        students=len(instance.students),
        rooms=len(instance.rooms),
        reading=reading,
        preparing=preparing,
        first_feasible=result.history[0][0] if result.feasible else None,
        validating=validating,
        page=page,
        peak_bytes=_peak_bytes(),
    )


def _timed(step: Callable[[], T]) -> tuple[T, float]:
    began = time.perf_counter()
    return step(), time.perf_counter() - began


def _peak_bytes() -> int | None:
    if sys.platform == "win32":
        return None
    import resource

    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit
