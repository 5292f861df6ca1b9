"""The files of a folder, or the sheets of a workbook, that might be tables."""

import os
from collections.abc import Callable
from functools import lru_cache, partial
from pathlib import Path
from typing import NamedTuple

from validator.problem import MalformedInput
from validator.tables.aliases import Aliases
from validator.tables.csv_file import csv_sheet
from validator.tables.decoding import Decoder, opening_of
from validator.tables.header import filled
from validator.tables.layout import CAMPUS, Layout, Sheet
from validator.tables.vocabulary import exact_table
from validator.tables.workbooks import Workbook

_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
_OTHER_SPREADSHEETS = (".xlsb", ".fods", ".numbers")

Opener = Callable[[Layout, Aliases], Sheet]


class Source(NamedTuple):
    label: str  # a file's name or a sheet's title
    stem: str
    file: Path
    read: Opener
    peek: Opener  # at least its first rows


def is_csv(path: Path) -> bool:
    return path.suffix.lower() in (".csv", ".tsv")


def is_workbook(path: Path) -> bool:
    """Refuses a spreadsheet of another format, which is neither this nor text."""
    if path.suffix.lower() in _OTHER_SPREADSHEETS:
        raise MalformedInput(f"{path}: {path.suffix} files are not supported; use .xlsx or CSV")
    return path.suffix.lower() in _WORKBOOKS


def is_table(path: Path) -> bool:
    return is_workbook(path) or is_csv(path)


def is_campus(path: Path) -> bool:
    """Whether an instance is given as tables. One table alone is refused."""
    if os.path.isdir(path):  # noqa: PTH112 - unlike Path.is_dir, it never raises
        return True
    if is_csv(path):
        advice = "name the folder that holds the campus's tables"
        raise MalformedInput(f"{path}: is one table; {advice}")
    return is_workbook(path)


def is_campus_file(file: Path) -> bool:
    """Whether its name alone makes it one of a campus's tables."""
    return is_csv(file) and exact_table(file.stem) in CAMPUS


def files_in(folder: Path) -> list[Path]:
    try:
        return sorted(file for file in folder.iterdir() if not file.name.startswith((".", "~")))
    except OSError as error:
        raise MalformedInput(f"{folder}: cannot be read: {error.strerror}") from None


def file_source(file: Path, decoder: Decoder) -> Source | None:
    """None if it is neither CSV nor a workbook."""
    if is_csv(file):
        return csv_source(file, decoder)
    if file.suffix.lower() in _WORKBOOKS:
        only = partial(_only_sheet, file)
        return Source(file.name, file.stem, file, only, only)
    return None


def csv_source(file: Path, decoder: Decoder) -> Source:
    read, peek = partial(_csv, file, decoder), partial(_csv_opening, file, decoder)
    return Source(file.name, file.stem, file, read, peek)


def sheet_sources(path: Path) -> list[Source]:
    book = Workbook(path)
    latest = lru_cache(1)(book.sheet)  # a sheet is tried as each table in turn

    def read(title: str, *_: object) -> Sheet:
        return latest(title)

    return [Source(t, t, path, partial(read, t), partial(read, t)) for t in book.titles]


def _csv(file: Path, decoder: Decoder, layout: Layout, aliases: Aliases) -> Sheet:
    text, notice = decoder.decode(file)
    return csv_sheet(file, text, layout, aliases)._replace(notice=notice)


def _csv_opening(file: Path, decoder: Decoder, layout: Layout, aliases: Aliases) -> Sheet:
    return csv_sheet(file, opening_of(file, decoder.encoding), layout, aliases)


def _only_sheet(file: Path, layout: Layout, _: Aliases) -> Sheet:
    book = Workbook(file)
    titles = [title for title in book.titles if exact_table(title) == layout.name]
    used = [sheet for sheet in map(book.sheet, titles or book.titles) if any(filled(sheet.rows))]
    if len(used) != 1:
        cause = f"expected one sheet with anything in it, or one named {layout.name!r}"
        raise MalformedInput(f"{file}: {cause}, but found {len(used)}")
    return used[0]
