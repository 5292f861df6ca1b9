"""All that must hold between two events, in words and as a test of their times."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from itertools import combinations
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from hybridss.diagnosis.general.facts import Facts
from hybridss.diagnosis.general.spans import KEEPS
from hybridss.diagnosis.wording import counted
from hybridss.engines.general.relations import KIND, LINKS, OTHER, OWNER, TIES, VALUE
from hybridss.model.indexed import Flags, Ints

_OWNER = itemgetter(OWNER)
_AS_WRITTEN = {
    "in reverse order": "in order",
    "back to back in reverse": "back to back",
    "equal weeks": "same weeks",
}


class Bond(NamedTuple):
    kind: str
    value: int

    @property
    def words(self) -> str:
        if self.kind == "days apart":
            return f"'days apart' ({counted(self.value, 'day')})"
        return f"'{_AS_WRITTEN.get(self.kind, self.kind)}'"


def ties_between(facts: Facts, one: int, other: int) -> list[Bond]:
    rows = _between(facts.ties, one, other)
    return [Bond(TIES[kind], value) for kind, value in rows[:, [KIND, VALUE]].tolist()]


def bonds_between(facts: Facts, one: int, other: int) -> list[Bond]:
    """Those on their times. A conflict is 'no overlap', with the shortest walk as its value."""
    bonds = [bond for bond in ties_between(facts, one, other) if bond.kind in KEEPS]
    if facts.conflicts[one, other]:
        rooms, walk = facts.options.rooms, 0
        if facts.instance.travel and facts.walks[one, other]:
            walk = int(facts.options.travel[rooms[one][:, None], rooms[other]].min())
        bonds.append(Bond("no overlap", walk))
    return bonds


def agreeing(facts: Facts, one: int, other: int, bonds: list[Bond]) -> Flags:
    """The one's times x the other's: they keep all these."""
    rows, columns = facts.times[one], facts.times[other]
    ones, others = facts.spans.at(rows[:, None]), facts.spans.at(columns)
    kept = np.ones((len(rows), len(columns)), bool)
    for kind, value in bonds:
        kept &= KEEPS[kind](ones, others, value)
    return kept


class Cause(NamedTuple):
    """Why two events may not overlap."""

    verb: str  # to follow "they"
    thing: str
    is_students: bool = False  # and nothing else


def conflict_cause(facts: Facts, one: int, other: int, walking: bool = False) -> Cause:
    shared = [who for who in facts.attendees[one] if other in who.events and not who.may_clash]
    if shared and shared[0].kind == "lecturer":
        return Cause("share", shared[0].label)
    if not walking:
        rooms = facts.room_bits[one]
        if rooms.bit_count() == 1 and rooms == facts.room_bits[other]:
            return Cause("both need", f"room '{facts.instance.rooms[rooms.bit_length() - 1].name}'")
        if LINKS.index("no overlap") in _between(facts.links, one, other)[:, KIND]:
            return Cause("are under", "the rule 'no overlap'")
        if rooms and Bond("same room", 0) in ties_between(facts, one, other):
            return Cause("are under", "the rule 'same room'")
    return Cause("share", shared[0].label, True) if shared else Cause("share", "attendees")


def students_divide(facts: Facts, events: list[int]) -> bool:
    """Whether some two of them conflict only for their students."""
    return any(
        facts.conflicts[one, other] and conflict_cause(facts, one, other).is_students
        for one, other in combinations(events, 2)
    )


def _between(rows: Ints, one: int, other: int) -> Ints:
    owned = rows[bisect_left(rows, one, key=_OWNER) : bisect_right(rows, one, key=_OWNER)]
    return owned[owned[:, OTHER] == other]
