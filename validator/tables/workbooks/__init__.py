"""Reads the sheets of a workbook as text. Its content, not its name, says which format it is.

Libraries that read .xlsx and .ods give an error cell or a formula with no saved result as an
empty one, or refuse a whole file over its styles. So those two are parsed here.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Protocol

from validator.problem import MalformedInput
from validator.tables.layout import Sheet
from validator.text import contents


class _Format(Protocol):
    titles: list[str]

    def sheet(self, title: str, source: str) -> Sheet: ...


class Workbook:
    def __init__(self, path: Path) -> None:
        self._path = path
        with self._reporting():
            self._format = _opened(path, contents(path))
        self.titles = self._format.titles
        if len(set(self.titles)) < len(self.titles):
            raise MalformedInput(f"{path}: is damaged, as two of its sheets have the same name")

    def sheet(self, title: str) -> Sheet:
        with self._reporting():
            return self._format.sheet(title, f"{self._path}, sheet {title}")

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except (MalformedInput, MemoryError):
            raise
        except Exception as error:  # a damaged part can cause anything
            raise MalformedInput(
                f"{self._path}: is not a readable {self._path.suffix.lower()} workbook; it may be "
                "damaged, locked with a password or of another format "
                f"({str(error)[:80] or type(error).__name__})"
            ) from None


def _opened(path: Path, data: bytes) -> _Format:
    from validator.tables.workbooks import archive, ods, xls, xlsx

    if data.startswith(xls.SIGNATURE):
        return xls.Xls(path, data)
    if not data.startswith(b"PK"):
        is_page = data.lstrip(b"\xef\xbb\xbf \r\n").startswith(b"<")
        kind = "a web page or XML" if is_page else "text, or something else"
        raise ValueError(f"it is {kind}: open it in a spreadsheet, and save it as .xlsx")
    parts = archive.Archive(path, data)
    return ods.Ods(parts) if ods.CONTENT in parts else xlsx.Xlsx(parts)
