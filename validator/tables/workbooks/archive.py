"""The XML parts of a zipped workbook, with names that have lost their namespaces."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from xml.etree.ElementTree import Element, iterparse
from xml.parsers import expat

from validator.limits import MAX_UNPACKED_BYTES
from validator.problem import MalformedInput


@lru_cache(1024)
def local(name: str) -> str:
    """Strict and ordinary .xlsx differ only in their namespaces."""
    return name.rpartition("}")[2]


def attributes(element: Element) -> dict[str, str]:
    return {local(name): value for name, value in element.attrib.items()}


class _RootReachedError(Exception):
    pass


class Archive:
    def __init__(self, path: Path, data: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        # The zipfile module unpacks no more than the size that a part declares.
        if sum(part.file_size for part in self._zip.infolist()) > MAX_UNPACKED_BYTES:
            limit = f"the limit of {MAX_UNPACKED_BYTES // 2**20} MiB"
            raise MalformedInput(f"{path}: unpacks to more than {limit}")
        self._names = {name.replace("\\", "/").lower(): name for name in self._zip.namelist()}

    def __contains__(self, part: str) -> bool:
        return part.lower() in self._names

    def elements(self, part: str, *names: str) -> Iterator[tuple[str, Element]]:
        """Those with one of these names, as each ends. It is emptied after its turn."""
        if part not in self:
            raise ValueError(f"it has no part {part}")
        self._refuse_declarations(part)
        with self._zip.open(self._names[part.lower()]) as stream:
            for _, element in iterparse(stream):
                if (name := local(element.tag)) in names:
                    yield name, element
                    element.clear()

    def _refuse_declarations(self, part: str) -> None:
        """Entities could swell a small part without bound."""

        def refuse(*_: object) -> None:
            raise ValueError(f"its part {part} declares entities")

        def stop(*_: object) -> None:
            raise _RootReachedError

        parser = expat.ParserCreate()
        parser.EntityDeclHandler, parser.StartElementHandler = refuse, stop
        with self._zip.open(self._names[part.lower()]) as stream, suppress(_RootReachedError):
            parser.ParseFile(stream)
