"""`hybridss report`: a timetable's page, or an experiment's tables, verdicts and plots."""

import argparse
from pathlib import Path

import hybridss
from hybridss.cli.options import ANY_INSTANCE_HELP, inputs_from, reading_from, weights, with_weights
from hybridss.cli.terminal.streams import emit, say
from hybridss.experiment.data import locate
from hybridss.experiment.store import load
from hybridss.formats.destinations import check_page_path
from validator.cli import add_reading_options


def main(argv: list[str], prog: str) -> int:
    parser = _parser(prog)
    options = parser.parse_intermixed_args(argv)
    if options.timetable is not None:
        if options.output is None:
            parser.error("name the page to write, as in -o page.html")
        return _report_timetable(options)
    if options.output or options.no_students or options.weights or Path(options.source).is_file():
        parser.error("a page needs both an INSTANCE and a TIMETABLE")
    report_experiment(Path(options.source))
    return 0


def report_experiment(folder: Path) -> None:
    experiment = load(folder)

    from hybridss.experiment.report.publish import publish  # SciPy and Matplotlib are slow to load

    emit(publish(experiment))


def _report_timetable(options: argparse.Namespace) -> int:
    from hybridss.report.page import write_page

    source = locate(options.source)
    check_page_path(options.output, inputs_from(options, source, options.timetable))
    instance = with_weights(hybridss.read(source, **reading_from(options)), options.weights)
    timetable = hybridss.read_timetable(options.timetable, instance, **reading_from(options))
    verdict = write_page(options.output, instance, timetable, students=not options.no_students)
    if not verdict.feasible:
        say("warning: the timetable is not feasible; the page lists its violations")
    emit([f"Page written to {options.output}"])
    return 0 if verdict.feasible else 1


def _parser(prog: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog=prog,
        usage="%(prog)s INSTANCE TIMETABLE -o PAGE [--no-students] [--weights S1,S2,S3]\n"
        "       %(prog)s DIR",
        description="Write a timetable as one HTML page. Or print an experiment's report, "
        "and write report.md and report.html in its folder.",
        epilog="Exit status for a page: 0 feasible, 1 written but not feasible, 2 unusable input.",
    )
    add = parser.add_argument
    add("source", metavar="INSTANCE | DIR", help=f"{ANY_INSTANCE_HELP}; or an experiment's folder")
    add("timetable", nargs="?", metavar="TIMETABLE", help="a timetable, which may break any rule")
    add("-o", "--output", metavar="PAGE", help="the HTML file to write")
    add("--no-students", action="store_true", help="leave out students' names and enrolments")
    add("--weights", type=weights, metavar="S1,S2,S3", help="of the soft rules (default: 1,1,1)")
    add_reading_options(parser)
    return parser
