"""A run's progress on standard error: a live panel on a terminal, plain lines elsewhere."""

import math
import sys
import time
from bisect import bisect_right
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial

from rich.console import Console, RenderableType
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.table import Table
from rich.text import Text

from hybridss.cli.terminal.streams import say
from hybridss.model import Instance
from hybridss.solving.result import Progress

CURVE_WIDTH = 40
BLOCKS, ASCII_BLOCKS = "▁▂▃▄▅▆▇█", "_.-~=+*#"
LINE_SECONDS = 2.0  # between plain lines while the best improves
QUIET_LINE_SECONDS = 15.0  # and while it does not

Show = Callable[[Progress], None]


@contextmanager
def progress_display(instance: Instance, method: str) -> Iterator[Show]:
    """Gives a callback for `solve`."""
    itemised = instance.is_plain
    say(f"Solving {instance.name} with {method}: {', '.join(_extent(instance))}")
    console = Console(stderr=True, markup=False, emoji=False, highlight=False)
    if not (sys.stderr and sys.stderr.isatty() and console.is_interactive):
        yield _CompileNotice(PlainLines(itemised))
        return
    panel = LivePanel(ascii_only=console.options.ascii_only, itemised=itemised)
    live = Live(console=console, auto_refresh=False, redirect_stdout=False)

    def show(progress: Progress) -> None:
        with suppress(OSError):  # the terminal has gone; the search need not
            live.update(panel.draw(progress), refresh=True)

    try:
        live.start()
        yield _CompileNotice(show)
    finally:
        with suppress(OSError):
            live.stop()


def _extent(instance: Instance) -> Iterator[str]:
    yield f"{len(instance.events):,} events"
    cohorts = len(instance.cohorts)
    yield f"{sum(instance.sizes.values()) if cohorts else len(instance.students):,} students"
    if cohorts:
        yield f"{cohorts:,} cohort{'s' * (cohorts > 1)}"
    yield f"{len(instance.rooms):,} rooms"
    if not instance.scoring:
        yield f"{len(instance.week.slots)} slots"
    if instance.scoring or instance.weeks > 1:
        yield f"{instance.weeks} week{'s' * (instance.weeks > 1)}"
    if instance.scoring or instance.rules:
        yield f"{len(instance.rules):,} rule{'s' * (len(instance.rules) != 1)}"


class _CompileNotice:
    """Announces and times the compile, and passes every later snapshot on."""

    def __init__(self, show: Show) -> None:
        self._show = show
        self._began: float | None = None

    def __call__(self, progress: Progress) -> None:
        if progress.phase == "compiling":
            if self._began is None:
                self._began = time.monotonic()
                say("Compiling the engine. This happens once, and is outside the time limit.")
            return
        if self._began is not None:
            say(f"Compiled in {time.monotonic() - self._began:.1f} s.")
            self._began = None
        self._show(progress)


class PlainLines:
    """Few enough lines for a log: they come more often while the best improves."""

    def __init__(self, itemised: bool = True) -> None:
        self._best = partial(_best, itemised=itemised)
        self._last: Progress | None = None

    def __call__(self, progress: Progress) -> None:
        if self._is_news(progress):
            self._last = progress
            left = _time_left(progress)
            parts = [f"{progress.seconds:6.1f} s {progress.phase}", self._best(progress)]
            if progress.reference_penalties:
                parts.append(f"reference set: {_reference_set(progress)}")
            say("; ".join([*parts, left] if left else parts))

    def _is_news(self, progress: Progress) -> bool:
        last = self._last
        if last is None or _is_feasible(progress) != _is_feasible(last):
            return True
        pause = LINE_SECONDS if self._best(progress) != self._best(last) else QUIET_LINE_SECONDS
        return progress.seconds - last.seconds >= pause


class LivePanel:
    def __init__(self, ascii_only: bool = False, itemised: bool = True) -> None:
        self._best = partial(_best, itemised=itemised)
        self._blocks = ASCII_BLOCKS if ascii_only else BLOCKS
        self._history: list[tuple[float, int]] = []

    def draw(self, progress: Progress) -> RenderableType:
        history = self._history
        if _is_feasible(progress) and not (history and history[-1][1] == progress.penalty):
            history.append((progress.seconds, progress.penalty))
        bar = Table.grid(padding=(0, 2))
        bar.add_row(
            ProgressBar(1, _share_done(progress), width=CURVE_WIDTH), Text(_time_left(progress))
        )
        of_limit = f" of {progress.iteration_limit:,}" if progress.iteration_limit else ""
        rows: dict[str, RenderableType] = {
            "Phase": Text(f"{progress.phase}, iteration {progress.iterations:,}{of_limit}"),
            clock(progress.seconds): bar,
            "Best": Text(self._best(progress), "green" if _is_feasible(progress) else "yellow"),
            "Penalty curve": self._curve(progress),
            "Reference set": Text(_reference_set(progress)),
        }
        grid = Table.grid(padding=(0, 2))
        grid.add_column(style="bold", no_wrap=True)
        for label, value in rows.items():
            grid.add_row(Text(label), value)
        return grid

    def _curve(self, progress: Progress) -> Text:
        if not self._history:
            return Text("starts with the first feasible timetable", "dim")
        line = curve(self._history, progress.seconds, self._blocks)
        return Text.assemble((line, "cyan"), f"  {self._history[0][1]:,} to {progress.penalty:,}")


def curve(history: list[tuple[float, int]], now: float, blocks: str = BLOCKS) -> str:
    """The best penalty from its first value until now, in logs so that late gains still show."""
    times = [seconds for seconds, _ in history]
    heights = [math.log1p(penalty) for _, penalty in history]
    step = max(now - times[0], 0) / (CURVE_WIDTH - 1)
    earlier = [
        heights[bisect_right(times, times[0] + n * step) - 1] for n in range(CURVE_WIDTH - 1)
    ]
    low = min(heights)
    scale = (len(blocks) - 1) / (max(heights) - low or 1)
    return "".join(blocks[round((height - low) * scale)] for height in [*earlier, heights[-1]])


def clock(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    if minutes < 60:
        return f"{minutes}:{rest:02}"
    return f"{minutes // 60}:{minutes % 60:02}:{rest:02}"


def _is_feasible(progress: Progress) -> bool:
    return progress.timetable is not None and not progress.unplaced


def _share_done(progress: Progress) -> float:
    by_time = progress.seconds / progress.time_limit if progress.time_limit else 0
    by_count = progress.iterations / progress.iteration_limit if progress.iteration_limit else 0
    return min(max(by_time, by_count), 1)


def _time_left(progress: Progress) -> str:
    if progress.time_limit is None:
        return ""
    return f"{clock(max(progress.time_limit - progress.seconds, 0))} left"


def _best(progress: Progress, itemised: bool) -> str:
    """Progress itemises only S1 to S3, which only the slot engine counts as it goes."""
    if progress.timetable is None:
        return "no timetable yet"
    soft = ", ".join(f"S{rule} {count:,}" for rule, count in enumerate(progress.soft, 1))
    items = f" ({soft})" if itemised else ""
    return f"penalty {progress.penalty:,}{items}, {progress.unplaced:,} unplaced"


def _reference_set(progress: Progress) -> str:
    penalties = progress.reference_penalties
    if not penalties:
        return "not built yet"
    return (
        f"{len(penalties)} members, penalties {min(penalties):,} to {max(penalties):,}, "
        f"diversity {progress.diversity:.0%}"
    )
