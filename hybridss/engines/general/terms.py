"""The rules that an engine is to count, each with its list of events and its weight in points."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from hybridss.model import Instance, Rule, Scoring
from hybridss.model.rules import EACH_COURSE, PEOPLE_RULES, STUDENTS
from hybridss.model.usual_rules import USUAL_RULES

HARD = 0  # as a weight
S2 = "three in adjacent periods"  # "three in a row", where any free period ends a run


class Term(NamedTuple):
    kind: str
    events: tuple[int, ...]
    weight: int
    rule: Rule
    is_default: bool = False  # it is one of S1 to S3


class Terms:
    """With a `priority`, the usual rules count too, and the instance's penalty so many times."""

    def __init__(self, instance: Instance, priority: int = 0) -> None:
        self.instance, self.scoring = instance, instance.scoring or Scoring()
        self.scale = priority or 1
        self._number = {event.name: place for place, event in enumerate(instance.events)}
        # A list rule's points are rounded down before the scoring weighs them.
        factor = self.scale * self.scoring.distribution
        self.all = [term for rule in instance.rules for term in self._expanded(rule, factor)]
        for before, after in instance.order:
            if before != after:
                self.all += self._expanded(Rule("in order", (before, after)), 1)
        if instance.scoring is None and not instance.rules_only:
            defaults = zip(("last period", S2, "single class"), instance.weights, strict=True)
            everyone = Rule("single class", scope=STUDENTS)
            self.all += [
                Term(kind, (), weight * self.scale, everyone, True)
                for kind, weight in defaults
                if weight
            ]
        self.usual = [
            term for rule in USUAL_RULES * bool(priority) for term in self._expanded(rule, 1)
        ]
        self.all += self.usual

    def of(self, *kinds: str) -> list[Term]:
        return [term for term in self.all if term.kind in kinds]

    def of_people(self) -> list[Term]:
        return self.of(*PEOPLE_RULES, S2)

    def _expanded(self, rule: Rule, factor: int) -> Iterator[Term]:
        if rule.weight is not None and not rule.weight * factor:
            return
        lists = [[self._number[name] for name in rule.events]]
        if rule.scope == EACH_COURSE:
            alike: dict[tuple[str, str, str], list[int]] = {}
            for number, event in enumerate(self.instance.events):
                if event.course:
                    alike.setdefault((event.course, event.part, event.group), []).append(number)
            lists = [events for events in alike.values() if len(events) > 1]
        if rule.kind == "back to back":
            lists = [list(pair) for events in lists for pair in pairwise(events)]
        # In ITC 2019 one's weeks need only be among the other's.
        is_exact = rule.kind == "same weeks" and self.instance.scoring is None
        for events in lists:
            yield Term(
                "equal weeks" if is_exact else rule.kind,
                tuple(events),
                (rule.weight or HARD) * factor,
                rule,
            )
