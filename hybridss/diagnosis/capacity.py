"""More events than room-slots, in some set of rooms during some part of the week."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from hybridss.diagnosis.findings import Reason
from hybridss.diagnosis.graphs import commonest, product
from hybridss.diagnosis.wording import counted, event_names, quoted, reason, times
from hybridss.model.indexed import Flags, Indexed, Ints

_MOST_ROOM_SETS = 600
_MOST_SLOT_SETS = 300


def room_shortages(problem: Indexed) -> Iterator[Reason]:
    events = np.flatnonzero(problem.allowed.any(1))
    if not len(events):
        return
    suits, available = problem.suits[events], problem.available[events]
    room_sets = commonest(suits, _MOST_ROOM_SETS)
    slot_sets = commonest(available, _MOST_SLOT_SETS)
    in_rooms, in_slots = product(suits, ~room_sets.T) == 0, product(available, ~slot_sets.T) == 0
    demand = product(in_slots.T, in_rooms)
    supply = product(product(slot_sets, problem.room_open), room_sets.T)
    short = np.argwhere(demand > supply)
    blamed = np.zeros(len(events), bool)
    for when, where in short[np.argsort(demand[demand > supply], kind="stable")].tolist():
        confined = in_slots[:, when] & in_rooms[:, where]
        if not (confined & blamed).any():
            blamed |= confined
            crowd, room_slots = events[confined], int(supply[when, where])
            message = _message(problem, crowd, room_sets[where], slot_sets[when], room_slots)
            yield reason(problem.instance, "room-shortage", crowd, message)


def _message(problem: Indexed, crowd: Ints, rooms: Flags, slots: Flags, supply: int) -> str:
    instance = problem.instance
    events = [instance.events[event] for event in crowd]
    where = "a room"
    if not rooms.all():
        wants = []
        seats = min(event.head_count for event in events)
        if any(room.capacity < seats for room in instance.rooms):
            wants.append(f"at least {counted(seats, 'seat')}")
        if features := frozenset.intersection(*(event.needs for event in events)):
            wants.append(quoted(sorted(features)))
        names = quoted(instance.rooms[room].name for room in np.flatnonzero(rooms))
        where = f"a room with {' and '.join(wants)} ({names})" if wants else f"a room among {names}"
    when = "in the week" if slots.all() else f"at {times(instance, np.flatnonzero(slots))}"
    return (
        f"{len(crowd):,} events ({quoted(event_names(instance, crowd))}) need {where}, "
        f"but such rooms offer only {counted(supply, 'room-slot')} {when}."
    )
