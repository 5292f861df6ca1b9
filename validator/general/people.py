"""The rules over people's days: each is a name and a small function of the rule's values."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import pairwise
from operator import mul
from typing import NamedTuple

from validator.general.diaries import Day, Diary, Weekday, alike_weeks
from validator.general.meetings import Meeting, blocks
from validator.general.problem import Rule
from validator.general.schedule import Schedule
from validator.schedule import clock
from validator.soft import BREAK_MINUTES
from validator.violation import Violation

LUNCH_MINUTES = 45


def _last_period(day: Day) -> int:
    return day.runs[-1].end > day.periods[-1][0]


def _three_in_a_row(day: Day) -> int:
    return sum(max(0, run.events - 2) for run in day.runs)


def _three_with_no_free_period(day: Day) -> int:
    """S2, for which a free period ends a run even if it is shorter than a break."""
    total = run = latest = 0
    for start, end in day.classes:
        is_rested = start - latest >= BREAK_MINUTES or any(
            latest <= opens and closes <= start for opens, closes in day.periods
        )
        run = 1 if is_rested else run + 1
        total += run > 2
        latest = max(latest, end)
    return total


def _single_class(day: Day) -> int:
    return len(day.classes) == 1


def _idle_hours(day: Day, allowed: int) -> int:
    return max(0, sum(later.start - run.end for run, later in pairwise(day.runs)) - allowed)


def _hours_a_day(day: Day, most: int) -> int:
    return max(0, sum(busy.end - busy.start for busy in blocks(day.classes, 0)) - most)


def _hours_in_a_row(day: Day, most: int) -> int:
    return sum(max(0, run.end - run.start - most) for run in day.runs if run.events > 1)


def _lunch(day: Day, opens: int, closes: int) -> int:
    free_from = opens
    for start, end in day.classes:
        if min(start, closes) - free_from >= LUNCH_MINUTES:
            return 0
        free_from = max(free_from, end)
    return closes - free_from < LUNCH_MINUTES


def _days_a_week(diary: Diary, most: int) -> int:
    held = [sum(weekday.weeks) for weekday in diary.weekdays]
    return sum(
        weeks.bit_count() * max(0, sum(bool(weeks & each) for each in held) - most)
        for weeks in alike_weeks(set(held))
    )


class DayRule(NamedTuple):
    amount: Callable[..., int]  # of one day
    wording: str  # takes the rule's values as times
    unit: int = 1  # the amount that costs the weight once


DAY_RULES = {
    "S1": DayRule(_last_period, "has a class in the last period"),
    "S2": DayRule(_three_with_no_free_period, "has more than two classes in a row"),
    "S3": DayRule(_single_class, "has only one class"),
    "last period": DayRule(_last_period, "has a class in the last period"),
    "three in a row": DayRule(_three_in_a_row, "has more than two classes in a row"),
    "single class": DayRule(_single_class, "has only one class"),
    "idle hours": DayRule(_idle_hours, "is idle for more than {} hours", 60),
    "hours a day": DayRule(_hours_a_day, "is in class for more than {} hours", 60),
    "hours in a row": DayRule(_hours_in_a_row, "has more than {} hours in a row", 60),
    "lunch": DayRule(_lunch, f"has no {LUNCH_MINUTES} free minutes between {{}} and {{}}"),
}
CLASH, DAYS_A_WEEK = "clash", "days a week"
PEOPLE_RULES = {*DAY_RULES, CLASH, DAYS_A_WEEK}


class Debt(NamedTuple):
    """How far someone breaks a rule in the whole term. A cohort's is that of one of its `size`."""

    role: str  # "student", "cohort" or "lecturer"
    name: str
    size: int
    amount: int
    diary: Diary


def debts(schedule: Schedule, rule: Rule) -> Iterator[Debt]:
    amount_of, cohorts = cache(_meter(rule)), schedule.problem.cohorts
    for name, diary in _chosen(schedule.students, rule.scope == "students", rule.students):
        if amount := amount_of(diary):
            role = "cohort" if name in cohorts else "student"
            yield Debt(role, name, cohorts.get(name, 1), amount, diary)
    if rule.kind != CLASH:
        for name, diary in _chosen(schedule.lecturers, rule.scope == "lecturers", rule.lecturers):
            if amount := amount_of(diary):
                yield Debt("lecturer", name, 1, amount, diary)


def _chosen(
    diaries: dict[str, Diary], everyone: bool, listed: Sequence[str]
) -> Iterator[tuple[str, Diary]]:
    names = diaries if everyone else dict.fromkeys(listed)
    return ((name, diaries[name]) for name in names if name in diaries)


def _meter(rule: Rule) -> Callable[[Diary], int]:
    if rule.kind == CLASH:
        return lambda diary: len(diary.clashes)
    if rule.kind == DAYS_A_WEEK:
        return lambda diary: _days_a_week(diary, *rule.values)

    @cache
    def of_day(day: Day) -> int:
        return DAY_RULES[rule.kind].amount(day, *rule.values)

    @cache
    def of_weekday(weekday: Weekday) -> int:
        return sum(map(mul, map(of_day, weekday.days), map(int.bit_count, weekday.weeks)))

    return lambda diary: sum(map(of_weekday, diary.weekdays))


def divisor(schedule: Schedule, rule: Rule) -> int:
    """The term's amount that costs the rule's weight once."""
    if rule.kind == CLASH:
        return 1
    return schedule.problem.weeks * (DAY_RULES[rule.kind].unit if rule.kind in DAY_RULES else 1)


def points(schedule: Schedule, rule: Rule) -> int:
    total = sum(debt.size * debt.amount for debt in debts(schedule, rule))
    return (rule.weight or 0) * total // divisor(schedule, rule)


def hardships(schedule: Schedule, rule: Rule, heading: str) -> Iterator[Violation]:
    """A violation for each who breaks the rule, the worst first. A required one counts people.

    A wish is rounded down only once, so each one's amount is what they add to the rounded total.
    """
    found = sorted(debts(schedule, rule), key=lambda debt: -debt.size * debt.amount)
    unit, owed = divisor(schedule, rule), 0
    if rule.weight is not None and rule.weight * sum(d.size * d.amount for d in found) < unit:
        return
    explain = cache(lambda diary: _explain(schedule, rule, diary))
    for debt in found:
        before, owed = owed, owed + (rule.weight or 0) * debt.size * debt.amount
        amount = max(1, debt.size) if rule.weight is None else owed // unit - before // unit
        fault, events = explain(debt.diary)
        message = f"{debt.role} {debt.name} {fault}"
        yield Violation(heading, message, events, (debt.name,), amount=amount)


def _explain(schedule: Schedule, rule: Rule, diary: Diary) -> tuple[str, tuple[str, ...]]:
    """What is wrong with a diary, and the events that are to blame."""
    if rule.kind == CLASH:
        pairs = ", nor ".join(f"{one} and {other}" for one, other in diary.clashes)
        return f"cannot attend both events {pairs}", _names([m for p in diary.clashes for m in p])
    if rule.kind == DAYS_A_WEEK:
        in_use = ", ".join(schedule.problem.days[weekday.number] for weekday in diary.weekdays)
        most = f"{rule.values[0]} {'day' if rule.values[0] == 1 else 'days'}"
        return f"has classes on more than {most} a week: {in_use}", _names(diary.meetings)
    amount, wording, _ = DAY_RULES[rule.kind]
    culprits, listed = [], []
    for weekday in diary.weekdays:
        days = zip(weekday.days, weekday.weeks, strict=True)
        if weeks := sum(weeks for day, weeks in days if amount(day, *rule.values)):
            held = [m for m in diary.meetings if m.days >> weekday.number & 1 and m.weeks & weeks]
            culprits += held
            day = schedule.problem.days[weekday.number] + schedule.in_weeks(weeks)
            listed.append(f"{day} ({', '.join(_names(held))})")
    times = (clock(value) if rule.kind == "lunch" else _hours(value) for value in rule.values)
    return f"{wording.format(*times)} on {', '.join(listed)}", _names(culprits)


def _names(meetings: Sequence[Meeting]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(meeting.event.name for meeting in meetings))


def _hours(minutes: int) -> str:
    return f"{minutes // 60}:{minutes % 60:02}"
