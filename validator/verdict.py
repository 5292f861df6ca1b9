"""Applies every rule to a timetable and adds up the result."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, cast

from validator.general import problem as general
from validator.general import wishes
from validator.general.groups import count_ungrouped
from validator.general.hard import HARD_RULES as GENERAL_HARD_RULES
from validator.general.schedule import Schedule as GeneralSchedule
from validator.general.soft import SOFT_RULES as GENERAL_SOFT_RULES
from validator.hard import HARD_RULES
from validator.problem import Problem, Timetable
from validator.schedule import Schedule
from validator.soft import SOFT_RULES, itemise
from validator.violation import Violation


@dataclass(frozen=True)
class Verdict:
    hard: dict[str, int]
    distance_to_feasibility: int  # students enrolled in unplaced events
    soft: dict[str, int]  # before the weights of S1 to S3, or of ITC 2019's four costs
    penalty: int  # after weights
    _problem: Problem | general.Problem = field(repr=False, compare=False)
    _timetable: Timetable | general.Timetable = field(repr=False, compare=False)
    _ungrouped: int = field(default=0, repr=False)  # H8's students who only lack groups

    @property
    def feasible(self) -> bool:
        """Every hard rule holds."""
        return not any(self.hard.values())

    @property
    def valid(self) -> bool:
        """What is placed is in order, though events may lack a place and students a group."""
        return sum(self.hard.values()) == self.hard["H6"] + self._ungrouped

    @cached_property
    def violations(self) -> tuple[Violation, ...]:
        """Every breach of every rule, worked out on first use."""
        rules = self.hard | self.soft
        return tuple(violation for rule in rules for violation in self.violations_of(rule))

    def violations_of(self, rule: str) -> Iterator[Violation]:
        """The breaches of one rule, worked out as they are asked for."""
        if isinstance(self._schedule, GeneralSchedule):
            if self._schedule.problem.periods and rule in self.soft:
                return wishes.violations(self._schedule, rule)
            return (GENERAL_HARD_RULES | GENERAL_SOFT_RULES)[rule](self._schedule)
        if rule in HARD_RULES:
            return HARD_RULES[rule](self._schedule)
        return itemise(rule, self._schedule)

    def as_dict(self) -> dict[str, Any]:
        return {
            "feasible": self.feasible,
            "valid": self.valid,
            "hard": dict(self.hard),
            "distance_to_feasibility": self.distance_to_feasibility,
            "soft": dict(self.soft),
            "penalty": self.penalty,
        }

    @cached_property
    def _schedule(self) -> Schedule | GeneralSchedule:
        # Built again on demand, so that a verdict kept for its counts stays small.
        if isinstance(self._problem, general.Problem):
            return GeneralSchedule(self._problem, cast(general.Timetable, self._timetable))
        return Schedule(self._problem, cast(Timetable, self._timetable))


def judge(problem: Problem, timetable: Timetable) -> Verdict:
    """Judge a timetable whose slot and room numbers are known to be in range."""
    schedule = Schedule(problem, timetable)
    hard = {rule: _total(violations(schedule)) for rule, violations in HARD_RULES.items()}
    soft = {
        rule: sum(len(charge.students) for charge in charges(schedule))
        for rule, charges in SOFT_RULES.items()
    }
    distance = sum(len(event.students) for event in schedule.unplaced)
    weighted = zip(problem.weights, soft.values(), strict=True)
    penalty = sum(weight * count for weight, count in weighted)
    return Verdict(hard, distance, soft, penalty, problem, schedule.places)


def judge_general(problem: general.Problem, timetable: general.Timetable) -> Verdict:
    """Judge a timetable that is known to name only the problem's events, rooms and students."""
    schedule = GeneralSchedule(problem, timetable)
    hard = {rule: _total(violations(schedule)) for rule, violations in GENERAL_HARD_RULES.items()}
    if all(rule.weight is not None for rule in problem.rules):
        del hard["H7"]
    ungrouped = count_ungrouped(schedule) if hard["H8"] else 0
    if not (hard["H8"] or any(problem.periods or course.students for course in problem.courses)):
        del hard["H8"]
    if problem.periods:
        soft = {kind: wishes.count(schedule, kind) for kind in wishes.kinds(problem)}
    else:
        soft = {rule: _total(GENERAL_SOFT_RULES[rule](schedule)) for rule in problem.weights}
    distance = sum(schedule.heads(schedule.students_of(event)) for event in schedule.unplaced)
    penalty = sum(problem.weights.get(rule, 1) * count for rule, count in soft.items())
    return Verdict(hard, distance, soft, penalty, problem, timetable, ungrouped)


def _total(violations: Iterable[Violation]) -> int:
    return sum(violation.amount for violation in violations)
