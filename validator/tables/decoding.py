"""From a CSV file's bytes to its text, whatever its encoding and line ends."""

import codecs
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from validator.problem import MalformedInput
from validator.tables.code_pages import likely_code_pages
from validator.tables.mistakes import quote
from validator.text import contents, marked_encoding

_OPENING_BYTES = 2**16
_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)
_WAY_OUT = "name its encoding with --encoding, or save it as CSV UTF-8"


def check_encoding(name: str) -> str:
    try:
        if codecs.lookup(name).name not in ("idna", "punycode", "unicode-escape", "undefined"):
            "a".encode(name)
            return name
    except (LookupError, ValueError, TypeError):
        pass
    raise MalformedInput(f"there is no encoding {name!r}; name one such as windows-1250")


class Decoder:
    """The files of one campus are judged together, as one short file says little."""

    def __init__(self, encoding: str | None, names: Iterable[str] = ()) -> None:
        self.encoding = None if encoding is None else check_encoding(encoding)
        self.neighbours: Sequence[Path] = ()
        self._names = names  # that the text is likely to hold
        self._pages: list[str] | None = None

    def decode(self, path: Path) -> tuple[str, str]:
        """The text, and a notice if its encoding was guessed."""
        data, notice = contents(path), ""
        if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
            raise MalformedInput(f"{path}: is a workbook, not CSV text; save it as CSV or as .xlsx")
        encoding = _stated(data, self.encoding)
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError as error:
            if self.encoding or encoding != "utf-8" or data.startswith(codecs.BOM_UTF8):
                cause = f"is damaged {encoding} text at byte {error.start}"
                raise MalformedInput(f"{path}: {cause}, or is in another encoding") from None
            text, notice = self._guess(path, data, error.start)
        if "\0" in text:
            cause = "is not text, as it holds zero bytes; save it as CSV UTF-8"
            raise MalformedInput(f"{path}: {cause}")
        return _plain(text), notice

    def _guess(self, path: Path, data: bytes, offset: int) -> tuple[str, str]:
        number = len(data[: offset + 1].splitlines())
        if _is_partly_utf8(data):
            cause = "the text is only partly UTF-8; mend that line, and save it as CSV UTF-8"
            raise MalformedInput(f"{path}, line {number}: {cause}")
        if self._pages is None:
            self._pages = self._judge(path, data)
        for pages in (self._pages, likely_code_pages([data], ())):
            readings = {}
            for page in reversed(pages):
                with suppress(UnicodeDecodeError):
                    readings[data.decode(page)] = page
            if readings:
                best, *others = sorted(readings, key=lambda text: pages.index(readings[text]))
                return best, _told(readings[best], best, others, readings)
        cause = f"the text is not UTF-8, nor in a code page that can be told; {_WAY_OUT}"
        raise MalformedInput(f"{path}, line {number}: {cause}")

    def _judge(self, path: Path, data: bytes) -> list[str]:
        unknown, known = [data], [name for name in self._names if not name.isascii()]
        for file in self.neighbours:
            with suppress(MalformedInput):
                other = b"" if file == path else contents(file)
                try:
                    known.append("" if other.isascii() else other.decode(marked_encoding(other)))
                except UnicodeDecodeError:
                    unknown.append(other)
        return likely_code_pages(unknown, known)


def opening_of(path: Path, encoding: str | None) -> str:
    """Enough to see a header by, and nothing if it cannot be read."""
    with suppress(OSError, ValueError):
        if path.is_file():
            with path.open("rb") as file:
                data = file.read(_OPENING_BYTES)
            return _plain(data.decode(_stated(data, encoding), errors="replace"))
    return ""


def _stated(data: bytes, given: str | None) -> str:
    """What shows that it is Unicode is so, whatever is given: our own timetables are."""
    if given is None or data.startswith(_MARKS):
        return marked_encoding(data)
    with suppress(UnicodeDecodeError):
        if not re.search("[\0\x1b]", data.decode()):
            return "utf-8"
    return given


def _is_partly_utf8(data: bytes) -> bool:
    """Text in a code page of two bytes has some pairs that are UTF-8 by chance."""
    text = data[: 16 * _OPENING_BYTES].decode(errors="replace")
    words = re.findall(r"\w*[^\x00-\x7f][\w\ufffd]*", text)
    sound = sum("\ufffd" not in word for word in words)
    return sound > 0 and 2 * sound >= len(words)


def _plain(text: str) -> str:
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _told(page: str, text: str, others: list[str], pages: dict[str, str]) -> str:
    def sample(reading: str, at: int) -> str:
        start = max(reading.rfind("\n", 0, at) + 1, at - 20)
        return quote(re.split("[\r\n]", reading[start : at + 20])[0])

    at = next(place for place, char in enumerate(text) if not char.isascii())
    rival = ""
    if others:
        at = next((n for n, (a, b) in enumerate(zip(text, others[0], strict=False)) if a != b), at)
        rival = f", and not as {pages[others[0]]}: {sample(others[0], at)}"
    return f"not UTF-8, so read as {page}: {sample(text, at)}{rival}. If that is wrong, {_WAY_OUT}"
