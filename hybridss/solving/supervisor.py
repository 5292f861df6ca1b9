"""Runs the search on its own thread, so that the caller's can show progress and stop it."""

from __future__ import annotations

import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import closing, suppress
from dataclasses import replace

from hybridss.solving.result import Progress
from hybridss.solving.snapshots import Snapshots
from hybridss.workers.budget import Stopped

_POLL_SECONDS = 0.05
_PROGRESS_SECONDS = 0.25
_PROGRESS_SHARE = 0.02  # of the run's time, at the most, goes on showing it


def load_kernels(
    compile_all: Callable[[Callable[[], object]], bool],
    snapshots: Snapshots,
    progress: Callable[[Progress], object] | None,
) -> float:
    """Returns the seconds spent compiling, if it had to, and takes them off the clock."""
    pool, began = snapshots.pool, time.perf_counter()
    announced = replace(snapshots.blank(), phase="compiling", seconds=0)
    if not compile_all(lambda: progress and progress(announced)):
        return 0.0
    seconds = time.perf_counter() - began
    pool.budget.began += seconds
    return seconds


def supervise(
    search: Callable[[], object],
    snapshots: Snapshots,
    progress: Callable[[Progress], object] | None,
    stop: Callable[[], bool] | None,
) -> None:
    pool, due = snapshots.pool, 0.0
    with closing(pool), ThreadPoolExecutor(1, "hybridss-search") as thread:
        running = thread.submit(search)
        try:
            while not running.done():
                if stop is not None and stop():
                    pool.budget.end("interrupted")
                if progress is not None and (began := time.perf_counter()) >= due:
                    cpu = time.thread_time()
                    progress(snapshots.take())
                    pause = (time.thread_time() - cpu) / _PROGRESS_SHARE
                    due = began + min(max(_PROGRESS_SECONDS, pause), 5)
                wait([running], _POLL_SECONDS)
        finally:
            pool.budget.end("interrupted")  # lets the threads go if a callback has raised
    with suppress(Stopped):
        running.result()
