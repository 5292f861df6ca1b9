"""Input files: getting their bytes, and pointing at a mistake in them."""

from __future__ import annotations

import codecs
import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from hybridss.errors import InputError
from hybridss.model.limits import MAX_FILE_BYTES

WORD = re.compile(rb"\S+")

_OPENING_BYTES = 2**16
_LONGER_THAN_A_NUMBER = 32

# UTF-32's little-endian mark begins with UTF-16's, so it has to come first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}


def read_bytes(path: Path) -> bytes:
    """A file's contents, if it can be read and is within the size limit."""
    blocks = []
    try:
        room_left = MAX_FILE_BYTES if path.stat().st_size <= MAX_FILE_BYTES else -1
        with path.open("rb") as file:
            while room_left >= 0 and (block := file.read(2**22)):
                blocks.append(block)
                room_left -= len(block)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"{path}: cannot be read: {cause}") from None
    if room_left < 0:
        raise InputError(f"{path}: is larger than the limit of {MAX_FILE_BYTES // 2**20} MiB")
    return b"".join(blocks)


def declared_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark states, or that a zero byte at the start betrays."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    return {0: "utf-16-be", 1: "utf-16-le"}.get(data.find(b"\0", 0, 2))


@dataclass(frozen=True)
class Source:
    """A file of numbers, as UTF-8 with plain spaces and line ends however it was saved."""

    path: Path
    text: bytes

    @classmethod
    def read(cls, path: Path) -> Source:
        return cls._decoded(path, read_bytes(path))

    @classmethod
    def opening(cls, path: Path) -> Source:
        """The first words of a large file, enough to refuse a wrong one without loading it."""
        data = b""
        with suppress(OSError, ValueError):  # `read` reports it
            if _OPENING_BYTES < path.stat().st_size <= MAX_FILE_BYTES and path.is_file():
                with path.open("rb") as file:
                    data = file.read(_OPENING_BYTES)
        text = cls._decoded(path, data).text
        last = b"".join(text.rsplit(maxsplit=1)[-1:])  # it may have been cut
        return cls(path, text if len(last) > _LONGER_THAN_A_NUMBER else text.removesuffix(last))

    @classmethod
    def _decoded(cls, path: Path, data: bytes) -> Source:
        encoding = declared_encoding(data)
        if encoding or not data.isascii():
            text = data.decode(encoding or "utf-8", errors="replace").lstrip("\ufeff")
            data = re.sub("[\u00a0\u2007\u2009\u202f\u3000]", " ", text).encode()
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        return cls(path, data.rstrip(b" \t\n\v\f\x1a"))  # DOS ends a file with Ctrl-Z

    def error(self, offset: int, section: str, cause: str) -> InputError:
        line = self.text.count(b"\n", 0, offset) + 1
        return InputError(f"{self.path}, line {line}, {section}: {cause}")

    def quote(self, offset: int) -> str:
        """The word that starts at an offset, short and safe to print."""
        word = self.text[offset : offset + 21].split()[0]
        return repr(word[:20].decode(errors="replace") + ("..." if len(word) > 20 else ""))
