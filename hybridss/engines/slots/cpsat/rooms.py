"""Whether a slot's events can each have a room. A set of rooms is the bits of an integer.

By Hall's theorem they can unless some set of rooms has more events confined to it than it has
rooms. So the model only counts events, and never tells interchangeable rooms apart.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np

from hybridss.model.indexed import Flags, Indexed, Ints

MOST_UNIONS = 96  # for one slot; the sets left out are added if a solution overfills them


def bit_sets(rows: Flags) -> list[int]:
    packed = np.packbits(rows, axis=1, bitorder="little")
    return [int.from_bytes(row.tobytes(), "little") for row in packed]


def members(bits: int) -> Iterator[int]:
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


class Rooms:
    """The rooms that each event can use in each slot."""

    def __init__(self, problem: Indexed) -> None:
        self._suitable = bit_sets(problem.suits)
        self._open = bit_sets(problem.room_open)

    def usable(self, events: Iterable[int], slot: int) -> list[int]:
        return [self._suitable[event] & self._open[slot] for event in events]

    def shortages(self, slots: Ints, among: Iterable[int]) -> Iterator[tuple[int, int]]:
        """Each slot of `among` that is short of rooms, with a set of rooms that it overfills."""
        for slot in among:
            rooms = overfilled(self.usable(np.flatnonzero(slots == slot).tolist(), slot))
            if rooms is not None:
                yield slot, rooms


def overfilled(demands: list[int]) -> int | None:
    """A set of rooms that too many demands are confined to, or None if all can be met."""
    holder: dict[int, int] = {}
    taken = 0
    for demand in demands:
        came_from: dict[int, int] = {}
        queue, seen = [(-1, demand)], 0
        for room, wanted in queue:
            if vacant := wanted & ~taken:
                target = next(members(vacant))
                taken |= 1 << target
                while room >= 0:
                    holder[target] = holder[room]
                    target, room = room, came_from[room]
                holder[target] = demand
                break
            for other in members(wanted & ~seen):
                came_from[other] = room
                queue.append((other, holder[other]))
            seen |= wanted
        else:
            return seen
    return None


def scarce_sets(demands: list[int]) -> list[int]:
    """The sets of rooms most likely to be overfilled: demands, and unions of overlapping ones."""
    if overfilled(demands) is None:
        return []
    distinct = sorted(set(demands), key=int.bit_count)
    every_room = 0
    for demand in distinct:
        every_room |= demand
    found = list(dict.fromkeys([*distinct, every_room]))
    known = set(found)
    for rooms in found:
        if len(found) >= len(distinct) + MOST_UNIONS:
            break
        for demand in distinct:
            if rooms & demand and rooms | demand not in known:
                known.add(rooms | demand)
                found.append(rooms | demand)
    return found
