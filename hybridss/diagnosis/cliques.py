"""Events that all clash with each other, and have too few slots between them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np

from hybridss.diagnosis.findings import Reason
from hybridss.diagnosis.graphs import greedy_cliques, heavy_clique
from hybridss.diagnosis.wording import counted, event_names, quoted, reason, slots_left, times
from hybridss.engines.slots.cpsat.rooms import bit_sets, members, overfilled
from hybridss.model.indexed import Indexed, Ints

_MOST_PEOPLE = 5_000  # whose events are matched to slots


def colliding_pins(problem: Indexed) -> Iterator[Reason]:
    instance = problem.instance
    pinned = np.flatnonzero(problem.allowed.sum(1) == 1)
    slots = problem.allowed[pinned].argmax(1)
    for slot in sorted(set(slots.tolist())):
        together = pinned[slots == slot]
        clashes = problem.conflicts[np.ix_(together, together)]
        for row in np.flatnonzero(clashes.any(1)).tolist():
            if (column := int(clashes[row].argmax())) < row:
                pair = together[[column, row]].tolist()
                message = (
                    f"Events {quoted(event_names(instance, pair))} can only be at "
                    f"{times(instance, [slot])}, but {_bond(problem, *pair)}."
                )
                yield reason(instance, "colliding-pins", pair, message)


def overbooked_people(problem: Indexed) -> Iterator[Reason]:
    instance, freedom = problem.instance, problem.allowed.sum(1)
    people, events = problem.people.items, problem.people.owners
    tight = freedom[events] > 0
    while True:
        people, events = people[tight], events[tight]
        # Among too many events for their slots, each has fewer slots than there are events.
        tight = freedom[events] < np.bincount(people)[people]
        if tight.all():
            break
    if not len(people):
        return
    counts, choices = np.bincount(people), bit_sets(problem.allowed)
    blamed: set[int] = set()
    for person in np.argsort(-counts, kind="stable")[: min(np.count_nonzero(counts), _MOST_PEOPLE)]:
        crowd, slots = _crowd(choices, problem.events_of_person[person].tolist())
        if crowd and blamed.isdisjoint(crowd):
            blamed.update(crowd)
            message = (
                f"Too many events for {_person(problem, person)}: {counted(len(crowd), 'event')} "
                f"({quoted(event_names(instance, crowd))}), but {slots_left(instance, slots)}."
            )
            yield reason(instance, "overbooked", crowd, message)


def large_cliques(problem: Indexed) -> Iterator[Reason]:
    slot_count = int(problem.allowed.any(0).sum())
    for clique in greedy_cliques(problem.conflicts, slot_count):
        if len(clique) > slot_count and (found := _as_reason(problem, clique)):
            yield found
            return


def clique_around(problem: Indexed, seed: int, weights: Ints) -> Reason | None:
    return _as_reason(problem, heavy_clique(problem.conflicts, seed, weights))


def _as_reason(problem: Indexed, clique: list[int]) -> Reason | None:
    instance = problem.instance
    crowd, slots = _crowd(bit_sets(problem.allowed), sorted(clique))
    if not crowd:
        return None
    message = (
        f"No two of these {len(crowd):,} events can share a slot "
        f"({quoted(event_names(instance, crowd))}), but {slots_left(instance, slots)}."
    )
    return reason(instance, "clique", crowd, message)


def _crowd(choices: list[int], events: Iterable[int]) -> tuple[list[int], list[int]]:
    """Events that outnumber the slots that they can use, and those slots. Both may be empty."""
    events = [event for event in events if choices[event]]
    slots = overfilled([choices[event] for event in events]) or 0
    return [event for event in events if not choices[event] & ~slots], list(members(slots))


def _person(problem: Indexed, number: int) -> str:
    students = problem.instance.students
    if number < len(students):
        return f"student '{students[number]}'"
    return f"lecturer '{problem.instance.lecturers[number - len(students)].name}'"


def _bond(problem: Indexed, one: int, other: int) -> str:
    """Why two conflicting events cannot share a slot."""
    shared = np.intersect1d(problem.people[one], problem.people[other])
    if len(shared):
        more = f" and {len(shared) - 1:,} more" if len(shared) > 1 else ""
        return f"they share {_person(problem, shared[-1])}{more}"
    rooms = np.flatnonzero(problem.suits[one] | problem.suits[other])
    if len(rooms) == 1:
        return f"both need room '{problem.instance.rooms[rooms[0]].name}'"
    return "one must come before the other"
