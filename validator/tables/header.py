"""Finds a table's header, and the place of each column in it."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

from validator.problem import MalformedInput
from validator.tables import cells
from validator.tables.aliases import NOTHING, Aliases, advice
from validator.tables.layout import Column, Layout, Sheet
from validator.tables.mistakes import BadCell, quote
from validator.tables.placeholders import is_placeholder
from validator.tables.report import Place, Report
from validator.tables.vocabulary import Claim, claims
from validator.tables.weekdays import ENGLISH

HEADER_ROWS = 30  # the header is among this many rows that are not empty

CLOCK_TIME = re.compile(
    r"\b(?:\d\d?[:.h]\d\d|\d\d?h ?- ?\d|\d\d? ?[ap]\.?m\b|\d\d\d\d? ?- ?\d\d\d\d?\b)", re.IGNORECASE
)
_ADDING_UP = ("needs", "features")  # a room type and equipment are no rivals

Rows = Iterator[tuple[int, Sequence[str]]]


class BadHeader(MalformedInput):
    """It ends the reading, but other tables' headers can still be checked."""


class Header(NamedTuple):
    headings: list[str]  # up to the last that is not empty
    length: int  # with the empty cells after that
    places: dict[str, list[int]]  # by column; only a pooled column has several
    harmless: dict[int, str]  # with the column that each is another form of, or with NOTHING
    doubts: list[str]  # that the user has to settle

    def ignored(self) -> list[int]:
        used = {place for places in self.places.values() for place in places}
        return [place for place in range(len(self.headings)) if place not in used]

    def label(self, place: int) -> str:
        text = self.headings[place]
        return quote(text) if text else f"number {place + 1}, which has no heading"


class Score(NamedTuple):
    """How much a row looks like the header: the higher the likelier."""

    is_ours: bool = False  # it is complete in our own words, and is no title of one cell
    is_complete: bool = False
    columns: int = 0
    exact: int = 0
    has_several: bool = False


def header_score(row: Sequence[str], layout: Layout, aliases: Aliases) -> Score:
    texts = [
        text for cell in row if type(cell) is not cells.Unusable and (text := cells.tidy(cell))
    ]
    exact = {aliases.column(text, layout) or text.casefold() for text in texts}
    exact &= layout.columns.keys()
    found = [claim for text in texts for claim in claims(text, layout)]
    sure = exact.union(claim.column for claim in found if not claim.is_vague)
    is_ours, has_several = not layout.lacks(exact), len(texts) > 1
    is_complete = not layout.lacks(sure.union(claim.column for claim in found))
    is_complete &= is_ours or has_several
    return Score(is_ours and has_several, is_complete, len(sure), len(exact), has_several)


def cell_at(texts: Sequence[str], place: int) -> str:
    return texts[place] if place < len(texts) else ""


def filled(rows: Iterable[tuple[int, Sequence[str]]]) -> Rows:
    return (row for row in rows if any(map(cells.tidy, row[1])))


def find_header(sheet: Sheet, layout: Layout, report: Report) -> tuple[Header, Rows]:
    """The header, and the rows below it that are not empty."""
    rows = filled(sheet.rows)
    first = list(islice(rows, HEADER_ROWS))
    if not first:
        raise report.fatal(Place(sheet.source), "it is empty, without even a header")
    scores = [header_score(row, layout, report.aliases) for _, row in first]
    at = scores.index(max(scores))
    (number, texts), below = first[at], first[at + 1 :]
    header = understand(texts, layout, report.aliases, [row for _, row in below])
    if missing := layout.lacks(header.places):
        found = ", ".join(quote(text) for text in header.headings[:12])
        cause = f"the header has no column {' and no '.join(missing)}; it reads {found}"
        if ignored := [text for place in header.ignored() if (text := header.headings[place])]:
            column = missing[0].split("'")[1]
            cause += f". If, say, {quote(ignored[0])} is meant, {advice(ignored[0], column)}"
        header.doubts.append(cause)
    for doubt in header.doubts[:-1]:
        report.mistake(Place(sheet.source, number), doubt)
    if header.doubts:
        raise BadHeader(report.fatal(Place(sheet.source, number), header.doubts[-1]))
    for number, row in first[:at]:
        texts = [cell for cell in row if cells.tidy(cell) and type(cell) is not cells.Unusable]
        if len(texts) >= max(len(header.places), 2):
            report.notice(Place(sheet.source, number), "ignored, as it is above the header")
    if taken := [*_renamed(header)]:
        report.notice(Place(sheet.source), f"took {', '.join(taken)}")
    return header, chain(below, rows)


def _renamed(header: Header) -> Iterator[str]:
    for column, places in header.places.items():
        if len(places) > 1 or header.headings[places[0]].casefold() != column:
            yield f"{' and '.join(map(header.label, places))} for {column}"


def understand(
    row: Sequence[str], layout: Layout, aliases: Aliases, sample: Sequence[Sequence[str]] = ()
) -> Header:
    """The mapping comes first, then our own words, then the usual ones, then the vague ones."""
    headings = ["" if type(cell) is cells.Unusable else cells.tidy(cell) for cell in row]
    while headings and not headings[-1]:
        headings.pop()
    header = Header(headings, len(row), {}, {}, [])
    mapped, exact = defaultdict(list), defaultdict(list)
    others: dict[str, list[tuple[Claim, int]]] = defaultdict(list)
    for place, text in enumerate(headings):
        if (meant := aliases.column(text, layout)) == NOTHING:
            header.harmless[place] = NOTHING
        elif meant:
            mapped[meant].append(place)
        elif text.casefold() in layout.columns:
            exact[text.casefold()].append(place)
        else:
            for claim in claims(text, layout):
                others[claim.column].append((claim, place))
    for name, column in layout.columns.items():
        places = mapped[name] + exact[name] if column.pooled else mapped[name] or exact[name]
        if len(places) > 1 and not column.pooled:
            header.doubts.append(f"the column {name!r} appears twice")
        if places:
            header.places[name] = places
        _take_usual(header, column, [each for each in others[name] if not each[0].is_vague])
    for name, column in layout.columns.items():
        free = set(header.ignored())
        vague = sorted((claim.rank, at) for claim, at in others[name] if claim.is_vague)
        fitting = (at for _, at in vague if at in free and _fits(column, at, sample))
        if name not in header.places and (chosen := next(fitting, None)) is not None:
            header.places[name] = [chosen]
    return header


def _take_usual(header: Header, column: Column, found: list[tuple[Claim, int]]) -> None:
    free = set(header.ignored())
    found = [(claim, place) for claim, place in found if place in free]
    own = header.places.get(column.name, [])
    best: dict[str, int] = {}  # of each noun: an ID beats a name
    for claim, _ in found:
        best[claim.noun] = min(claim.rank, best.get(claim.noun, claim.rank))
    chosen = []
    for claim, place in found:
        is_twin = own and not claim.is_numbered and column.name.startswith(claim.noun)
        if claim.rank > best[claim.noun] or (is_twin and claim.rank != 1):
            header.harmless[place] = column.name
        elif not own or claim.is_numbered or column.name in _ADDING_UP:
            chosen.append((claim, place))
    rivals = {header.headings[at].casefold(): at for claim, at in chosen if not claim.is_numbered}
    is_doubled = len(rivals) > 1 if column.pooled else len(chosen) > 1
    if is_doubled and column.name not in _ADDING_UP:
        one, other, *_ = [*rivals.values()] if len(rivals) > 1 else [at for _, at in chosen]
        header.doubts.append(
            f"both {header.label(one)} and {header.label(other)} could be the column "
            f"{column.name!r}; to choose the first, {advice(header.headings[one], column.name)}"
        )
    if chosen:
        header.places[column.name] = own + [place for _, place in chosen]


def _fits(column: Column, place: int, sample: Sequence[Sequence[str]]) -> bool:
    texts = [cells.tidy(row[place]) for row in sample if place < len(row)]
    texts = [text for text in texts if text and not is_placeholder(text)]
    fitting = sum(_could_be(column, text) for text in texts)
    return 2 * fitting > len(texts) or (column.required and not column.timed) or not texts


def _could_be(column: Column, text: str) -> bool:
    if column.name in ("start", "end"):
        return bool(CLOCK_TIME.search(text) or re.fullmatch(r"\d\d?-\d\d", text))
    if column.name == "day":
        return ENGLISH.weekday(text[:3]) is not None
    try:
        column.read(text)
    except BadCell:
        return False
    return True
