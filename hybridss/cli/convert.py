"""`hybridss convert`: an instance or a timetable, from one format to another."""

import argparse
from dataclasses import replace
from pathlib import Path

from hybridss.cli.options import ANY_INSTANCE_HELP, inputs_from, reading_from
from hybridss.cli.terminal.streams import emit
from hybridss.errors import InputError
from hybridss.experiment.data import locate
from hybridss.formats import read, read_timetable, write_instance
from hybridss.formats.destinations import check_instance_path, check_timetable_path
from hybridss.formats.files import write_with_credits
from hybridss.formats.itc2019.solution import Credits, Solution, read_solution
from hybridss.formats.kinds import is_folder, is_solution
from hybridss.model import Instance, limits
from validator.cli import add_reading_options


def main(argv: list[str], prog: str) -> int:
    options = _parser(prog).parse_args(argv)
    source, output = locate(options.instance), options.output
    wrong_suffix = ".sln" if options.timetable is None else ".tim"
    if Path(output).suffix.lower() == wrong_suffix:
        raise InputError(f"{output}: an instance goes to .tim, and with it a timetable to .sln")
    if options.timetable is None:
        if not is_folder(output):
            check_instance_path(output, inputs_from(options, source))
        instance = _in_number_order(read(source, **reading_from(options)))
        write_instance(output, instance, drop_names=options.drop_names)
        emit([f"Instance written to {output}"])
    else:
        instance = read(source, **reading_from(options))
        check_timetable_path(output, instance, inputs_from(options, source, options.timetable))
        timetable, credits = _with_credits(options, instance)
        write_with_credits(output, instance, timetable, credits, allow_invalid=True)
        emit([f"Timetable written to {output}"])
    return 0


def _with_credits(options: argparse.Namespace, instance: Instance) -> Solution:
    path = options.timetable
    if is_solution(Path(path), instance):
        return read_solution(Path(path), instance)
    return Solution(read_timetable(path, instance, **reading_from(options)), Credits())


def _in_number_order(instance: Instance) -> Instance:
    """Tables omit a .tim file's idle students and features. This closes the gaps that they left."""
    if not instance.is_plain:
        return instance
    return replace(
        instance,
        students=_numbering(instance.students, limits.MAX_STUDENTS),
        features=_numbering(instance.features, limits.MAX_FEATURES),
    )


def _numbering(names: tuple[str, ...], most: int) -> tuple[str, ...]:
    numbers = {str(number): number for number in range(most)}
    if not all(name in numbers for name in names):
        return names
    return tuple(numbers)[: max((numbers[name] + 1 for name in names), default=0)]


def _parser(prog: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog=prog,
        description="Write an instance, or a timetable of it, in the format that OUT's name says. "
        "It refuses to drop what that format cannot hold.",
    )
    add = parser.add_argument
    add("instance", metavar="INSTANCE", help=ANY_INSTANCE_HELP)
    add("timetable", nargs="?", metavar="TIMETABLE", help="convert this, not the instance")
    add(
        "-o",
        "--output",
        required=True,
        metavar="OUT",
        help="for an instance: a folder, .xlsx or .tim; for a timetable: .csv, .xlsx or .sln; "
        "for either in ITC 2019: .xml or .xml.gz",
    )
    add("--drop-names", action="store_true", help="let a .tim file's numbers replace names")
    add_reading_options(parser)
    return parser
