"""Courses whose groups cannot hold their students."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import cache

import numpy as np

from hybridss.diagnosis.findings import Reason
from hybridss.diagnosis.general.facts import Facts
from hybridss.diagnosis.general.people import Person
from hybridss.diagnosis.wording import counted, event_names, listed, quoted, with_clash_rule
from hybridss.engines.general.cpsat.core import Puzzle
from hybridss.model import Configuration, Course, Part

KIND = "too-few-places"
_PACKING_WORK = 0.3


def short_of_places(facts: Facts) -> Iterator[Reason]:
    places = _Places(facts)
    for course in facts.instance.courses:
        if found := next(places.faults(course), None):
            yield found


class _Places:
    def __init__(self, facts: Facts) -> None:
        self._facts, self._sizes = facts, facts.instance.sizes
        self._number = {event.name: place for place, event in enumerate(facts.instance.events)}
        self._students = {person.name: person for person in facts.students}
        self._sure_time = cache(self._find_sure_time)

    def faults(self, course: Course) -> Iterator[Reason]:
        """The plainest first."""
        for group in course.groups():
            if (fixed := self._heads(group.students)) > group.limit:
                message = (
                    f"Group '{group.name}' of course '{course.name}' has a limit of "
                    f"{group.limit:,}, but {counted(fixed, 'student')} enrolled in it "
                    f"({quoted(group.students)})."
                )
                yield Reason(KIND, message, group.events)
        (first, *others), heads = course.configurations, self._heads(course.students)
        for part in () if others else first.parts:
            yield from self._part_faults(course, part)
        if heads > (places := sum(map(_most_students, course.configurations))):
            message = (
                f"Course '{course.name}' has {counted(heads, 'student')}, but its groups have "
                f"places for only {places:,}."
            )
            yield Reason(KIND, message, tuple(e for g in course.groups() for e in g.events))

    def _heads(self, names: tuple[str, ...] | list[str]) -> int:
        return sum(self._sizes[name] for name in names)

    def _part_faults(self, course: Course, part: Part) -> Iterator[Reason]:
        fixed = [name for group in part.groups for name in group.students]
        free = sorted(set(course.students).difference(fixed), key=lambda n: (-self._sizes[n], n))
        seats = [group.limit - self._heads(group.students) for group in part.groups]
        events = tuple(event for group in part.groups for event in group.events)
        groups = f"'{part.name}' groups" if len(course.configurations[0].parts) > 1 else "groups"
        if self._heads(free) > sum(seats):
            message = (
                f"Course '{course.name}' has {counted(self._heads(free + fixed), 'student')}, but "
                f"its {groups} have places for only {sum(g.limit for g in part.groups):,}."
            )
            yield Reason(KIND, message, events)
        sizes, where = [self._sizes[name] for name in free], f"{groups} of course '{course.name}'"
        if sizes and sizes[0] > max(seats):
            message = (
                f"Cohort '{free[0]}' has {counted(sizes[0], 'student')}, who stay together, but "
                f"none of the {where} has more than {counted(max(seats), 'place')} free."
            )
            yield Reason(KIND, message, events)
        if sizes and sizes[0] > 1 and _cannot_share(sizes, seats):
            cohorts = [f"'{name}' ({self._sizes[name]:,})" for name in free]
            message = (
                f"Cohorts stay together, and {listed(cohorts)} cannot be shared among the "
                f"{where}, which have {listed([f'{each:,}' for each in seats])} places free."
            )
            yield Reason(KIND, message, events)
        if len(part.groups) > 1:
            yield from self._shut_out(part, free, seats, where)

    def _shut_out(
        self, part: Part, free: list[str], seats: list[int], where: str
    ) -> Iterator[Reason]:
        """Too many students have only the same few groups open to them."""
        facts = self._facts
        groups = [[self._number[name] for name in group.events] for group in part.groups]
        own = [event for events in groups for event in events]
        if not facts.placeable[own].all():
            return
        is_pinned = any(self._sure_time(event)[0] for event in own)
        left: dict[frozenset[int], list[str]] = defaultdict(list)
        blockers: dict[str, set[int]] = {}
        for name in free:
            person = self._students.get(name)
            if person and (is_pinned or person.closed or person.rules):
                rivals = [self._rivals(person, events) for events in groups]
                blockers[name] = set().union(*(each or () for each in rivals))
                left[frozenset(n for n, each in enumerate(rivals) if each == set())].append(name)
        for usable in sorted(left, key=len):
            names = [name for some, names in left.items() if some <= usable for name in names]
            if (heads := self._heads(names)) <= (places := sum(seats[n] for n in usable)):
                continue
            rivals_named = event_names(
                facts.instance, sorted(set().union(*map(blockers.__getitem__, names)))
            )
            causes = [f"clashes with {quoted(rivals_named)}"] if rivals_named else []
            if any(facts.barred(self._students[name]).any() for name in names):
                causes.append("their unavailability or rules")
            only = quoted(part.groups[n].name for n in sorted(usable)) if usable else ""
            message = (
                f"Of the {where}, {' and '.join(causes)} leave {counted(heads, 'student')} "
                f"({quoted(names)}) "
                + (f"only {only}, with {counted(places, 'place')}." if usable else "none.")
            )
            found = Reason(KIND, message, (*event_names(facts.instance, own), *rivals_named))
            yield with_clash_rule(facts.instance, found) if rivals_named else found

    def _rivals(self, person: Person, events: list[int]) -> set[int] | None:
        """Their own events that are sure to overlap one of a group's. None if it is barred."""
        if person.closed or person.rules:
            barred = self._facts.barred(person)
            if any(barred[self._facts.times[event]].all() for event in events):
                return None
        sure = [self._sure_time(event) for event in events]
        return {
            own
            for periods, weeks in sure
            for own in (person.events if periods and not person.may_clash else ())
            if periods & self._sure_time(own)[0] and weeks & self._sure_time(own)[1]
        }

    def _find_sure_time(self, event: int) -> tuple[int, int]:
        """The periods and the weeks that all its times have, as bits."""
        facts, times = self._facts, self._facts.times[event]
        if not len(times):
            return 0, 0
        periods = np.flatnonzero(facts.periods[times].all(0)).tolist()
        return sum(1 << n for n in periods), int(np.bitwise_and.reduce(facts.spans.weeks[times]))


def _most_students(configuration: Configuration) -> int:
    """A group holds no more than its children in any part that hangs wholly from its own."""
    holds = {group.name: group.limit for part in configuration.parts for group in part.groups}
    for part in reversed(configuration.parents_first()):
        below: dict[str | None, int] = defaultdict(int)
        for group in part.groups:
            below[group.parent] += holds[group.name]
        for above in configuration.parts:
            if below.keys() <= (names := {group.name for group in above.groups}):
                holds |= {name: min(holds[name], below.get(name, 0)) for name in names}
    return min(sum(holds[group.name] for group in part.groups) for part in configuration.parts)


def _cannot_share(sizes: list[int], seats: list[int]) -> bool:
    """True only with a proof. The sizes come largest first."""
    left = list(seats)
    for size in sizes:
        left[left.index(max(left))] -= size
    if min(left) >= 0:
        return False
    puzzle = Puzzle(_PACKING_WORK, lambda: False)
    joins = np.array([puzzle.one_of(len(seats)) for size in sizes if size > 1])
    for members, places in zip(joins.T, seats, strict=True):
        puzzle.at_most(members, places, weights=np.array(sizes[: len(joins)]))
    return puzzle.is_refuted()
