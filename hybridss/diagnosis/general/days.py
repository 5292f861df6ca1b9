"""People with more hours than their `must` rules leave in their days."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from hybridss.diagnosis.findings import Reason, needed
from hybridss.diagnosis.general.facts import Facts
from hybridss.diagnosis.general.people import Choice, Person, events_in, lesson_names, rule_words
from hybridss.diagnosis.general.spans import DAY_COUNT, numbers_in
from hybridss.diagnosis.wording import hours, listed, reason
from hybridss.model import BREAK_MINUTES, MINUTES_A_DAY, Rule
from hybridss.model.rules import LUNCH_MINUTES

_MOST_WEEKS_OF_PEOPLE = 1_000  # that are looked at, of those with most lessons
_MOST_STEPS = 1_000_000  # in filling days

DaySpans = tuple[tuple[int, int], ...]  # the starts and ends that a day's classes can have


class Need(NamedTuple):
    """Of a lesson in one week."""

    minutes: int  # the fewest
    days: int  # that it can use
    sure_days: int
    times: frozenset[int]  # that it can have


def overfull_days(facts: Facts) -> Iterator[Reason]:
    people = [person for person in facts.people if person.rules]
    people.sort(key=lambda person: -len(person.events) - len(person.choices))
    weeks, blamed = _Weeks(facts), set[str]()
    for person in people[: _MOST_WEEKS_OF_PEOPLE // len(facts.weeks)]:
        if facts.placeable[events_in(person.lessons)].all():
            found = next(
                (each for week in facts.weeks for each in weeks.faults(person, week)), None
            )
            if found and blamed.isdisjoint(found.events):
                blamed.update(found.events)
                yield found


class _Weeks:
    def __init__(self, facts: Facts) -> None:
        self._facts, self._steps = facts, 0
        self._need, self._fullest = cache(self._find_need), cache(self._fullest_day)

    def faults(self, person: Person, week: int) -> Iterator[Reason]:
        instance = self._facts.instance
        needs = {lesson: self._need(lesson, week) for lesson in person.lessons}
        during = f"in week {week + 1}" if len(self._facts.weeks) > 1 else "a week"

        def found(lessons: list[Choice], rules: list[Rule], fault: str) -> Reason:
            message = (
                f"{person.label[0].upper()}{person.label[1:]} cannot keep "
                f"{listed([rule_words(rule) for rule in rules])}: {fault}."
            )
            return reason(instance, "overbooked", events_in(lessons), message)

        pinned = [lesson for lesson, need in needs.items() if need.sure_days]
        sure = int(np.bitwise_or.reduce([0, *(need.sure_days for need in needs.values())]))
        possible = [lesson for lesson, need in needs.items() if need.times]
        for rule in person.rules:
            if rule.kind == "days a week" and sure.bit_count() > rule.values[0]:
                names = lesson_names(instance, pinned)
                yield found(pinned, [rule], f"{names} take {self._names(sure)}")
            if rule.kind == "single class" and self._is_lone(possible, needs):
                fault = f"{lesson_names(instance, possible)} is their only class"
                yield found(possible, [rule], f"{fault} {during.replace('a week', 'of the week')}")
        if person.may_clash:  # classes that overlap take less time
            return
        every_day = 2 ** len(instance.week.days) - 1
        for days in sorted({every_day, *(n.days for n in needs.values())}, key=int.bit_count):
            crowd = [each for each, need in needs.items() if need.minutes and not need.days & ~days]
            minutes = sum(needs[lesson].minutes for lesson in crowd)
            times = frozenset[int]().union(*(needs[lesson].times for lesson in crowd))
            spans = self._spans_by_day(person, times)
            if self._exceeds(minutes, spans, list(person.rules)):
                if self._exceeds(minutes, spans, []):
                    continue  # their rules are not the cause
                rules = needed(list(person.rules), partial(self._exceeds, minutes, spans))
                on = "" if days == every_day else f" on {self._names(days)}"
                yield found(
                    crowd,
                    rules,
                    f"{lesson_names(instance, crowd)} take {hours(minutes)} {during}{on}, and at "
                    f"most {hours(self._most_minutes(spans, rules))} fit",
                )

    def _is_lone(self, possible: list[Choice], needs: dict[Choice, Need]) -> bool:
        """A student of a course with many configurations may have classes that are not listed."""
        return (
            len(possible) == 1
            and needs[possible[0]].minutes > 0
            and all(len(group) == 1 for group in possible[0])
            and all(len(course.configurations) == 1 for course in self._facts.instance.courses)
        )

    def _names(self, days: int) -> str:
        return listed([self._facts.instance.week.days[day].name for day in numbers_in(days)])

    def _find_need(self, lesson: Choice, week: int) -> Need:
        facts, least, sure, times = self._facts, [], -1, set[int]()
        for group in lesson:
            minutes = taken = 0
            for event in group:
                spans = facts.spans.at(facts.times[event])
                days = spans.days * (spans.weeks >> week & 1)
                minutes += int((DAY_COUNT[days] * (spans.end - spans.start)).min())
                taken |= int(np.bitwise_and.reduce(days))
                times.update(facts.times[event][days > 0].tolist())
            least.append(minutes)
            sure &= taken
        usable = int(np.bitwise_or.reduce(facts.spans.days[sorted(times)]))
        return Need(min(least), usable, sure, frozenset(times))

    def _spans_by_day(self, person: Person, times: frozenset[int]) -> list[DaySpans]:
        facts, found = self._facts, defaultdict(set)
        shut = facts.barred(person._replace(rules=()))
        for number in times:
            days, start, end, _ = facts.options.distinct[number]
            for day in () if shut[number] else numbers_in(days):
                found[day].add((start, end))
        return [tuple(sorted(found[day])) for day in range(len(facts.instance.week.days))]

    def _exceeds(self, minutes: int, days: list[DaySpans], rules: list[Rule]) -> bool:
        return minutes > self._most_minutes(days, rules)

    def _most_minutes(self, days: list[DaySpans], rules: list[Rule]) -> int:
        kinds = {rule.kind for rule in rules}
        most = []
        for day, spans in zip(self._facts.instance.week.days, days, strict=True):
            if "last period" in kinds:
                spans = tuple(span for span in spans if span[1] <= day.periods[-1].start)
            most.append(self._fullest(spans, tuple(rules)))
        return sum(sorted(most, reverse=True)[: _least(rules, "days a week", len(days))])

    def _fullest_day(self, spans: DaySpans, rules: tuple[Rule, ...]) -> int:
        """The most minutes in classes of these spans. Of several lunch rules it keeps just one."""
        cap = _least(rules, "hours a day", MINUTES_A_DAY)
        longest = _least(rules, "hours in a row", MINUTES_A_DAY)
        in_a_row = 2 if any(rule.kind == "three in a row" for rule in rules) else len(spans)
        counts_runs = longest < MINUTES_A_DAY or in_a_row < len(spans)
        lunches = [rule.values for rule in rules if rule.kind == "lunch"]
        opens, closes = lunches[0] if lunches else (-MINUTES_A_DAY, 3 * MINUTES_A_DAY)
        # A day so far is its end, its last run's start and classes, and whether lunch is had.
        # Its value has a bit for each total of minutes that leads there.
        totals = {(-MINUTES_A_DAY, 0, 0, False): 1}
        for start, end in spans:
            self._steps += len(totals)
            if self._steps > _MOST_STEPS:
                return cap
            for (last, began, classes, fed), minutes in list(totals.items()):
                if start - last >= BREAK_MINUTES or not counts_runs:
                    began, classes = start * counts_runs, 0
                if last <= start and classes < in_a_row and not (classes and end - began > longest):
                    fed = fed or min(start, closes) - max(last, opens) >= LUNCH_MINUTES
                    key = end, began, classes + 1, fed
                    totals[key] = totals.get(key, 0) | minutes << end - start & (2 << cap) - 1
        return max(
            minutes.bit_length() - 1
            for (last, _, classes, fed), minutes in totals.items()
            if fed or not classes or closes - max(last, opens) >= LUNCH_MINUTES
        )


def _least(rules: Sequence[Rule], kind: str, otherwise: int) -> int:
    return min([otherwise, *(rule.values[0] for rule in rules if rule.kind == kind)])
