"""A few events, with all others left out, as a puzzle that every feasible timetable solves.

It has a flag for each time of each event. It leaves out rules that another event could mend, such
as 'idle hours', and those on runs. So a solution proves nothing, but a refutation does.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from itertools import combinations, product

import numpy as np

from hybridss.diagnosis.general.bonds import Bond, agreeing, bonds_between
from hybridss.diagnosis.general.facts import Facts
from hybridss.diagnosis.general.people import Choice, Person
from hybridss.diagnosis.graphs import commonest, covering_cliques
from hybridss.engines.general.cpsat.core import Puzzle
from hybridss.engines.general.relations import OTHER, OWNER
from hybridss.model import Rule
from hybridss.model.indexed import Flags, Ints
from hybridss.model.rules import LUNCH_MINUTES

# The families of limits. The later ones are the first to be dropped from an explanation.
CONFLICTS, TIES, ROOMS, DAYS, GROUPS, PLACES = FAMILIES = range(6)
DAY_RULES = ("hours a day", "days a week", "lunch")
_MOST_PEOPLE = 40
_MOST_ROOM_SETS = 20
_MOST_PLACES = 300  # up to which each pair of a time and a room has a flag too


class Relaxation:
    def __init__(self, facts: Facts, events: list[int], puzzle: Puzzle) -> None:
        self._facts, self._events, self._puzzle = facts, events, puzzle
        self._flags = {event: puzzle.one_of(len(facts.times[event])) for event in events}
        self._time = np.concatenate([facts.times[event] for event in events])  # of each flag
        self._owner = np.repeat(events, facts.times.lengths[events])
        times, self._column = np.unique(self._time, return_inverse=True)
        spans = facts.spans.at(times)
        # Times that overlap are all under way when the last of them starts.
        moments = []
        for week, day in self._days():
            meets = spans.weeks >> week & spans.days >> day & 1 > 0
            starts = np.unique(spans.start[meets])[:, None]
            moments.append(meets & (spans.start <= starts) & (starts < spans.end))
        self._moments, self._times = _different(np.vstack(moments)), times  # moment x time

    def is_refuted(self, families: Collection[int]) -> bool:
        adders: list[Callable[[], Iterator[None]]] = [
            *(self._conflicts, self._ties, self._rooms, self._day_rules, self._groups),
            self._places,
        ]
        for family in families:
            if any(self._puzzle.is_spent for _ in adders[family]()):  # each yields now and then
                return False
        return self._puzzle.is_refuted()

    def _days(self) -> Iterator[tuple[int, int]]:
        return product(self._facts.weeks, range(len(self._facts.instance.week.days)))

    def _of(self, events: Collection[int]) -> Ints:
        return np.concatenate([self._flags[event] for event in events])

    def _one_at_a_time(self, events: Collection[int], given: tuple[int, ...] = ()) -> None:
        flags = self._of(events)
        for under_way in _different(self._moments[:, self._column[flags]]):
            owners = self._owner[flags[under_way]]
            if len(owners) and owners[0] != owners[-1]:
                self._puzzle.at_most(flags[under_way], 1, given=given)

    def _conflicts(self) -> Iterator[None]:
        events = self._events
        for clique in covering_cliques(self._facts.conflicts[np.ix_(events, events)]):
            self._one_at_a_time([events[place] for place in clique])
            yield

    def _ties(self) -> Iterator[None]:
        for one, other, bonds in ties_among(self._facts, self._events):
            kept = agreeing(self._facts, one, other, bonds)
            for flag, row in zip(self._flags[one].tolist(), kept, strict=True):
                if 2 * row.sum() < len(row):
                    self._puzzle.some_of(self._flags[other][row], given=[flag])
                elif not row.all():
                    self._puzzle.at_most(np.append(self._flags[other][~row], flag), 1)
            yield

    def _rooms(self) -> Iterator[None]:
        """At no moment do more events need some rooms than there are open."""
        facts = self._facts
        if not (events := [event for event in self._events if facts.room_bits[event]]):
            return
        is_open = self._moments.astype(np.float32) @ ~facts.options.closed[self._times, :-1] > 0
        for rooms in _different(commonest(facts.rooms[events], _MOST_ROOM_SETS)):
            flags = self._of([event for event in events if not (facts.rooms[event] & ~rooms).any()])
            limits = np.hstack([self._moments[:, self._column[flags]], is_open[:, rooms]])
            for row in _different(limits):
                under_way, supply = flags[row[: len(flags)]], int(row[len(flags) :].sum())
                if len(set(self._owner[under_way].tolist())) > supply:
                    self._puzzle.at_most(under_way, supply)
            yield

    def _day_rules(self) -> Iterator[None]:
        for person, events in ruled_people(self._facts, self._events):
            flags = self._of(events)
            spans = self._facts.spans.at(self._time[flags])
            meets = np.array([spans.weeks >> w & spans.days >> d & 1 > 0 for w, d in self._days()])
            for rule in person.rules:
                if rule.kind == "days a week":
                    for week in np.split(meets, len(self._facts.weeks)):
                        self._few_days([flags[day] for day in week], rule.values[0])
                for day in _different(meets):
                    if rule.kind == "hours a day" and not person.may_clash:
                        lengths = (spans.end - spans.start)[day]
                        self._puzzle.at_most(flags[day], rule.values[0], weights=lengths)
                    elif rule.kind == "lunch" and day.any():
                        self._lunch(flags[day], rule)
            yield

    def _few_days(self, days: list[Ints], most: int) -> None:
        free = self._puzzle.flags(len(days))
        for flags, is_free in zip(days, free.tolist(), strict=True):
            self._puzzle.at_most(flags, 0, given=[is_free])
        self._puzzle.at_most(free, most - len(days), weights=np.full(len(days), -1))

    def _lunch(self, flags: Ints, rule: Rule) -> None:
        """If there is time for it, there is at the start of its span or when some class ends."""
        spans, (opens, closes) = self._facts.spans.at(self._time[flags]), rule.values
        starts = sorted(
            {opens, *(e for e in spans.end.tolist() if opens < e <= closes - LUNCH_MINUTES)}
        )
        for start, chosen in zip(starts, self._puzzle.one_of(len(starts)).tolist(), strict=True):
            in_the_way = (spans.start < start + LUNCH_MINUTES) & (start < spans.end)
            self._puzzle.at_most(flags[in_the_way], 0, given=[chosen])

    def _groups(self) -> Iterator[None]:
        """Each student finds groups that do not clash, whatever their limits."""
        apart: dict[tuple[int, int], int] = {}
        for lessons in choosers(self._facts, self._events):
            attended = [
                (event, chosen, number)
                for number, lesson in enumerate(lessons)
                for group, chosen in zip(lesson, self._puzzle.one_of(len(lesson)), strict=True)
                for event in group
            ]
            for (one, first, a), (other, second, b) in combinations(sorted(attended), 2):
                if (a != b or first == second) and not self._facts.conflicts[one, other]:
                    if (one, other) not in apart:
                        apart[one, other] = int(self._puzzle.flags(1)[0])
                        self._one_at_a_time([one, other], (apart[one, other],))
                    self._puzzle.some_of(np.array([apart[one, other]]), given=[first, second])
            yield

    def _places(self) -> Iterator[None]:
        """The kernels know what counting rooms misses: walks, and keeping one room throughout."""
        facts = self._facts
        sizes = facts.times.lengths * facts.options.rooms.lengths
        if sizes[self._events].sum() > _MOST_PLACES:
            return
        listed = [facts.places(event) for event in self._events]
        flags = np.concatenate([self._puzzle.one_of(len(each)) for each in listed])
        places, options = np.concatenate(listed), facts.options.times
        times = options.items[options.starts[places[:, 0]] + places[:, 1]]
        for flag, event, time in zip(flags.tolist(), places[:, 0], times, strict=True):
            self._puzzle.some_of(self._flags[event][facts.times[event] == time], given=[flag])
        rivals = np.eye(len(places), dtype=bool)
        rivals[tuple(facts.empty_state.rivalries(places).T)] = True
        for event in self._events:  # a place excludes some places of an event, which takes one
            for place in np.flatnonzero(places[:, 0] != event).tolist():
                if (excluded := rivals[place] & (places[:, 0] == event)).any():
                    self._puzzle.at_most(np.append(flags[excluded], flags[place]), 1)
            yield


def ties_among(facts: Facts, events: list[int]) -> Iterator[tuple[int, int, list[Bond]]]:
    """The pairs whose times must do more than not overlap."""
    pairs = facts.ties[:, [OWNER, OTHER]]
    tied = set(map(tuple, pairs[np.isin(pairs, events).all(1)].tolist()))
    for one, other in combinations(events, 2):
        if (one, other) in tied or (facts.instance.travel and facts.walks[one, other]):
            bonds = bonds_between(facts, one, other)
            if bonds := [bond for bond in bonds if bond != Bond("no overlap", 0)]:
                yield one, other, bonds


def ruled_people(facts: Facts, events: list[int]) -> list[tuple[Person, list[int]]]:
    """Those with rules that the puzzle has, and with two or more of the events."""
    found: dict[object, tuple[Person, list[int]]] = {}
    among = set(events)
    for person in facts.people:
        if any(rule.kind in DAY_RULES for rule in person.rules):
            own = [event for event in person.events if event in among]
            found.setdefault((*own, person.rules, person.may_clash), (person, own))
    busiest = sorted(found.values(), key=lambda each: -len(each[1]))[:_MOST_PEOPLE]
    return [(person, own) for person, own in busiest if len(own) > 1]


def choosers(facts: Facts, events: list[int]) -> list[list[Choice]]:
    """The lessons among the events of students who have a choice that they cannot evade."""
    found, among = dict[tuple[Choice, ...], None](), set(events)
    for person in facts.people:
        if person.choices and not person.may_clash:
            cut = [
                tuple(tuple(event for event in group if event in among) for group in lesson)
                for lesson in person.lessons
            ]
            lessons = tuple(lesson for lesson in cut if all(lesson))
            if any(len(lesson) > 1 for lesson in lessons):
                found[lessons] = None
    return list(map(list, sorted(found, key=len, reverse=True)[:_MOST_PEOPLE]))


def _different(rows: Flags) -> Flags:
    return rows[list({row.tobytes(): n for n, row in enumerate(np.packbits(rows, 1))}.values())]
