"""Writes tables as the sheets of an .xlsx workbook."""

import io
import re
import traceback
import zipfile
from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from hybridss.errors import InputError
from hybridss.formats.tables import Cell, Rows
from hybridss.formats.tables.painting import paint
from hybridss.formats.tables.week_grids import Drawing
from validator.tables.mistakes import quote
from validator.tables.workbooks.values import TEXT_STYLE

_MOST_ROWS = 2**20
_LONGEST_TEXT = 32_767  # openpyxl cuts longer text without a word
_WIDEST_COLUMN = 50
_NO_DATE = zipfile.ZipInfo().date_time
# XML has no way to write these characters, and a spreadsheet reads _x0041_ as "A".
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_x[0-9a-fA-F]{4}_")


def format_workbook(
    path: Path, tables: Mapping[str, Rows], drawings: Mapping[str, Drawing] | None = None
) -> bytes:
    """The file's contents, in which the drawings follow the tables. `path` is for errors."""
    for title, rows in tables.items():
        check_fits(path, title, rows)
    book = Workbook(write_only=True)
    stream = io.BytesIO()
    try:
        for title, rows in tables.items():
            _fill(book.create_sheet(title), rows)
        for title, drawing in (drawings or {}).items():
            sheet = book.create_sheet(title)
            paint(sheet, drawing, partial(_shown_cell, sheet))
        book.save(stream)
    except OSError as error:  # each sheet passes through a temporary file
        traceback.clear_frames(error.__traceback__)  # closes the archive before its stream
        raise InputError(f"{path}: cannot be written: {error.strerror or error}") from None
    finally:
        for sheet in book.worksheets:
            _let_go(sheet)
    return _undated(stream)


def _let_go(sheet: Any) -> None:
    """An unfinished sheet would go on writing as it is collected, and print a traceback."""
    for writer in (sheet._rows, sheet._writer):
        with suppress(OSError, ValueError):
            if writer is not None:
                writer.close()


def is_as_written(path: Path) -> bool:
    """Whether no other program has saved it since: each of them dates a workbook."""
    with suppress(OSError, KeyError, zipfile.BadZipFile), zipfile.ZipFile(path) as archive:
        is_undated = all(part.date_time == _NO_DATE for part in archive.infolist())
        return is_undated and b"<dcterms:" not in archive.read("docProps/core.xml")
    return False


def check_fits(path: Path, title: str, rows: Rows) -> None:
    if path.suffix.lower() != ".xlsx":
        raise InputError(f"{path}: {path.suffix} files are read, but not written; use .xlsx or CSV")
    refusal = f"{path}: not written, as a sheet cannot hold"
    if len(rows) > _MOST_ROWS:
        raise InputError(f"{refusal} the {len(rows):,} rows of {title}; use CSV")
    for text in (cell for row in rows for cell in row if isinstance(cell, str)):
        if len(text) > _LONGEST_TEXT or _UNWRITABLE.search(text):
            raise InputError(f"{refusal} {quote(text)}; use CSV")


def _fill(sheet: Any, rows: Rows) -> None:
    # Without a stated size, openpyxl parses the whole sheet once more on opening it.
    sheet.calculate_dimension = lambda: f"A1:{get_column_letter(len(rows[0]))}{len(rows)}"
    sheet.freeze_panes = "A2"
    for place, column in enumerate(zip(*rows, strict=True), 1):
        dimension = sheet.column_dimensions[get_column_letter(place)]
        dimension.width = min(max(len(str(cell)) for cell in column) + 3, _WIDEST_COLUMN)
        if not any(isinstance(cell, int) for cell in column):
            dimension.number_format = TEXT_STYLE  # for the rows that a user adds
    header = [_cell(sheet, heading) for heading in rows[0]]
    for cell in header:
        cell.font = Font(name="Calibri", size=11, bold=True)
    sheet.append(header)
    for row in rows[1:]:
        sheet.append([None if value == "" else _cell(sheet, value) for value in row])


def _cell(sheet: Any, value: Cell) -> Any:
    cell = WriteOnlyCell(sheet, value)
    if isinstance(value, str):
        cell.data_type = "s"  # openpyxl takes "=1+1" for a formula
        cell.number_format = TEXT_STYLE
    return cell


def _shown_cell(sheet: Any, value: Cell) -> Any:
    """A drawing is never read back, so what it cannot hold is no reason to lose a timetable."""
    if value == "":
        return WriteOnlyCell(sheet)
    return _cell(sheet, _UNWRITABLE.sub("\ufffd", value) if isinstance(value, str) else value)


def _undated(stream: io.BytesIO) -> bytes:
    """Without the time of writing, so that the same tables give the same bytes."""
    packed = io.BytesIO()
    with zipfile.ZipFile(stream) as dated, zipfile.ZipFile(packed, "w") as undated:
        for name in dated.namelist():
            part = dated.read(name)
            if name == "docProps/core.xml":
                part = re.sub(rb"<dcterms:(created|modified)\b.*?</dcterms:\1>", b"", part)
            undated.writestr(zipfile.ZipInfo(name), part, zipfile.ZIP_DEFLATED)
    return packed.getvalue()
