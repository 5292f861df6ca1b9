"""Orders that go round in a circle, or run out of times."""

from __future__ import annotations

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter

import numpy as np

from hybridss.diagnosis.findings import Reason
from hybridss.diagnosis.general.facts import Facts
from hybridss.diagnosis.wording import event_names, in_turn, reason, when


def broken_orders(facts: Facts) -> Iterator[Reason]:
    spans = facts.spans
    moments = {
        "in order": (spans.first_meeting(spans.start), spans.first_meeting(spans.end)),
        "back to back": (spans.start, spans.end),
    }
    for kind, (starts, ends) in moments.items():
        earlier: dict[int, list[int]] = {}
        for before, after in facts.tied(kind).tolist():
            earlier.setdefault(after, []).append(before)
        try:
            events = list(TopologicalSorter(earlier).static_order())
        except CycleError as error:
            circle = error.args[1]
            message = f"The rule '{kind}' goes in a circle: {in_turn(facts.instance, circle)}."
            yield reason(facts.instance, "circular-order", circle[:-1], message)
            continue
        soonest: dict[int, int] = {}  # the time of each that ends first
        chains: dict[int, list[int]] = {}
        for event in events:
            times, chain = facts.times[event], []
            if event in earlier:
                previous = max(earlier[event], key=lambda each: ends[soonest[each]])
                times, chain = times[starts[times] >= ends[soonest[previous]]], chains[previous]
            chains[event] = [*chain, event]
            if not len(times):
                yield _too_long(facts, kind, chains[event], soonest[previous])
                break
            soonest[event] = int(times[np.argmin(ends[times])])


def _too_long(facts: Facts, kind: str, chain: list[int], soonest: int) -> Reason:
    instance = facts.instance
    previous, last = event_names(instance, chain[-2:])
    message = (
        f"The rule '{kind}' does not fit {in_turn(instance, chain)}: '{previous}' is at "
        f"{when(instance, facts.options.distinct[soonest])} at the earliest, and '{last}' has no "
        "time after that."
    )
    return reason(instance, "long-order", chain, message)
