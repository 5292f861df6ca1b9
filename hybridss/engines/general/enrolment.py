"""Students, and the groups that they may be in, as numbers.

A *request* is one student's wish for one course. Its *row* holds the group that they have in each
part of one configuration, padded with -1. All the rows together are the *choices*.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hybridss.engines.general.people import People
from hybridss.engines.general.terms import Terms
from hybridss.model import Configuration, Course, Instance
from hybridss.model.indexed import Ints, Lists

NONE = -1


class Enrolment:
    """Configurations, parts and groups are numbered in order, parts after their parents."""

    def __init__(self, terms: Terms) -> None:
        instance = self.instance = terms.instance
        self.courses = [each for course in instance.courses for each in _split(instance, course)]
        self.fixed_members: list[tuple[str, ...]] = []  # group
        self._event = {event.name: number for number, event in enumerate(instance.events)}
        self.course_start, self.configuration_start, self.part_start = [0], [0], [0]
        self.tree: list[int] = []  # part: the same number for parts that parents connect
        self.parent: list[int] = []  # group
        self.limit: list[int] = []  # less its fixed members
        self._events: list[list[int]] = []
        for course in self.courses:
            for configuration in course.configurations:
                self._add(configuration)
            self.course_start.append(len(self.configuration_start) - 1)
        self.events = Lists.of(self._events)  # of each group
        self.group_part = _owners(self.part_start)
        self.part_configuration = _owners(self.configuration_start)
        self.configuration_course = _owners(self.course_start)
        self.group_course = self.configuration_course[self.part_configuration[self.group_part]]
        self.event_group = np.full(len(instance.events), NONE)
        self.event_group[self.events.items] = self.events.owners
        self.people = self._gather_people(terms)
        self.names, self.requests = self.people.names, self.people.requests
        widths = np.zeros(len(self.courses), np.int64)
        np.maximum.at(widths, self.configuration_course, np.diff(self.configuration_start))
        self.row_start = np.concatenate([[0], np.cumsum(widths[self.requests.items])])
        self.widest_row = int(widths.max(initial=1))

    @property
    def alternatives(self) -> Ints:
        """For each event, how many other groups or configurations its students could be in."""
        others = np.diff(self.part_start)[self.group_part] - 1
        others += np.diff(self.course_start)[self.group_course] - 1
        return np.append(others, 0)[self.event_group]

    def configurations(self, course: int) -> range:
        return range(*self.course_start[course : course + 2])

    def parts(self, configuration: int) -> range:
        return range(*self.configuration_start[configuration : configuration + 2])

    def groups(self, part: int) -> range:
        return range(*self.part_start[part : part + 2])

    def students(self, choices: Ints) -> list[list[str]]:
        """Who attends each event as a member of its group."""
        people = np.repeat(self.requests.owners, np.diff(self.row_start))[choices >= 0]
        groups = choices[choices >= 0]
        starts = np.cumsum(np.bincount(groups, minlength=len(self.limit)))
        names = np.array(self.names, object)[people[np.argsort(groups, kind="stable")]]
        members = [each.tolist() for each in np.split(names, starts)]
        for listed, fixed in zip(members, self.fixed_members, strict=False):
            listed += fixed
        return [members[group] for group in self.event_group.tolist()]  # the last is empty

    def _add(self, configuration: Configuration) -> None:
        number: dict[str, int] = {}
        tree_of: dict[str, int] = {}
        first = len(self.tree)
        for part in configuration.parents_first():
            above = {tree_of[group.parent] for group in part.groups if group.parent is not None}
            tree = min(above, default=len(self.tree))
            self.tree[first:] = [tree if each in above else each for each in self.tree[first:]]
            tree_of = {name: tree if each in above else each for name, each in tree_of.items()}
            self.tree.append(tree)
            for group in part.groups:
                number[group.name], tree_of[group.name] = len(self.limit), tree
                self.parent.append(NONE if group.parent is None else number[group.parent])
                taken = sum(self.instance.sizes[name] for name in group.students)
                self.limit.append(max(0, group.limit - taken))
                self.fixed_members.append(group.students)
                self._events.append([self._event[name] for name in group.events])
            self.part_start.append(len(self.limit))
        self.configuration_start.append(len(self.tree))

    def _gather_people(self, terms: Terms) -> People:
        attends: dict[str, list[int]] = {name: [] for name in self.instance.students}
        for number, event in enumerate(self.instance.events):
            for name in event.students:
                attends[name].append(number)
        for events, names in zip(self._events, self.fixed_members, strict=True):
            for name in names:
                attends[name] += events
        # Students are sorted into groups by their courses, the most popular course first.
        popular = sorted(range(len(self.courses)), key=lambda n: -len(self.courses[n].students))
        ranks: dict[str, list[int]] = {}
        for rank, course in enumerate(popular):
            for name in self.courses[course].students:
                ranks.setdefault(name, []).append(rank)
        asks = {
            name: [popular[rank] for rank in ranks[name]]
            for name in sorted(ranks, key=ranks.__getitem__)
        }
        return People(terms, attends, asks, set(asks).union(*self.fixed_members))

    def requests_of_courses(self) -> Iterator[Ints]:
        order = np.argsort(self.requests.items, kind="stable")
        counts = np.bincount(self.requests.items, minlength=len(self.courses))
        return iter(np.split(order, np.cumsum(counts))[:-1])


def _split(instance: Instance, course: Course) -> Iterator[Course]:
    """Where some students' groups are fixed or come in sizes, each part is a course of its own."""
    if not instance.cohorts and not any(group.students for group in course.groups()):
        yield course
        return
    (configuration,) = course.configurations
    for part in configuration.parts:
        fixed = {name for group in part.groups for name in group.students}
        free = [name for name in course.students if name not in fixed]
        yield Course(course.name, (replace(configuration, parts=(part,)),), tuple(free))


def _owners(starts: list[int]) -> Ints:
    return np.repeat(np.arange(len(starts) - 1), np.diff(starts))
