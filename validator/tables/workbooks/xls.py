"""Excel 97 to 2003 workbooks, through xlrd."""

import io
from pathlib import Path

from validator.problem import MalformedInput
from validator.tables.layout import Sheet
from validator.tables.workbooks import values
from validator.tables.workbooks.grid import Grid

SIGNATURE = b"\xd0\xcf\x11\xe0"


class Xls:
    def __init__(self, path: Path, data: bytes) -> None:
        try:
            import xlrd
        except ImportError:
            cause = "this workbook needs the xlrd package; install it, or save the file as .xlsx"
            raise MalformedInput(f"{path}: {cause}") from None
        self._book = xlrd.open_workbook(
            file_contents=data,
            logfile=io.StringIO(),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
        )
        self.titles: list[str] = self._book.sheet_names()

    def sheet(self, title: str, source: str) -> Sheet:
        import xlrd

        sheet, grid, doubt = self._book.sheet_by_name(title), Grid(source), ""
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                if cell.ctype == xlrd.XL_CELL_TEXT:
                    text = values.of_text(cell.value, self._style(cell.xf_index))
                    if not (text or doubt):
                        # This format cannot tell a result that is empty from one that is missing.
                        doubt = (
                            f"cell {xlrd.cellname(row, column)} is a formula whose saved result is "
                            "empty; if a script wrote the file, open and save it in a spreadsheet"
                        )
                elif cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
                    style = self._style(cell.xf_index)
                    text = values.of_number(cell.value, style, bool(self._book.datemode))
                elif cell.ctype == xlrd.XL_CELL_ERROR:
                    text = values.of_error(xlrd.error_text_from_code.get(cell.value, "#N/A"))
                else:
                    text = str(bool(cell.value)).upper() * (cell.ctype == xlrd.XL_CELL_BOOLEAN)
                if text:
                    grid.put(row + 1, column + 1, text)
        for top, bottom, left, right in sheet.merged_cells:
            grid.merge(left + 1, top + 1, right, bottom)
        return Sheet(source, grid.rows(), warning=doubt)

    def _style(self, index: int) -> str:
        number = self._book.xf_list[index].format_key
        own = self._book.format_map.get(number)
        return (own and own.format_str) or values.BUILT_IN_STYLES.get(number, "")
