"""Events that could not be placed even in an empty timetable."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from hybridss.diagnosis.findings import Reason, needed
from hybridss.diagnosis.general.facts import Facts
from hybridss.diagnosis.general.spans import Spans
from hybridss.diagnosis.wording import (
    clock,
    counted,
    day_names,
    hours,
    listed,
    quoted,
    reason,
    room_fault,
    week_numbers,
)
from hybridss.engines.general.lengths import times_for
from hybridss.model import Event, Instance, Time
from hybridss.model.indexed import Flags
from hybridss.model.rules import UNNEEDED_FEATURE


def placeless_events(facts: Facts) -> Iterator[Reason]:
    for event in np.flatnonzero(~facts.placeable).tolist():
        yield why_placeless(facts, event)


def why_placeless(facts: Facts, number: int) -> Reason:
    instance, event = facts.instance, facts.instance.events[number]
    if not len(facts.options.rooms[number]):
        message = f"No room fits event '{event.name}': {_room_fault(instance, event)}."
        return reason(instance, "no-room", [number], message)
    if (event.name, event.name) in instance.order:
        message = f"The order is circular: '{event.name}' must come before itself."
        return reason(instance, "circular-order", [number], message)
    if not event.times and not times_for(instance, replace(event, day=None, days=(), starts=())):
        message = (
            f"Event '{event.name}' is too long for any day: it lasts {_length(event)}, and the "
            f"longest stretch without a break is {_longest_stretch(instance, event)}."
        )
        return reason(instance, "too-long", [number], message)
    times = [time for time, _ in event.times] or times_for(instance, event)
    times = [time for time in times if event.start in (None, time.start)]
    choices = listed([*_choices(instance, event)] or ["its times"])
    if not times:
        cause = f"no day has {_length(event)} without a break for {choices}"
    else:
        cause = f"every time is ruled out by {listed(_causes(facts, number, Spans.of(times)))}"
        if any(_choices(instance, event)):
            cause = f"given {choices}, {cause}"
        if event.periods > 1 or event.minutes:
            cause = f"it lasts {_length(event)}, and {cause}"
    message = f"No time is left for event '{event.name}': {cause}."
    return reason(instance, "no-slot", [number], message)


def _length(event: Event) -> str:
    return hours(event.minutes) if event.minutes else counted(event.periods, "period")


def _longest_stretch(instance: Instance, event: Event) -> str:
    stretches: list[list[int]] = []  # of periods: the start, the end and how many
    for slot in instance.week.slots:
        if not slot.continues_run:
            stretches.append([slot.start, slot.end, 0])
        stretches[-1][1:] = slot.end, stretches[-1][2] + 1
    if event.minutes:
        return hours(max(end - start for start, end, _ in stretches))
    return counted(max(periods for *_, periods in stretches), "period")


def _choices(instance: Instance, event: Event) -> Iterator[str]:
    days = [event.day] if event.day else [day_names(instance, each) for each in event.days]
    starts = event.starts if event.start is None else [event.start]
    weeks = [each if isinstance(each, str) else week_numbers(each) for each in event.weeks]
    for noun, values in (("day", days), ("start", list(map(clock, starts))), ("weeks", weeks)):
        if values:
            yield f"its {noun} ({listed(values, 'or')})"


def _causes(facts: Facts, number: int, spans: Spans) -> list[str]:
    """Limits that rule out all these times, none of which could be spared."""
    limits = dict(_limits(facts, number, spans))
    return needed(list(limits), lambda some: bool(np.any([limits[n] for n in some], axis=0).all()))


def _limits(facts: Facts, number: int, spans: Spans) -> Iterator[tuple[str, Flags]]:
    instance, event = facts.instance, facts.instance.events[number]

    def shut(owner: str, name: str, slots: Iterable[int], more: Iterable[Time] = ()) -> Flags:
        times = [time for slot in slots if (time := facts.options.slot_time(slot))]
        times += [
            closure.time
            for closure in instance.closures
            if (closure.owner, closure.name, closure.weight) == (owner, name, None)
        ]
        return spans.touch([*times, *more])

    if event.day is not None:
        day = [day.name for day in instance.week.days].index(event.day)
        yield f"its pin to {event.day}", spans.days >> day & 1 == 0
    yield "its own unavailability", shut("event", event.name, event.unavailable)
    for who in instance.lecturers:
        if who.name in event.lecturers:
            away = shut("lecturer", who.name, who.unavailable)
            yield f"the unavailability of lecturer '{who.name}'", away
    closed = {each.name for each in instance.closures if each.owner == "cohort"}
    for name in filter(closed.__contains__, event.students):
        yield f"the unavailability of cohort '{name}'", shut("cohort", name, ())
    if rooms := [instance.rooms[room] for room in np.flatnonzero(facts.rooms[number])]:
        yield (
            f"the unavailability of every room that suits it ({quoted(r.name for r in rooms)})",
            np.all([shut("room", r.name, r.unavailable, r.closed) for r in rooms], axis=0),
        )
    for person in {(who.rules, who.closed): who for who in facts.attendees[number][::-1]}.values():
        yield from person.limits(instance, spans)


def _room_fault(instance: Instance, event: Event) -> str:
    names = [name for name, _ in event.rooms]
    if event.room is not None and names and event.room not in names:
        return f"it is pinned to room '{event.room}', which is not among its rooms"
    if not instance.rooms:
        return "there are no rooms"
    seats, note = max(event.size, sum(instance.sizes[name] for name in event.students)), ""
    for course in instance.courses:
        for group in course.groups():
            if event.name in group.events and group.limit > seats:
                seats, note = group.limit, "its group's limit counts as its size, so "
    rooms = [
        room
        for room in instance.rooms
        if event.room in (None, room.name) and (not names or room.name in names)
    ]
    if fitting := [r.name for r in rooms if r.capacity >= seats and event.needs <= r.features]:
        return f"the rule '{UNNEEDED_FEATURE}' keeps it out of {quoted(fitting)}"
    if names and len(rooms) > 1:
        note = f"it may have only {quoted(room.name for room in rooms)}; of those, {note}"
    pin = rooms[0].name if names and len(rooms) == 1 else event.room
    return note + room_fault(rooms, seats, event.needs, pin)
