"""From an instance to a `problem`, where that can hold it."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import chain, count
from pathlib import Path

from hybridss.errors import InputError
from hybridss.formats.itc2019 import spelling
from hybridss.formats.itc2019.markup import document, tag
from hybridss.formats.itc2019.spelling import DISTRIBUTIONS, SLOT_MINUTES, SLOTS_A_DAY
from hybridss.model import (
    WEEKDAYS,
    Configuration,
    Course,
    Group,
    Instance,
    Part,
    Rule,
    Time,
)

_TYPES = {kind: (name, units) for name, (kind, units) in DISTRIBUTIONS.items()}


def format_problem(path: Path, instance: Instance, drop_names: bool) -> bytes:
    if instance.scoring is None:
        raise InputError(
            f"{path}: not written, as ITC 2019's XML cannot hold S1 to S3 or a campus's rules, "
            "nor that a student's clash breaks a hard rule"
        )
    losses = list(_lost_rules(instance))
    if not drop_names and _has_other_names(instance):
        losses.append("titles, or names of days, groups or courses beside its own ids")
    if losses:
        raise InputError(f"{path}: not written, as ITC 2019's XML cannot hold {'; '.join(losses)}")
    sections = chain(
        tag("optimization", **instance.scoring._asdict()),
        tag("rooms", _rooms(instance)),
        tag("courses", _Courses(instance).lines()),
        tag("distributions", chain.from_iterable(map(_distribution, instance.rules))),
        tag("students", _students(instance)),
    )
    return document(
        path,
        "problem",
        sections,
        name=spelling.problem_name(instance.name) or None,
        nrDays=len(instance.week.days),
        slotsPerDay=SLOTS_A_DAY,
        nrWeeks=instance.weeks,
    )


def _lost_rules(instance: Instance) -> Iterator[str]:
    events, rooms = instance.events, instance.rooms
    times = {time for event in events for time, _ in event.times}
    times.update(time for room in rooms for time in room.closed)
    minutes = [*chain.from_iterable((time.start, time.end) for time in times)]
    minutes += (walk for _, _, walk in instance.travel)
    groups = [group for course in instance.courses for group in course.groups()]
    found = {
        "lecturers": instance.lecturers,
        "features": instance.features,
        "ordered pairs, other than as rules": instance.order,
        "sizes": any(event.size for event in events),
        "pins": any((e.day, e.start, e.room) != (None, None, None) for e in events),
        "unavailable slots": any(e.unavailable for e in events)
        or any(r.unavailable for r in rooms),
        "students who take an event and not a course": any(event.students for event in events),
        "groups of several events": any(len(group.events) > 1 for group in groups),
        "students whose group is fixed": any(group.students for group in groups),
        "rules that it has no type for": any(rule.kind not in _TYPES for rule in instance.rules),
        "an event that does not list its rooms": not all(event.rooms for event in events),
        "no room as one choice among others, or at a cost": any(
            None in dict(event.rooms) and event.rooms != ((None, 0),) for event in events
        ),
        "two times of one event that differ only in length": any(
            len({(t.days, t.start, t.weeks) for t, _ in event.times}) < len(event.times)
            for event in events
        ),
        f"times or lengths that are not in steps of {SLOT_MINUTES} minutes": (
            any(value % SLOT_MINUTES for value in minutes)
            or any(value % unit for rule in instance.rules for value, unit in _parameters(rule))
        ),
    }
    return (loss for loss, is_there in found.items() if is_there)


def _has_other_names(instance: Instance) -> bool:
    days = tuple(day.name for day in instance.week.days)
    groups = [(course.name, group) for course in instance.courses for group in course.groups()]
    course_of = {event: course for course, group in groups for event in group.events}
    return (
        days != WEEKDAYS[: len(days)]
        or any(room.building for room in instance.rooms)
        or any(event.part or event.group for event in instance.events)
        or any(group.name not in group.events for _, group in groups)
        or any(e.title or e.course not in ("", course_of.get(e.name)) for e in instance.events)
    )


def _rooms(instance: Instance) -> Iterator[str]:
    walks: dict[str, list[str]] = defaultdict(list)
    for one, other, minutes in instance.travel:
        walks[one] += tag("travel", room=other, value=minutes // SLOT_MINUTES)
    for room in instance.rooms:
        closures = (
            tag("unavailable", **spelling.time_attributes(t, instance)) for t in room.closed
        )
        yield from tag(
            "room", chain(walks[room.name], *closures), id=room.name, capacity=room.capacity
        )


class _Courses:
    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._events = {event.name: event for event in instance.events}
        self._time_line = cache(self._new_time_line)

    def lines(self) -> Iterator[str]:
        for course in chain(self._instance.courses, self._courses_for_lone_events()):
            configs = chain.from_iterable(map(self._config, course.configurations))
            yield from tag("course", configs, id=course.name)

    def _courses_for_lone_events(self) -> Iterator[Course]:
        """Every class is in a course. One that nobody takes changes nothing."""
        courses = self._instance.courses
        grouped = {name for course in courses for group in course.groups() for name in group.events}
        taken = {course.name for course in courses}
        taken.update(config.name for course in courses for config in course.configurations)
        taken.update(p.name for course in courses for c in course.configurations for p in c.parts)
        free = (name for name in map(str, count(1)) if name not in taken)
        lone = (event for event in self._events if event not in grouped)
        for event, name in zip(lone, free, strict=False):
            yield Course(name, (Configuration(name, (Part(name, (Group(event, (event,), 0),)),)),))

    def _config(self, config: Configuration) -> Iterator[str]:
        event_of = {group.name: group.events[0] for part in config.parts for group in part.groups}

        def subpart(part: Part) -> Iterator[str]:
            classes = (self._class(g, g.parent and event_of[g.parent]) for g in part.groups)
            return tag("subpart", chain.from_iterable(classes), id=part.name)

        return tag("config", chain.from_iterable(map(subpart, config.parts)), id=config.name)

    def _class(self, group: Group, parent: str | None) -> Iterator[str]:
        event = self._events[group.events[0]]
        rooms = [next(tag("room", id=room, penalty=cost)) for room, cost in event.rooms if room]
        choices = chain(rooms, map(self._time_line, event.times))
        roomless = None if rooms else "false"
        return tag("class", choices, id=event.name, limit=group.limit, room=roomless, parent=parent)

    def _new_time_line(self, choice: tuple[Time, int]) -> str:
        time, cost = choice
        return next(tag("time", **spelling.time_attributes(time, self._instance), penalty=cost))


def _parameters(rule: Rule) -> Iterator[tuple[int, int]]:
    """Each value with its unit."""
    _, units = _TYPES.get(rule.kind, ("", ()))
    return zip(rule.values, units, strict=False)


def _distribution(rule: Rule) -> Iterator[str]:
    name, _ = _TYPES[rule.kind]
    if rule.values:
        name += f"({','.join(str(value // unit) for value, unit in _parameters(rule))})"
    classes = (next(tag("class", id=event)) for event in rule.events)
    required = "true" if rule.weight is None else None
    return tag("distribution", classes, type=name, required=required, penalty=rule.weight)


def _students(instance: Instance) -> Iterator[str]:
    demands: dict[str, list[str]] = {student: [] for student in instance.students}
    for course in instance.courses:
        line = next(tag("course", id=course.name))
        for student in course.students:
            demands[student].append(line)
    for student, lines in demands.items():
        yield from tag("student", lines, id=student)
