"""From a CSV file's bytes to its text, whatever its encoding and line ends."""

import codecs
import re
from pathlib import Path

from validator.problem import MalformedInput
from validator.tables.mistakes import Notify, quote
from validator.text import marked_encoding


def decode(path: Path, data: bytes, notice: Notify) -> str:
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise MalformedInput(f"{path}: is a workbook, not CSV text; save it as CSV or as .xlsx")
    encoding = marked_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8" or data.startswith(codecs.BOM_UTF8):
            cause = f"is damaged {encoding} text at byte {error.start}"
            raise MalformedInput(f"{path}: {cause}") from None
        text = _code_page(path, data, error.start, notice)
    if "\0" in text:
        raise MalformedInput(f"{path}: is not text, as it holds zero bytes; save it as CSV UTF-8")
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _code_page(path: Path, data: bytes, offset: int, notice: Notify) -> str:
    """Windows-1252, if that makes Western European words of it. No file names its code page."""
    lines = data[: offset + 1].splitlines()
    where = f"{path}, line {len(lines)}"
    text = data.decode("cp1252", errors="replace")
    partly_utf8 = not data.decode(errors="ignore").isascii()
    if partly_utf8 or re.search(r"\ufffd|[^\x00-\x7f]{4}", text):
        cause = "the text is not UTF-8 or Windows-1252; save it as CSV UTF-8"
        raise MalformedInput(f"{where}: {cause}")
    sample = text[max(offset - len(lines[-1]) + 1, offset - 20) : offset + 20].splitlines()[0]
    notice(
        f"{where}: not UTF-8, so read as Windows-1252: {quote(sample)}. "
        "If that looks wrong, save the file as CSV UTF-8"
    )
    return text
