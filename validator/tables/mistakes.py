"""What can be wrong with a cell, and the words for it."""

from collections.abc import Collection
from difflib import get_close_matches

_LONGEST_QUOTE = 60


class BadCell(Exception):
    """Why a cell cannot be used. Whoever catches it knows where the cell is."""


class Unknown(BadCell):
    def __init__(self, kind: str, name: str, choices: Collection[str]) -> None:
        self.kind, self.name, self.choices = kind, name, choices

    def __str__(self) -> str:
        # Looking for the nearest name is slow, so it waits until the mistake is shown.
        return f"there is no {self.kind} {quote(self.name)}{suggestion(self.name, self.choices)}"


def quote(text: str) -> str:
    return repr(text[:_LONGEST_QUOTE] + ("..." if len(text) > _LONGEST_QUOTE else ""))


def nearest(name: str, choices: Collection[str], cutoff: float = 0.6) -> str | None:
    plain = {choice.casefold().lstrip("0"): choice for choice in choices}
    found = get_close_matches(name[:_LONGEST_QUOTE].casefold().lstrip("0"), plain, 1, cutoff)
    return plain[found[0]] if found else None


def suggestion(name: str, choices: Collection[str]) -> str:
    found = nearest(name, choices)
    return f"; did you mean {quote(found)}?" if found else ""
