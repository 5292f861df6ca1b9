"""`hybridss scale`: time and memory on generated campuses or universities of several sizes."""

import argparse
import os
from pathlib import Path
from tempfile import TemporaryDirectory

from hybridss.cli.options import seconds
from hybridss.cli.terminal.streams import emit
from hybridss.errors import InputError
from hybridss.experiment import university
from hybridss.experiment.catalogue import ITC2019
from hybridss.experiment.scale.campus import EVENTS_A_ROOM, STUDENTS_AN_EVENT, check_size
from hybridss.experiment.scale.measure import Figures, measure_campus, measure_university
from hybridss.model import Week
from hybridss.solving.choices import DEFAULT_TIME_LIMIT

TABLES = "tables"
SIZES = {TABLES: (400, 4_000, 10_000), ITC2019: (500, 2_000, 9_000)}
NAMES = {TABLES: "campus-{}", ITC2019: "university-{}.xml"}
STEPS = {
    TABLES: ("read s", "feasible s", "validate s", "page s"),
    ITC2019: ("read s", "prepare s", "feasible s", "validate s"),
}


def main(argv: list[str], prog: str) -> int:
    options = _parser(prog).parse_args(argv)
    form, seed, time_limit = options.form, options.seed, options.time_limit
    shape = {name: n for name in ("days", "periods") if (n := getattr(options, name)) is not None}
    if shape and form == ITC2019:
        raise InputError(f"--days and --periods do not apply to {form}")
    week = Week.regular(**shape)
    with TemporaryDirectory() as scratch:
        paths = {
            size: Path(options.output or scratch, NAMES[form].format(size))
            for size in options.sizes or SIZES[form]
        }
        for size, path in paths.items():
            if form == ITC2019:
                university.check_size(size)
            else:
                check_size(size, week)
            if os.path.lexists(path):
                raise InputError(f"{path}: is there already, and is never replaced")
        emit([_line(("events", "students", "rooms", *STEPS[form], "peak MB"))])
        all_feasible = True
        for size, path in paths.items():
            if form == ITC2019:
                figures = measure_university(path, size, seed, time_limit)
            else:
                figures = measure_campus(path, size, week, seed, time_limit)
            all_feasible &= figures.first_feasible is not None
            emit([_line(_cells(figures, STEPS[form]))])
    return 0 if all_feasible else 1


def _cells(figures: Figures, steps: tuple[str, ...]) -> tuple[str, ...]:
    times = {
        "read s": figures.reading,
        "prepare s": figures.preparing,
        "feasible s": figures.first_feasible,
        "validate s": figures.validating,
        "page s": figures.page,
    }
    return (
        *(f"{count:,}" for count in (figures.events, figures.students, figures.rooms)),
        *("none" if times[step] is None else f"{times[step]:.2f}" for step in steps),
        "unknown" if figures.peak_bytes is None else f"{figures.peak_bytes / 1e6:,.0f}",
    )


def _line(cells: tuple[str, ...]) -> str:
    return " ".join(f"{cell:>11}" for cell in cells)


def _parser(prog: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog=prog,
        description=f"Measure time and memory on generated campuses, with {STUDENTS_AN_EVENT} "
        f"students for each event and a room for every {EVENTS_A_ROOM}, or on universities.",
    )
    add = parser.add_argument
    defaults = f"(default: {SIZES[TABLES]}, or {SIZES[ITC2019]} for {ITC2019})"
    add("sizes", nargs="*", type=int, metavar="EVENTS", help=defaults)
    add(
        "--form",
        choices=list(SIZES),
        default=TABLES,
        help="a campus's tables, or a university as ITC 2019 XML (default: %(default)s)",
    )
    kept = " or ".join(name.format("EVENTS") for name in NAMES.values())
    add("-o", "--output", metavar="DIR", help=f"keep the instances there, as {kept}")
    add("--days", type=int, metavar="N", help="of a campus (default: 5)")
    add("--periods", type=int, metavar="N", help="of a campus (default: 9)")
    add("--seed", type=int, default=0, metavar="N", help="(default: %(default)s)")
    add(
        "--time-limit",
        type=seconds,
        default=DEFAULT_TIME_LIMIT,
        metavar="S",
        help="for finding a feasible timetable (default: %(default)g)",
    )
    return parser
