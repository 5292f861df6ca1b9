"""Finds a table's header, and the place of each column in it."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

from validator.tables import cells
from validator.tables.layout import Layout, Sheet
from validator.tables.mistakes import Report, nearest, quote

HEADER_ROWS = 30  # the header is among this many rows that are not empty

Rows = Iterator[tuple[int, Sequence[str]]]


class Header(NamedTuple):
    headings: list[str]  # up to the last that is not empty
    length: int  # with the empty cells after that
    places: dict[str, int]  # by column


def header_score(row: Sequence[str], layout: Layout) -> tuple[bool, int]:
    """How much a row looks like the header: the higher the likelier."""
    known = set(map(cells.heading, row)).intersection(layout.columns)
    return not layout.lacks(known), len(known)


def filled(rows: Iterable[tuple[int, Sequence[str]]]) -> Rows:
    return (row for row in rows if any(map(cells.tidy, row[1])))


def find_header(sheet: Sheet, layout: Layout, report: Report) -> tuple[Header, Rows]:
    """The header, and the rows below it that are not empty."""
    rows = filled(sheet.rows)
    first = list(islice(rows, HEADER_ROWS))
    if not first:
        raise report.fatal(sheet.source, "it is empty, without even a header")
    at = max(range(len(first)), key=lambda at: header_score(first[at][1], layout))
    header = _header(sheet.source, *first[at], layout, report)
    for number, row in first[:at]:
        texts = [cell for cell in row if cells.tidy(cell) and type(cell) is not cells.Unusable]
        if len(texts) >= max(len(header.places), 2):
            report.notice(f"{sheet.source}, row {number}: ignored, as it is above the header")
    return header, chain(first[at + 1 :], rows)


def _header(source: str, number: int, row: Sequence[str], layout: Layout, report: Report) -> Header:
    where, headings = f"{source}, row {number}", list(map(cells.heading, row))
    while not headings[-1]:
        headings.pop()
    if missing := layout.lacks(headings):
        found = ", ".join(quote(cells.tidy(text)) for text in row[:12])
        cause = f"the header has no column {' and no '.join(missing)}; it reads {found}"
        raise report.fatal(where, cause)
    places: dict[str, int] = {}
    ignored = []
    absent = set(layout.columns).difference(headings)
    for place, text in enumerate(headings):
        if text in places:
            raise report.fatal(where, f"the column {text!r} appears twice")
        if text in layout.columns:
            places[text] = place
        elif text:
            meant = nearest(text, absent, 0.75)
            hint = f" (did you mean {meant!r}?)" if meant else ""
            ignored.append(quote(cells.tidy(row[place])) + hint)
        else:
            ignored.append(f"number {place + 1}, which has no heading")
    if ignored:
        report.notice(f"{source}: ignored columns: {', '.join(ignored)}")
    return Header(headings, len(row), places)
