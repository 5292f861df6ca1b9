"""The checks that run before every search. Each finding is a proof; none at all proves nothing."""

from __future__ import annotations

from itertools import islice

from hybridss.diagnosis.alone import placeless_events
from hybridss.diagnosis.capacity import room_shortages
from hybridss.diagnosis.cliques import colliding_pins, large_cliques, overbooked_people
from hybridss.diagnosis.findings import Reason
from hybridss.diagnosis.order import broken_orders
from hybridss.model.indexed import Indexed

MOST_OF_A_KIND = 20
# The plainest come first.
_CHECKS = (
    placeless_events,
    broken_orders,
    colliding_pins,
    overbooked_people,
    room_shortages,
    large_cliques,
)


def quick_reasons(problem: Indexed) -> list[Reason]:
    reasons: list[Reason] = []
    for check in _CHECKS:
        explained = [set(reason.events) for reason in reasons]
        for found in islice(check(problem), MOST_OF_A_KIND):
            if not any(events.issubset(found.events) for events in explained):
                reasons.append(found)
    return reasons
