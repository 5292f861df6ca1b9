"""Where each table is: a file of a folder, or a sheet of a workbook."""

import os
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from validator.problem import MalformedInput
from validator.tables.csv_file import read_csv
from validator.tables.header import filled
from validator.tables.layout import CAMPUS, TIMETABLE, Layout, Sheet
from validator.tables.mistakes import Notify, nearest, quote

if TYPE_CHECKING:
    from validator.tables.workbook import Workbook

Sheets = Mapping[str, Callable[[], Sheet]]  # by table name; each is opened when its turn comes

_OTHER_SPREADSHEETS = (".xls", ".xlsb", ".xlsm", ".ods", ".numbers")


def is_csv(path: Path) -> bool:
    return path.suffix.lower() in (".csv", ".tsv")


def is_workbook(path: Path) -> bool:
    """Refuses a spreadsheet of another format, which is neither this nor text."""
    if path.suffix.lower() in _OTHER_SPREADSHEETS:
        raise MalformedInput(f"{path}: {path.suffix} files are not supported; use .xlsx or CSV")
    return path.suffix.lower() == ".xlsx"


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


def table_name(label: str) -> str:
    """The table that a file's stem or a sheet's title stands for."""
    name = label.strip().casefold()
    return "enrolments" if name == "enrollments" else name


def is_campus_file(file: Path) -> bool:
    return is_csv(file) and table_name(file.stem) in CAMPUS


def open_workbook(path: Path) -> "Workbook":
    try:
        from validator.tables.workbook import Workbook
    except ImportError:
        cause = "a workbook needs the openpyxl package; install it, or save the tables as CSV"
        raise MalformedInput(f"{path}: {cause}") from None
    return Workbook(path)


def campus_sheets(path: Path, notice: Notify) -> Sheets:
    if not os.path.isdir(path):  # noqa: PTH112
        book = open_workbook(path)
        titles = _choose(path, {title: title for title in book.titles}, "sheet {!r}", notice)
        return {name: partial(book.sheet, title) for name, title in titles.items()}
    try:
        files = sorted(file for file in path.iterdir() if not file.name.startswith((".", "~")))
    except OSError as error:
        raise MalformedInput(f"{path}: cannot be read: {error.strerror}") from None
    labels = {file.name: file.stem if is_csv(file) else file.name for file in files}
    return {
        name: partial(read_csv, path / file, CAMPUS[name], notice)
        for name, file in _choose(path, labels, "{}.csv", notice).items()
    }


def timetable_sheet(path: Path, notice: Notify, layout: Layout = TIMETABLE) -> Sheet:
    if not is_workbook(path):
        return read_csv(path, layout, notice)
    book = open_workbook(path)
    titles = [title for title in book.titles if table_name(title) == TIMETABLE.name]
    used = [sheet for sheet in map(book.sheet, titles or book.titles) if any(filled(sheet.rows))]
    if len(used) != 1:
        cause = "expected one sheet with anything in it, or one named 'timetable'"
        raise MalformedInput(f"{path}: {cause}, but found {len(used)}")
    return used[0]


def _choose(path: Path, labels: dict[str, str], wording: str, notice: Notify) -> dict[str, str]:
    """Each table's file or sheet. `labels` has what each file or sheet calls itself."""
    chosen: dict[str, str] = {}
    for item, label in labels.items():
        name = table_name(label)
        if name in CAMPUS and chosen.setdefault(name, item) != item:
            raise MalformedInput(f"{path}: both {chosen[name]!r} and {item!r} could be its {name}")
    absent = [name for name in CAMPUS if name not in chosen]
    for item in labels:
        if item not in chosen.values() and (meant := _near_miss(item, absent)):
            notice(f"{path}: ignored {quote(item)}; did you mean {wording.format(meant)}?")
    if missing := [wording.format(name) for name in absent if CAMPUS[name].required]:
        raise MalformedInput(f"{path}: is not a campus, as it has no {' and no '.join(missing)}")
    return chosen


def _near_miss(item: str, absent: Iterable[str]) -> str | None:
    stem, names = table_name(item).partition(".")[0], sorted(absent)
    return nearest(stem, names, 0.7) or next((name for name in names if name in stem), None)
