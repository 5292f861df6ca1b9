"""The rows of a CSV file, whatever its separator."""

import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path

from validator.limits import MAX_LINE_LENGTH, MAX_LINES
from validator.problem import MalformedInput
from validator.tables.aliases import Aliases
from validator.tables.guarding import unguard
from validator.tables.header import HEADER_ROWS, Score, filled, header_score
from validator.tables.layout import Layout, Sheet

_SEPARATORS = ",;\t|"
_LINE = re.compile(r"[^\n]*\n|[^\n]+")
_CODE_FENCE = re.compile(r"```\w* *")  # around a table that was pasted from Markdown


def csv_sheet(path: Path, text: str, layout: Layout, aliases: Aliases) -> Sheet:
    if text.count("\n") > MAX_LINES:
        raise MalformedInput(f"{path}: has more lines than the limit of {MAX_LINES:,}")

    def score(separator: str) -> tuple[Score, int]:
        best, split = Score(), 0
        with suppress(MalformedInput):  # the right separator meets it again, and reports it
            for _, row in islice(filled(_rows(path, text, separator)), HEADER_ROWS):
                best, split = max(best, header_score(row, layout, aliases)), split + (len(row) > 1)
        # The number of rows that it splits is all that a matrix of ticks has to go by.
        return best, 0 if best.is_complete else split

    return Sheet(str(path), _rows(path, text, max(_SEPARATORS, key=score)))


def _rows(path: Path, text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    guarded = "'" in text or '="' in text
    lines = _lines(path, text, separator)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    number = 0
    try:
        for number, row in enumerate(reader, 1):
            if len(row) != 1 or not _CODE_FENCE.fullmatch(row[0]):
                yield number, list(map(unguard, row)) if guarded else row
    except csv.Error as error:
        cause = "a cell is too long" if "limit" in str(error) else "a quotation mark is unpaired"
        raise MalformedInput(f"{path}, row {number + 1}: {cause}") from None


def _lines(path: Path, text: str, separator: str) -> Iterator[str]:
    spaces_after_quote = re.compile(f'" +(?=[{separator}]|$)')
    for number, match in enumerate(_LINE.finditer(text), 1):
        if len(line := match[0]) > MAX_LINE_LENGTH:
            cause = f"longer than the limit of {MAX_LINE_LENGTH:,} characters"
            raise MalformedInput(f"{path}, line {number}: {cause}")
        if '" ' in line:
            # Only a quotation mark that leaves an even number behind it closes a cell.
            pieces, start, quotes = [], 0, 0
            for gap in spaces_after_quote.finditer(line):
                quotes += line.count('"', start, gap.end())
                pieces.append(line[start : gap.end() if quotes % 2 else gap.start() + 1])
                start = gap.end()
            line = "".join(pieces) + line[start:]
        yield line
