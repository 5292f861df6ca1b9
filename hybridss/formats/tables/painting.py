"""Puts a drawing on a sheet of a workbook, ready to print."""

import zlib
from collections import defaultdict
from collections.abc import Callable
from copy import copy
from itertools import pairwise
from typing import Any

from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties

from hybridss.formats.tables import Cell
from hybridss.formats.tables.week_grids import Box, Drawing

_COLOURS = ("DCE8FA", "DFF3E4", "FCF0D2", "EBE1F7", "D9F1F2", "F9E3EF", "EEF3D2", "FBE5D6")
_LINE, _LEAST_ROW, _ROOMY_ROW, _PAGE_HEIGHT = 13, 18, 48, 480  # points
_TALLEST_ROW = 409  # that a spreadsheet takes
_MOST_PAGE_BREAKS = 1_000  # a spreadsheet takes few more


def paint(sheet: Any, drawing: Drawing, text_cell: Callable[[Cell], Any]) -> None:
    heights = _heights(drawing)
    _lay_out(sheet, drawing, heights)
    styles: dict[tuple[str, str, type], Any] = {}
    rows: defaultdict[int, list[Any]] = defaultdict(lambda: [None] * len(drawing.widths))
    for box in drawing.boxes:
        colour = _COLOURS[zlib.crc32(box.course.encode(errors="replace")) % len(_COLOURS)]
        if (key := (box.style, colour, type(box.text))) not in styles:
            styles[key] = _styled(text_cell(box.text), box.style, colour)._style
        bottom, right = box.row + box.rows - 1, box.column + box.columns - 1
        # Every cell of a merged block needs the style, or its border has gaps.
        for row in range(box.row, bottom + 1):
            for column in range(box.column, right + 1):
                is_first = (row, column) == (box.row, box.column)
                cell = rows[row][column - 1] = text_cell(box.text if is_first else "")
                cell._style = copy(styles[key])  # naming each part again takes ten times as long
        if box.rows * box.columns > 1:
            # `merged_cells.add` would compare it with all the others.
            sheet.merged_cells.ranges.add(CellRange(None, box.column, box.row, right, bottom))
    for row in range(1, max(rows) + 1):
        sheet.append(rows.pop(row, []))


def _styled(cell: Any, style: str, colour: str) -> Any:
    is_bold = style in ("title", "heading")
    cell.font = Font(name="Calibri", size=14 if style == "title" else 10, bold=is_bold)
    side = Side("thin", color="A9B3C4")
    if style != "title":
        cell.border = Border(side, side, side, side)
    if style in ("heading", "event"):
        cell.fill = PatternFill("solid", fgColor=colour if style == "event" else "EEF1F5")
    across = "center" if style == "heading" else "left"
    cell.alignment = Alignment(across, "center" if is_bold else "top", wrap_text=True)
    return cell


def _heights(drawing: Drawing) -> dict[int, float]:
    """A spreadsheet does not fit a row to the text of merged cells."""
    heights: defaultdict[int, float] = defaultdict(lambda: _LEAST_ROW)
    for last_end, end in pairwise([0, *drawing.page_ends]):
        periods = range(last_end + 3, end)  # after the title and the days
        share = min(max(_PAGE_HEIGHT / (len(periods) + 2), _LEAST_ROW), _ROOMY_ROW)
        heights.update(dict.fromkeys(periods, share))
    for box in sorted(drawing.boxes, key=lambda box: box.rows):
        rows = range(box.row, box.row + box.rows)
        lack = _line_count(drawing, box) * _LINE + 8 - sum(heights[row] for row in rows)
        for row in rows:
            heights[row] = min(heights[row] + max(lack, 0) / box.rows, _TALLEST_ROW)
    return heights


def _line_count(drawing: Drawing, box: Box) -> int:
    width = sum(drawing.widths[box.column - 1 : box.column - 1 + box.columns])
    return sum(int(len(line) // width) + 1 for line in str(box.text).split("\n"))


def _lay_out(sheet: Any, drawing: Drawing, heights: dict[int, float]) -> None:
    last = f"{get_column_letter(len(drawing.widths))}{max(heights)}"
    sheet.calculate_dimension = lambda: f"A1:{last}"
    sheet.sheet_view.showGridLines = False
    for column, width in enumerate(drawing.widths, 1):
        sheet.column_dimensions[get_column_letter(column)].width = width
    for row, height in heights.items():
        sheet.row_dimensions[row].height = round(height, 1)
    for row in drawing.page_ends[:-1][:_MOST_PAGE_BREAKS]:
        sheet.row_breaks.append(Break(row))
    if not drawing.page_ends:
        sheet.freeze_panes = "A2"
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.fitToHeight = 0  # one page wide, and as many long as it takes
    sheet.page_setup.orientation = "landscape"
    margins = sheet.page_margins
    margins.left = margins.right = margins.top = margins.bottom = 0.4
