"""What a reading has to say: mistakes, warnings and notices, each said once with its count."""

import re
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, islice, zip_longest
from pathlib import Path
from typing import NamedTuple, Protocol, Self

from validator.problem import MalformedInput, Notice, SeriousNotice
from validator.tables.aliases import Aliases
from validator.tables.mistakes import BadCell, Unknown, quote

MOST_SHOWN = 20
_MOST_IN_FULL, _MOST_NAMED = 3, 9  # of one kind in one column
_PARTICULARS = re.compile(r"""'[^']*'|"[^"]*"|\d+|; did you mean.*""")


class Reading(NamedTuple):
    """How to read, and whom to tell."""

    encoding: str | None = None  # of CSV files that are not UTF-8
    mapping: Path | None = None  # in place of the campus's own
    notice: Callable[[str], object] = partial(warnings.warn, category=Notice)
    warning: Callable[[str], object] = partial(warnings.warn, category=SeriousNotice)


USUAL = Reading()
QUIET = Reading(notice=lambda _: None, warning=lambda _: None)


class Place(NamedTuple):
    source: str
    row: int = 0
    column: str | None = None
    text: str = ""  # of the cell

    def __str__(self) -> str:
        row = f", row {self.row}" if self.row else ""
        return f"{self.source}{row}{f', column {self.column}' if self.column else ''}"


class Located(Protocol):
    def at(self, column: str | None = None) -> Place: ...


@dataclass
class _Finding:
    place: Place
    cause: str | BadCell
    count: int = 0


@dataclass
class _Kind:
    """Findings in one column that differ only in their names and numbers."""

    findings: dict[str, _Finding] = field(default_factory=dict)
    count: int = 0

    def lines(self) -> list[tuple[str, int]]:
        """Each with the number of findings that it stands for."""
        first, *others = found = list(self.findings.values())
        if len(found) <= _MOST_IN_FULL:
            return [(_line(each, each.count), each.count) for each in found]
        named = ", ".join(
            f"{quote(text)} in row {row}" if text else f"row {row}"
            for _, row, _, text in (each.place for each in others)
        )
        return [(_line(first, self.count, f", such as {named}"), self.count)]


def _line(finding: _Finding, count: int, examples: str = "") -> str:
    more = f" (and {count - 1:,} more like it{examples})" if count > 1 else ""
    return f"{finding.place}: {finding.cause}{more}"


class _Findings:
    def __init__(self) -> None:
        self.kinds: dict[object, _Kind] = {}
        self.count = 0

    def add(self, place: Place, cause: str | BadCell) -> None:
        if isinstance(cause, Unknown):
            pattern, detail = cause.kind, cause.name
        else:
            detail = str(cause)
            pattern = _PARTICULARS.sub("", detail) if place.row else detail
        kind = self.kinds.setdefault((place.source, place.column, pattern), _Kind())
        if detail in kind.findings and not place.row:
            return
        if len(kind.findings) < _MOST_NAMED:
            kind.findings.setdefault(detail, _Finding(place, cause))
        if detail in kind.findings:
            kind.findings[detail].count += 1
        kind.count += 1
        self.count += 1

    def all_lines(self) -> Iterator[str]:
        return (line for kind in self.kinds.values() for line, _ in kind.lines())

    def first_lines(self) -> list[str]:
        """Every kind has a line before any has two."""
        kinds = [kind.lines() for kind in islice(self.kinds.values(), MOST_SHOWN)]
        chosen = set(islice(filter(None, chain(*zip_longest(*kinds))), MOST_SHOWN))
        shown = [line for line in chain(*kinds) if line in chosen]
        hidden = self.count - sum(count for _, count in shown)
        return [line for line, _ in shown] + [f"and {hidden:,} more"] * (hidden > 0)


class Report:
    """Gathers what one reading finds. As a context, it passes on its notices at the end."""

    def __init__(self, reading: Reading, aliases: Aliases | None = None) -> None:
        self.reading, self.aliases = reading, aliases or Aliases()
        self.row: Located | None = None  # the one being read
        self.unknown: set[str] = set()  # names that were referred to in vain
        self._mistakes, self._warnings, self._notices = _Findings(), _Findings(), _Findings()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for line in self._notices.all_lines():
            self.reading.notice(line)
        for line in self._warnings.all_lines():
            self.reading.warning(line)

    def start_again(self) -> None:
        self._mistakes, self._warnings, self._notices = _Findings(), _Findings(), _Findings()

    def notice(self, place: Place, text: str) -> None:
        self._notices.add(place, text)

    def warning(self, place: Place, text: str) -> None:
        self._warnings.add(place, text)

    def here(self, text: str = "") -> Place:
        """The row being read, for a reader of cells that does not know where it is."""
        assert self.row is not None
        return self.row.at()._replace(text=text)

    def mistake(self, place: Place, cause: str | BadCell) -> None:
        self._mistakes.add(place, cause)
        if isinstance(cause, Unknown) and cause.name in self.aliases.dropped:
            self.unknown.add(cause.name)

    def fatal(self, place: Place, cause: str) -> MalformedInput:
        """The error for a mistake that ends the reading, with those found before it."""
        self._mistakes.add(place, cause)
        last = f"{place}: {cause}"
        lines = self._mistakes.first_lines()
        return self._error(lines if last in lines else [*lines, last])

    def raise_any(self) -> None:
        if self._mistakes.count:
            raise self._error(self._mistakes.first_lines())

    def _error(self, lines: list[str]) -> MalformedInput:
        if len(lines) == 1:
            return MalformedInput(lines[0])
        return MalformedInput("\n  ".join([f"{self._mistakes.count:,} mistakes:", *lines]))
