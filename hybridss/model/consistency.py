"""Checks that an instance's times, rules and courses fit the rest of it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from hybridss.errors import InputError
from hybridss.model import checks, limits
from hybridss.model.people import OWNERS
from hybridss.model.rules import PEOPLE_RULES, UNNEEDED_FEATURE
from hybridss.model.times import Time, alike_weeks, week_bits

if TYPE_CHECKING:
    from hybridss.model.instance import Instance


def check_university(instance: Instance) -> None:
    _check_choices(instance)
    _check_closures(instance)
    _check_times(instance)
    _check_rooms(instance)
    _check_rules(instance)
    _check_courses(instance)


def _check_choices(instance: Instance) -> None:
    has_scoring = instance.scoring is not None
    for event in instance.events:
        what = f"event {event.name!r}"
        if bool(event.times) != has_scoring:
            raise InputError(
                f"{what}: must list its times if there is a scoring, and not otherwise"
            )
        if any(days >> len(instance.week.days) for days in event.days):
            raise InputError(f"{what}: a choice of days is outside the week")
        weeks = [week_bits(choice, instance.weeks) for choice in event.weeks]
        if not all(0 < bits < 2**instance.weeks for bits in weeks):
            raise InputError(f"{what}: a choice of weeks is outside the term's {instance.weeks}")
    if has_scoring and (instance.cohorts or instance.closures or instance.rules_only):
        raise InputError("cohorts, closures and rules_only do not go with a scoring")


def _check_closures(instance: Instance) -> None:
    owners: tuple[Any, ...] = instance.events, instance.lecturers, instance.rooms, instance.cohorts
    names = {
        kind: {each.name for each in owned} for kind, owned in zip(OWNERS, owners, strict=True)
    }
    for closure in instance.closures:
        checks.known(closure.name, f"closures: {closure.owner}", names[closure.owner])


def _check_times(instance: Instance) -> None:
    def owned() -> Iterator[tuple[str, str, Time]]:
        for event in instance.events:
            yield from (("event", event.name, time) for time, _ in event.times)
        yield from ((each.owner, each.name, each.time) for each in instance.closures)
        for room in instance.rooms:
            yield from (("room", room.name, time) for time in room.closed)

    choices = sum(len(event.times) for event in instance.events)
    checks.count(choices, "choices of time", 0, limits.MAX_TIME_CHOICES)
    patterns = {time.weeks for event in instance.events for time, _ in event.times}
    days, weeks = len(instance.week.days), instance.weeks
    for owner, name, time in owned():
        if time.days >> days or time.weeks >> weeks:
            raise InputError(f"{owner} {name!r}: {time} is outside {days} days and {weeks} weeks")
    patterns |= {week_bits(each, weeks) for event in instance.events for each in event.weeks}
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
    lecturers = {lecturer.name for lecturer in instance.lecturers}
    for rule in instance.rules:
        what = f"rule {rule.kind!r}"
        if instance.scoring and (rule.kind in (*PEOPLE_RULES, UNNEEDED_FEATURE) or rule.scope):
            raise InputError(f"{what}: does not go with a scoring")
        for name in rule.events:
            checks.known(name, f"{what}: event", events)
        for name in rule.students:
            checks.known(name, f"{what}: student", instance.sizes)
        for name in rule.lecturers:
            checks.known(name, f"{what}: lecturer", lecturers)
    pairs = sum(rule.pair_count for rule in instance.rules)
    checks.count(pairs, "pairs of events under rules", 0, limits.MAX_RULE_PAIRS)


def _check_courses(instance: Instance) -> None:
    events = {event.name: event for event in instance.events}
    owners: Counter[str] = Counter()
    for course in instance.courses:
        is_flat = len(course.configurations) == 1 and not any(g.parent for g in course.groups())
        if not is_flat and (instance.cohorts or any(g.students for g in course.groups())):
            cause = "cohorts and fixed groups need one configuration and no parents"
            raise InputError(f"course {course.name!r}: {cause}")
        for part in course.configurations[0].parts:
            fixed = Counter(name for group in part.groups for name in group.students)
            for name, count in fixed.most_common(1):
                if count > 1:
                    raise InputError(f"course {course.name!r}: {name!r} has two groups of one part")
        for group in course.groups():
            owners.update(group.events)
            for name in group.events:
                checks.known(name, f"course {course.name!r}: event", events)
                if owners[name] > 1:
                    raise InputError(f"event {name!r}: is in more than one group")
                if events[name].students:
                    raise InputError(f"event {name!r}: is a group's, so lists no students")
