"""`hybridss example`: an invented faculty to try, and to start one's own from."""

import argparse
import os
import shlex
from pathlib import Path

from hybridss.cli.terminal.streams import emit
from hybridss.errors import InputError
from hybridss.example import example_tables
from hybridss.formats.atomic import write_atomically
from hybridss.formats.kinds import is_table, is_workbook
from hybridss.formats.tables.csv_writer import write_folder


def main(argv: list[str], prog: str) -> int:
    target = _parser(prog).parse_args(argv).target
    if not target:
        raise InputError("the folder's name is empty")
    if os.path.lexists(target) and not Path(target).is_dir():
        raise InputError(f"{target}: not written, as it already exists")
    path, tables = Path(target), example_tables()
    if path.is_dir() or target.endswith(("/", os.sep)) or not is_table(path):
        write_folder(path, tables)
    elif is_workbook(path):
        from hybridss.formats.tables.workbook_writer import format_workbook

        write_atomically(target, format_workbook(path, tables))
    else:
        raise InputError(f"{target}: not written, as a campus is several tables; name a folder")
    events, cohorts, students, rooms = (
        len({row[0] for row in tables[name][1:]})
        for name in ("events", "cohorts", "enrolments", "rooms")
    )
    emit(
        [
            f"Campus written to {target}: {events} events, {cohorts} cohorts, "
            f"{students} students, {rooms} rooms.",
            f"Try: hybridss solve {shlex.quote(target)} --time-limit 10 --report page.html",
        ]
    )
    return 0


def _parser(prog: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog=prog, description="Write an invented faculty as tables. Nothing is overwritten."
    )
    parser.add_argument("target", metavar="DIR", help="a folder for CSV files, or NAME.xlsx")
    return parser
