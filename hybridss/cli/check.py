"""`hybridss check`: what is understood of an instance, and whether it is plainly impossible."""

import argparse
import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from pathlib import Path

import hybridss
from hybridss.cli.notices import showing_notices
from hybridss.cli.options import ANY_INSTANCE_HELP
from hybridss.cli.terminal.streams import emit
from hybridss.cli.terminal.summary import section
from hybridss.diagnosis.findings import Reason
from hybridss.experiment.data import locate
from hybridss.formats.kinds import is_campus
from hybridss.formats.tables.building import campus_at, reading
from hybridss.model import Instance, checks
from validator.cli import add_reading_options, warning_lines
from validator.tables.table import Account


def main(argv: list[str], prog: str) -> int:
    options = _parser(prog).parse_args(argv)
    path = checks.path(locate(options.instance))
    with showing_notices() as said:
        instance, tables, ignored = _read(path, options)
    counts, reasons = _counts(instance), _quick_reasons(instance)
    if options.json:
        understood = {"tables": [table._asdict() for table in tables], "ignored": ignored}
        found = {"counts": counts, "reasons": [asdict(reason) for reason in reasons]}
        emit([json.dumps(understood | found | said._asdict())])
    else:
        emit(
            [*_account(tables, ignored), *_outcome(counts, reasons), *warning_lines(said.warnings)]
        )
    return 1 if reasons else 0


def _read(path: Path, options: argparse.Namespace) -> tuple[Instance, Sequence[Account], list[str]]:
    if not is_campus(path):
        return hybridss.read(path), (), []
    instance, campus = campus_at(path, reading(options.encoding, options.mapping))
    return instance, campus.tables, list(campus.ignored)


def _counts(instance: Instance) -> dict[str, int]:
    return {
        "events": len(instance.events),
        "rooms": len(instance.rooms),
        "students": len(instance.students) - len(instance.cohorts),
        "cohorts": len(instance.cohorts),
        "lecturers": len({name for event in instance.events for name in event.lecturers}),
        "groups": sum(1 for course in instance.courses for _ in course.groups()),
        "rules": len(instance.rules),
        "days": len(instance.week.days),
        "slots": len(instance.week.slots),
        "weeks": instance.weeks,
    }


def _quick_reasons(instance: Instance) -> list[Reason]:
    if instance.is_plain:
        from hybridss.diagnosis import quick
        from hybridss.model.indexed import index

        return quick.quick_reasons(index(instance))
    from hybridss.diagnosis.general.quick import quick_reasons
    from hybridss.engines.general.engine import GeneralEngine, prepare

    return quick_reasons(GeneralEngine(prepare(instance)))


def _account(tables: Sequence[Account], ignored: list[str]) -> Iterator[str]:
    for table, source, rows, columns, unread in tables:
        yield f"{table}: {_counted(rows, 'rows')} of {source}"
        for column, headings in columns.items():
            yield f"  {column:<11}from {', '.join(map(repr, headings))}"
        if unread:
            yield f"  ignored: {', '.join(map(repr, unread))}"
        yield ""
    if ignored:
        yield from (f"Not read: {', '.join(map(repr, ignored))}", "")


def _outcome(counts: dict[str, int], reasons: list[Reason]) -> Iterator[str]:
    yield f"It has {', '.join(_counted(n, noun) for noun, n in counts.items() if n)}."
    if reasons:
        yield from section("Impossible:", [reason.message for reason in reasons])
    else:
        yield "The quick checks find nothing against it. Only solving can show that it is feasible."


def _counted(number: int, plural: str) -> str:
    return f"{number:,} {plural[:-1] if number == 1 else plural}"


def _parser(prog: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog=prog,
        description="Read an instance without solving it. Show what was understood and what was "
        "ignored, and any quick reason why it is impossible.",
        epilog="Exit status: 0 nothing against it, 1 impossible, 2 unusable input.",
    )
    parser.add_argument("instance", metavar="CAMPUS", help=ANY_INSTANCE_HELP)
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    add_reading_options(parser)
    return parser
