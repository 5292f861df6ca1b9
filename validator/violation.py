"""The rules' names, and the record of one breach."""

from collections.abc import Collection
from typing import NamedTuple

# A verdict counts these in points, with their weights.
CAMPUS_RULES = {
    "clash": "a student cannot attend both of two events",
    "last period": "a class in the last period of a day",
    "three in a row": "more than two classes in a row",
    "single class": "a single class in a day",
    "idle hours": "too long to wait between a day's classes",
    "hours a day": "too many hours of class in a day",
    "hours in a row": "too many hours of class without a break",
    "days a week": "classes on too many days of the week",
    "lunch": "a day with no time for lunch",
    "same start": "events that should start at one time of day do not",
    "same time": "events that should share a time of day do not",
    "different time": "events share a time of day",
    "same day": "events that should share their days do not",
    "different days": "events that should be on different days share one",
    "same weeks": "events that should share their weeks do not",
    "different weeks": "events that should be in different weeks share one",
    "overlap": "events that should overlap do not",
    "no overlap": "events that should be kept apart overlap",
    "same room": "events that should share a room do not",
    "different rooms": "events that should have different rooms share one",
    "same attendees": "nobody could attend both of two events",
    "in order": "events are out of their order",
    "work day": "two events make too long a day",
    "min gap": "two events have too short a gap",
    "days apart": "events are too few days apart",
    "back to back": "an event does not follow straight after another",
    "max days": "events are spread over too many days",
    "max day load": "events take up too much of a day",
    "max breaks": "a day's events have too many breaks",
    "max block": "events run too long without a break",
    "unneeded feature": "an event is in a room with a feature that it does not need",
    "unavailable": "an event is at a time that was to be kept free",
}
RULES = {
    "H1": "someone is in two events at once",
    "H2": "a room is too small or lacks a feature",
    "H3": "two events are in one room at once",
    "H4": "an event is at a time or place closed to it",
    "H5": "two events are out of order",
    "H6": "an event is unplaced",
    "H7": "a required rule is broken",
    "H8": "a student's groups are wrong, or a group is over its limit",
    "S1": "a class in the last period of a day",
    "S2": "more than two classes in a row",
    "S3": "a single class in a day",
    "time": "the costs of the events' times",
    "room": "the costs of the events' rooms",
    "distribution": "the costs of broken rules",
    "student": "a student cannot attend both of two events",
    **CAMPUS_RULES,
}
# Where events may list their rooms, there are more ways for a room to be wrong.
GENERAL_RULES = RULES | {"H2": "an event lacks a room that suits it, or has one it does not need"}


def meanings(soft: Collection[str]) -> dict[str, str]:
    """What each rule means in a verdict that has these soft rules."""
    return GENERAL_RULES if "distribution" in soft else RULES


class Violation(NamedTuple):
    """One breach. `amount` is what it adds to its rule's count, before any weight."""

    rule: str
    message: str
    events: tuple[str, ...]
    people: tuple[str, ...] = ()
    room: str | None = None
    slot: int | None = None
    amount: int = 1
