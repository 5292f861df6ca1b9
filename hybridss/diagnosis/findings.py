"""What a diagnosis tells the user."""

from dataclasses import dataclass

IMPOSSIBLE = "impossible"  # why a run ended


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
