"""A timetable as .ics files: one for each room, lecturer or student."""

from collections.abc import Iterable
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from hybridss.errors import InputError
from hybridss.formats.atomic import AnyPath
from hybridss.formats.calendar.folder import file_names, is_ours, write_folder
from hybridss.formats.calendar.term import Term, weekdays
from hybridss.formats.calendar.text import format_calendar, format_event
from hybridss.formats.calendar.zone import vtimezone
from hybridss.judge import validate
from hybridss.model import UNPLACED, Instance, Timetable
from validator import Verdict


class Published(NamedTuple):
    verdict: Verdict
    calendars: dict[str, int]  # how many of each kind
    dateless: list[str]  # placed events whose day is never a teaching day in this term
    stale: list[Path]  # earlier calendars that belong to nobody now


def check_has_calendars(instance: Instance) -> None:
    if not instance.is_plain:
        raise InputError("calendars cannot yet show an ITC 2019 problem's times, weeks and groups")


def write_calendars(
    folder: AnyPath,
    instance: Instance,
    timetable: Timetable,
    term: Term,
    kinds: Iterable[str],
    *,
    now: datetime | None = None,
) -> Published:
    """Write `folder/KIND/NAME.ics` for each of the `kinds`: rooms, lecturers or students.

    The timetable may break any rule. Unplaced events are left out.
    """
    check_has_calendars(instance)
    verdict = validate(instance, timetable)
    entries = _entries(instance, timetable, term, now or datetime.now(UTC))
    diaries = {kind: _diaries(kind, instance, timetable) for kind in kinds}
    files = {
        Path(kind, file): (f"{name} ({term.name})" if term.name else name, events)
        for kind, owners in diaries.items()
        for file, (name, events) in zip(file_names(list(owners)), owners.items(), strict=True)
    }
    if not files:
        raise InputError(f"the instance has no {' or '.join(diaries)} to write calendars for")
    zone = vtimezone(term.zone, term.span.first.year, term.span.last.year).to_ical()
    contents = (
        format_calendar(title, zone, (entries[event] for event in events if event in entries))
        for title, events in files.values()
    )
    write_folder(Path(folder), files, contents)

    placed = (event for event, slot in enumerate(timetable.slots) if slot != UNPLACED)
    others = (
        path
        for kind in diaries
        for path in Path(folder, kind).glob("*.ics")
        if Path(kind, path.name) not in files
    )
    return Published(
        verdict,
        calendars={kind: len(owners) for kind, owners in diaries.items()},
        dateless=[instance.events[event].name for event in placed if event not in entries],
        stale=sorted(filter(is_ours, others)),
    )


def _entries(
    instance: Instance, timetable: Timetable, term: Term, now: datetime
) -> dict[int, bytes]:
    """The text of each event that takes place in the term, by its number."""
    dates = [term.class_dates(weekday) for weekday in weekdays(instance.week)]
    if not any(dates):
        raise InputError(f"the term {term.span} has no teaching day that is not a holiday")
    slots = instance.week.slots
    places = zip(instance.events, timetable.slots, timetable.rooms, strict=True)
    return {
        number: format_event(event, slots[slot], instance.rooms[room].name, days, term, now)
        for number, (event, slot, room) in enumerate(places)
        if slot != UNPLACED and (days := dates[slots[slot].day])
    }


def _diaries(kind: str, instance: Instance, timetable: Timetable) -> dict[str, list[int]]:
    """The event numbers of everyone of one kind, even those who have none."""
    registers: list[tuple[str, ...]]
    if kind == "rooms":
        names = [room.name for room in instance.rooms]
        registers = [() if room == UNPLACED else (names[room],) for room in timetable.rooms]
    elif kind == "lecturers":
        names = [lecturer.name for lecturer in instance.lecturers]
        registers = [event.lecturers for event in instance.events]
    elif kind == "students":
        names = list(instance.students)
        registers = [event.students for event in instance.events]
    else:
        raise InputError(f"calendars are for rooms, lecturers or students, not {kind!r}")
    diaries: dict[str, list[int]] = {name: [] for name in names}
    for event, register in enumerate(registers):
        for name in register:
            diaries[name].append(event)
    return diaries
