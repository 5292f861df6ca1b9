"""An XML file as a stream of small trees, whose attributes are read with checks."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn
from xml.parsers import expat

from validator.itc2019.source import load_xml
from validator.problem import MalformedInput
from validator.tables.mistakes import quote
from validator.text import malformed

Layout = Mapping[str, "Layout"]  # the tags that an element may hold, and what those may

_BLOCK_BYTES = 2**20
_CUT_SHORT = {
    expat.errors.codes[message]
    for message in (
        expat.errors.XML_ERROR_NO_ELEMENTS,
        expat.errors.XML_ERROR_UNCLOSED_TOKEN,
        expat.errors.XML_ERROR_PARTIAL_CHAR,
    )
}


@dataclass(slots=True)
class Element:
    path: Path
    line: int
    tag: str
    attributes: dict[str, str]
    children: list["Element"]

    def error(self, cause: str) -> MalformedInput:
        name = self.get("id")
        where = f"{self.tag} {quote(name)}" if name else self.tag
        return malformed(self.path, self.line, where, cause)

    def get(self, name: str) -> str:
        """An attribute that may be left out, or empty."""
        return self.attributes.get(name, "").strip()

    def text(self, name: str) -> str:
        if not (text := self.get(name)):
            raise self.error(f"{name} is missing")
        return text

    def number(self, name: str, least: int, most: int, default: int | None = None) -> int:
        if default is not None and name not in self.attributes:
            return default
        text = self.text(name)
        if text.isascii() and text.isdigit() and len(text) < 20 and least <= int(text) <= most:
            return int(text)
        expected = f"a whole number from {least:,} to {most:,}"
        raise self.error(f"{name} must be {expected}, not {quote(text)}")

    def bits(self, name: str, length: int) -> int:
        """The first digit becomes the lowest bit."""
        text = self.text(name)
        if len(text) != length or text.strip("01"):
            raise self.error(f"{name} must be {length} digits, each 0 or 1, not {quote(text)}")
        return int(text[::-1], 2)

    def flag(self, name: str, default: bool) -> bool:
        text = self.get(name)
        if text.lower() not in ("", "true", "false"):
            raise self.error(f"{name} must be true or false, not {quote(text)}")
        return text.lower() == "true" if text else default

    def check_limit(self, count: int, what: str, most: int) -> None:
        if count > most:
            raise self.error(f"more {what} than the limit of {most:,}")


def read_elements(path: Path, layout: Layout, lists: Collection[str]) -> Iterator[Element]:
    """The root and the other `lists` as they open, and each of their items once it is whole."""
    data = load_xml(path)
    # With no handler for external entities, expat opens nothing: neither a DTD nor anything else.
    parser = expat.ParserCreate("utf-8")
    parser.specified_attributes = True
    ready: list[Element] = []
    unclosed: list[Element] = []
    layouts = [layout]

    def refuse(cause: str) -> NoReturn:
        raise malformed(path, parser.CurrentLineNumber, "XML", cause)

    def start(tag: str, attributes: dict[str, str]) -> None:
        if tag not in layouts[-1]:
            expected = " or ".join(f"<{name}>" for name in layouts[-1]) or "no element"
            where = f"in <{unclosed[-1].tag}>" if unclosed else "as the root"
            refuse(f"expected {expected} {where}, not {quote(tag)}")
        layouts.append(layouts[-1][tag])
        unclosed.append(Element(path, parser.CurrentLineNumber, tag, attributes, []))
        if tag in lists:
            ready.append(unclosed[-1])

    def end(tag: str) -> None:
        layouts.pop()
        element = unclosed.pop()
        if tag not in lists:
            (ready if unclosed[-1].tag in lists else unclosed[-1].children).append(element)

    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.EntityDeclHandler = lambda *_: refuse("entity declarations are not allowed")
    for offset in range(0, len(data) + 1, _BLOCK_BYTES):
        try:
            parser.Parse(data[offset : offset + _BLOCK_BYTES], offset + _BLOCK_BYTES > len(data))
        except expat.ExpatError as error:
            cause = f"{expat.ErrorString(error.code)}, at column {error.offset + 1}"
            if error.code in _CUT_SHORT:
                cause = "the file is cut short" if data.strip() else "the file is empty"
            raise malformed(path, error.lineno, "XML", cause) from None
        yield from ready
        ready.clear()
