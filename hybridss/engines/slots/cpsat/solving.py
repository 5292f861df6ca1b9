"""Solving a model whose limits on rooms are added as they turn out to be needed."""

from __future__ import annotations

from collections.abc import Callable

from hybridss.engines import cpsat
from hybridss.engines.slots.cpsat import rules
from hybridss.engines.slots.cpsat.rooms import Rooms
from hybridss.engines.slots.cpsat.variables import Variables
from hybridss.model.indexed import Ints


def run_with_rooms(
    variables: Variables,
    rooms: Rooms,
    *,
    seed: int,
    work: float,
    stop: Callable[[], bool],
    linear: bool = True,
) -> Ints | None:
    """Solves again, with the missing limit, whenever a solution is short of rooms."""
    while work > 0 and not stop():
        answer = cpsat.run(variables.model, seed=seed, work=work, stop=stop, linear=linear)
        if answer.values is None:
            break
        slots = variables.slots(answer.values)
        shortages = list(rooms.shortages(slots, variables.in_slot))
        if not shortages:
            return slots
        for slot, scarce in shortages:
            rules.limit_rooms(variables, rooms, slot, [scarce])
        work -= answer.work
    return None
