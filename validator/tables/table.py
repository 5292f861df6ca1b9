"""A sheet seen through its header: rows whose values are asked for by column."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from validator.tables import cells
from validator.tables.header import find_header
from validator.tables.layout import Layout, Sheet
from validator.tables.mistakes import BadCell, Report, quote

References = Mapping[str, Callable[[str], Any]]  # a reader for each `Column.refers_to`

_SUM = re.compile(r"(grand |sub)?totals?(:.*| \d+.*)?|\(?\d+ (rows|records)\b.*", re.IGNORECASE)


class Table:
    """Can be gone through once. Mistakes go to `report`, so that the reading can go on."""

    def __init__(
        self, sheet: Sheet, layout: Layout, report: Report, references: References
    ) -> None:
        self.source, self.layout, self.report = sheet.source, layout, report
        self.header, self._rows = find_header(sheet, layout, report)
        self.readers = {
            name: references[column.refers_to] if column.refers_to else column.read
            for name, column in layout.columns.items()
        }

    def __iter__(self) -> Iterator["Row"]:
        headings, length, _ = self.header
        width, padded, plain = len(headings), [], False
        surplus = f"more cells than the header's {width}; quote a cell that holds a separator"
        for number, texts in self._rows:
            row = Row(self, number, texts)
            if len(texts) > width and any(map(cells.tidy, texts[width:])):
                row.fault(None, surplus)
            elif (
                cells.heading(texts[0]) == headings[0]  # which spares most rows the rest
                and list(map(cells.heading, texts[:width])) == headings
            ):
                if width == 1:
                    row.fault(None, "it could be a name or the header again; remove or rename it")
            elif _SUM.fullmatch(texts[0].strip()):
                row.fault(None, f"{quote(texts[0])} looks like a sum of rows; remove or rename it")
            else:
                if len(texts) > length:
                    padded.append(number)
                else:
                    plain = True
                yield row
        # Where only some rows are too long, a stray separator may have shifted their cells.
        for number in padded if plain else ():
            self.report.mistake(f"{self.source}, row {number}", surplus)


class Row:
    __slots__ = ("_places", "_table", "_texts", "is_sound", "number")

    def __init__(self, table: Table, number: int, texts: Sequence[str]) -> None:
        self._table, self._places, self._texts = table, table.header.places, texts
        self.number = number
        self.is_sound = True

    @property
    def place(self) -> str:
        return f"{self._table.source}, row {self.number}"

    def text(self, column: str) -> str:
        place = self._places.get(column, len(self._texts))
        return cells.tidy(self._texts[place]) if place < len(self._texts) else ""

    def has(self, column: str) -> bool:
        return bool(self.text(column))

    def get(self, column: str, read: Callable[[str], Any] | None = None) -> Any:
        """The cell's value, by `read` or as the layout says. None if it is empty or a mistake."""
        if (place := self._places.get(column)) is None:
            return None
        declared = self._table.layout.columns[column]
        cell = self._texts[place] if place < len(self._texts) else ""
        try:
            if type(cell) is cells.Unusable:
                raise BadCell(cell)
            if type(cell) is cells.TimeOfDay and not declared.timed:
                raise BadCell(f"it holds the time {cell}; format the cell as text and retype it")
            if text := cells.tidy(cell):
                return (read or self._table.readers[column])(text)
            if declared.required and not declared.may_be_empty:
                raise BadCell("it is empty")
        except BadCell as cause:
            self.fault(column, cause)
        return None

    def is_first_with(self, column: str, name: str, first_rows: dict[str, int]) -> bool:
        """Whether no earlier row had this name. It is a mistake if one did."""
        if (first := first_rows.setdefault(name, self.number)) != self.number:
            self.fault(column, f"{quote(name)} is already in row {first}")
        return first == self.number

    def fault(self, column: str | None, cause: str | BadCell) -> None:
        self.is_sound = False
        place = f"{self.place}, column {column}" if column else self.place
        self._table.report.mistake(place, cause)

    def notice(self, doubt: str) -> None:
        self._table.report.notice(f"{self.place}: {doubt}")

    def check_limit(self, found: int, most: int, what: str) -> None:
        if found > most:
            raise self._table.report.fatal(self.place, f"more {what} than the limit of {most:,}")
