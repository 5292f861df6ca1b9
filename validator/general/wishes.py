"""The soft rules of a campus: S1 to S3 if they count, its weighted rules, and its wishes."""

from collections.abc import Iterator

from validator.general import people
from validator.general.problem import Problem, Rule
from validator.general.rules import breaches
from validator.general.schedule import Schedule
from validator.violation import Violation

UNAVAILABLE = "unavailable"


def kinds(problem: Problem) -> list[str]:
    """The soft rules that are in use."""
    names = [*problem.weights, *(rule.kind for rule in problem.rules if rule.weight is not None)]
    if any(closure.weight is not None for closure in problem.closures):
        names.append(UNAVAILABLE)
    return list(dict.fromkeys(names))


def rows(problem: Problem, kind: str) -> list[Rule]:
    """The rules of one kind that cost anything. S1 to S3 are counted before their weights."""
    if kind in problem.weights:
        return [Rule(kind, (), weight=1, scope="students")]
    return [rule for rule in problem.rules if rule.kind == kind and rule.weight]


def count(schedule: Schedule, kind: str) -> int:
    if kind in people.PEOPLE_RULES:  # far quicker than wording everyone's violation
        return sum(people.points(schedule, rule) for rule in rows(schedule.problem, kind))
    return sum(violation.amount for violation in violations(schedule, kind))


def violations(schedule: Schedule, kind: str) -> Iterator[Violation]:
    if kind == UNAVAILABLE:
        yield from _unwelcome_times(schedule)
    for rule in rows(schedule.problem, kind):
        find = people.hardships if kind in people.PEOPLE_RULES else breaches
        yield from find(schedule, rule, kind)


def _unwelcome_times(schedule: Schedule) -> Iterator[Violation]:
    for name, meeting in schedule.meetings.items():
        for owner, whose, time, weight in schedule.closures_during(meeting):
            if weight:
                wish = f"the wish of {owner} {whose} to keep {schedule.when(time)} free"
                message = f"event {meeting} is against {wish}"
                wishers = (whose,) if owner in ("lecturer", "cohort") else ()
                yield Violation(UNAVAILABLE, message, (name,), wishers, meeting.room, None, weight)
