"""`hybridss solve`: read, search, save, summarise."""

import argparse
import json
import os
import time
from contextlib import ExitStack
from dataclasses import replace

from rich.console import Console

import hybridss
from hybridss.cli.interrupts import Interrupts, exiting_on_signal
from hybridss.cli.notices import showing_notices
from hybridss.cli.options import (
    ANY_INSTANCE_HELP,
    add_parameters,
    inputs_from,
    parameters_from,
    reading_from,
    seconds,
    weights,
    with_weights,
)
from hybridss.cli.output import Output
from hybridss.cli.terminal.progress import progress_display
from hybridss.cli.terminal.streams import emit, say
from hybridss.cli.terminal.summary import MOST_LINES, as_json_object, summary
from hybridss.errors import InputError
from hybridss.experiment.data import EXAMPLE, locate
from hybridss.formats import read_start
from hybridss.formats.destinations import check_page_path
from hybridss.model import UNPLACED, Instance, Timetable
from hybridss.report.figures import figures
from hybridss.solving.choices import ABLATIONS, DEFAULT_METHOD, DEFAULT_TIME_LIMIT, METHODS
from hybridss.solving.result import REPAIR, Progress
from validator.cli import add_reading_options, warning_lines

SHORTEST_SEARCH = 0.001  # if reading used up the time limit
PAGE_AGAINST_READING = 0.65  # how long the page takes, as measured by `hybridss scale`


def main(argv: list[str], prog: str) -> int:
    began = time.monotonic()
    options = _options(argv, prog)
    parameters = parameters_from(options)
    source = str(EXAMPLE) if options.instance is None else locate(options.instance)
    with showing_notices() as said:
        instance = hybridss.read(source, **reading_from(options))
    for_page = PAGE_AGAINST_READING * (time.monotonic() - began) if options.report else 0
    instance = with_weights(instance, options.weights)
    start = None if options.start is None else _old_timetable(options, instance)
    inputs = inputs_from(options, source, options.start)
    output = Output(options.output, instance, inputs, timed=options.iterations is None)
    if options.report is not None:
        _check_page(options.report, output.path, inputs)
    only_repair = start is not None and options.move_cost is None
    solve = hybridss.solve  # loading it counts against the time limit too
    preparation = time.monotonic() - began

    with Interrupts() as interrupted:
        interrupted.quit_at_once(True)  # with nothing to save yet, an old file is better left alone
        with (
            progress_display(instance, REPAIR if only_repair else options.method) as show,
            ExitStack() as compile_guard,
        ):

            def on_progress(progress: Progress) -> None:
                compile_guard.close()
                interrupted.quit_at_once(compiling := progress.phase == "compiling")
                if compiling:
                    compile_guard.enter_context(exiting_on_signal(lambda: _take_leave(prog)))
                show(progress)
                output.checkpoint(progress)

            result = solve(
                instance,
                options.method,
                time_limit=_time_left(options, preparation + for_page),
                iterations=options.iterations,
                seed=options.seed,
                workers=options.workers,
                start=start,
                move_cost=options.move_cost,
                parameters=parameters,
                progress=on_progress,
                stop=interrupted,
            )
            interrupted.quit_at_once(False)
        result = replace(result, seconds=preparation + result.seconds)
        output.save(result)

    paths, written = {"output": output.path}, [f"Timetable written to {output.path}"]
    if result.stopped == "interrupted":
        written.append(f"To go on from it, use {output.way_to_resume}.")
    try:
        if options.report is not None:
            from hybridss.report.page import write_page

            write_page(options.report, instance, result.timetable, students=not options.no_students)
            paths["report"] = options.report
            written.append(f"Page written to {options.report}")
    finally:  # the timetable is saved even if its page could not be
        measured = figures(instance, result.timetable)
        if options.json:
            emit(
                [json.dumps(as_json_object(result, measured) | {"warnings": said.warnings} | paths)]
            )
        else:
            emit([*summary(result, measured), *warning_lines(said.warnings), "", *written])
    return 0 if result.feasible else 1


def _take_leave(prog: str) -> None:
    say(f"{prog}: interrupted")
    Console(stderr=True).show_cursor()  # the live panel hides it


def _old_timetable(options: argparse.Namespace, instance: Instance) -> Timetable:
    old, dropped, roomless = read_start(options.start, instance, **reading_from(options))
    for gone in dropped[:MOST_LINES]:
        say(f"notice: {gone.message}")
    if len(dropped) > MOST_LINES:
        what = "events have gone or lost their place" + (
            "" if instance.is_plain else " or a student"
        )
        say(f"notice: {len(dropped) - MOST_LINES:,} more {what}")
    rooms = (UNPLACED if event in roomless else room for event, room in enumerate(old.rooms))
    return replace(old, rooms=tuple(rooms))


def _check_page(page: str, output: str, inputs: list[str]) -> None:
    if os.path.realpath(page) == os.path.realpath(output):
        raise InputError(f"{page}: cannot be written: the timetable goes there")
    check_page_path(page, inputs)


def _time_left(options: argparse.Namespace, spent: float) -> float | None:
    if options.time_limit is None and options.iterations is not None:
        return None
    return max((options.time_limit or DEFAULT_TIME_LIMIT) - spent, SHORTEST_SEARCH)


def _options(argv: list[str], prog: str) -> argparse.Namespace:
    parser = _parser(prog)
    options = parser.parse_args(argv)
    if options.move_cost is not None and options.start is None:
        parser.error("--move-cost needs --start")
    if options.no_students and options.report is None:
        parser.error("--no-students needs --report")
    return options


def _parser(prog: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog=prog,
        description="Find a timetable, validate it and write it. Ctrl-C stops and saves the best.",
        epilog="Exit status: 0 feasible, 1 not feasible or impossible, 2 unusable input.",
    )
    add = parser.add_argument
    add("instance", nargs="?", metavar="INSTANCE", help=f"{ANY_INSTANCE_HELP} (default: example)")
    add(
        "-o",
        "--output",
        metavar="OUT",
        help=".sln, .csv or .xlsx; for ITC 2019, .xml or .xml.gz (default: a new file here)",
    )
    add(
        "--method",
        choices=METHODS + ABLATIONS,
        default=DEFAULT_METHOD,
        metavar="|".join(METHODS),
        help="(default: %(default)s)",
    )
    add(
        "--time-limit",
        type=seconds,
        metavar="S",
        help=f"seconds for all but the one-off compile (default: {DEFAULT_TIME_LIMIT:g})",
    )
    add(
        "--iterations",
        type=int,
        metavar="N",
        help="combinations to make; without --time-limit, the same seed gives the same file",
    )
    add("--seed", type=int, default=0, metavar="N", help="(default: %(default)s)")
    add("--workers", type=int, metavar="N", help="threads (default: the method's choice)")
    add(
        "--weights",
        type=weights,
        metavar="S1,S2,S3",
        help="of the soft rules; not for ITC 2019 (default: 1,1,1)",
    )
    add("--start", metavar="OLD", help="a timetable to repair; improving it needs --move-cost")
    add(
        "--move-cost",
        type=int,
        metavar="N",
        help="improve OLD too, at N points of penalty for each change of time; 0 resumes a run",
    )
    add("--report", metavar="PAGE", help="also write the timetable as an HTML page")
    add("--no-students", action="store_true", help="leave students out of that page")
    add("--json", action="store_true", help="print one JSON object in place of the summary")
    add_reading_options(parser)
    # Scripts may have this short form, which --mapping would make ambiguous.
    add("--ma", dest="max_iterations", type=int, help=argparse.SUPPRESS)
    add_parameters(parser)
    return parser
