"""The validator's findings, gathered for the page: who pays what, and what went wrong."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from math import ceil
from typing import NamedTuple

from hybridss.judge import Charge
from hybridss.model import Instance
from validator import Verdict
from validator.bills import Bills, Payer
from validator.violation import Violation

WORST_OFF = 10
PAYERS_OF_A_RULE = 3
MOST_BANDS = 10

Points = Mapping[str, Mapping[str, float]]  # by name and rule


class Cost(NamedTuple):
    """A soft rule's line. It has no weight where its rows or wishes each have their own."""

    rule: str
    unweighted: int
    weight: int | None
    points: int
    payers: list[Payer]


class Sufferer(NamedTuple):
    kind: str
    name: str
    points: float
    rules: list[str]  # the dearest first


class Breach(NamedTuple):
    """A line in the list of hard violations. `students` is None unless it is about students."""

    rule: str
    message: str
    events: tuple[str, ...]
    amount: int
    students: tuple[str, ...] | None = None
    slot: int | None = None


class Band(NamedTuple):
    """How many students pay from `least` to `most`."""

    least: int
    most: int
    students: int


def costs(instance: Instance, verdict: Verdict, bills: Bills, *, students: bool) -> list[Cost]:
    weights = dict(zip(("S1", "S2", "S3"), instance.weights, strict=True))
    if instance.scoring is not None:
        weights = instance.scoring._asdict()
    found = []
    for rule, bill in bills.rules.items():
        payers = [payer for payer in bill.payers if students or payer.kind != "student"]
        figures = verdict.soft[rule], weights.get(rule), bill.points
        found.append(Cost(rule, *figures, payers[:PAYERS_OF_A_RULE]))
    return found


def charged_slots(charges: Iterable[Charge]) -> dict[str, list[tuple[str, int]]]:
    """The rule and slot of each of a student's charges."""
    found = defaultdict(list)
    for rule, slot, students in charges:
        charge = rule, slot
        for student in students:
            found[student].append(charge)
    return dict(found)


def worst_off(instance: Instance, bills: Bills, *, students: bool) -> dict[str, list[Sufferer]]:
    """Of each kind of person, those who pay most."""
    cohorts = {cohort.name for cohort in instance.cohorts}
    kinds: dict[str, Points] = {
        "student": {n: own for n, own in bills.students.items() if students and n not in cohorts},
        "cohort": {name: own for name, own in bills.students.items() if name in cohorts},
        "lecturer": bills.lecturers,
    }
    return {kind: _dearest(kind, points) for kind, points in kinds.items() if points}


def _dearest(kind: str, points: Points) -> list[Sufferer]:
    totals = ((-sum(own.values()), name, own) for name, own in points.items())
    return [
        Sufferer(kind, name, -total, sorted(own, key=own.__getitem__, reverse=True))
        for total, name, own in heapq.nsmallest(WORST_OFF, totals)
    ]


def spread(points: Points, sizes: Mapping[str, int]) -> list[Band]:
    """Those who pay nothing, then the rest in bands of equal width. Parts of a point round up."""
    paying: Counter[int] = Counter()
    for name, own in points.items():
        paying[max(1, ceil(round(sum(own.values()) / sizes[name], 6)))] += sizes[name]
    highest = max(paying, default=0)
    width = max(1, -(-highest // MOST_BANDS))
    counts: Counter[int] = Counter()
    for penalty, students in paying.items():
        counts[(penalty - 1) // width] += students
    return [Band(0, 0, sum(sizes.values()) - paying.total())] + [
        Band(least, least + width - 1, counts[band])
        for band, least in enumerate(range(1, highest + 1, width))
    ]


def breaches(verdict: Verdict, *, students: bool) -> list[Breach]:
    """Every hard violation. Students' clashes are merged, and without them so is all of theirs."""
    others = []
    alike = defaultdict(list)
    for rule in (rule for rule, count in verdict.hard.items() if count):
        for violation in verdict.violations_of(rule):
            # By the message's first word, as a lecturer and a student may share a name.
            is_a_students = violation.message.startswith("student ")
            if is_a_students and (rule == "H1" or not students):
                # One student's own set of events is an enrolment, so without students go by slot.
                alike[rule, violation.slot, violation.events if students else ()].append(violation)
            else:
                breach = Breach(rule, violation.message, violation.events, violation.amount)
                others.append(breach._replace(students=violation.people if is_a_students else None))
    merged = [_merge(group, students) for group in alike.values()]
    merged.sort(key=lambda breach: (-breach.amount, breach.events))
    return sorted(merged + others, key=lambda breach: breach.rule)


def _merge(violations: list[Violation], students: bool) -> Breach:
    rule, slot = violations[0].rule, violations[0].slot
    names = tuple(dict.fromkeys(violation.people[0] for violation in violations))
    events = tuple(sorted({event for violation in violations for event in violation.events}))
    if rule != "H1":
        fault, events = "wrong groups" if rule == "H8" else "a week that breaks a required rule", ()
    elif slot is None:
        fault = f"a clash {'between' if students else 'among'} these events"
    else:
        fault = f"{'' if students else 'two or more of '}these events at once"
    who = "1 student has" if len(names) == 1 else f"{len(names):,} students have"
    amount = sum(violation.amount for violation in violations)
    return Breach(rule, f"{who} {fault}", events, amount, names if students else (), slot)
