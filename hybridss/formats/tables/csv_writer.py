"""Writes tables as CSV files, so that a spreadsheet keeps the names."""

import csv
import io
import re
from pathlib import Path

from hybridss.errors import InputError
from hybridss.formats.atomic import write_all_or_none
from hybridss.formats.tables import Rows
from validator.tables.finding import campus_files
from validator.tables.guarding import guard
from validator.tables.layout import TIMED_COLUMNS
from validator.tables.mistakes import quote
from validator.tables.sources import is_campus_file, is_csv

_TIMES = re.compile(r"\d\d?:\d\d(-\d\d:\d\d)?")


def format_csv(rows: Rows, separator: str = ",") -> bytes:
    times = {place for place, column in enumerate(rows[0]) if column in TIMED_COLUMNS}
    stream = io.StringIO()
    csv.writer(stream, delimiter=separator, lineterminator="\n").writerows(
        [
            cell if place in times and _TIMES.fullmatch(cell) else guard(cell)
            for place, cell in enumerate(map(str, row))
        ]
        for row in rows
    )
    text = stream.getvalue()
    try:
        # Without the byte-order mark, Excel takes UTF-8 for the local code page.
        return text.encode("ascii" if text.isascii() else "utf-8-sig")
    except UnicodeEncodeError as error:
        line = text.split("\n")[text.count("\n", 0, error.start)]
        raise InputError(f"a table cannot hold {quote(line)}, which is not Unicode") from None


def write_folder(folder: Path, tables: dict[str, Rows]) -> None:
    """Never among old tables: they would be lost, or read as part of the new campus."""
    named = (file for file in folder.glob("*") if is_campus_file(file) or file.stem in tables)
    if old := sorted({file.name for file in (*filter(is_csv, named), *campus_files(folder))}):
        raise InputError(f"{folder}: not written, as it already holds {', '.join(old)}")
    write_all_or_none(folder, {f"{name}.csv": format_csv(rows) for name, rows in tables.items()})
