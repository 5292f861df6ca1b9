"""Rules over events and over people's days, and the weights of ITC 2019's total cost."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass
from typing import NamedTuple

from hybridss.errors import InputError
from hybridss.model import checks, limits

# Each kind, with the meanings of its values. Lengths are in minutes.
PAIR_RULES: dict[str, tuple[str, ...]] = {
    "same start": (),
    "same time": (),
    "different time": (),
    "same day": (),
    "different days": (),
    "same weeks": (),
    "different weeks": (),
    "overlap": (),
    "no overlap": (),
    "same room": (),
    "different rooms": (),
    "same attendees": (),
    "in order": (),
    "work day": ("the longest span",),
    "min gap": ("the shortest gap",),
    "days apart": ("the fewest days",),
    "back to back": (),  # of each event and the next
}
LIST_RULES: dict[str, tuple[str, ...]] = {
    "max days": ("the most days",),
    "max day load": ("the most time in class",),
    "max breaks": ("the most breaks", "the longest gap within a block"),
    "max block": ("the longest block", "the longest gap within a block"),
}
PEOPLE_RULES: dict[str, tuple[str, ...]] = {
    "clash": (),
    "last period": (),
    "three in a row": (),
    "single class": (),
    "idle hours": ("the time allowed a day",),
    "hours a day": ("the most time in class",),
    "hours in a row": ("the longest run",),
    "days a week": ("the most days",),
    "lunch": ("the start of its span", "the end"),
}
UNNEEDED_FEATURE = "unneeded feature"
STUDENTS, LECTURERS, EACH_COURSE = "students", "lecturers", "each course"
LUNCH_MINUTES = 45
LOAD_STEP = 5  # "max day load" counts its excess in steps of so many minutes, a day's rounded up
_VALUES = PAIR_RULES | LIST_RULES | PEOPLE_RULES | {UNNEEDED_FEATURE: ()}


@dataclass(frozen=True)
class Rule:
    """A rule over some events, in order, or over people. With no `weight` it must hold.

    `scope` stands in for a list: "students", "lecturers", or "each course" for the events that
    have the same course, part and group. "unneeded feature" is for all events unless some are
    listed, and for the `features`, or else any that some event needs.
    """

    kind: str
    events: tuple[str, ...] = ()
    _: KW_ONLY
    values: tuple[int, ...] = ()
    weight: int | None = None
    scope: str = ""
    students: tuple[str, ...] = ()  # cohorts too
    lecturers: tuple[str, ...] = ()
    features: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        checks.known(checks.name(self.kind, "a rule's kind"), "the rule", _VALUES)
        what = f"rule {self.kind!r}"
        values = checks.sequence(self.values, f"{what}: values", len(_VALUES[self.kind]))
        listed = checks.sequence(self.events, f"{what}: events")
        checks.settle(
            self,
            events=checks.names(listed, f"{what}: events"),
            values=checks.wholes(values, f"{what}: values", 0, limits.MAX_RULE_VALUE),
            students=checks.names(self.students, f"{what}: students"),
            lecturers=checks.names(self.lecturers, f"{what}: lecturers"),
            features=checks.names(self.features, f"{what}: features"),
        )
        is_for_people = self.kind in PEOPLE_RULES
        scopes = ("", STUDENTS, LECTURERS) if is_for_people else ("", EACH_COURSE)
        checks.known(checks.kind(self.scope, f"{what}: scope", str), f"{what}: the scope", scopes)
        if self.events if is_for_people else self.students or self.lecturers:
            raise InputError(f"{what}: is for {'people' if is_for_people else 'events'}")
        if len(self.events) < len(listed):
            raise InputError(f"{what}: an event is listed twice")
        if self.weight is not None:
            weight = checks.whole(self.weight, f"{what}: weight", 0, limits.MAX_COST)
            checks.settle(self, weight=weight)

    @property
    def pair_count(self) -> int:
        return len(self.events) * (len(self.events) - 1) // 2 * (self.kind in PAIR_RULES)


class Scoring(NamedTuple):
    """What ITC 2019 multiplies its four costs by."""

    time: int = 1
    room: int = 1
    distribution: int = 1
    student: int = 1
