"""The best timetable in which each event has one of its two parents' slots, by the true penalty.

Close relatives differ in a few places that hardly affect each other, and each is better in some.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable

import numpy as np

from hybridss.engines import cpsat
from hybridss.engines.slots.cpsat import rules
from hybridss.engines.slots.cpsat.rooms import Rooms
from hybridss.engines.slots.cpsat.solving import run_with_rooms
from hybridss.engines.slots.cpsat.variables import Variables
from hybridss.model import UNPLACED, Instance
from hybridss.model.indexed import Indexed, Ints

_MOST_FREE = 150
_MOST_IN_A_DAY = 6  # free events for one student; the penalty's terms double with each
_WORK = 0.05

Polynomial = Counter[tuple[int, ...]]  # a coefficient for each set of events that all change slot


def blend(
    problem: Indexed, main: Ints, other: Ints, prices: Ints, seed: int, stop: Callable[[], bool]
) -> Ints:
    """Both parents must be feasible. `prices` is what an event adds by taking the other's slot."""
    free = _free_events(problem, main, other, np.random.default_rng(seed))
    fixed, choices = main.copy(), np.zeros((len(free), problem.slot_count), bool)
    fixed[free] = UNPLACED
    choices[np.arange(len(free)), main[free]] = choices[np.arange(len(free)), other[free]] = True
    variables, rooms = Variables(fixed, free, choices), Rooms(problem)
    rules.h1_no_clashes(variables, problem)
    rules.h3_one_event_a_room(variables, rooms)
    rules.h5_in_order(variables, problem)
    rules.h6_all_placed(variables)
    change = _penalty_change(problem, main, other, free)
    change.update({(event,): int(prices[event]) for event in free.tolist()})
    _minimise(variables, other, change)
    variables.hint(main)
    slots = run_with_rooms(variables, rooms, seed=seed, work=_WORK, stop=stop)
    return main if slots is None else slots


def _free_events(problem: Indexed, main: Ints, other: Ints, rng: np.random.Generator) -> Ints:
    """The events that differ; of too many, those within a few days, since they move together."""
    week = problem.instance.week
    day = rng.permutation(len(week.days))[[slot.day for slot in week.slots]]
    differing = np.flatnonzero(main != other)
    latest = np.maximum(day[main[differing]], day[other[differing]])
    load = np.zeros((len(problem.instance.students), len(week.days)), np.int8)
    free = []
    for event in differing[np.argsort(latest, kind="stable")[:_MOST_FREE]].tolist():
        days = np.ix_(problem.students[event], np.unique(day[[main[event], other[event]]]))
        if (load[days] < _MOST_IN_A_DAY).all():
            load[days] += 1
            free.append(event)
    return np.array(free, np.int64)


def _penalty_change(problem: Indexed, main: Ints, other: Ints, free: Ints) -> Polynomial:
    instance, is_free = problem.instance, set(free.tolist())
    day = [slot.day for slot in instance.week.slots]
    old, new = main.tolist(), other.tolist()
    # Students whose day has the same busy slots, and the same events coming or going, pay alike.
    alike: Counter[tuple[int, int, tuple[int, ...]]] = Counter()
    for student in {student for event in is_free for student in problem.students[event].tolist()}:
        busy: defaultdict[int, int] = defaultdict(int)
        open_events = defaultdict(list)
        for event in problem.events_of_person[student].tolist():
            if event in is_free:
                for touched in {day[old[event]], day[new[event]]}:
                    open_events[touched].append(event)
            else:
                busy[day[old[event]]] |= 1 << old[event]
        alike.update((today, busy[today], tuple(events)) for today, events in open_events.items())

    change: Polynomial = Counter()
    penalty_of = _day_penalty(instance)
    for (today, busy_anyway, events), students in alike.items():
        patterns: list[int] = [busy_anyway]
        subsets: list[tuple[int, ...]] = [()]
        for event in events:
            stay, go = ((day[slot] == today) << slot for slot in (old[event], new[event]))
            patterns = [pattern | bit for bit in (stay, go) for pattern in patterns]
            subsets += [(*subset, event) for subset in subsets]
        for subset, coefficient in zip(
            subsets, _moebius(list(map(penalty_of, patterns))), strict=True
        ):
            if subset and coefficient:
                change[subset] += students * coefficient
    return change


def _day_penalty(instance: Instance) -> Callable[[int], int]:
    slots, (s1, s2, s3) = instance.week.slots, instance.weights
    last = sum(slot.is_last << number for number, slot in enumerate(slots))
    joined = sum(slot.continues_run << number for number, slot in enumerate(slots))

    def penalty(busy: int) -> int:
        seconds = busy & busy << 1 & joined
        thirds = seconds & seconds << 1
        return (
            s1 * (busy & last).bit_count() + s2 * thirds.bit_count() + s3 * (busy.bit_count() == 1)
        )

    return penalty


def _moebius(values: list[int]) -> list[int]:
    """From a function's value on each subset, its coefficient for each subset."""
    step = 1
    while step < len(values):
        for subset in range(len(values)):
            if subset & step:
                values[subset] -= values[subset ^ step]
        step *= 2
    return values


def _minimise(variables: Variables, other: Ints, change: Polynomial) -> None:
    model, terms, coefficients = variables.model, [], []
    for events, coefficient in change.items():
        if not coefficient:
            continue
        moved = [variables.of_event[event][int(other[event])] for event in events]
        term = moved[0]
        if len(moved) > 1:  # the objective itself pulls the term the other way
            term = model.new_bool_var("")
            model.add_hint(term, False)
            if coefficient > 0:
                model.add_bool_or([term, *(~one for one in moved)])
            else:
                model.add_bool_and(moved).only_enforce_if(term)
        terms.append(term)
        coefficients.append(coefficient)
    model.minimize(cpsat.weighted_sum(terms, coefficients))
