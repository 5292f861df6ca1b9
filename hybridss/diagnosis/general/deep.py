"""Looking for a proof around the events that a search keeps failing to place."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from functools import cached_property

import numpy as np

from hybridss.diagnosis.attempts import CIRCLE_SIZES, Attempts, suspects_among
from hybridss.diagnosis.findings import Reason, needed
from hybridss.diagnosis.general import relaxation
from hybridss.diagnosis.general.bonds import conflict_cause
from hybridss.diagnosis.general.crowds import Crowding
from hybridss.diagnosis.general.facts import Facts
from hybridss.diagnosis.general.people import events_in, rule_words
from hybridss.diagnosis.general.quick import quick_reasons
from hybridss.diagnosis.general.relaxation import FAMILIES, Relaxation
from hybridss.diagnosis.graphs import heavy_clique
from hybridss.diagnosis.wording import event_names, listed, quoted, reason, with_clash_rule
from hybridss.engines.general.cpsat.core import Puzzle
from hybridss.engines.general.engine import GeneralEngine
from hybridss.engines.general.relations import OTHER, OWNER
from hybridss.engines.interface import State
from hybridss.model import UNPLACED
from hybridss.model.indexed import Flags, Ints
from hybridss.workers.budget import Budget

_SHARE = 0.3  # of the work, at the most, goes on one set of events
_SHRINKING_WORK = 1.5
_MOST_TIMES = 12_000  # of all the events in a set
_MOST_CHOOSERS = 20  # of an event's students, whose other events are drawn in
_STEPS_A_LOOK = 8  # at which events are in a breach, as that takes as long as a step


class GeneralProofSearch(Attempts):
    def __init__(self, engine: GeneralEngine, budget: Budget) -> None:
        super().__init__(len(engine.instance.events), budget)
        self._engine = engine

    def check_quickly(self) -> None:
        self.reasons = quick_reasons(self._engine)

    @cached_property
    def _facts(self) -> Facts:
        return Facts(self._engine)

    def _waiting(self, state: State) -> Flags:
        """A placed event that breaks a person's rule counts as waiting too."""
        now = state.current()
        return (now if self._steps % _STEPS_A_LOOK else self._engine.valid(now)).times == UNPLACED

    def _deep_reason(self, work: float, give_up: Callable[[], bool]) -> Reason | None:
        return deep_reason(self._facts, self._waited, work, give_up, self._budget.is_spent)


def deep_reason(
    facts: Facts, waited: Ints, work: float, give_up: Callable[[], bool], stop: Callable[[], bool]
) -> Reason | None:
    """For an instance with no quick reason. The arguments are those of the slot engine's."""
    suspects, weights = suspects_among(waited)
    crowding = Crowding(facts)
    never_together = crowding.never_together()
    for suspect in suspects:
        if found := crowding.clique_reason(heavy_clique(never_together, suspect, weights)):
            return found
    prover = _Prover(facts, work, give_up)
    circles = [_circle(facts, suspect, weights) for suspect in suspects]
    for size in CIRCLE_SIZES:
        for circle in circles:
            if prover.refutes(circle[:size]):
                prover = _Prover(facts, _SHRINKING_WORK, stop)
                core = sorted(needed(circle[:size], prover.refutes))
                return _as_reason(facts, core, _Prover(facts, _SHRINKING_WORK, stop))
    return None


class _Prover:
    """All its questions share one allowance of deterministic time."""

    def __init__(self, facts: Facts, work: float, stop: Callable[[], bool]) -> None:
        self._facts, self._stop = facts, stop
        self._work, self._work_each = work, _SHARE * work
        self._failed: set[object] = set()

    def refutes(self, events: list[int], families: Collection[int] = FAMILIES) -> bool:
        question = frozenset(events), tuple(families)
        if question in self._failed or self._work <= 0 or self._stop():
            return False
        if self._facts.times.lengths[events].sum() > _MOST_TIMES:
            return False
        puzzle = Puzzle(min(self._work, self._work_each), self._stop)
        is_refuted = Relaxation(self._facts, sorted(events), puzzle).is_refuted(families)
        self._work -= puzzle.work
        if not is_refuted:
            self._failed.add(question)
        return is_refuted


def _circle(facts: Facts, suspect: int, weights: Ints) -> list[int]:
    """The suspect, then again and again the event that those so far bind most."""
    usable = np.array([facts.periods[facts.times[e]].mean(0) for e in range(facts.event_count)])
    when = usable / np.maximum(usable.sum(1, keepdims=True), 1e-9)
    where = facts.rooms / np.maximum(facts.rooms.sum(1, keepdims=True), 1)
    choosers: dict[int, list[list[int]]] = {}
    for person in facts.people:
        if person.choices and not person.may_clash:
            for event in (events := events_in(person.lessons)):
                choosers.setdefault(event, []).append(events)
    enrolment = facts.engine.problem.enrolment
    part = np.append(enrolment.group_part, -1)[enrolment.event_group]
    circle, pull = [suspect], np.zeros(facts.event_count)
    while len(circle) < min(CIRCLE_SIZES[-1], facts.event_count):
        newest = circle[-1]
        rivalry = np.maximum(facts.conflicts[newest], where @ where[newest])
        for events in choosers.get(newest, [])[:_MOST_CHOOSERS]:
            rivalry[events] = np.maximum(rivalry[events], 0.5)
        pull += rivalry * (when @ when[newest] + 1e-3)
        pull[facts.ties[facts.ties[:, OWNER] == newest, OTHER]] += 0.5
        if newest in choosers and part[newest] >= 0:  # a choice binds only with all its groups
            pull[part == part[newest]] += 0.5
        pull[newest] = -np.inf
        circle.append(int((pull * weights).argmax()))
    return circle


def _as_reason(facts: Facts, core: list[int], prover: _Prover) -> Reason:
    instance = facts.instance
    families = list(FAMILIES)
    if prover.refutes(core, FAMILIES[:-1]):  # the last has most of the others in it
        families = needed(families[:-1], lambda some: prover.refutes(core, some))
    limits = dict(_limits(facts, core, families))
    message = (
        f"These {len(core):,} events cannot all be placed, even with no others: "
        f"{quoted(event_names(instance, core))}. No arrangement suits "
        f"{listed(['the times that they can use', *limits])}."
    )
    found = reason(instance, "core", core, message)
    return with_clash_rule(instance, found) if any(limits.values()) else found


def _limits(facts: Facts, core: list[int], families: list[int]) -> Iterator[tuple[str, bool]]:
    """Each in words, and whether it is that students may not clash."""
    if relaxation.CONFLICTS in families:
        for one, other in np.argwhere(np.triu(facts.conflicts[np.ix_(core, core)])).tolist():
            _, thing, is_students = conflict_cause(facts, core[one], core[other])
            yield "the students that they share" if is_students else thing, is_students
    if relaxation.TIES in families:
        for *_, bonds in relaxation.ties_among(facts, core):
            for bond in bonds:
                is_walk = bond.kind == "no overlap"
                yield "the walks between rooms" if is_walk else f"the rule {bond.words}", False
    if relaxation.ROOMS in families and len(rooms := np.flatnonzero(facts.rooms[core].any(0))):
        yield f"their rooms ({quoted(facts.instance.rooms[room].name for room in rooms)})", False
    if relaxation.DAYS in families:
        for person, _ in relaxation.ruled_people(facts, core):
            for rule in person.rules:
                if rule.kind in relaxation.DAY_RULES:
                    yield f"the rule {rule_words(rule)} of {person.label}", False
    if relaxation.GROUPS in families and relaxation.choosers(facts, core):
        yield "the students who need groups that do not clash", True
    if relaxation.PLACES in families and facts.instance.travel:
        yield "the walks between rooms", False
