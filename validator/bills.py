"""Who pays a timetable's penalty."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from validator.general import people, wishes
from validator.general import problem as general
from validator.general.schedule import Schedule as GeneralSchedule
from validator.general.soft import SOFT_RULES as ITC_2019_RULES
from validator.problem import Problem, Timetable
from validator.schedule import Schedule
from validator.soft import SOFT_RULES
from validator.violation import Violation

MOST_PAYERS = 10

Dues = Mapping[tuple[str, str], float]  # by a payer's kind and name


class Payer(NamedTuple):
    kind: str  # "student", "cohort", "lecturer" or "event"
    name: str
    points: float


class RuleBill(NamedTuple):
    points: int
    payers: tuple[Payer, ...]  # the few who pay most, from the top
    payer_count: int  # all who pay anything; a cohort is one


class Bills(NamedTuple):
    """All points include their weights, so those of `rules` add up to the penalty.

    A payer's points are not rounded, so they can add up to a little more than their rule's. A
    cohort's are those of all its members. Events share the points of a rule that they break
    together, and pay for the wishes that they overlap.
    """

    rules: dict[str, RuleBill]  # with the keys of the verdict's `soft`
    students: dict[str, dict[str, float]]  # cohorts too; by name and rule, and only what is not 0
    lecturers: dict[str, dict[str, float]]


def bills(problem: Problem, timetable: Timetable) -> Bills:
    schedule, found = Schedule(problem, timetable), []
    for (rule, charges), weight in zip(SOFT_RULES.items(), problem.weights, strict=True):
        counts: Counter[str] = Counter()
        for charge in charges(schedule):
            counts.update(charge.students)
        dues = {("student", name): count for name, count in counts.items()}
        found.append((rule, weight, counts.total(), dues))
    return _gather(found)


def general_bills(problem: general.Problem, timetable: general.Timetable) -> Bills:
    schedule = GeneralSchedule(problem, timetable)
    return _gather(_of_a_campus(schedule) if problem.periods else _of_itc2019(schedule))


def _of_a_campus(schedule: GeneralSchedule) -> Iterator[tuple[str, int, int, Dues]]:
    for kind in wishes.kinds(schedule.problem):
        weight = schedule.problem.weights.get(kind, 1)
        if kind in people.PEOPLE_RULES:
            yield kind, weight, *_of_people(schedule, wishes.rows(schedule.problem, kind))
        else:
            yield kind, weight, *_of_events(wishes.violations(schedule, kind))


def _of_itc2019(schedule: GeneralSchedule) -> Iterator[tuple[str, int, int, Dues]]:
    clash = general.Rule(people.CLASH, (), weight=1, scope="students")
    for rule, weight in schedule.problem.weights.items():
        if rule == "student":
            yield rule, weight, *_of_people(schedule, [clash])
        else:
            yield rule, weight, *_of_events(ITC_2019_RULES[rule](schedule))


def _of_people(schedule: GeneralSchedule, rules: Iterable[general.Rule]) -> tuple[int, Dues]:
    total, dues = 0, defaultdict[tuple[str, str], float](float)
    for rule in rules:
        unit, owed = people.divisor(schedule, rule), 0
        for debt in people.debts(schedule, rule):
            share = (rule.weight or 0) * debt.size * debt.amount
            owed += share
            dues[debt.role, debt.name] += share / unit
        total += owed // unit
    return total, dues


def _of_events(violations: Iterable[Violation]) -> tuple[int, Dues]:
    total, dues = 0, defaultdict[tuple[str, str], float](float)
    for violation in violations:
        total += violation.amount
        for event in violation.events:
            dues["event", event] += violation.amount / len(violation.events)
    return total, dues


def _gather(found: Iterable[tuple[str, int, int, Dues]]) -> Bills:
    """From each rule's name, weight, count and dues, the last two before the weight."""
    gathered = Bills({}, {}, {})
    own = {"student": gathered.students, "cohort": gathered.students}
    own["lecturer"] = gathered.lecturers
    for rule, weight, count, dues in found:
        payers = [Payer(*who, weight * due) for who, due in dues.items() if weight * due]
        most = heapq.nsmallest(MOST_PAYERS, payers, key=lambda payer: (-payer.points, payer.name))
        gathered.rules[rule] = RuleBill(weight * count, tuple(most), len(payers))
        for kind, name, points in payers:
            if kind in own:
                own[kind].setdefault(name, {})[rule] = points
    return gathered
