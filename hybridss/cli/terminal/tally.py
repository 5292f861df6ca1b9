"""Progress through many runs or files: a bar on a terminal, plain lines elsewhere."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn

from hybridss.cli.terminal.progress import clock
from hybridss.cli.terminal.streams import say
from validator.text import printable

LINE_SECONDS = 10.0


@contextmanager
def tally(noun: str, count: int, work: float) -> Iterator[Callable[[float, str], None]]:
    """Gives a function to call as each item ends, with its share of `work` and a few words."""
    console = Console(stderr=True, markup=False, emoji=False, highlight=False)
    is_live = bool(sys.stderr and sys.stderr.isatty() and console.is_interactive)
    bar = Progress(
        TextColumn(noun),
        BarColumn(),
        MofNCompleteColumn(),
        TextColumn("{task.description}", markup=False),
        console=console,
        refresh_per_second=2,
        redirect_stdout=False,
    )
    task = bar.add_task("", total=count)
    began = last_line = time.monotonic()
    done, work_done = 0, 0.0

    def advance(share: float, latest: str) -> None:
        nonlocal done, work_done, last_line
        done, work_done, now = done + 1, work_done + share, time.monotonic()
        left = (now - began) * max(work - work_done, 0) / work_done
        news = f"about {clock(left)} left" if done < count else f"took {clock(now - began)}"
        bar.update(task, completed=done, description=printable(f"{news}; {latest}"))
        if not is_live and (done in (1, count) or now - last_line >= LINE_SECONDS):
            last_line = now
            say(f"{done:,} of {count:,} {noun}, {news}; {latest}")

    if is_live:
        with bar:
            yield advance
    else:
        yield advance
