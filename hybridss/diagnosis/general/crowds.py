"""More periods asked than there are: of a person, of some rooms, or by events that all clash."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice

import numpy as np

from hybridss.diagnosis.findings import Reason
from hybridss.diagnosis.general.bonds import students_divide
from hybridss.diagnosis.general.facts import Facts
from hybridss.diagnosis.general.loads import Load, Shortage, loads_of
from hybridss.diagnosis.general.people import Choice, events_in, lesson_names
from hybridss.diagnosis.graphs import commonest, greedy_cliques, product
from hybridss.diagnosis.wording import counted, event_names, quoted, reason, with_clash_rule
from hybridss.engines.slots.cpsat.rooms import bit_sets
from hybridss.model import Time
from hybridss.model.indexed import Flags

_MOST_PEOPLE = 2_000  # whose lessons are matched to periods
_MOST_CLIQUES = 2_000
_MOST_ROOM_SETS = 300
_MOST_PERIOD_SETS = 100


class Crowding:
    def __init__(self, facts: Facts) -> None:
        self._facts, self._loads = facts, list(loads_of(facts))
        most = np.max([load.need / len(load.weeks) for load in self._loads], axis=0)
        usable = [np.where(x.need, x.reach.sum(1) / len(x.weeks), np.inf) for x in self._loads]
        self._most, self._fewest = most.tolist(), np.min(usable, axis=0).tolist()

    def overbooked_people(self) -> Iterator[Reason]:
        instance, blamed = self._facts.instance, set[int]()
        people = sorted(self._facts.people, key=lambda who: -len(who.events) - len(who.choices))
        tight = (
            person
            for person in people
            if not person.may_clash
            and ((person.closed and person.choices) or self._is_tight(events_in(person.lessons)))
        )
        for person in islice(tight, _MOST_PEOPLE):
            if not (found := self._shortage(person.lessons, person.closed)):
                continue
            load, shortage = found
            if blamed.isdisjoint(events := events_in(shortage.lessons)):
                blamed.update(events)
                message = (
                    f"Too many hours for {person.label}: {lesson_names(instance, shortage.lessons)}"
                    f" need {load.words(shortage)}."
                )
                why = reason(instance, "overbooked", events, message)
                yield why if person.kind == "lecturer" else with_clash_rule(instance, why)

    def large_cliques(self) -> Iterator[Reason]:
        cliques = filter(self._is_tight, greedy_cliques(self.never_together(), 2))
        return islice(filter(None, map(self.clique_reason, islice(cliques, _MOST_CLIQUES))), 1)

    def never_together(self) -> Flags:
        facts = self._facts
        kinds = ["different time", "different days", "different weeks", "min gap", "back to back"]
        if len(facts.weeks) == 1 and (facts.spans.days & facts.spans.days - 1 == 0).all():
            kinds.append("in order")  # which looks only at first meetings
        pairs = np.concatenate([facts.tied(*kinds), facts.tied("days apart", least=1)])
        return facts.conflicts | facts.graph(pairs)

    def clique_reason(self, clique: list[int]) -> Reason | None:
        instance = self._facts.instance
        if not (found := self._shortage([((event,),) for event in clique])):
            return None
        load, shortage = found
        events = events_in(shortage.lessons)
        message = (
            f"No two of these {len(events):,} events may overlap "
            f"({quoted(event_names(instance, events))}). They need {load.words(shortage)}."
        )
        why = reason(instance, "clique", events, message)
        return with_clash_rule(instance, why) if students_divide(self._facts, events) else why

    def room_shortages(self) -> Iterator[Reason]:
        facts = self._facts
        events = np.flatnonzero(facts.rooms.any(1) & facts.placeable)
        if not len(events):
            return
        room_sets = commonest(facts.rooms[events], _MOST_ROOM_SETS)
        in_rooms = product(facts.rooms[events], ~room_sets.T) == 0
        blamed = np.zeros(len(events), bool)
        for load in self._loads:
            need, reach = load.need[events], load.reach[events]
            period_sets = commonest(reach, _MOST_PERIOD_SETS)
            within = (product(reach, ~period_sets.T) == 0) & (need > 0)[:, None]
            is_open = product(load.covers.T, ~facts.options.closed[:, :-1]) > 0
            demand = product(within.T * need, in_rooms)
            supply = product(product(period_sets, is_open), room_sets.T)
            short = demand > supply
            for part, where in np.argwhere(short)[np.argsort(demand[short], kind="stable")]:
                crowd = within[:, part] & in_rooms[:, where]
                if not (crowd & blamed).any():
                    blamed |= crowd
                    periods = load.period_names(bit_sets(period_sets[[part]])[0])
                    message = (
                        f"{_tenants(facts, events[crowd], room_sets[where])} for "
                        f"{counted(int(demand[part, where]), 'period')} {load.during}, but such "
                        f"rooms offer only {int(supply[part, where]):,}"
                        f"{periods and ' at ' + periods}."
                    )
                    yield reason(facts.instance, "room-shortage", events[crowd], message)

    def _is_tight(self, events: list[int]) -> bool:
        """False if in no week can any of them use fewer periods than all need."""
        total = sum(self._most[event] for event in events)
        return any(self._fewest[event] < total for event in events)

    def _shortage(
        self, lessons: list[Choice], closed: tuple[Time, ...] = ()
    ) -> tuple[Load, Shortage] | None:
        if self._facts.placeable[events_in(lessons)].all():
            for load in self._loads:
                if shortage := load.shortage(lessons, closed):
                    return load, shortage
        return None


def _tenants(facts: Facts, events: Iterable[int], rooms: Flags) -> str:
    instance, names = facts.instance, event_names(facts.instance, events)
    where = "a room"
    if not rooms.all():
        where += f" among {quoted(instance.rooms[room].name for room in np.flatnonzero(rooms))}"
    return f"{counted(len(names), 'event')} ({quoted(names)}) need {where}"
