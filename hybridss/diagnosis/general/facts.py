"""What the proofs know of an instance: each event's times, its rooms and its people."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from hybridss.diagnosis.general.people import Person, lecturers_of, students_of
from hybridss.diagnosis.general.spans import Spans
from hybridss.engines.general.engine import GeneralEngine
from hybridss.engines.general.relations import KIND, LINKS, OTHER, OWNER, TIES, VALUE, WEIGHT
from hybridss.engines.general.state import GeneralState
from hybridss.engines.slots.cpsat.rooms import bit_sets
from hybridss.model import UNPLACED, Time
from hybridss.model.indexed import Flags, Ints, Lists


class Facts:
    def __init__(self, engine: GeneralEngine) -> None:
        self.engine, self.instance, self.options = engine, engine.instance, engine.options
        self.event_count = len(self.instance.events)
        self.spans = Spans.of(self.options.distinct)
        relations = engine.problem.relations
        self.links, self.ties = (
            rows[rows[:, WEIGHT] == 0] for rows in (relations.links, relations.ties)
        )
        self.students = students_of(self.instance)
        # One stands for all who are alike.
        alike: dict[object, Person] = {}
        for person in (*lecturers_of(self.instance), *self.students):
            alike.setdefault(person._replace(name=""), person)
        self.people = list(alike.values())
        self._barred: dict[object, Flags] = {}

    @cached_property
    def attendees(self) -> list[list[Person]]:
        """Those who are sure to be in each event, lecturers first."""
        found: list[list[Person]] = [[] for _ in range(self.event_count)]
        for person in self.people:
            for event in person.events:
                found[event].append(person)
        return found

    @cached_property
    def times(self) -> Lists:
        """Each event's times, less those that are barred to one who is sure to attend it."""
        listed = self.options.times
        usable = np.ones(len(listed.items), bool)
        limited: dict[object, tuple[Person, set[int]]] = {}
        for person in self.people:
            if person.rules or person.closed:
                key = person.rules, person.closed
                limited.setdefault(key, (person, set()))[1].update(person.events)
        for person, events in limited.values():
            barred = self.barred(person)
            for event in events if barred.any() else ():
                usable[listed.starts[event] : listed.starts[event + 1]] &= ~barred[listed[event]]
        return Lists(np.concatenate([[0], np.cumsum(usable)])[listed.starts], listed.items[usable])

    def barred(self, person: Person) -> Flags:
        """For each distinct time, whether their closures or rules forbid any class then."""
        if (key := (person.rules, person.closed)) not in self._barred:
            self._barred[key] = np.zeros(len(self.spans.days), bool)
            for _, times in person.limits(self.instance, self.spans):
                self._barred[key] |= times
        return self._barred[key]

    def places(self, event: int) -> Ints:
        """The engine's places for it, at those times."""
        places = self.options.places(event)
        return places[np.isin(self.options.times[event][places[:, 1]], self.times[event])]

    @cached_property
    def empty_state(self) -> GeneralState:
        state, nowhere = self.engine.new_state(0), np.full(self.event_count, UNPLACED)
        state.place(nowhere, nowhere, np.full_like(self.engine.first_choices, -1))
        return state

    def first_time(self, event: int) -> Time:
        return self.options.distinct[self.times[event][0]]

    @cached_property
    def placeable(self) -> Flags:
        """The others have a reason of their own, and the later checks leave them out."""
        return self.times.lengths > 0

    @cached_property
    def rooms(self) -> Flags:
        """Event x room. The row of an event that can do without a room is empty."""
        listed = self.options.rooms
        suits = np.zeros((self.event_count, self.options.no_room + 1), bool)
        suits[listed.owners, listed.items] = True
        return suits[:, :-1] & ~suits[:, -1:]

    @cached_property
    def room_bits(self) -> list[int]:
        return bit_sets(self.rooms)

    @cached_property
    def periods(self) -> Flags:
        """Distinct time x slot: it is under way when that period starts.

        Two times that have a period and a week in common overlap, so periods can be counted.
        """
        days, starts = np.array([(slot.day, slot.start) for slot in self.instance.week.slots]).T
        spans = self.spans.at(np.arange(len(self.spans.days))[:, None])
        return (spans.days >> days & 1 > 0) & (spans.start <= starts) & (starts < spans.end)

    @cached_property
    def weeks(self) -> list[int]:
        """The first of each set of weeks that no time tells apart."""
        return [(weeks & -weeks).bit_length() - 1 for weeks in self.options.week_sets]

    def tied(self, *kinds: str, least: int = 0) -> Ints:
        """Rows of two placeable events under a hard tie that has at least that value."""
        ties = self.ties[np.isin(self.ties[:, KIND], [TIES.index(kind) for kind in kinds])]
        pairs = ties[ties[:, VALUE] >= least][:, [OWNER, OTHER]]
        return pairs[self.placeable[pairs].all(1)]

    def graph(self, pairs: Ints) -> Flags:
        joined = np.zeros((self.event_count, self.event_count), bool)
        joined[pairs[:, 0], pairs[:, 1]] = joined[pairs[:, 1], pairs[:, 0]] = True
        return joined

    @cached_property
    def walks(self) -> Flags:
        """Event x event: someone has to get from the one to the other."""
        links = self.links[self.links[:, KIND] == LINKS.index("same attendees")]
        walks = self.graph(links[:, [OWNER, OTHER]])
        in_group = set(np.flatnonzero(self.engine.problem.enrolment.event_group >= 0).tolist())
        for person in self.people:
            if not person.may_clash and not in_group.isdisjoint(person.events):
                walks[np.ix_(person.events, person.events)] = True
        return walks

    @cached_property
    def conflicts(self) -> Flags:
        """Event x event: they may not overlap, for a person, a room or 'no overlap'."""
        conflicts = self.walks | self.graph(self.links[:, [OWNER, OTHER]])
        one, other = self.room_ties("same room").T
        conflicts[one, other] = True
        for tenants in (self.rooms & (self.rooms.sum(1, keepdims=True) == 1)).T:
            conflicts[np.ix_(tenants, tenants)] = True
        conflicts[~self.placeable] = conflicts[:, ~self.placeable] = False
        np.fill_diagonal(conflicts, False)
        return conflicts

    def room_ties(self, kind: str) -> Ints:
        """Those between two events that each need a room."""
        pairs = self.tied(kind)
        return pairs[self.rooms.sum(1)[pairs].all(1)]
