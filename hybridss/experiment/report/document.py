"""A report's parts, apart from how they are shown, and their two plain-text forms."""

import re
import textwrap
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from rich.cells import cell_len

from validator.text import printable

NOTHING = "-"


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 2


@dataclass(frozen=True)
class Table:
    header: list[str]
    rows: list[list[str]]
    labels: int = 1  # the leading columns of words; the rest are figures


@dataclass(frozen=True)
class Figure:
    name: str
    caption: str
    png: bytes

    @property
    def path(self) -> str:
        return f"plots/{self.name}.png"


Block = Heading | Table | Figure | str


def number(value: float | None, places: int = 1) -> str:
    """With thousands separated, and without a fraction of zero."""
    if value is None:
        return NOTHING
    text = f"{value:,.{places}f}"
    return text.rstrip("0").rstrip(".") if places else text


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def budget(time_limit: float | None, iterations: int | None) -> str:
    limits = [
        f"{time_limit:g} s" if time_limit else "",
        iterations and counted(iterations, "iteration"),
    ]
    return " or ".join(limit for limit in limits if limit)


def as_text(blocks: Iterable[Block]) -> Iterator[str]:
    for block in blocks:
        if isinstance(block, Heading):
            yield from (block.text, ("=" if block.level == 1 else "-") * len(block.text), "")
        elif isinstance(block, Table):
            yield from (*_aligned(block), "")
        elif isinstance(block, str):
            yield from (*textwrap.wrap(block, 100), "")


def as_markdown(blocks: Iterable[Block]) -> Iterator[str]:
    for block in blocks:
        if isinstance(block, Heading):
            yield f"{'#' * block.level} {_escaped(block.text)}"
        elif isinstance(block, Table):
            rule = ["---" if n < block.labels else "---:" for n in range(len(block.header))]
            for row in (block.header, rule, *block.rows):
                yield f"| {' | '.join(map(_escaped, row))} |"
        elif isinstance(block, Figure):
            yield f"![{_escaped(block.caption)}]({block.path})"
        else:
            yield _escaped(block)
        yield ""


def _aligned(table: Table) -> Iterator[str]:
    rows = [list(map(printable, row)) for row in (table.header, *table.rows)]
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        gaps = [" " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True)]
        cells = (
            cell + gap if column < table.labels else gap + cell
            for column, (cell, gap) in enumerate(zip(row, gaps, strict=True))
        )
        yield "  ".join(cells).rstrip()


def _escaped(text: str) -> str:
    """An underscore inside a word means nothing to Markdown, and is left alone."""
    return re.sub(r"[\\`*\[\]<>|&~$]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", printable(text))
