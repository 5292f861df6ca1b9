"""Times each step from a campus's tables to its first feasible timetable."""

import multiprocessing
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from hybridss.experiment.scale.campus import write_campus
from hybridss.formats import read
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
    first_feasible: float | None  # from the call of `solve`; None if it found none in the time
    validating: float
    page: float
    peak_bytes: int | None  # None where the system does not say


def measure(folder: Path, events: int, week: Week, seed: int, time_limit: float) -> Figures:
    """Leaves the campus and its page in `folder`, which is made."""
    # Apart as well, because on Linux a new process inherits its parent's peak memory.
    _in_new_process(write_campus, folder, events, week, seed)
    return _in_new_process(_time_steps, folder, seed, time_limit)


def _in_new_process(function: Callable[..., T], *arguments: Any) -> T:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def _time_steps(folder: Path, seed: int, time_limit: float) -> Figures:
    feasible = False

    def watch(progress: Progress) -> None:
        nonlocal feasible
        feasible = progress.timetable is not None and not progress.unplaced

    instance, reading = _timed(lambda: read(folder))
    result = solve(
        instance, time_limit=time_limit, seed=seed, workers=1, progress=watch, stop=lambda: feasible
    )
    _, validating = _timed(lambda: validate(instance, result.timetable))
    _, page = _timed(lambda: write_page(folder / "page.html", instance, result.timetable))
    return Figures(
        events=len(instance.events),
        students=len(instance.students),
        rooms=len(instance.rooms),
        reading=reading,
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
