"""The rules' names, and the record of one breach."""

from typing import NamedTuple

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
}
# Where events may list their rooms, there are more ways for a room to be wrong.
GENERAL_RULES = RULES | {"H2": "an event lacks a room that suits it, or has one it does not need"}


class Violation(NamedTuple):
    """One breach. `amount` is what it adds to its rule's count, before any weight."""

    rule: str
    message: str
    events: tuple[str, ...]
    people: tuple[str, ...] = ()
    room: str | None = None
    slot: int | None = None
    amount: int = 1
