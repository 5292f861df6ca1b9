"""What is wrong with a table: mistakes, gathered to be told in one go, and notices."""

import warnings
from collections.abc import Callable, Collection
from difflib import get_close_matches

from validator.problem import MalformedInput, Notice

Notify = Callable[[str], None]  # takes a notice, and gives it to the user

MOST_SHOWN = 20
_LONGEST_QUOTE = 60


class BadCell(Exception):
    """Why a cell cannot be used. Whoever catches it knows where the cell is."""


class Unknown(BadCell):
    def __init__(self, kind: str, name: str, choices: Collection[str]) -> None:
        self.kind, self.name, self.choices = kind, name, choices

    def __str__(self) -> str:
        # Looking for the nearest name is slow, so it waits until the mistake is shown.
        return f"there is no {self.kind} {quote(self.name)}{suggestion(self.name, self.choices)}"


class Report:
    """Keeps the mistakes of one reading, and passes its notices on at once."""

    def __init__(self, notice: Notify) -> None:
        self.notice = notice
        self.count = 0
        self._shown: list[str] = []

    def mistake(self, place: str, cause: str | BadCell) -> None:
        self.count += 1
        if self.count <= MOST_SHOWN:
            self._shown.append(f"{place}: {cause}")

    def fatal(self, place: str, cause: str) -> MalformedInput:
        """The error for a mistake that ends the reading, with those found before it."""
        self.count += 1
        self._shown.append(f"{place}: {cause}")
        return self._error()

    def raise_any(self) -> None:
        if self.count:
            raise self._error()

    def _error(self) -> MalformedInput:
        if self.count == 1:
            return MalformedInput(self._shown[0])
        hidden = self.count - len(self._shown)
        lines = [*self._shown, *([f"and {hidden:,} more"] if hidden else [])]
        return MalformedInput("\n  ".join([f"{self.count:,} mistakes:", *lines]))


def warn(message: str) -> None:
    warnings.warn(message, Notice, stacklevel=2)


def quote(text: str) -> str:
    return repr(text[:_LONGEST_QUOTE] + ("..." if len(text) > _LONGEST_QUOTE else ""))


def nearest(name: str, choices: Collection[str], cutoff: float = 0.6) -> str | None:
    plain = {choice.casefold().lstrip("0"): choice for choice in choices}
    found = get_close_matches(name[:_LONGEST_QUOTE].casefold().lstrip("0"), plain, 1, cutoff)
    return plain[found[0]] if found else None


def suggestion(name: str, choices: Collection[str]) -> str:
    found = nearest(name, choices)
    return f"; did you mean {quote(found)}?" if found else ""
