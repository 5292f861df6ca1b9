"""The people whose days and clashes count, with those who are alike merged."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from hybridss.engines.general.terms import HARD, Terms
from hybridss.model.indexed import Lists
from hybridss.model.rules import LECTURERS, STUDENTS


class Traits(NamedTuple):
    rules: tuple[int, ...]  # places in `People.rules`
    clash_weight: int | None  # for each head; None if a clash is forbidden
    cohort: str  # its name, if it has closures and may be in groups


class People:
    """A *person* is a student or cohort with requests, or all who have the same events and rules.

    Those with requests come first, in the order of `names`.
    """

    def __init__(
        self,
        terms: Terms,
        attends: Mapping[str, Sequence[int]],
        asks: Mapping[str, Sequence[int]],
        in_groups: set[str],
    ) -> None:
        instance = terms.instance
        self.rules = terms.of_people()
        self._terms, self.names = terms, list(asks)
        closed = {each.name for each in instance.closures if each.owner == "cohort"} & in_groups
        students = self._traits(instance.students, STUDENTS, closed)
        lecturers = self._traits([each.name for each in instance.lecturers], LECTURERS, set())
        teaches: dict[str, list[int]] = {name: [] for name in lecturers}
        for number, event in enumerate(instance.events):
            for name in event.lecturers:
                teaches[name].append(number)

        alike: dict[tuple[tuple[int, ...], Traits], int] = {}
        others = [(attends[n], t, instance.sizes[n]) for n, t in students.items() if n not in asks]
        others += [(teaches[name], traits, 1) for name, traits in lecturers.items()]
        for events, traits, size in others:
            alike[tuple(events), traits] = alike.get((tuple(events), traits), 0) + size
        self.traits = [students[name] for name in asks] + [traits for _, traits in alike]
        self.sizes = np.array([*map(instance.sizes.get, asks), *alike.values()], np.int64)
        self.attends = Lists.of([list(attends[n]) for n in asks] + [list(e) for e, _ in alike])
        self.requests = Lists.of([list(each) for each in asks.values()] + [[]] * len(alike))
        self.never_clashes = np.array([each.clash_weight is None for each in self.traits], bool)
        weights = np.array([each.clash_weight or 0 for each in self.traits], np.int64)
        self.clash_weights = weights * self.sizes

    def _traits(self, names: Iterable[str], scope: str, closed: set[str]) -> dict[str, Traits]:
        for_all = tuple(n for n, term in enumerate(self.rules) if term.rule.scope == scope)
        own: dict[str, tuple[int, ...]] = {}
        for number, term in enumerate(self.rules):
            for name in term.rule.students if scope == STUDENTS else term.rule.lecturers:
                own[name] = tuple(dict.fromkeys((*own.get(name, for_all), number)))
        usual = self._of_rules(for_all, scope)
        traits = dict.fromkeys(names, usual)
        traits |= {name: self._of_rules(rules, scope) for name, rules in own.items()}
        return traits | {name: traits[name]._replace(cohort=name) for name in sorted(closed)}

    def _of_rules(self, rules: tuple[int, ...], scope: str) -> Traits:
        clashes = [self.rules[n].weight for n in rules if self.rules[n].kind == "clash"]
        weight = sum(clashes) if clashes and HARD not in clashes else None
        if self._terms.instance.scoring:
            weight = self._terms.scoring.student
        of_days = tuple(n for n in rules if self.rules[n].kind != "clash")
        return Traits(of_days, weight if scope == STUDENTS else None, "")
