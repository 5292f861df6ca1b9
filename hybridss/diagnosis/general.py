"""Why an instance of the general engine is impossible, and what keeps an event out."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

import numpy as np

from hybridss.diagnosis.findings import Reason, Unplaced
from hybridss.diagnosis.wording import counted, event_names, meeting, quoted, reason
from hybridss.engines.general.engine import GeneralEngine
from hybridss.engines.interface import Solution
from hybridss.model import UNPLACED

MOST_OF_A_KIND = 20


def quick_reasons(engine: GeneralEngine) -> list[Reason]:
    """Each finding is a proof; none at all proves nothing."""
    checks = (_placeless_events, _short_of_seats, _colliding_events)
    return [found for check in checks for found in islice(check(engine), MOST_OF_A_KIND)]


def explain_unplaced(engine: GeneralEngine, solution: Solution) -> tuple[Unplaced, ...]:
    waiting = np.flatnonzero(solution.times == UNPLACED).tolist()
    if not waiting:
        return ()
    state, instance, found = engine.new_state(0), engine.instance, []
    state.restore(solution)
    for event in waiting:
        name, places = instance.events[event].name, engine.options.places(event)
        if not len(places):
            found.append(Unplaced(name, _why_placeless(engine, event).message, ()))
            continue
        pairs = state.obstacles(places)
        easiest = int(np.bincount(pairs[:, 0], minlength=len(places)).argmin())
        names = event_names(instance, pairs[pairs[:, 0] == easiest, 1])
        when = " ".join(meeting(instance, engine.options.time_of(event, places[easiest, 1])))
        message = (
            f"Event '{name}' has {counted(len(places), 'place')}. "
            f"At {when} it is kept out by {quoted(names)}."
            if names
            else f"Event '{name}' finds a room at {when}: a rule over a list of events keeps it "
            "out, or the search ended before placing it."
        )
        found.append(Unplaced(name, message, names))
    return tuple(found)


def _placeless_events(engine: GeneralEngine) -> Iterator[Reason]:
    for event in np.flatnonzero(engine.options.times.lengths == 0).tolist():
        yield _why_placeless(engine, event)


def _why_placeless(engine: GeneralEngine, event: int) -> Reason:
    name = engine.instance.events[event].name
    if not len(engine.options.rooms[event]):
        return reason(engine.instance, "no-room", [event], f"No room fits event '{name}'.")
    message = f"Event '{name}' has no time at which it can be held and one of its rooms is open."
    return reason(engine.instance, "no-slot", [event], message)


def _short_of_seats(engine: GeneralEngine) -> Iterator[Reason]:
    """Filling groups in turn seats as many as any other way, since parents make trees."""
    enrolment = engine.problem.enrolment
    seatless = enrolment.requests.items[engine.first_choices[enrolment.row_start[:-1]] < 0]
    for number, count in zip(*np.unique(seatless, return_counts=True), strict=True):
        course = engine.instance.courses[number]
        message = (
            f"Course '{course.name}' has {counted(len(course.students), 'student')}, but its "
            f"groups have places for only {len(course.students) - count:,}."
        )
        yield Reason("too-few-places", message, tuple(e for g in course.groups() for e in g.events))


def _colliding_events(engine: GeneralEngine) -> Iterator[Reason]:
    """Events that have just one place each, and exclude each other there."""
    options, state = engine.options, engine.new_state(0)
    pinned = (options.times.lengths == 1) & (options.rooms.lengths == 1)
    rooms = np.full(len(pinned), UNPLACED)
    rooms[pinned] = options.rooms.items[options.rooms.starts[:-1][pinned]]
    state.place(np.where(pinned, 0, UNPLACED), rooms, np.full_like(engine.first_choices, -1))
    for event in np.flatnonzero((state.current().times == UNPLACED) & pinned).tolist():
        if others := state.obstacles(options.places(event))[:, 1].tolist():
            names = quoted(event_names(engine.instance, [event, others[0]]))
            message = f"Events {names} each have one time and one room, and cannot both have them."
            yield reason(engine.instance, "colliding-pins", [event, others[0]], message)
