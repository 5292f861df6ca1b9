"""Reads the sheets of an .xlsx workbook as text. This is the validator's only use of a library.

It drives the sheet parser itself, as openpyxl's read-only sheets trust the size that a sheet
claims, hide merged cells, and show a formula without a saved result as empty; its ordinary
sheets make an object for every cell of a merged range, however large.
"""

import io
import re
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, time, timedelta
from pathlib import Path
from string import ascii_uppercase
from typing import Any
from xml.etree.ElementTree import Element

from openpyxl import load_workbook
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.worksheet._reader import FORMULA_TAG, INLINE_STRING, VALUE_TAG, WorkSheetParser
from openpyxl.xml.constants import SHEET_MAIN_NS

from validator.limits import MAX_SHEET_CELLS, MAX_UNPACKED_BYTES
from validator.problem import MalformedInput
from validator.tables.cells import TimeOfDay, Unusable
from validator.tables.layout import Sheet
from validator.text import contents

_RETYPE = "format the cell as text and retype it"
_NO_RESULT = Unusable("it is a formula with no saved result; open and save it in a spreadsheet")
_MERGED = Unusable("it is merged with the cell to its left; unmerge them")
_TEXT = f"{{{SHEET_MAIN_NS}}}t"
_EARLY_COLUMNS = {letter: number for number, letter in enumerate(ascii_uppercase, 1)}
_EXACT_BELOW = 10**15  # a spreadsheet keeps 15 digits


class Workbook:
    def __init__(self, path: Path) -> None:
        self._path = path
        data = io.BytesIO(contents(path))
        with self._reporting():
            # The zipfile module unpacks no more than the size that a part declares.
            if (
                sum(part.file_size for part in zipfile.ZipFile(data).infolist())
                > MAX_UNPACKED_BYTES
            ):
                limit = f"the limit of {MAX_UNPACKED_BYTES // 2**20} MiB"
                raise MalformedInput(f"{path}: unpacks to more than {limit}")
            self._book = load_workbook(data, read_only=True, data_only=True, keep_links=False)
        self.titles: list[str] = [sheet.title for sheet in self._book.worksheets]
        if len(set(self.titles)) < len(self.titles):
            raise MalformedInput(f"{path}: is damaged, as two of its sheets have the same name")

    def sheet(self, title: str) -> Sheet:
        source, book, sheet = f"{self._path}, sheet {title}", self._book, self._book[title]
        grid = _Grid(source)
        with self._reporting(), sheet._get_source() as stream:
            parser = _Parser(
                stream,
                sheet._shared_strings,
                data_only=True,
                epoch=book.epoch,
                date_formats=book._date_formats,
                timedelta_formats=book._timedelta_formats,
            )
            for _, row in parser.parse():
                for cell in row:
                    if type(cell) is tuple:
                        grid.put(*cell)
                    elif cell["value"] is not None:
                        grid.put(cell["row"], cell["column"], _text(sheet, cell))
            for merged in parser.merged_cells.mergeCell if parser.merged_cells else ():
                grid.merge(*merged.bounds)
        return Sheet(source, grid.rows())

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # of styles and extensions that openpyxl skips
                yield
        except (MalformedInput, MemoryError):
            raise
        except Exception as error:  # openpyxl lets through whatever a damaged part causes
            raise MalformedInput(
                f"{self._path}: is not a readable .xlsx workbook; it may be damaged, locked with "
                f"a password or of another format ({str(error)[:80] or type(error).__name__})"
            ) from None


class _Parser(WorkSheetParser):
    def parse_cell(self, element: Element) -> tuple[int, int, str] | dict[str, Any]:
        """Plain text gives its row, column and text: openpyxl takes several times as long."""
        place = element.get("r", "")
        column, row = _EARLY_COLUMNS.get(place[:1]), place[1:]
        if column and row.isdecimal() and (text := self._plain_text(element)):
            self.col_counter = column
            return int(row), column, text.replace("_x000D_", "")
        cell: dict[str, Any] = super().parse_cell(element)
        # A formula whose result is empty text has the type "str".
        is_blank = cell["value"] is None and element.get("t") != "str"
        if is_blank and element.find(FORMULA_TAG) is not None:
            cell["value"] = _NO_RESULT
        return cell

    def _plain_text(self, element: Element) -> str | None:
        if len(element) != 1 or not element.get("s", "0").isdecimal():
            return None
        kind, inner = element.get("t"), element[0]
        if kind == "s" and inner.tag == VALUE_TAG and inner.text:
            return self.shared_strings[int(inner.text)]
        if kind == "inlineStr" and inner.tag == INLINE_STRING and len(inner) == 1:
            return inner.findtext(_TEXT)
        return None


class _Grid:
    def __init__(self, source: str) -> None:
        self._source = source
        self._rows: defaultdict[int, list[str]] = defaultdict(list)
        self._cells = 0

    def put(self, row: int, column: int, text: str) -> None:
        texts = self._rows[row]
        if (growth := column - len(texts)) > 0:
            self._spend(growth)
            texts += [""] * growth
        texts[column - 1] = text

    def merge(self, left: int, top: int, right: int, bottom: int) -> None:
        """A cell merged downwards holds for each of its rows. Sideways it has no one meaning."""
        self._spend((right - left + 1) * (bottom - top + 1))
        texts = self._rows.get(top, [])
        if left <= len(texts) and (text := texts[left - 1]):
            for row in range(top, bottom + 1):
                if row in self._rows:
                    self.put(row, left, text)
                    for column in range(left + 1, right + 1):
                        self.put(row, column, _MERGED)

    def rows(self) -> list[tuple[int, list[str]]]:
        """All of one length, as a row of a sheet has no end."""
        width = max(map(len, self._rows.values()), default=0)
        self._spend(sum(width - len(texts) for texts in self._rows.values()))
        for texts in self._rows.values():
            if len(texts) < width:
                texts += [""] * (width - len(texts))
        return sorted(self._rows.items())

    def _spend(self, cells: int) -> None:
        self._cells += cells
        if self._cells > MAX_SHEET_CELLS:
            raise MalformedInput(f"{self._source}: spans more than {MAX_SHEET_CELLS:,} cells")


def _text(sheet: Any, cell: dict[str, Any]) -> str:
    value = cell["value"]
    if cell["data_type"] == "e":
        return value if value is _NO_RESULT else Unusable(f"it holds the error {value}")
    if isinstance(value, str):
        return value.replace("_x000D_", "") if "_x000D_" in value else value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return _number(value, ReadOnlyCell(sheet, **cell).number_format)
    if isinstance(value, datetime) and value.date().isoformat() <= "1900-01-01":
        value = value.time()
    if isinstance(value, time):
        value = timedelta(0, value.second, value.microsecond, 0, value.minute, value.hour)
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return TimeOfDay(f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}")
    return Unusable(f"it holds the date {value:%Y-%m-%d}; {_RETYPE}")


def _number(value: float, style: str) -> str:
    """As the sheet shows it, where the style only pads it: 7 in the style 000 is 007."""
    if not abs(value) < _EXACT_BELOW:
        return Unusable(f"it holds a number too long to keep its digits; {_RETYPE}")
    if padding := re.fullmatch(r"(0+)(?:\.(0+))?", style):
        decimals = len(padding[2] or "")
        if round(value, decimals) == value:
            return f"{value:0{len(style)}.{decimals}f}"
    return f"{value:.15g}"
