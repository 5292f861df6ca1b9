"""A sheet seen through its header: rows whose values are asked for by column."""

from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from validator.tables import cells
from validator.tables.footers import Footers
from validator.tables.header import find_header
from validator.tables.ignored import IgnoredColumns
from validator.tables.layout import CAMPUS, MAPPING, Layout, Sheet
from validator.tables.mistakes import BadCell, quote
from validator.tables.placeholders import is_placeholder, is_undecided
from validator.tables.report import Place, Report

References = Mapping[str, Callable[[str], Any]]  # a reader for each `Column.refers_to`
Known = Mapping[str, Container[str]]  # the names that other tables have given, by their kind

_REMEMBERED = 20_000


class Account(NamedTuple):
    """What was understood of a table."""

    table: str
    source: str
    rows: int
    columns: dict[str, list[str]]  # with their headings
    ignored: list[str]


class Table:
    """Can be gone through once. Mistakes go to `report`, so that the reading can go on."""

    def __init__(
        self,
        sheet: Sheet,
        layout: Layout,
        report: Report,
        references: References | None = None,
        known: Known | None = None,
    ) -> None:
        self.source, self.layout, self.report = sheet.source, layout, report
        self.place, self._known, self._count = Place(sheet.source), known or {}, 0
        for tell, text in ((report.notice, sheet.notice), (report.warning, sheet.warning)):
            if text:
                tell(self.place, text)
        self.header, self._rows = find_header(sheet, layout, report)
        self.places = {column: places[0] for column, places in self.header.places.items()}
        self.readers = {
            name: (references or {})[column.refers_to] if column.refers_to else column.read
            for name, column in layout.columns.items()
        }

    def account(self) -> Account:
        headings = self.header.headings
        columns = {name: [headings[at] for at in ats] for name, ats in self.header.places.items()}
        ignored = [headings[place] or f"column {place + 1}" for place in self.header.ignored()]
        return Account(self.layout.name, self.source, self._count, columns, ignored)

    def __iter__(self) -> Iterator["Row"]:
        headings, length = [text.casefold() for text in self.header.headings], self.header.length
        width, padded, plain = len(headings), [], False
        surplus = f"more cells than the header's {width}; quote a cell that holds a separator"
        ignored, rows = IgnoredColumns(self.header, self.layout), self._rows
        if self.layout is not MAPPING:
            footers = Footers(self.source, self.header, self.layout, self.report, self._is_known)
            rows = footers.taken_from(rows)
        # Each with the cells that have proved to be values.
        optional = [(column, place, set[str]()) for column, place in self._optional_places()]
        for number, texts in rows:
            row = Row(self, number, texts)
            if len(texts) > width and any(map(cells.tidy, texts[width:])):
                row.fault(None, surplus)
            elif (
                headings[0] in texts[0].casefold()  # which spares most rows the rest
                and list(map(cells.heading, texts[:width])) == headings
            ):
                if width == 1:
                    row.fault(None, "it could be a name or the header again; remove or rename it")
            else:
                if len(texts) > length:
                    padded.append(number)
                else:
                    plain = True
                for column, place, values in optional:
                    if place < len(texts) and texts[place] not in values:
                        if is_placeholder(texts[place], column):
                            self._empty(row, column, place)
                        elif len(values) < _REMEMBERED:
                            values.add(texts[place])
                if ignored.unseen:
                    ignored.see(texts)
                self._count += 1
                yield row
        # Where only some rows are too long, a stray separator may have shifted their cells.
        for number in padded if plain else ():
            self.report.mistake(Place(self.source, number), surplus)
        ignored.tell(self.source, self.report, self._known if self.layout.name in CAMPUS else None)

    def _optional_places(self) -> list[tuple[str, int]]:
        """Where a placeholder is an empty cell."""
        columns = self.layout.columns
        return [
            (name, place)
            for name, places in self.header.places.items()
            if name not in ("title", "student") and self.layout is not MAPPING
            if not columns[name].required or columns[name].may_be_empty
            for place in places
        ]

    def _empty(self, row: "Row", column: str, place: int) -> None:
        text = cells.tidy(row.texts[place])
        # A time that is not known yet must not shut a whole day, or a whole term.
        is_time = self.layout.name == "unavailable" and column in ("start", "end", "weeks")
        if not self._is_known(text) and not (is_time and is_undecided(text)):
            row.texts = [*row.texts[:place], "", *row.texts[place + 1 :]]
            self.report.aliases.drop(text)
            meaning = "nobody" if column == "lecturers" else "an empty cell"
            self.report.notice(row.at(column), f"{quote(text)} is taken as {meaning}")

    def _is_known(self, name: str) -> bool:
        return name in self.report.aliases.kept or any(name in n for n in self._known.values())


class Row:
    __slots__ = ("_places", "_table", "is_sound", "number", "texts")

    def __init__(self, table: Table, number: int, texts: Sequence[str]) -> None:
        self._table, self._places, self.texts = table, table.places, texts
        self.number = number
        self.is_sound = True

    @property
    def place(self) -> str:
        return str(self.at())

    def at(self, column: str | None = None) -> Place:
        """It names the column as the file does."""
        if column is None:
            return Place(self._table.source, self.number)
        heading = self.heading(column)
        label = column if heading.casefold() == column else quote(heading)
        return Place(self._table.source, self.number, label, self.text(column))

    def heading(self, column: str) -> str:
        places = self._table.header.places.get(column, ())
        return self._table.header.headings[places[0]] if len(places) == 1 else column

    def cell(self, column: str) -> str:
        """As it came, with its type."""
        place = self._places.get(column, len(self.texts))
        return self.texts[place] if place < len(self.texts) else ""

    def pooled(self, column: str) -> list[str]:
        """The cells of a column that may be spread over several, if they are not empty."""
        places = self._table.header.places.get(column, ())
        return [self.texts[at] for at in places if at < len(self.texts) and self.texts[at].strip()]

    def text(self, column: str) -> str:
        return cells.tidy(self.cell(column))

    def has(self, column: str) -> bool:
        return bool(self.text(column))

    def put(self, column: str, cell: str) -> None:
        """Gives a column another cell, whether or not the header has it."""
        length = max(len(self.texts), self._table.header.length)
        self._places = {**self._places, column: length}
        self.texts = [*self.texts, *[""] * (length - len(self.texts)), cell]

    def with_cells(self, **texts: str) -> "Row":
        row = Row(self._table, self.number, self.texts)
        row._places = self._places
        for column, text in texts.items():
            row.put(column, text)
        return row

    def get(self, column: str, read: Callable[[str], Any] | None = None) -> Any:
        """The cell's value, by `read` or as the layout says. None if it is empty or a mistake."""
        if (place := self._places.get(column)) is None:
            return None
        table = self._table
        declared, table.report.row = table.layout.columns[column], self
        cell = self.texts[place] if place < len(self.texts) else ""
        try:
            if type(cell) is cells.Unusable:
                raise BadCell(cell)
            if type(cell) is cells.TimeOfDay and not declared.timed:
                raise BadCell(f"it holds the time {cell}; format the cell as text and retype it")
            if text := cells.tidy(cell):
                return (read or table.readers[column])(text)
            if declared.required and not declared.may_be_empty:
                raise BadCell("it is empty")
        except BadCell as cause:
            self.fault(column, cause)
        return None

    def names(self, column: str, read: Callable[[str], Any] = cells.names) -> list[str]:
        """The items of a list, from all the cells that it is spread over."""
        lists = (self.with_cells(**{column: cell}) for cell in self.pooled(column))
        found = [(part.get(column, read), part.is_sound) for part in lists]
        self.is_sound &= all(is_sound for _, is_sound in found)
        return [name for names, _ in found for name in names or ()]

    def is_first_with(self, column: str, name: str, first_rows: dict[str, int]) -> bool:
        """Whether no earlier row had this name. It is a mistake if one did."""
        if (first := first_rows.setdefault(name, self.number)) != self.number:
            self.fault(column, f"{quote(name)} is already in row {first}")
        return first == self.number

    def fault(self, column: str | None, cause: str | BadCell) -> None:
        self.is_sound = False
        self._table.report.mistake(self.at(column), cause)

    def notice(self, doubt: str, column: str | None = None) -> None:
        self._table.report.notice(self.at(column), doubt)

    def check_limit(self, found: int, most: int, what: str) -> None:
        if found > most:
            raise self._table.report.fatal(self.at(), f"more {what} than the limit of {most:,}")
