"""`hybridss generate`: a random instance, and the timetable that it was built around."""

import argparse
import os
from pathlib import Path

from hybridss.cli.terminal.streams import emit
from hybridss.errors import InputError
from hybridss.experiment.catalogue import ITC2019
from hybridss.experiment.generate import Planted, generate
from hybridss.experiment.university import generate_university
from hybridss.formats import write, write_instance
from hybridss.formats.atomic import check_writable
from hybridss.formats.destinations import check_timetable_path
from hybridss.formats.kinds import is_xml
from hybridss.judge import validate

FORMS = ("itc2002", "itc2007", ITC2019)
_NOT_FOR_A_UNIVERSITY = ("rooms", "features", "classes", "perfect")


def main(argv: list[str], prog: str) -> int:
    options = _parser(prog).parse_args(argv)
    check_writable(options.output)
    if options.timetable is not None:
        check_writable(options.timetable)
        if os.path.realpath(options.timetable) == os.path.realpath(options.output):
            raise InputError(f"{options.output}: cannot hold both the instance and its timetable")
    form = options.form or (ITC2019 if is_xml(Path(options.output)) else FORMS[0])
    instance, timetable = _planted(options, form)
    if options.timetable is not None:
        check_timetable_path(options.timetable, instance)
    write_instance(
        options.output, instance, extended=None if form == ITC2019 else form == "itc2007"
    )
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


def _planted(options: argparse.Namespace, form: str) -> Planted:
    values = {name: getattr(options, name) for name in ("students", "seed", *_NOT_FOR_A_UNIVERSITY)}
    given = {name: value for name, value in values.items() if value is not None}
    if form != ITC2019:
        return generate(options.events, extended=form == "itc2007", **given)
    if not is_xml(Path(options.output)):
        raise InputError(f"{options.output}: --form {form} is XML; end it in .xml or .xml.gz")
    for name in _NOT_FOR_A_UNIVERSITY:
        if name in given:
            raise InputError(
                f"--{name} does not apply to {form}, which takes --events and --students"
            )
    return generate_university(options.events, **given)


def _parser(prog: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog=prog, description="Write a random instance that is built around a feasible timetable."
    )
    add = parser.add_argument
    add(
        "-o",
        "--output",
        required=True,
        metavar="OUT",
        help="the .tim, .xml or .xml.gz file to write",
    )
    add("--timetable", metavar="SLN", help="write the planted timetable too")
    for name, default, purpose in (
        ("events", 200, "(default: %(default)s)"),
        ("rooms", None, "(default: enough to be about 85%% full)"),
        ("students", None, "(default: as many as events; 40 for every 9 in itc2019)"),
        ("features", None, "of rooms (default: 5)"),
        ("classes", None, "events that a student takes, roughly (default: 15)"),
        ("seed", 0, "(default: %(default)s)"),
    ):
        add(f"--{name}", type=int, default=default, metavar="N", help=purpose)
    add(
        "--form",
        choices=FORMS,
        help="itc2007 adds availability and precedence; itc2019 is a university, and takes only "
        "--events, --students and --seed (default: itc2019 for XML, or else itc2002)",
    )
    add(
        "--perfect",
        action=argparse.BooleanOptionalAction,
        help="plant a timetable of penalty 0 (default), or only a feasible one",
    )
    return parser
