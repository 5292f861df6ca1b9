"""Builds the model from what the validator's reader returns."""

import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import groupby, starmap
from pathlib import Path

from hybridss.errors import InputError, InputNotice, InputWarning
from hybridss.formats.atomic import AnyPath
from hybridss.judge import plain_problem
from hybridss.model import (
    UNPLACED,
    Closure,
    Cohort,
    Configuration,
    Course,
    Day,
    Event,
    Group,
    Instance,
    Lecturer,
    Part,
    Period,
    Room,
    Rule,
    Time,
    Timetable,
    Week,
    checks,
)
from validator import MalformedInput
from validator import problem as plain
from validator.general import problem as general
from validator.tables.campus import read_campus
from validator.tables.meetings import Frame, read_meetings
from validator.tables.problems import Campus
from validator.tables.report import Reading
from validator.tables.timetable import read_timetable


def reading(encoding: str | None = None, mapping: AnyPath | None = None) -> Reading:
    if encoding is not None:
        checks.kind(encoding, "the encoding", str)
    return Reading(
        encoding,
        None if mapping is None else checks.path(mapping),
        partial(warnings.warn, category=InputNotice),
        partial(warnings.warn, category=InputWarning),
    )


@contextmanager
def as_input_error() -> Iterator[None]:
    try:
        yield
    except MalformedInput as error:
        raise InputError(str(error)) from None


def campus_at(path: Path, how: Reading) -> tuple[Instance, Campus]:
    with as_input_error():
        campus = read_campus(path, how)
    name = Path(os.path.realpath(path)).name if path.is_dir() else path.stem
    return build_instance(campus, name), campus


def timetable_from(path: Path, instance: Instance, how: Reading) -> Timetable:
    with as_input_error():
        if not instance.is_plain:
            return build_timetable(instance, read_meetings(path, frame_of(instance), how))
        places = read_timetable(path, plain_problem(instance), how)
    slots, rooms = zip(*(place or (UNPLACED, UNPLACED) for place in places), strict=True)
    return Timetable(slots, rooms)


def frame_of(instance: Instance) -> Frame:
    days = instance.week.days
    slots = tuple(plain.Slot(day.name, start, end) for day in days for start, end in day.periods)
    rooms = dict.fromkeys(room.name for room in instance.rooms)
    return Frame(slots, instance.weeks, instance.events, rooms, instance.sizes)


def build_timetable(instance: Instance, timetable: general.Timetable) -> Timetable:
    numbers = {room.name: number for number, room in enumerate(instance.rooms)}
    places = [timetable.places.get(event.name) for event in instance.events]
    return Timetable.of(
        instance,
        [Time(*place.time) if place else None for place in places],
        [numbers[place.room] if place and place.room else UNPLACED for place in places],
        [timetable.students.get(event.name, ()) for event in instance.events],
    )


def build_instance(campus: Campus, name: str) -> Instance:
    if isinstance(campus.problem, general.Problem):
        return _general_instance(campus, campus.problem, name)
    problem, events = campus.problem, campus.problem.events
    return Instance(
        events=tuple(map(_event, campus.events, (event.unavailable for event in events))),
        rooms=tuple(_room(r.name, campus.rooms[r.name], r.unavailable) for r in problem.rooms),
        week=_week(problem.slots),
        order=tuple((events[before].name, events[after].name) for before, after in problem.order),
        students=campus.students,
        lecturers=tuple(
            Lecturer(lecturer, unavailable=away)
            for lecturer, away in problem.lecturers_away.items()
        ),
        name=name,
        usual_rules=True,
    )


def _general_instance(campus: Campus, problem: general.Problem, name: str) -> Instance:
    days = zip(problem.days, problem.periods, strict=True)
    has_rules_table = not problem.weights
    return Instance(
        events=tuple(map(_event, problem.events)),
        rooms=tuple(starmap(_room, problem.rooms.items())),
        week=Week(tuple(Day(day, tuple(starmap(Period, periods))) for day, periods in days)),
        order=tuple(problem.order),
        students=campus.students,
        name=name,
        weeks=problem.weeks,
        travel=tuple(problem.travel),
        rules=tuple(map(_rule, problem.rules)),
        courses=tuple(map(_course, problem.courses)),
        cohorts=tuple(starmap(Cohort, problem.cohorts.items())),
        closures=tuple(
            Closure(each.owner, each.name, Time(*each.time), weight=each.weight)
            for each in problem.closures
        ),
        rules_only=has_rules_table,
        usual_rules=not has_rules_table,
    )


def _event(event: general.Event, unavailable: frozenset[int] = frozenset()) -> Event:
    return Event(
        event.name,
        event.students,
        needs=event.needs,
        lecturers=event.lecturers,
        size=event.size,
        unavailable=unavailable,
        course=event.course,
        title=event.title,
        day=event.pinned_day,
        start=event.pinned_start,
        room=event.pinned_room,
        rooms=tuple(event.rooms.items()),
        periods=event.periods,
        minutes=event.minutes,
        days=event.days,
        starts=event.starts,
        weeks=event.weeks,
        part=event.part,
        group=event.group,
    )


def _room(name: str, room: general.Room, unavailable: frozenset[int] = frozenset()) -> Room:
    return Room(
        name, room.capacity, features=room.features, unavailable=unavailable, building=room.building
    )


def _rule(rule: general.Rule) -> Rule:
    return Rule(
        rule.kind,
        rule.events,
        values=rule.values,
        weight=rule.weight,
        scope=rule.scope,
        students=rule.students,
        lecturers=rule.lecturers,
        features=rule.features,
    )


def _course(course: general.Course) -> Course:
    (only,) = course.configurations
    parts = tuple(Part(part.name, tuple(map(_group, part.groups))) for part in only.parts)
    return Course(course.name, (Configuration(only.name, parts),), tuple(course.students))


def _group(group: general.Group) -> Group:
    return Group(group.name, group.events, group.limit, students=group.students)


def _week(slots: tuple[plain.Slot, ...]) -> Week:
    return Week(
        tuple(
            Day(name, tuple(Period(slot.start, slot.end) for slot in day))
            for name, day in groupby(slots, lambda slot: slot.day)
        )
    )
