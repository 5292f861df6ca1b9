"""Builds the model from what the validator's reader returns."""

import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import groupby
from pathlib import Path

from hybridss.errors import InputError, InputNotice
from hybridss.judge import plain_problem
from hybridss.model import UNPLACED, Day, Event, Instance, Lecturer, Period, Room, Timetable, Week
from validator import MalformedInput
from validator import problem as plain
from validator.tables.campus import read_campus
from validator.tables.draft import Campus
from validator.tables.timetable import read_timetable


def notice(message: str) -> None:
    warnings.warn(message, InputNotice, stacklevel=1)


@contextmanager
def as_input_error() -> Iterator[None]:
    try:
        yield
    except MalformedInput as error:
        raise InputError(str(error)) from None


def instance_from(path: Path) -> Instance:
    with as_input_error():
        campus = read_campus(path, notice)
    return build_instance(campus, Path(os.path.realpath(path)).name if path.is_dir() else path.stem)


def timetable_from(path: Path, instance: Instance) -> Timetable:
    with as_input_error():
        places = read_timetable(path, plain_problem(instance), notice)
    slots, rooms = zip(*(place or (UNPLACED, UNPLACED) for place in places), strict=True)
    return Timetable(slots, rooms)


def build_instance(campus: Campus, name: str) -> Instance:
    problem, events = campus.problem, campus.problem.events
    return Instance(
        events=tuple(map(_event, events)),
        rooms=tuple(map(_room, problem.rooms)),
        week=_week(problem.slots),
        order=tuple((events[before].name, events[after].name) for before, after in problem.order),
        students=campus.students,
        lecturers=tuple(
            Lecturer(lecturer, unavailable=away)
            for lecturer, away in problem.lecturers_away.items()
        ),
        name=name,
    )


def _event(event: plain.Event) -> Event:
    return Event(
        event.name,
        event.students,
        needs=event.needs,
        lecturers=event.lecturers,
        size=event.size,
        unavailable=event.unavailable,
        course=event.course,
        title=event.title,
        day=event.pinned_day,
        start=event.pinned_start,
        room=event.pinned_room,
    )


def _room(room: plain.Room) -> Room:
    return Room(room.name, room.capacity, features=room.features, unavailable=room.unavailable)


def _week(slots: tuple[plain.Slot, ...]) -> Week:
    return Week(
        tuple(
            Day(name, tuple(Period(slot.start, slot.end) for slot in day))
            for name, day in groupby(slots, lambda slot: slot.day)
        )
    )
