"""What the user's mapping says that headings, files and names mean."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from validator.tables.cells import likeness
from validator.tables.layout import CAMPUS, Layout
from validator.tables.vocabulary import column_called

NOTHING, ITSELF = "nothing", "itself"


class Alias(NamedTuple):
    name: str
    means: str  # a table, a column, NOTHING or ITSELF
    table: str = ""  # the only one for which it holds
    row: int = 0


class Aliases:
    def __init__(self, rows: Iterable[Alias] = (), source: str = "") -> None:
        self.source = source
        self.kept: set[str] = set()  # names that are to be taken as they stand
        self.changed: set[str] = set()  # names that were not
        self.dropped: set[str] = set()  # those of them that a reference would show to be real
        self._rows: dict[str, list[Alias]] = {}
        self._used: set[Alias] = set()
        for alias in sorted(rows, key=lambda alias: not alias.table):
            if alias.means == ITSELF:
                self.kept.add(alias.name)
            else:
                self._rows.setdefault(likeness(alias.name), []).append(alias)

    def column(self, heading: str, layout: Layout) -> str | None:
        for alias in self._rows.get(likeness(heading), ()) if self._rows else ():
            column = NOTHING if alias.means == NOTHING else column_called(alias.means, layout)
            if column and alias.table in ("", layout.name):
                self._used.add(alias)
                return column
        return None

    def table(self, *labels: str) -> str | None:
        for alias in (each for label in labels for each in self._rows.get(likeness(label), ())):
            if not alias.table and (alias.means in CAMPUS or alias.means == NOTHING):
                self._used.add(alias)
                return alias.means
        return None

    def drop(self, name: str) -> None:
        if name:
            self.changed.add(name)
            self.dropped.add(name)

    def unused(self) -> Iterator[Alias]:
        rows = (alias for aliases in self._rows.values() for alias in aliases)
        return (alias for alias in rows if alias not in self._used)


def advice(name: str, means: str) -> str:
    """The row of a mapping that would settle a doubt."""
    cell = f'"{name[:60]}"' if "," in name else name[:60]
    return f"give mapping.csv the row {cell},{means}"
