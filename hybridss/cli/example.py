"""`hybridss example`: a small campus to try, and to start one's own from."""

import argparse
import os
import shlex
from pathlib import Path

from hybridss.cli.terminal.streams import emit
from hybridss.errors import InputError
from hybridss.example import example_campus
from hybridss.formats import write_instance
from hybridss.formats.kinds import is_table


def main(argv: list[str], prog: str) -> int:
    target = _parser(prog).parse_args(argv).target
    if not target:
        raise InputError("the folder's name is empty")
    if os.path.lexists(target) and not Path(target).is_dir():
        raise InputError(f"{target}: not written, as it already exists")
    campus = example_campus()
    as_named = is_table(Path(target))
    write_instance(target if as_named else target + os.sep, campus)
    emit(
        [
            f"Campus written to {target}: {len(campus.events)} events, "
            f"{len(campus.students)} students, {len(campus.rooms)} rooms.",
            f"Try: hybridss solve {shlex.quote(target)} --time-limit 10 --report page.html",
        ]
    )
    return 0


def _parser(prog: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog=prog, description="Write a small invented campus as tables. Nothing is overwritten."
    )
    parser.add_argument("target", metavar="DIR", help="a folder for CSV files, or NAME.xlsx")
    return parser
