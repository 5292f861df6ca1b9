"""Orders that go round in a circle, or run off the end of the week."""

from __future__ import annotations

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter

import numpy as np

from hybridss.diagnosis.findings import Reason
from hybridss.diagnosis.wording import event_names, in_turn, reason, times
from hybridss.model.indexed import Indexed


def broken_orders(problem: Indexed) -> Iterator[Reason]:
    instance = problem.instance
    earlier: dict[int, list[int]] = {}
    placeable = problem.allowed.sum(1) > 0  # the others have a reason of their own
    for before, after in problem.order[placeable[problem.order].all(1)].tolist():
        earlier.setdefault(after, []).append(before)
    try:
        in_order = list(TopologicalSorter(earlier).static_order())
    except CycleError as error:
        cycle = error.args[1]
        message = f"The order is circular: {in_turn(instance, cycle)}."
        yield reason(instance, "circular-order", cycle[:-1], message)
        return

    earliest: dict[int, int] = {}
    held_up_by: dict[int, int] = {}
    for event in in_order:
        first = 0
        if event in earlier:
            held_up_by[event] = max(earlier[event], key=earliest.__getitem__)
            first = earliest[held_up_by[event]] + 1
        left = np.flatnonzero(problem.allowed[event, first:])
        if not len(left):
            chain = [event]
            while chain[-1] in held_up_by:
                chain.append(held_up_by[chain[-1]])
            last, previous = event_names(instance, chain[:2])
            message = (
                f"The order {in_turn(instance, chain[::-1])} does not fit: '{previous}' cannot be "
                f"earlier than {times(instance, [first - 1])}, and '{last}' has no slot after that."
            )
            yield reason(instance, "long-order", chain[::-1], message)
            return
        earliest[event] = first + int(left[0])
