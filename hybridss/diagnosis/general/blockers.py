"""What keeps each unplaced event out of a timetable."""

from __future__ import annotations

import numpy as np

from hybridss.diagnosis.findings import Unplaced
from hybridss.diagnosis.general.alone import why_placeless
from hybridss.diagnosis.general.facts import Facts
from hybridss.diagnosis.general.people import rule_words
from hybridss.diagnosis.wording import counted, event_names, listed, meeting, quoted
from hybridss.engines.general.engine import GeneralEngine
from hybridss.engines.interface import Solution
from hybridss.model import UNPLACED, Rule
from hybridss.model.rules import LIST_RULES


def explain_unplaced(engine: GeneralEngine, solution: Solution) -> tuple[Unplaced, ...]:
    waiting = np.flatnonzero(solution.times == UNPLACED).tolist()
    if not waiting:
        return ()
    state, facts, instance, found = engine.new_state(0), Facts(engine), engine.instance, []
    state.restore(solution)
    for event in waiting:
        name = instance.events[event].name
        if not facts.placeable[event]:
            found.append(Unplaced(name, why_placeless(facts, event).message, ()))
            continue
        places = facts.places(event)
        pairs = state.obstacles(places)
        easiest = int(np.bincount(pairs[:, 0], minlength=len(places)).argmin())
        names = event_names(instance, pairs[pairs[:, 0] == easiest, 1])
        when = " ".join(meeting(instance, engine.options.time_of(event, places[easiest, 1])))
        if names:
            message = (
                f"Event '{name}' has {counted(len(places), 'place')}. "
                f"At {when} it is kept out by {quoted(names)}."
            )
        elif limits := _other_limits(facts, event):
            message = (
                f"Event '{name}' finds a room at {when}: {listed(limits, 'or')} keeps it out, or "
                "the search ended before placing it."
            )
        else:
            message = f"Event '{name}' would fit at {when}: the search ended before placing it."
        found.append(Unplaced(name, message, names))
    return tuple(found)


def _other_limits(facts: Facts, event: int) -> list[str]:
    """The hard rules on an event that no single other event breaks."""
    instance, limits = facts.instance, dict[Rule, str]()
    for person in facts.attendees[event]:
        for rule in person.rules:
            limits.setdefault(rule, f"the rule {rule_words(rule)} of {person.label}")
    name = instance.events[event].name
    for rule in instance.rules:
        if rule.kind in LIST_RULES and rule.weight is None and (rule.scope or name in rule.events):
            limits[rule] = f"the rule '{rule.kind}'"
    in_groups = ["the groups of its students"] * bool(instance.courses and not instance.scoring)
    return [*dict.fromkeys(limits.values()), *in_groups]
