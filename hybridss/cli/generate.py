"""`hybridss generate`: a random instance, and the timetable that it was built around."""

import argparse
import os

from hybridss.cli.terminal.streams import emit
from hybridss.errors import InputError
from hybridss.experiment.generate import generate
from hybridss.formats import write, write_instance
from hybridss.formats.atomic import check_writable
from hybridss.formats.destinations import check_timetable_path
from hybridss.judge import validate

FORMS = ("itc2002", "itc2007")


def main(argv: list[str], prog: str) -> int:
    options = _parser(prog).parse_args(argv)
    check_writable(options.output)
    if options.timetable is not None:
        check_writable(options.timetable)
        if os.path.realpath(options.timetable) == os.path.realpath(options.output):
            raise InputError(f"{options.output}: cannot hold both the instance and its timetable")
    extended = options.form == "itc2007"
    instance, timetable = generate(
        options.events,
        rooms=options.rooms,
        students=options.students,
        features=options.features,
        classes=options.classes,
        extended=extended,
        perfect=options.perfect,
        seed=options.seed,
    )
    if options.timetable is not None:
        check_timetable_path(options.timetable, instance)
    write_instance(options.output, instance, extended=extended)
    lines = [
        f"Instance written to {options.output}: {len(instance.events):,} events, "
        f"{len(instance.students):,} students, {len(instance.rooms):,} rooms.",
        f"Its planted timetable has penalty {validate(instance, timetable).penalty:,}.",
    ]
    if options.timetable is not None:
        write(options.timetable, instance, timetable)
        lines.append(f"Timetable written to {options.timetable}")
    emit(lines)
    return 0


def _parser(prog: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog=prog, description="Write a random instance that is built around a feasible timetable."
    )
    add = parser.add_argument
    add("-o", "--output", required=True, metavar="OUT", help="the .tim file to write")
    add("--timetable", metavar="SLN", help="write the planted timetable too")
    for name, default, purpose in (
        ("events", 200, "(default: %(default)s)"),
        ("rooms", None, "(default: enough to be about 85%% full)"),
        ("students", None, "(default: as many as events)"),
        ("features", 5, "of rooms (default: %(default)s)"),
        ("classes", 15, "events that a student takes, roughly (default: %(default)s)"),
        ("seed", 0, "(default: %(default)s)"),
    ):
        add(f"--{name}", type=int, default=default, metavar="N", help=purpose)
    add(
        "--form",
        choices=FORMS,
        default=FORMS[0],
        help="itc2007 adds availability and precedence (default: %(default)s)",
    )
    add(
        "--perfect",
        action=argparse.BooleanOptionalAction,
        default=True,
        help="plant a timetable of penalty 0 (default), or only a feasible one",
    )
    return parser
