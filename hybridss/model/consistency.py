"""Checks that an instance's times, rules and courses fit the rest of it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING

from hybridss.errors import InputError
from hybridss.model import checks, limits
from hybridss.model.times import Time, alike_weeks

if TYPE_CHECKING:
    from hybridss.model.instance import Instance


def check_university(instance: Instance) -> None:
    if instance.scoring is None:
        raise InputError("listed times or rooms, weeks, travel, rules and courses need a scoring")
    _check_times(instance)
    _check_rooms(instance)
    _check_rules(instance)
    _check_courses(instance)


def _check_times(instance: Instance) -> None:
    def owned() -> Iterator[tuple[str, str, Time]]:
        for event in instance.events:
            if not event.times:
                raise InputError(f"event {event.name!r}: with a scoring, it must list its times")
            yield from (("event", event.name, time) for time, _ in event.times)
        for room in instance.rooms:
            yield from (("room", room.name, time) for time in room.closed)

    choices = sum(len(event.times) for event in instance.events)
    checks.count(choices, "choices of time", 0, limits.MAX_TIME_CHOICES)
    patterns, days, weeks = set(), len(instance.week.days), instance.weeks
    for owner, name, time in owned():
        if time.days >> days or time.weeks >> weeks:
            raise InputError(f"{owner} {name!r}: {time} is outside {days} days and {weeks} weeks")
        if owner == "event":
            patterns.add(time.weeks)
    kinds = len(alike_weeks(patterns, weeks))
    checks.count(kinds, "weeks that differ from each other", 0, limits.MAX_DIFFERENT_WEEKS)


def _check_rooms(instance: Instance) -> None:
    rooms = {room.name for room in instance.rooms}
    for event in instance.events:
        for room, _ in event.rooms:
            if room is not None and room not in rooms:
                checks.known(room, f"event {event.name!r}: room", rooms)
    for *ends, _ in instance.travel:
        for room in ends:
            checks.known(str(room), "travel: room", rooms)


def _check_rules(instance: Instance) -> None:
    events = {event.name for event in instance.events}
    for rule in instance.rules:
        for name in rule.events:
            checks.known(name, f"rule {rule.kind!r}: event", events)
    pairs = sum(rule.pair_count for rule in instance.rules)
    checks.count(pairs, "pairs of events under rules", 0, limits.MAX_RULE_PAIRS)


def _check_courses(instance: Instance) -> None:
    events = {event.name: event for event in instance.events}
    owners: Counter[str] = Counter()
    for course in instance.courses:
        for group in course.groups():
            owners.update(group.events)
            for name in group.events:
                checks.known(name, f"course {course.name!r}: event", events)
                if owners[name] > 1:
                    raise InputError(f"event {name!r}: is in more than one group")
                if events[name].students:
                    raise InputError(f"event {name!r}: is a group's, so lists no students")
