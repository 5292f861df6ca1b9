"""Looking for a proof around the events that a search keeps failing to place."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from hybridss.diagnosis.attempts import CIRCLE_SIZES, suspects_among
from hybridss.diagnosis.clash_rule import advised
from hybridss.diagnosis.cliques import clique_around
from hybridss.diagnosis.findings import Reason
from hybridss.diagnosis.wording import event_names, listed, quoted, reason
from hybridss.engines.slots.cpsat.core import CoreSearch
from hybridss.model.indexed import Indexed, Ints

_SHRINKING_WORK = 1.5


def deep_reason(
    problem: Indexed,
    waited: Ints,
    work: float,
    give_up: Callable[[], bool],
    stop: Callable[[], bool],
) -> Reason | None:
    """`waited` says how often each event was unplaced.

    `work` and `give_up` bound the search. A proof is worth a little more work to make it small,
    which only `stop` cuts short.
    """
    suspects, weights = suspects_among(waited)
    for suspect in suspects:
        if found := clique_around(problem, suspect, weights):
            return advised(problem, found)
    search = CoreSearch(problem, work, give_up)
    circles = [_circle(problem, suspect, weights) for suspect in suspects]
    for size in CIRCLE_SIZES:
        for circle in circles:
            if search.cannot_fit(circle[:size]):
                core = CoreSearch(problem, _SHRINKING_WORK, stop).shrink(circle[:size])
                return advised(problem, _as_reason(problem, np.sort(core)))
    return None


def _circle(problem: Indexed, suspect: int, weights: Ints) -> list[int]:
    """The suspect, then again and again the event most likely to collide with those so far."""
    allowed, suits = problem.allowed, problem.suits
    slot_counts, room_counts = np.maximum(allowed.sum(1), 1), np.maximum(suits.sum(1), 1)
    slot_odds = (allowed / slot_counts[:, None]).astype(np.float32)
    room_odds = suits.astype(np.float32) / room_counts[:, None].astype(np.float32)
    before, after = problem.order.T
    circle, pull = [suspect], np.zeros(problem.event_count)
    while len(circle) < min(CIRCLE_SIZES[-1], problem.event_count):
        newest = circle[-1]
        rivalry = np.maximum(problem.conflicts[newest], room_odds @ room_odds[newest])
        pull += rivalry * (slot_odds @ slot_odds[newest])
        pull[before[after == newest]] += 0.5
        pull[after[before == newest]] += 0.5
        pull[newest] = -np.inf
        circle.append(int((pull * weights).argmax()))
    return circle


def _as_reason(problem: Indexed, core: Ints) -> Reason:
    instance = problem.instance
    people = np.concatenate([problem.people[event] for event in core])
    rooms = np.flatnonzero(problem.suits[core].any(0))
    slots = problem.allowed[core].any(0).sum()
    limits = [f"the slots that they can use ({slots} in all)"]
    if len(np.unique(people)) < len(people):
        limits.append("the people that they share")
    if np.isin(problem.order, core).all(1).any():
        limits.append("their order")
    if problem.suits[core].sum(1).min() < len(core):
        limits.append(f"their rooms ({quoted(instance.rooms[room].name for room in rooms)})")
    message = (
        f"These {len(core):,} events cannot all be placed, even with no others: "
        f"{quoted(event_names(instance, core))}. No arrangement suits {listed(limits)}."
    )
    return reason(instance, "core", core, message)
