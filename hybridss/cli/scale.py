"""`hybridss scale`: time and memory on generated campuses of several sizes."""

import argparse
import os
from pathlib import Path
from tempfile import TemporaryDirectory

from hybridss.cli.options import seconds
from hybridss.cli.terminal.streams import emit
from hybridss.errors import InputError
from hybridss.experiment.scale.campus import EVENTS_A_ROOM, STUDENTS_AN_EVENT, check_size
from hybridss.experiment.scale.measure import Figures, measure
from hybridss.model import Week
from hybridss.solving.choices import DEFAULT_TIME_LIMIT

SIZES = (400, 4_000, 10_000)
COLUMNS = ("events", "students", "rooms", "read s", "feasible s", "validate s", "page s", "peak MB")


def main(argv: list[str], prog: str) -> int:
    options = _parser(prog).parse_args(argv)
    week = Week.regular(options.days, options.periods)
    with TemporaryDirectory() as scratch:
        folders = {
            size: Path(options.output or scratch, f"campus-{size}") for size in options.sizes
        }
        for size, folder in folders.items():
            check_size(size, week)
            if os.path.lexists(folder):
                raise InputError(f"{folder}: is there already, and is never replaced")
        emit([_line(COLUMNS)])
        all_feasible = True
        for size, folder in folders.items():
            figures = measure(folder, size, week, options.seed, options.time_limit)
            all_feasible &= figures.first_feasible is not None
            emit([_line(_cells(figures))])
    return 0 if all_feasible else 1


def _cells(figures: Figures) -> tuple[str, ...]:
    times = figures.reading, figures.first_feasible, figures.validating, figures.page
    return (
        *(f"{count:,}" for count in (figures.events, figures.students, figures.rooms)),
        *("none" if time is None else f"{time:.2f}" for time in times),
        "unknown" if figures.peak_bytes is None else f"{figures.peak_bytes / 1e6:,.0f}",
    )


def _line(cells: tuple[str, ...]) -> str:
    return " ".join(f"{cell:>11}" for cell in cells)


def _parser(prog: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog=prog,
        description=f"Measure time and memory on generated campuses, with {STUDENTS_AN_EVENT} "
        f"students for each event and a room for every {EVENTS_A_ROOM}.",
    )
    add = parser.add_argument
    add(
        "sizes", nargs="*", type=int, default=SIZES, metavar="EVENTS", help="(default: %(default)s)"
    )
    add("-o", "--output", metavar="DIR", help="keep the campuses there, as campus-EVENTS")
    for name, default in (("days", 5), ("periods", 9), ("seed", 0)):
        add(f"--{name}", type=int, default=default, metavar="N", help="(default: %(default)s)")
    add(
        "--time-limit",
        type=seconds,
        default=DEFAULT_TIME_LIMIT,
        metavar="S",
        help="for finding a feasible timetable (default: %(default)g)",
    )
    return parser
