"""Solving a model whose limits on rooms are added as they turn out to be needed."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from hybridss.engines import cpsat
from hybridss.engines.slots.cpsat import rules
from hybridss.engines.slots.cpsat.rooms import Rooms
from hybridss.engines.slots.cpsat.variables import Variables
from hybridss.model.indexed import Ints


class Outcome(NamedTuple):
    slots: Ints | None
    proved: bool  # that the model has no better solution, or none at all
    work: float


def run_with_rooms(
    variables: Variables,
    rooms: Rooms,
    *,
    seed: int,
    work: float,
    stop: Callable[[], bool],
    linear: bool = True,
) -> Outcome:
    """Solves again, with the missing limit, whenever a solution is short of rooms."""
    left = work
    while left > 0 and not stop():
        answer = cpsat.run(variables.model, seed=seed, work=left, stop=stop, linear=linear)
        left -= answer.work
        if answer.values is None:
            return Outcome(None, answer.proved, work - left)
        slots = variables.slots(answer.values)
        shortages = list(rooms.shortages(slots, variables.in_slot))
        if not shortages:
            return Outcome(slots, answer.proved, work - left)
        for slot, scarce in shortages:
            rules.limit_rooms(variables, rooms, slot, [scarce])
    return Outcome(None, False, work - left)
