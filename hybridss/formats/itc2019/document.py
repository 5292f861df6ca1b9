"""Walks an XML file and hands each element's attributes to a function. It builds no tree."""

import reprlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple
from xml.parsers import expat

from hybridss.errors import InputError
from hybridss.formats.itc2019.packing import load

Attributes = dict[str, str]

_CUT_SHORT = {
    expat.errors.codes[message]
    for message in (
        expat.errors.XML_ERROR_NO_ELEMENTS,
        expat.errors.XML_ERROR_UNCLOSED_TOKEN,
        expat.errors.XML_ERROR_PARTIAL_CHAR,
    )
}


def ignore(attributes: Attributes) -> None:
    """For an element that only holds others."""


class Element(NamedTuple):
    """What to do on meeting an element, and the elements that it may hold."""

    read: Callable[[Attributes], None]
    children: dict[str, "Element"]


def element(read: Callable[[Attributes], None] = ignore, /, **children: Element) -> Element:
    """A child's tag may end in _, as `class` has to."""
    return Element(read, {tag.rstrip("_"): child for tag, child in children.items()})


class Document:
    """An InputError from an element's function gets the file, the line and the tag put to it."""

    def __init__(self, path: Path) -> None:
        self.path = path
        # With no handler for external entities, expat never loads the DTD.
        self._parser = expat.ParserCreate("utf-8")
        self._parser.specified_attributes = True  # and none that a DOCTYPE supplies

    @property
    def line(self) -> int:
        return self._parser.CurrentLineNumber

    def error(self, line: int, cause: object) -> InputError:
        return InputError(f"{self.path}, line {line}: {cause}")

    @contextmanager
    def at(self, line: int) -> Iterator[None]:
        """For faults that show only once the whole file is known."""
        try:
            yield
        except InputError as error:
            raise self.error(line, error) from None

    def walk(self, root: str, grammar: Element) -> None:
        allowed = [{root: grammar}]

        def start(tag: str, attributes: Attributes) -> None:
            try:
                read, children = allowed[-1][tag]
            except KeyError:
                expected = " or ".join(f"<{each}>" for each in allowed[-1]) or "no element"
                found = reprlib.repr(tag)[1:-1]
                raise self.error(self.line, f"expected {expected} here, not <{found}>") from None
            allowed.append(children)
            try:
                read(attributes)
            except InputError as error:
                raise self.error(self.line, f"<{tag}>: {error}") from None

        def refuse_entity(*_: object) -> None:
            raise self.error(self.line, "entity declarations are not allowed")

        self._parser.StartElementHandler = start
        self._parser.EndElementHandler = lambda tag: allowed.pop()
        self._parser.EntityDeclHandler = refuse_entity
        try:
            self._parser.Parse(load(self.path), True)
        except expat.ExpatError as error:
            if error.code in _CUT_SHORT:
                raise self.error(error.lineno, f"the file ends before </{root}>") from None
            cause = f"this is not well-formed XML: {expat.ErrorString(error.code)}"
            raise self.error(error.lineno, cause) from None
