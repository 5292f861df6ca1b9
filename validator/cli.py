"""The command line: exit 0 if the timetable is feasible, 1 if not, 2 for unusable input."""

import argparse
import json
import os
import sys
import warnings
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import TextIO

from validator.files import validate
from validator.problem import MalformedInput, Notice, SeriousNotice
from validator.text import printable
from validator.verdict import Verdict
from validator.violation import CAMPUS_RULES, meanings

EXAMPLES_PER_RULE = 3


def main(argv: list[str] | None = None, prog: str = "python -m validator") -> int:
    try:
        options = _parser(prog).parse_args(argv)
    except SystemExit as stop:
        _print(sys.stderr, [])
        return _deliver([], 2 if stop.code else 0, prog)
    try:
        verdict, doubts = _validate_with_notices(options)
    except MalformedInput as error:
        _print(sys.stderr, map(printable, f"{prog}: error: {error}".split("\n")))
        return 2
    except MemoryError:
        _print(sys.stderr, [f"{prog}: error: there is not enough memory for this input"])
        return 2
    lines: Iterable[str] = [_json(verdict, options.all, doubts)] if options.json else ()
    if not options.json:
        lines = chain(describe(verdict, options.all), map(printable, warning_lines(doubts)))
    return _deliver(lines, 0 if verdict.feasible else 1, prog)


def run() -> int:
    """`main` as a program of its own, where nobody else is there to catch Ctrl-C."""
    try:
        return main()
    except KeyboardInterrupt:
        _print(sys.stderr, ["interrupted"])
        return 130


def describe(verdict: Verdict, everything: bool = False) -> Iterator[str]:
    """The verdict as lines that are safe to print."""
    counts = verdict.hard | verdict.soft
    is_plain = "S1" in counts and "H7" not in counts and "H8" not in counts
    meaning, width = meanings(verdict.soft), max(map(len, counts))
    if verdict.feasible:
        yield f"Feasible, with penalty {verdict.penalty}."
    elif verdict.valid and is_plain:
        yield "Not feasible: H1 to H5 hold, but not every event is placed."
    elif verdict.valid:
        gaps = {"H6": "not every event is placed", "H8": "not every student has their groups"}
        missing = " and ".join(gap for rule, gap in gaps.items() if counts.get(rule))
        yield f"Not feasible: what is placed is in order, but {missing}."
    else:
        broken = ", ".join(rule for rule, count in verdict.hard.items() if count)
        yield f"Not feasible: it breaks {broken}."
    yield ""
    for rule, count in counts.items():
        yield f"{rule:{width}} {count:>7}  {meaning[rule]}"
        shown = 0
        for fault in islice(verdict.violations_of(rule), None if everything else EXAMPLES_PER_RULE):
            shown += fault.amount
            yield f"{'':{width + 10}}- {printable(fault.message)}"
        if shown < count:
            unit = f" point{'s' * (count - shown > 1)}" if rule in CAMPUS_RULES else ""
            yield f"{'':{width + 10}}- and {count - shown} more{unit} (--all lists them)"
    yield ""
    yield f"Distance to feasibility: {verdict.distance_to_feasibility}"
    yield f"Penalty: {verdict.penalty}"


def warning_lines(doubts: list[str]) -> list[str]:
    """For the end of a summary, where they cannot be missed."""
    title = "Warning: this may not be the campus that the files mean."
    return ["", title, *(f"  {doubt}" for doubt in doubts)] if doubts else []


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--encoding", metavar="NAME", help="of CSV files that are not UTF-8 (default: detected)")
    add("--mapping", metavar="FILE", help="what other headings mean (default: mapping.csv)")


def _validate_with_notices(options: argparse.Namespace) -> tuple[Verdict, list[str]]:
    given = {name: getattr(options, name) for name in ("weights", "encoding", "mapping")}
    with warnings.catch_warnings(record=True, action="always", category=Notice) as notices:
        try:
            verdict = validate(options.instance, options.timetable, **given)
        finally:
            said = [(str(each.message), each.category is SeriousNotice) for each in notices or ()]
            labelled = (f"{'warning' if grave else 'notice'}: {text}" for text, grave in said)
            _print(sys.stderr, map(printable, labelled))
    return verdict, [text for text, grave in said if grave]


def _json(verdict: Verdict, everything: bool, doubts: list[str]) -> str:
    result = verdict.as_dict() | ({"warnings": doubts} if doubts else {})
    if everything:
        result["violations"] = [violation._asdict() for violation in verdict.violations]
    return json.dumps(result)


def _deliver(lines: Iterable[str], status: int, prog: str) -> int:
    """Prints to standard output. A reader that leaves early does not change the verdict."""
    fault = _print(sys.stdout, lines)
    if isinstance(fault, BrokenPipeError):
        _print(sys.stderr, ["notice: standard output was closed before all was written"])
    elif fault:
        _print(sys.stderr, [f"{prog}: error: standard output cannot be written: {fault.strerror}"])
        return 2
    return status


def _print(stream: TextIO | None, lines: Iterable[str]) -> OSError | None:
    if stream is None:
        return None
    encoding = stream.encoding or "utf-8"
    try:
        for line in lines:
            print(line.encode(encoding, "backslashreplace").decode(encoding), file=stream)
        stream.flush()
    except OSError as fault:
        # Python flushes once more on exit, and would complain of the same fault.
        with open(os.devnull, "wb") as nowhere:  # noqa: PTH123
            os.dup2(nowhere.fileno(), stream.fileno())
        return fault
    return None


def _weights(text: str) -> tuple[int, ...]:
    try:
        return tuple(int(part) for part in text.split(","))
    except ValueError:
        cause = f"expected three whole numbers such as 1,1,1, not {text!r}"
        raise argparse.ArgumentTypeError(cause) from None


def _parser(prog: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog=prog,
        description="Check a timetable against the hard rules and count its penalty.",
        epilog="Exit status: 0 feasible, 1 not feasible, 2 unusable input.",
    )
    parser.add_argument(
        "instance",
        metavar="INSTANCE",
        help="a folder of tables, a workbook, .tim, or ITC 2019's .xml or .xml.gz",
    )
    parser.add_argument(
        "timetable", metavar="TIMETABLE", help="a .csv, .xlsx, .sln, .xml or .xml.gz file"
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument("--all", action="store_true", help="list every violation")
    parser.add_argument(
        "--weights",
        type=_weights,
        default=(1, 1, 1),
        metavar="S1,S2,S3",
        help="the weights of the soft rules (default: 1,1,1)",
    )
    add_reading_options(parser)
    return parser
