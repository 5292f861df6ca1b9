"""What each student, cohort and lecturer has to attend, and under which `must` rules."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hybridss.diagnosis.general.spans import DAY_COUNT, Spans
from hybridss.diagnosis.wording import clock, counted, event_names, hours, listed
from hybridss.model import Instance, Rule, Time
from hybridss.model.indexed import Flags
from hybridss.model.rules import LECTURERS, LUNCH_MINUTES, PEOPLE_RULES, STUDENTS

Choice = tuple[tuple[int, ...], ...]  # the events of each group, of which one is to be attended


class Person(NamedTuple):
    kind: str  # "student", "cohort" or "lecturer"
    name: str
    events: tuple[int, ...]  # attended whatever the search chooses
    choices: tuple[Choice, ...]
    rules: tuple[Rule, ...]  # those over days that must hold
    may_clash: bool
    closed: tuple[Time, ...]  # to a cohort

    @property
    def label(self) -> str:
        return f"{self.kind} '{self.name}'"

    @property
    def lessons(self) -> list[Choice]:
        """All that they attend, with each sure event as a choice of one."""
        return [*(((event,),) for event in self.events), *self.choices]

    def limits(self, instance: Instance, spans: Spans) -> Iterator[tuple[str, Flags]]:
        """Each thing that closes times to them whatever else they attend, and those times."""
        if self.closed:
            yield f"the unavailability of {self.label}", spans.touch(self.closed)
        for rule in self.rules:
            yield f"the rule {rule_words(rule)} of {self.label}", _breaks(instance, rule, spans)


def events_in(lessons: list[Choice]) -> list[int]:
    return sorted({event for lesson in lessons for group in lesson for event in group})


def lesson_names(instance: Instance, lessons: list[Choice]) -> str:
    def name(lesson: Choice) -> str:
        names = listed([f"'{each}'" for each in event_names(instance, events_in([lesson]))], "or")
        return f"a group ({names})" if len(lesson) > 1 else names

    return listed(list(map(name, lessons)))


def rule_words(rule: Rule) -> str:
    if rule.kind == "lunch":
        return f"'lunch' ({'-'.join(map(clock, rule.values))})"
    if rule.kind == "days a week":
        return f"'days a week' ({counted(rule.values[0], 'day')})"
    return f"'{rule.kind}'" + "".join(f" ({hours(value)})" for value in rule.values)


def lecturers_of(instance: Instance) -> list[Person]:
    teaches: dict[str, list[int]] = {lecturer.name: [] for lecturer in instance.lecturers}
    for number, event in enumerate(instance.events):
        for name in event.lecturers:
            teaches[name].append(number)
    for_all, own = _rules(instance, LECTURERS)
    return [
        Person("lecturer", name, tuple(events), (), _musts(own.get(name, for_all)), False, ())
        for name, events in teaches.items()
    ]


def students_of(instance: Instance) -> list[Person]:
    """Under a scoring there are none, since no hard rule then looks at a student's week."""
    if instance.scoring:
        return []
    attends, choices = _attendance(instance)
    closed = defaultdict(list)
    for closure in instance.closures:
        if closure.owner == "cohort" and closure.weight is None:
            closed[closure.name].append(closure.time)
    cohorts, (for_all, own) = {each.name for each in instance.cohorts}, _rules(instance, STUDENTS)
    usual = _musts(for_all), _may_clash(for_all)
    return [
        Person(
            "cohort" if name in cohorts else "student",
            name,
            tuple(sorted(attends[name])),
            tuple(choices[name]),
            *((_musts(own[name]), _may_clash(own[name])) if name in own else usual),
            tuple(closed.get(name, ())),
        )
        for name, size in instance.sizes.items()
        if size
    ]


def _attendance(instance: Instance) -> tuple[dict[str, list[int]], dict[str, list[Choice]]]:
    attends: dict[str, list[int]] = defaultdict(list)
    choices: dict[str, list[Choice]] = defaultdict(list)
    number = {event.name: place for place, event in enumerate(instance.events)}
    for place, event in enumerate(instance.events):
        for name in event.students:
            attends[name].append(place)
    for course in instance.courses:
        # With a choice of configurations, no part is sure to be taken.
        for part in course.configurations[0].parts if len(course.configurations) == 1 else ():
            choice = tuple(tuple(number[name] for name in group.events) for group in part.groups)
            fixed = {name: n for n, group in enumerate(part.groups) for name in group.students}
            if len(choice) == 1:
                fixed |= dict.fromkeys(course.students, 0)
            for name, group in fixed.items():
                attends[name] += choice[group]
            for name in course.students:
                if name not in fixed:
                    choices[name].append(choice)
    return attends, choices


def _rules(instance: Instance, scope: str) -> tuple[list[Rule], dict[str, list[Rule]]]:
    """The people's rules for all in the scope, and every rule of those who have some by name."""
    rules = [rule for rule in instance.rules if rule.kind in PEOPLE_RULES]
    for_all = [rule for rule in rules if rule.scope == scope]
    own: dict[str, list[Rule]] = {}
    for rule in rules:
        for name in rule.students if scope == STUDENTS else rule.lecturers:
            own.setdefault(name, list(for_all)).append(rule)
    return for_all, own


def _musts(rules: list[Rule]) -> tuple[Rule, ...]:
    """Without their lists of names, so that people under like rules are alike."""
    musts = {(r.kind, r.values) for r in rules if r.weight is None and r.kind != "clash"}
    return tuple(Rule(kind, values=values) for kind, values in sorted(musts))


def _may_clash(rules: list[Rule]) -> bool:
    weights = [rule.weight for rule in rules if rule.kind == "clash"]
    return bool(weights) and None not in weights


def _breaks(instance: Instance, rule: Rule, spans: Spans) -> Flags:
    """The times at which one class breaks a rule in a way that no other class can mend."""
    broken = np.zeros(len(spans.days), bool)
    if rule.kind == "hours a day":
        return spans.end - spans.start > rule.values[0]
    if rule.kind == "days a week":
        return DAY_COUNT[spans.days] > rule.values[0]
    if rule.kind == "lunch":
        opens, closes = rule.values
        before = np.minimum(spans.start, closes) - opens
        return np.maximum(before, closes - np.maximum(spans.end, opens)) < LUNCH_MINUTES
    if rule.kind == "last period":
        for number, day in enumerate(instance.week.days):
            broken |= (spans.days >> number & 1 > 0) & (spans.end > day.periods[-1].start)
    return broken
