"""Events and calendars as iCalendar text (RFC 5545)."""

import json
import re
import uuid
from collections.abc import Iterable
from datetime import UTC, date, datetime, time, timedelta

import icalendar
from icalendar.parser import Contentline

from hybridss.formats.calendar.series import Series
from hybridss.formats.calendar.term import Term
from hybridss.formats.calendar.zone import DAY_CODES
from hybridss.model import Event, Room, Time

OPENING = b"BEGIN:VCALENDAR\r\nVERSION:2.0\r\nPRODID:-//hybridss//timetable//EN\r\n"

# Changing either of these would upset every calendar that has been published.
_UID_NAMESPACE = uuid.UUID("6d0f3c1e-8b57-4a92-b3d4-27c9e5a1f0b8")
_SEQUENCE_EPOCH = datetime(2025, 1, 1, tzinfo=UTC)

_ESCAPES = str.maketrans({"\\": "\\\\", ";": "\\;", ",": "\\,", "\n": "\\n"})
_FORBIDDEN = re.compile("[\0-\x08\x0b-\x1f\x7f\ud800-\udfff]")


class _Text(icalendar.vText):
    r"""icalendar's own lets control characters through, and takes a name's \N for a new line."""

    def to_ical(self) -> bytes:
        return _escaped(str(self)).encode()


def _escaped(text: str) -> str:
    return _FORBIDDEN.sub(" ", text.replace("\r\n", "\n")).translate(_ESCAPES)


def format_event(
    event: Event, when: Time, room: Room | None, series: Series, term: Term, now: datetime
) -> bytes:
    """One VEVENT whatever its days and weeks, so that it keeps its UID when those change."""

    def at(day: date, minutes: int) -> datetime:
        return datetime.combine(day, time(), term.zone) + timedelta(minutes=minutes)

    entry = icalendar.Event()
    entry.add("UID", _uid(event, term))
    entry.add("DTSTAMP", now)
    # Apps replace an event only by a higher SEQUENCE. The clock gives one with no record kept.
    entry.add("SEQUENCE", max(0, int((now - _SEQUENCE_EPOCH).total_seconds())))
    entry.add("SUMMARY", _Text(f"{event.name}: {event.title}" if event.title else event.name))
    if room is not None:
        entry.add("LOCATION", _Text(room.name))
    if description := _description(event, room):
        entry.add("DESCRIPTION", _Text(description))

    start, end = at(series.dates[0], when.start), at(series.dates[0], when.end)
    entry.add("DTSTART", start)
    if start.utcoffset() == end.utcoffset():
        entry.add("DTEND", end)
    else:  # every week would take its length from a class that the clocks change in
        entry.add("DURATION", timedelta(minutes=when.end - when.start))
    entry.add("RRULE", _repetition(series, term))
    if series.skipped:
        entry.add("EXDATE", [at(day, when.start) for day in series.skipped])
    return entry.to_ical()


def _repetition(series: Series, term: Term) -> dict[str, object]:
    until = datetime.combine(series.dates[-1], time(23, 59, 59), term.zone).astimezone(UTC)
    days = [DAY_CODES[day] for day in sorted({day.weekday() for day in series.dates})]
    rule: dict[str, object] = {"FREQ": "WEEKLY", "UNTIL": until, "BYDAY": days}
    if series.interval > 1:
        rule |= {"INTERVAL": series.interval, "WKST": DAY_CODES[series.week_start]}
    return rule


def format_calendar(title: str, zone: bytes, events: Iterable[bytes]) -> bytes:
    """Joins finished parts, since an event may be in thousands of students' calendars."""
    names = (
        Contentline(f"{label}:{_escaped(title)}").to_ical() + b"\r\n"
        for label in ("NAME", "X-WR-CALNAME")
    )
    return b"".join([OPENING, *names, zone, *events, b"END:VCALENDAR\r\n"])


def _uid(event: Event, term: Term) -> str:
    """Nothing that a new solve or a renamed file could change goes into it."""
    identity = json.dumps([term.name or str(term.span.first), event.name])
    return str(uuid.uuid5(_UID_NAMESPACE, identity))


def _description(event: Event, room: Room | None) -> str:
    lines = {
        "Course": event.course,
        "Group": event.group and f"{event.part} {event.group}".strip(),
        "Taught by": "; ".join(event.lecturers),
        "Building": room.building if room else "",
    }
    return "\n".join(f"{label}: {text}" for label, text in lines.items() if text)
