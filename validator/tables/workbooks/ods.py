"""OpenDocument spreadsheets."""

import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from validator.limits import MAX_LINE_LENGTH
from validator.tables.layout import Sheet
from validator.tables.workbooks import values
from validator.tables.workbooks.archive import Archive, attributes, local
from validator.tables.workbooks.grid import Grid

CONTENT = "content.xml"

_MOST_SPACES = 100  # that one element stands for


class _Block(NamedTuple):
    """A cell, which the file may say is repeated or merged, across and down."""

    text: str
    rows: range
    columns: range
    width: int
    height: int


class Ods:
    def __init__(self, archive: Archive) -> None:
        self.titles: list[str] = []
        self._blocks: dict[str, list[_Block]] = {}
        blocks: list[_Block] = []
        row = 1
        for name, element in archive.elements(CONTENT, "table-row", "table"):
            facts = attributes(element)
            if name == "table-row":
                rows = range(row, row := row + _count(facts, "number-rows-repeated"))
                blocks += _blocks(element, rows)
                continue
            if "name" in facts:
                self.titles.append(facts["name"])
                self._blocks[facts["name"]] = blocks
            blocks, row = [], 1

    def sheet(self, title: str, source: str) -> Sheet:
        grid = Grid(source)
        for text, rows, columns, _, _ in self._blocks[title]:
            for row in rows:
                for column in columns:
                    grid.put(row, column, text)
        for _, rows, columns, width, height in self._blocks[title]:
            for row in rows if width * height > 1 else ():
                grid.merge(columns[0], row, columns[0] + width - 1, row + height - 1)
        return Sheet(source, grid.rows())


def _count(facts: dict[str, str], name: str) -> int:
    return max(int(facts.get(name, 1)), 1)


def _blocks(row: Element, rows: range) -> Iterator[_Block]:
    column = 1
    for cell in row:
        facts = attributes(cell)
        columns = range(column, column := column + _count(facts, "number-columns-repeated"))
        if local(cell.tag) == "table-cell" and (text := _text(cell, facts)):
            spans = (_count(facts, f"number-{way}-spanned") for way in ("columns", "rows"))
            yield _Block(text, rows, columns, *spans)


def _text(cell: Element, facts: dict[str, str]) -> str:
    paragraphs = [_shown(child) for child in cell if local(child.tag) == "p"]
    shown = "\n".join(paragraphs)[:MAX_LINE_LENGTH]
    # LibreOffice marks an error with an attribute of the same name as the standard's.
    kinds = {value for name, value in cell.attrib.items() if local(name) == "value-type"}
    if "error" in kinds:
        return values.of_error(shown)
    if "formula" in facts and not (kinds or paragraphs):
        return values.NO_RESULT
    if kinds & {"date", "time"}:
        return values.of_iso(facts.get("time-value") or facts["date-value"])
    if "boolean" in kinds:
        return facts["boolean-value"].upper()
    if kinds & {"float", "percentage", "currency"}:
        number = float(facts["value"])
        is_padded = re.fullmatch(r"\d{1,15}(\.\d+)?", shown, re.ASCII) and float(shown) == number
        return shown if is_padded else values.of_number(number, "")
    return values.of_text(facts.get("string-value") or shown, "")


def _shown(element: Element) -> str:
    name = local(element.tag)
    if name == "s":
        return " " * min(_count(attributes(element), "c"), _MOST_SPACES)
    inner = "".join(_shown(child) + (child.tail or "") for child in element)
    return {"tab": "\t", "line-break": "\n"}.get(name) or (element.text or "") + inner
