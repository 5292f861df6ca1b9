"""A sheet's cells, gathered into rows."""

from collections import defaultdict

from validator.limits import MAX_SHEET_CELLS
from validator.problem import MalformedInput
from validator.tables.cells import MERGED


class Grid:
    """Rows and columns count from 1."""

    def __init__(self, source: str) -> None:
        self._source = source
        self._rows: defaultdict[int, list[str]] = defaultdict(list)
        self._cells = 0

    def put(self, row: int, column: int, text: str) -> None:
        texts = self._rows[row]
        if (growth := column - len(texts)) > 0:
            self._spend(growth)
            texts += [""] * growth
        texts[column - 1] = text

    def merge(self, left: int, top: int, right: int, bottom: int) -> None:
        """A cell merged downwards holds for each of its rows. Sideways it has no one meaning."""
        self._spend(abs((right - left + 1) * (bottom - top + 1)))
        texts = self._rows.get(top, [])
        if left <= len(texts) and (text := texts[left - 1]):
            for row in range(top, bottom + 1):
                if row in self._rows:
                    self.put(row, left, text)
                    for column in range(left + 1, right + 1):
                        self.put(row, column, MERGED)

    def rows(self) -> list[tuple[int, list[str]]]:
        """All of one length, as a row of a sheet has no end."""
        width = max(map(len, self._rows.values()), default=0)
        self._spend(sum(width - len(texts) for texts in self._rows.values()))
        for texts in self._rows.values():
            if len(texts) < width:
                texts += [""] * (width - len(texts))
        return sorted(self._rows.items())

    def _spend(self, cells: int) -> None:
        self._cells += cells
        if self._cells > MAX_SHEET_CELLS:
            raise MalformedInput(f"{self._source}: spans more than {MAX_SHEET_CELLS:,} cells")
