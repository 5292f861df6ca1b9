"""Events that could not be placed even in an empty timetable."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from hybridss.diagnosis.findings import Reason
from hybridss.diagnosis.wording import clock, listed, quoted, reason, room_fault
from hybridss.model import Event, Instance
from hybridss.model.indexed import Indexed


def placeless_events(problem: Indexed) -> Iterator[Reason]:
    for event in np.flatnonzero(~problem.allowed.any(1)).tolist():
        yield why_placeless(problem, event)


def why_placeless(problem: Indexed, number: int) -> Reason:
    instance, event = problem.instance, problem.instance.events[number]
    rooms = np.flatnonzero(problem.suits[number])
    if not len(rooms):
        fault = room_fault(instance.rooms, event.head_count, event.needs, event.room)
        message = f"No room fits event '{event.name}': {fault}."
        return reason(instance, "no-room", [number], message)
    if not problem.available[number].any():
        cause = f"every slot is ruled out by {listed(list(_limits_on_time(instance, event)))}"
    elif not problem.room_open[np.ix_(problem.available[number], rooms)].any():
        names = quoted(instance.rooms[room].name for room in rooms)
        cause = f"whenever it could be held, every room that suits it is shut ({names})"
    else:
        message = f"The order is circular: '{event.name}' must come before itself."
        return reason(instance, "circular-order", [number], message)
    message = f"No slot is left for event '{event.name}': {cause}."
    return reason(instance, "no-slot", [number], message)


def _limits_on_time(instance: Instance, event: Event) -> Iterator[str]:
    pins = [] if event.day is None else [event.day]
    if event.start is not None:
        pins.append(clock(event.start))
    if pins:
        yield f"its pin to {' '.join(pins)}"
    if event.unavailable:
        yield "its own unavailability"
    for lecturer in instance.lecturers:
        if lecturer.unavailable and lecturer.name in event.lecturers:
            yield f"the unavailability of lecturer '{lecturer.name}'"
