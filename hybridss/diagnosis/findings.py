"""What a diagnosis tells the user."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import islice
from typing import TypeVar

T = TypeVar("T")

IMPOSSIBLE = "impossible"  # why a run ended
MOST_OF_A_KIND = 20


@dataclass(frozen=True)
class Reason:
    """A proof that no feasible timetable exists: these events cannot all be placed."""

    kind: str
    message: str
    events: tuple[str, ...]


@dataclass(frozen=True)
class Unplaced:
    """An event that a timetable leaves out, and what blocks it there."""

    event: str
    message: str
    blockers: tuple[str, ...]  # the events in its way, in the slot that has fewest


def plainest(checks: Iterable[Iterable[Reason]]) -> list[Reason]:
    """What the checks find, less any reason whose events include those of an earlier check's."""
    reasons: list[Reason] = []
    for check in checks:
        explained = [set(reason.events) for reason in reasons]
        for found in islice(check, MOST_OF_A_KIND):
            if not any(events.issubset(found.events) for events in explained):
                reasons.append(found)
    return reasons


def needed(causes: list[T], suffice: Callable[[list[T]], bool]) -> list[T]:
    """Of causes that suffice, some that still do. It keeps the earlier ones, and never none."""

    def thinned(before: list[T], doubtful: list[T], after: list[T]) -> list[T]:
        if (before or after) and suffice(before + after):
            return []
        if len(doubtful) < 2:
            return doubtful
        first, second = doubtful[: len(doubtful) // 2], doubtful[len(doubtful) // 2 :]
        second = thinned(before + first, second, after)
        return thinned(before, first, second + after) + second

    return thinned([], causes, [])
