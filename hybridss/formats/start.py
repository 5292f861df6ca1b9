"""Reads an old timetable against an instance that has changed since."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

from hybridss.formats.atomic import AnyPath
from hybridss.formats.itc2019.packing import root_in
from hybridss.formats.itc2019.solution import read_solution
from hybridss.formats.kinds import check_holds_timetable, is_solution, is_table
from hybridss.formats.tables.building import as_input_error, build_timetable, frame_of, reading
from hybridss.formats.tim.sln import read_places
from hybridss.judge import plain_problem
from hybridss.model import UNPLACED, Instance, Timetable, checks
from validator.general import problem as general
from validator.tables.meetings import meetings
from validator.tables.mistakes import Unknown, quote
from validator.tables.report import Reading
from validator.tables.timetable import entries


class Dropped(NamedTuple):
    """Something in the old timetable that the instance no longer has."""

    event: str
    gone: str  # "event", "slot", "room" or "student"
    message: str  # a whole sentence, with the file and the row


class Start(NamedTuple):
    """The timetable fits the instance, but may break any rule.

    An event whose slot has gone is unplaced. One whose room alone has gone keeps its slot, in a
    stand-in room, and its number is in `roomless`: any room that it ends in is a change of room.
    Where the instance is not plain, it keeps its time with room -1, and needs no stand-in.
    """

    timetable: Timetable
    dropped: tuple[Dropped, ...]
    roomless: frozenset[int]


_Place = tuple[int, int, int]  # event, slot, room


def read_start(
    path: AnyPath,
    instance: Instance,
    *,
    encoding: str | None = None,
    mapping: AnyPath | None = None,
) -> Start:
    """Like `read_timetable`, but events, rooms, days and times that have gone are no error."""
    source, instance = checks.path(path), checks.kind(instance, "the instance", Instance)
    how = reading(encoding, mapping)
    dropped: list[Dropped] = []
    if is_solution(source, instance):
        return _solution_start(source, instance)
    if not instance.is_plain:
        return _campus_start(source, instance, how)
    if root_in(source):
        check_holds_timetable(source, instance)
    read = partial(_table_places, how) if is_table(source) else _sln_places
    slots, rooms = [UNPLACED] * len(instance.events), [UNPLACED] * len(instance.events)
    for event, slot, room in read(source, instance, dropped):
        slots[event], rooms[event] = slot, room
    taken = set(zip(slots, rooms, strict=True))
    roomless = [n for n, slot in enumerate(slots) if slot != UNPLACED and rooms[n] == UNPLACED]
    for event in roomless:
        rooms[event] = _stand_in(instance, event, slots[event], taken)
        taken.add((slots[event], rooms[event]))
    return Start(Timetable(tuple(slots), tuple(rooms)), tuple(dropped), frozenset(roomless))


def _solution_start(path: Path, instance: Instance) -> Start:
    dropped: list[Dropped] = []
    timetable, _ = read_solution(path, instance, lambda *loss: dropped.append(Dropped(*loss)))
    return _start(instance, timetable, dropped)


def _campus_start(path: Path, instance: Instance, how: Reading) -> Start:
    with as_input_error():
        found = list(meetings(path, frame_of(instance), how, is_old=True))
    dropped, places, members = [], {}, {}
    for row, name, time, room, students, stale in found:
        about = f"{row.place}: event {quote(name)}"
        for column, cause in stale:
            if column == "event":
                dropped.append(Dropped(name, "event", f"{about} is no longer in the instance"))
            elif column in ("room", "students"):
                gone = column.removesuffix("s")
                lost = quote(cause.name if isinstance(cause, Unknown) else row.text(column))
                dropped.append(Dropped(name, gone, f"{about} has lost its {gone}, {lost}"))
            else:
                dropped.append(Dropped(name, "slot", f"{about} has lost its slot: {cause}"))
        members[name] = students
        if time is not None:
            places[name] = general.Place(time, room)
    return _start(instance, build_timetable(instance, general.Timetable(places, members)), dropped)


def _start(instance: Instance, timetable: Timetable, dropped: list[Dropped]) -> Start:
    names = {loss.event for loss in dropped if loss.gone == "room"}
    roomless = (number for number, event in enumerate(instance.events) if event.name in names)
    return Start(timetable, tuple(dropped), frozenset(roomless))


def _table_places(
    how: Reading, path: Path, instance: Instance, dropped: list[Dropped]
) -> Iterator[_Place]:
    with as_input_error():
        found = list(entries(path, plain_problem(instance), how))
    for row, name, event, slot, room, stale in found:
        about = f"{row.place}: event {quote(name)}"
        if event is None:
            dropped.append(Dropped(name, "event", f"{about} is no longer in the instance"))
        elif cause := stale.get("day") or stale.get("start"):
            dropped.append(Dropped(name, "slot", f"{about} has lost its slot: {cause}"))
        elif slot is not None:
            if isinstance(cause := stale.get("room"), Unknown):
                message = f"{about} has lost its room, {quote(cause.name)}"
                dropped.append(Dropped(name, "room", message))
            yield event, slot, UNPLACED if room is None else room


def _sln_places(path: Path, instance: Instance, dropped: list[Dropped]) -> Iterator[_Place]:
    for event, (slot, room) in enumerate(read_places(path, instance, any_size=True)):
        name = instance.events[event].name
        about = f"{path}: event {quote(name)} has lost its"
        if slot >= len(instance.week.slots):
            dropped.append(Dropped(name, "slot", f"{about} slot, number {slot}"))
        elif room >= len(instance.rooms):
            dropped.append(Dropped(name, "room", f"{about} room, number {room}"))
            yield event, slot, UNPLACED
        else:
            yield event, slot, room


def _stand_in(instance: Instance, number: int, slot: int, taken: set[tuple[int, int]]) -> int:
    """A free room before a taken one, so that no other event looks disturbed; then a snug fit."""
    event = instance.events[number]

    def drawbacks(place: int) -> tuple[bool, bool, int]:
        room = instance.rooms[place]
        fits = room.capacity >= event.head_count and event.needs <= room.features
        allowed = slot not in room.unavailable and event.room in (None, room.name)
        return (slot, place) in taken, not (fits and allowed), room.capacity

    return min(range(len(instance.rooms)), key=drawbacks)
