"""`hybridss calendar`: .ics files for rooms, lecturers, students and cohorts."""

import argparse
import re
from collections.abc import Iterator
from datetime import date
from pathlib import Path

import hybridss
from hybridss.cli.options import INSTANCE_HELP, reading_from
from hybridss.cli.terminal.streams import emit, say
from hybridss.errors import InputError
from hybridss.experiment.data import locate
from hybridss.formats.calendar.export import KINDS, Published, write_calendars
from hybridss.formats.calendar.term import Span, Term, time_zone
from validator.cli import add_reading_options

_DATE = r"\s*(\d{4}-\d\d-\d\d)\s*"


def main(argv: list[str], prog: str) -> int:
    options = _parser(prog).parse_args(argv)
    term = Term(options.term, time_zone(options.time_zone), tuple(options.holidays), options.name)
    instance = hybridss.read(locate(options.instance), **reading_from(options))
    timetable = hybridss.read_timetable(options.timetable, instance, **reading_from(options))
    published = write_calendars(options.output, instance, timetable, term, options.kinds)
    for notice in _notices(term, published):
        say(f"notice: {notice}")
    for warning in _warnings(term, published):
        say(f"warning: {warning}")
    emit(
        f"{count:,} calendar{'' if count == 1 else 's'} written to {Path(options.output, kind)}"
        for kind, count in published.calendars.items()
        if count
    )
    return 0 if published.verdict.feasible else 1


def _notices(term: Term, published: Published) -> Iterator[str]:
    if published.misses_week_one:
        yield (
            f"week 1 is the week of the term's first day, {term.span.first}, and its classes are "
            "over by then; if it should be the next week, start the term on its first teaching day"
        )
    if published.cut_short:
        yield (
            f"the term ends in week {published.weeks}, so the later weeks of these events are "
            f"in no calendar: {_some(published.cut_short)}"
        )


def _warnings(term: Term, published: Published) -> Iterator[str]:
    for holiday in term.holidays:
        if holiday.last < term.span.first or holiday.first > term.span.last:
            yield f"the holiday {holiday} is outside the term {term.span}"
    verdict = published.verdict
    if rule := next((rule for rule, count in verdict.hard.items() if count and rule != "H6"), None):
        yield f"the timetable breaks {rule}: {next(verdict.violations_of(rule)).message}"
    if unplaced := [violation.events[0] for violation in verdict.violations_of("H6")]:
        yield f"unplaced events are in no calendar: {_some(unplaced)}"
    if published.dateless:
        yield f"events with no date in the term are in no calendar: {_some(published.dateless)}"
    if stale := [str(path) for path in published.stale]:
        yield f"calendars of names that have gone are out of date, and were kept: {_some(stale)}"


def _some(names: list[str], most: int = 5) -> str:
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + rest


def _span(text: str) -> Span:
    found = re.fullmatch(rf"{_DATE}(?:\.\.{_DATE})?", text)
    if not found:
        cause = f"expected dates such as 2027-01-11 or 2027-01-11..2027-04-30, not {text!r}"
        raise argparse.ArgumentTypeError(cause)
    try:
        return Span(date.fromisoformat(found[1]), date.fromisoformat(found[2] or found[1]))
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    except ValueError as error:
        raise argparse.ArgumentTypeError(f"{text!r}: {error}") from None


def _spans(text: str) -> list[Span]:
    return [_span(part) for part in text.split(",")]


def _kinds(text: str) -> list[str]:
    kinds = [part.strip() for part in text.split(",")]
    if not set(kinds) <= set(KINDS):
        raise argparse.ArgumentTypeError(f"expected some of {','.join(KINDS)}, not {text!r}")
    return kinds


def _parser(prog: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog=prog,
        description="Write calendars (.ics) that hold each class's meetings through a term.",
        epilog="Exit status: 0 feasible, 1 written but not feasible, 2 unusable input.",
    )
    add = parser.add_argument
    add("instance", metavar="INSTANCE", help=INSTANCE_HELP)
    add("timetable", metavar="TIMETABLE", help="a timetable of that instance")
    add("-o", "--output", required=True, metavar="DIR", help="the folder to write or update")
    add(
        "--term",
        required=True,
        type=_span,
        metavar="FIRST..LAST",
        help="its first and last day, such as 2027-01-11..2027-04-30; the first is in week 1",
    )
    add("--time-zone", required=True, metavar="ZONE", help="an IANA name, such as Europe/London")
    add(
        "--holidays",
        type=_spans,
        action="extend",
        default=[],
        metavar="DATES",
        help="days without classes, such as 2027-02-15,2027-03-26..2027-04-09",
    )
    add(
        "--for",
        dest="kinds",
        type=_kinds,
        default="rooms,lecturers",
        metavar="WHO",
        help=f"some of {','.join(KINDS)} (default: %(default)s)",
    )
    add(
        "--name",
        default="",
        metavar="TEXT",
        help="the term's name, for titles and UIDs; without it the UIDs rest on the first day",
    )
    add_reading_options(parser)
    return parser
