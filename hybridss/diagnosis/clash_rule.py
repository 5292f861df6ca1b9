"""Pointing a campus to the rule 'clash', where students' clashes are what makes it impossible."""

from __future__ import annotations

from itertools import combinations

from hybridss.diagnosis.findings import Reason
from hybridss.diagnosis.wording import with_clash_rule
from hybridss.model.indexed import Indexed

_OF_CLASHES = ("colliding-pins", "overbooked", "clique", "core")


def advised(problem: Indexed, found: Reason) -> Reason:
    """Adds the advice if two of the reason's events are kept apart by students alone."""
    instance = problem.instance
    if found.kind not in _OF_CLASHES or not instance.usual_rules:
        return found
    names, ordered = set(found.events), set(map(frozenset, instance.order))
    events = [(n, event) for n, event in enumerate(instance.events) if event.name in names]
    for (first, one), (second, other) in combinations(events, 2):
        if (
            not set(one.students).isdisjoint(other.students)
            and set(one.lecturers).isdisjoint(other.lecturers)
            and (problem.suits[first] | problem.suits[second]).sum() > 1
            and frozenset((one.name, other.name)) not in ordered
        ):
            return with_clash_rule(instance, found)
    return found
