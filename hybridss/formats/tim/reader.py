"""Reads the competitions' instance format, in its 2002 and 2007 forms."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from hybridss.errors import InputError
from hybridss.formats.source import WORD, Source
from hybridss.model import Event, Instance, Room, Week, limits

Cells = NDArray[np.int8]

_NOT_A_CELL = 2
_BLOCK_BYTES = 2**20


def read_tim(path: Path) -> Instance:
    # The padding passes for any part of the header that the opening does not reach.
    _Head(Source(path, Source.opening(path).text + b" 1 1 1 1")).take_counts()
    source, week = Source.read(path), Week.regular()
    head = _Head(source)
    events, rooms, features, students = head.take_counts()
    capacities = [
        head.take("room sizes", f"the size of room {room}", 0, limits.MAX_SEATS)
        for room in range(rooms)
    ]
    body = _Body(source, head.offset)
    attends = body.take("student-event matrix", students, events, most=limits.MAX_ENROLMENTS)
    has = body.take("room-feature matrix", rooms, features)
    needs = body.take("event-feature matrix", events, features)
    available = np.ones((events, len(week.slots)), np.int8)
    order = []
    if body.has_more:
        available = body.take("availability matrix", events, len(week.slots))
        order = _take_order(body, events)
    if body.has_more:
        cause = "more values than the header allows"
        raise body.error(body.taken, "after the precedence matrix", cause)

    names = np.array([str(n) for n in range(max(events, rooms, features, students))], object)
    return Instance(
        events=tuple(
            Event(
                names[event],
                tuple(names[enrolled]),
                needs=frozenset(names[needs[event].nonzero()]),
                unavailable=frozenset(np.flatnonzero(available[event] == 0).tolist()),
            )
            for event, enrolled in enumerate(_rows_of_each_column(attends))
        ),
        rooms=tuple(
            Room(names[room], capacity, features=frozenset(names[has[room].nonzero()]))
            for room, capacity in enumerate(capacities)
        ),
        week=week,
        order=tuple((names[before], names[after]) for before, after in order),
        students=tuple(names[:students]),
        features=tuple(names[:features]),
        name=path.stem,
    )


class _Head:
    """The numbers that come before the matrices."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.offset = 0

    def take_counts(self) -> tuple[int, int, int, int]:
        return (
            self.take("header", "the number of events", 1, limits.MAX_EVENTS),
            self.take("header", "the number of rooms", 1, limits.MAX_ROOMS),
            self.take("header", "the number of features", 0, limits.MAX_FEATURES),
            self.take("header", "the number of students", 0, limits.MAX_STUDENTS),
        )

    def take(self, section: str, what: str, least: int, most: int) -> int:
        source = self.source
        word = WORD.search(source.text, self.offset)
        if word is None:
            raise source.error(len(source.text), section, f"the file ends before {what}")
        self.offset = word.end()
        if word[0].isdigit() and len(word[0]) < 20 and least <= int(word[0]) <= most:
            return int(word[0])
        cause = f"{what} must be a whole number from {least} to {most:,}"
        raise source.error(word.start(), section, f"{cause}, not {source.quote(word.start())}")


class _Body:
    """The matrices. Memory follows the file's real length, whatever the header claims."""

    def __init__(self, source: Source, offset: int) -> None:
        self.source = source
        self.offset = offset
        blocks = (cells for _, cells in _scan(source.text, offset))
        self.cells: Cells = np.concatenate([np.empty(0, np.int8), *blocks])
        self.taken = 0

    @property
    def has_more(self) -> bool:
        return self.taken < len(self.cells)

    def take(
        self, section: str, rows: int, columns: int, *, least: int = 0, most: int | None = None
    ) -> Cells:
        """The next matrix, with values from `least` to 1 and at `most` so many ones."""
        size = rows * columns
        cells = self.cells[self.taken : self.taken + size]
        if cells.min(initial=0) < least or cells.max(initial=0) > 1:
            offset = self._locate(self.taken + int(np.argmax((cells < least) | (cells > 1))))
            expected = "-1, 0 or 1" if least else "0 or 1"
            cause = f"expected {expected}, not {self.source.quote(offset)}"
            raise self.source.error(offset, section, cause)
        if len(cells) < size:
            cause = f"the file ends after {len(cells):,} of this section's {size:,} values"
            raise self.source.error(len(self.source.text), section, cause)
        if most is not None and np.count_nonzero(cells == 1) > most:
            raise self.error(self.taken, section, f"more ones than the limit of {most:,}")
        self.taken += size
        return cells.reshape(rows, columns)

    def error(self, cell: int, section: str, cause: str) -> InputError:
        return self.source.error(self._locate(cell), section, cause)

    def _locate(self, cell: int) -> int:
        for offsets, _ in _scan(self.source.text, self.offset):
            if cell < len(offsets):
                return int(offsets[cell])
            cell -= len(offsets)
        return len(self.source.text)


def _scan(text: bytes, offset: int) -> Iterator[tuple[NDArray[np.intp], Cells]]:
    """Block by block, the offset and value of each word, until a block has a word out of place."""
    for start in range(offset, len(text), _BLOCK_BYTES):
        # One byte before the block shows where words begin, and two after it where they end.
        size = min(_BLOCK_BYTES, len(text) - start)
        block = text[start - 1 : start + size + 2].ljust(size + 3)
        chars = np.frombuffer(block, np.uint8)
        space = (chars == ord(" ")) | ((chars >= ord("\t")) & (chars <= ord("\r")))
        first, second, ends_at_one, ends_at_two = chars[1:-2], chars[2:-1], space[2:-1], space[3:]
        zero, one = (first == ord("0")) & ends_at_one, (first == ord("1")) & ends_at_one
        minus_one = (first == ord("-")) & (second == ord("1")) & ends_at_two
        other = ~(zero | one | minus_one)
        values = one.view(np.int8) - minus_one.view(np.int8) + _NOT_A_CELL * other.view(np.int8)
        begins = np.flatnonzero(space[:-3] & ~space[1:-2])
        cells = values[begins]
        yield start + begins, cells
        if _NOT_A_CELL in cells:
            return


def _take_order(body: _Body, events: int) -> list[tuple[int, int]]:
    section, first_cell = "precedence matrix", body.taken
    matrix = body.take(section, events, events, least=-1, most=limits.MAX_ORDER_PAIRS)
    contradicts = matrix + matrix.T != 0
    if contradicts.any():
        cell = int(contradicts.argmax())
        event, other = divmod(cell, events)
        cause = (
            f"event {event} is ordered against itself"
            if event == other
            else f"the entries for events {event} and {other} contradict each other: "
            "they must be 1 and -1, or both 0"
        )
        raise body.error(first_cell + cell, section, cause)
    return [divmod(cell, events) for cell in np.flatnonzero(matrix == 1).tolist()]


def _rows_of_each_column(matrix: Cells) -> list[NDArray[np.intp]]:
    rows, columns = np.divmod(np.flatnonzero(matrix.view(bool)), matrix.shape[1])
    ends = np.cumsum(np.bincount(columns, minlength=matrix.shape[1]))
    return np.split(rows[np.argsort(columns, kind="stable")], ends[:-1])
