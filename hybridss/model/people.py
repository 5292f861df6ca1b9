"""Cohorts, and the times that are closed to someone or something."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass

from hybridss.model import checks, limits
from hybridss.model.times import Time, checked_time

OWNERS = ("event", "lecturer", "room", "cohort")


@dataclass(frozen=True)
class Cohort:
    """Students who stay together. Its name stands wherever a student's may, `size` times over."""

    name: str
    size: int

    def __post_init__(self) -> None:
        what = f"cohort {checks.settle_name(self)}: size"
        checks.settle(self, size=checks.whole(self.size, what, 0, limits.MAX_SEATS))


@dataclass(frozen=True)
class Closure:
    """A time that is closed to an event, a lecturer, a room or a cohort.

    With a weight it is a wish: each of the owner's events that overlaps it pays that much.
    """

    owner: str
    name: str
    time: Time
    _: KW_ONLY
    weight: int | None = None

    def __post_init__(self) -> None:
        checks.known(checks.name(self.owner, "a closure's owner"), "a closure's owner", OWNERS)
        what = f"the closure of {self.owner} {checks.settle_name(self)}"
        checks.settle(self, time=checked_time(self.time, what))
        if self.weight is not None:
            weight = checks.whole(self.weight, f"{what}: weight", 0, limits.MAX_COST)
            checks.settle(self, weight=weight)
