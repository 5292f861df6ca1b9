"""A timetable as .ics files: one for each room, lecturer, student or cohort."""

from collections.abc import Iterable
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from hybridss.errors import InputError
from hybridss.formats.atomic import AnyPath
from hybridss.formats.calendar.folder import file_names, is_ours, write_folder
from hybridss.formats.calendar.series import TermWeeks
from hybridss.formats.calendar.term import Term
from hybridss.formats.calendar.text import format_calendar, format_event
from hybridss.formats.calendar.zone import vtimezone
from hybridss.judge import validate
from hybridss.model import UNPLACED, Instance, Time, Timetable
from validator import Verdict

KINDS = ("rooms", "lecturers", "students", "cohorts")


class Published(NamedTuple):
    verdict: Verdict
    calendars: dict[str, int]  # how many of each kind
    dateless: list[str]  # placed events that never meet in this term
    stale: list[Path]  # earlier calendars that belong to nobody now
    weeks: int  # in the term
    cut_short: list[str]  # events that name a week after its end
    misses_week_one: bool  # weeks matter, and the term starts after the first one's classes


def write_calendars(
    folder: AnyPath,
    instance: Instance,
    timetable: Timetable,
    term: Term,
    kinds: Iterable[str],
    *,
    now: datetime | None = None,
) -> Published:
    """Write `folder/KIND/NAME.ics` for each of the `kinds`, which are among KINDS.

    The timetable may break any rule. Unplaced events are left out.
    """
    verdict = validate(instance, timetable)
    weeks, times = TermWeeks(instance, term), _times(instance, timetable)
    now = now or datetime.now(UTC)
    entries = {}
    for number, time in times.items():
        event, place = instance.events[number], timetable.rooms[number]
        if series := weeks.series(event, time):
            room = None if place == UNPLACED else instance.rooms[place]
            entries[number] = format_event(event, time, room, series, term, now)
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

    placed = [(instance.events[number], time) for number, time in times.items()]
    others = (
        path
        for kind in diaries
        for path in Path(folder, kind).glob("*.ics")
        if Path(kind, path.name) not in files
    )
    return Published(
        verdict,
        calendars={kind: len(owners) for kind, owners in diaries.items()},
        dateless=[instance.events[event].name for event in times if event not in entries],
        stale=sorted(filter(is_ours, others)),
        weeks=weeks.count,
        cut_short=[event.name for event, time in placed if weeks.cuts_short(event, time)],
        misses_week_one=weeks.misses_week_one and any(e.weeks or e.times for e, _ in placed),
    )


def _times(instance: Instance, timetable: Timetable) -> dict[int, Time]:
    """When each placed event meets, by its number."""
    if not instance.is_plain:
        return {event: time for event, time in enumerate(timetable.times) if time is not None}
    periods = [Time(1 << slot.day, slot.start, slot.end) for slot in instance.week.slots]
    return {event: periods[slot] for event, slot in enumerate(timetable.slots) if slot != UNPLACED}


def _diaries(kind: str, instance: Instance, timetable: Timetable) -> dict[str, list[int]]:
    """The event numbers of everyone of one kind, even those who have none."""
    registers: list[tuple[str, ...]]
    if kind == "rooms":
        names = [room.name for room in instance.rooms]
        registers = [() if room == UNPLACED else (names[room],) for room in timetable.rooms]
    elif kind == "lecturers":
        names = [lecturer.name for lecturer in instance.lecturers]
        registers = [event.lecturers for event in instance.events]
    elif kind in ("students", "cohorts"):
        cohorts = [cohort.name for cohort in instance.cohorts]
        names = cohorts if kind == "cohorts" else list(instance.students)
        registers = [event.students for event in instance.events]
        for event, members in enumerate(timetable.students):
            registers[event] = tuple(dict.fromkeys(registers[event] + members))
    else:
        raise InputError(f"calendars are for {', '.join(KINDS)}, not {kind!r}")
    diaries: dict[str, list[int]] = {name: [] for name in names}
    for event, register in enumerate(registers):
        for name in register:
            if name in diaries:
                diaries[name].append(event)
    return diaries
