"""CSV files: read however they were saved, and written so that a spreadsheet keeps the names."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path

from hybridss.errors import InputError
from hybridss.formats.source import declared_encoding, read_bytes
from hybridss.formats.tables.layout import HEADER_ROWS, Layout, Rows, Sheet
from hybridss.formats.tables.mistakes import notice, quote
from hybridss.formats.tables.table import header_score, is_filled
from hybridss.model.limits import MAX_LINE_LENGTH, MAX_LINES

_SEPARATORS = ",;\t|"
_LINE = re.compile(r"[^\n]*\n|[^\n]+")
_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}"
# What a spreadsheet would run as a formula, or turn into a number, date or truth value.
_FRAGILE = re.compile(
    r"'*(?:[=+\-@#].*|true|false"
    r"|(?!(?:0|[1-9]\d{0,10})\Z)[$€£(.]?\d[\d .,:/%)-]*(?:e[+-]?\d+|[ap]m?)?"
    rf"|{_MONTH}[ ./-]?\d[\d ,./-]*|\d+[ ./-]?{_MONTH}[\d ./-]*)",
    re.IGNORECASE | re.DOTALL,
)
_CODE_FENCE = re.compile(r"```\w* *")  # around a table that was pasted from Markdown
_TEXT_FORMULA = re.compile(r'="([^"]*)"')


def read_csv(path: Path, layout: Layout) -> Sheet:
    text = _decode(path, read_bytes(path)).lstrip("\ufeff").rstrip("\x1a")
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if text.count("\n") > MAX_LINES:
        raise InputError(f"{path}: has more lines than the limit of {MAX_LINES:,}")

    def score(separator: str) -> tuple[bool, int]:
        best = (False, 0)
        with suppress(InputError):  # the right separator meets it again, and reports it
            filled = (row for _, row in _rows(path, text, separator) if is_filled(row))
            for row in islice(filled, HEADER_ROWS):
                best = max(best, header_score(row, layout))
        return best

    return Sheet(str(path), _rows(path, text, max(_SEPARATORS, key=score)))


def format_csv(rows: Rows, separator: str = ",") -> bytes:
    times = {place for place, column in enumerate(rows[0]) if column in ("start", "end")}
    stream = io.StringIO()
    csv.writer(stream, delimiter=separator, lineterminator="\n").writerows(
        [cell if place in times else _guard(str(cell)) for place, cell in enumerate(row)]
        for row in rows
    )
    text = stream.getvalue()
    try:
        # Without the byte-order mark, Excel takes UTF-8 for the local code page.
        return text.encode("ascii" if text.isascii() else "utf-8-sig")
    except UnicodeEncodeError as error:
        line = text.split("\n")[text.count("\n", 0, error.start)]
        raise InputError(f"a table cannot hold {quote(line)}, which is not Unicode") from None


def _guard(text: str) -> str:
    return f"'{text}" if _FRAGILE.fullmatch(text) else text


def _unguard(cell: str) -> str:
    text = cell.strip()
    if text.startswith("'") and _FRAGILE.fullmatch(text):
        return text[1:]
    return match[1] if (match := _TEXT_FORMULA.fullmatch(text)) else cell


def _rows(path: Path, text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    guarded = "'" in text or '="' in text
    lines = _lines(path, text, separator)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    number = 0
    try:
        for number, row in enumerate(reader, 1):
            if len(row) != 1 or not _CODE_FENCE.fullmatch(row[0]):
                yield number, list(map(_unguard, row)) if guarded else row
    except csv.Error as error:
        cause = "a cell is too long" if "limit" in str(error) else "a quotation mark is unpaired"
        raise InputError(f"{path}, row {number + 1}: {cause}") from None


def _lines(path: Path, text: str, separator: str) -> Iterator[str]:
    spaces_after_quote = re.compile(f'" +(?=[{separator}]|$)')
    for number, match in enumerate(_LINE.finditer(text), 1):
        if len(line := match[0]) > MAX_LINE_LENGTH:
            cause = f"longer than the limit of {MAX_LINE_LENGTH:,} characters"
            raise InputError(f"{path}, line {number}: {cause}")
        if '" ' in line:
            # Only a quotation mark that leaves an even number behind it closes a cell.
            pieces, start, quotes = [], 0, 0
            for gap in spaces_after_quote.finditer(line):
                quotes += line.count('"', start, gap.end())
                pieces.append(line[start : gap.end() if quotes % 2 else gap.start() + 1])
                start = gap.end()
            line = "".join(pieces) + line[start:]
        yield line


def _decode(path: Path, data: bytes) -> str:
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{path}: is a workbook, not CSV text; save it as CSV or as .xlsx")
    declared = declared_encoding(data)
    try:
        text = data.decode(declared or "utf-8")
    except UnicodeDecodeError as error:
        if declared:
            raise InputError(f"{path}: is damaged {declared} text at byte {error.start}") from None
        text = _decode_code_page(path, data, error.start)
    if "\0" in text:
        raise InputError(f"{path}: is not text, as it holds zero bytes; save it as CSV UTF-8")
    return text


def _decode_code_page(path: Path, data: bytes, offset: int) -> str:
    """Windows-1252, if that makes Western European words of it. No file names its code page."""
    line = data[: offset + 1].splitlines()
    where = f"{path}, line {len(line)}"
    text = data.decode("cp1252", errors="replace")
    partly_utf8 = not data.decode(errors="ignore").isascii()
    if partly_utf8 or re.search(r"\ufffd|[^\x00-\x7f]{4}", text):
        raise InputError(f"{where}: the text is not UTF-8 or Windows-1252; save it as CSV UTF-8")
    sample = text[max(offset - len(line[-1]) + 1, offset - 20) : offset + 20].splitlines()[0]
    notice(
        f"{where}: not UTF-8, so read as Windows-1252: {quote(sample)}. "
        "If that looks wrong, save the file as CSV UTF-8"
    )
    return text
