"""The checks that run before every search. Each finding is a proof; none at all proves nothing."""

from __future__ import annotations

from hybridss.diagnosis.alone import placeless_events
from hybridss.diagnosis.capacity import room_shortages
from hybridss.diagnosis.clash_rule import advised
from hybridss.diagnosis.cliques import colliding_pins, large_cliques, overbooked_people
from hybridss.diagnosis.findings import Reason, plainest
from hybridss.diagnosis.order import broken_orders
from hybridss.model.indexed import Indexed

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
    return [advised(problem, found) for found in plainest(check(problem) for check in _CHECKS)]
