"""Events and calendars as iCalendar text (RFC 5545)."""

import json
import re
import uuid
from collections.abc import Iterable
from datetime import UTC, date, datetime, time, timedelta

import icalendar
from icalendar.parser import Contentline

from hybridss.formats.calendar.term import Term, every_week
from hybridss.formats.calendar.zone import DAY_CODES
from hybridss.model import Event, Slot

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
    event: Event, slot: Slot, room: str, dates: list[date], term: Term, now: datetime
) -> bytes:
    """A VEVENT that repeats on `dates`, which all fall on one weekday."""

    def at(day: date, minutes: int) -> datetime:
        return datetime.combine(day, time(), term.zone) + timedelta(minutes=minutes)

    entry = icalendar.Event()
    entry.add("UID", _uid(event, term))
    entry.add("DTSTAMP", now)
    # Apps replace an event only by a higher SEQUENCE. The clock gives one with no record kept.
    entry.add("SEQUENCE", max(0, int((now - _SEQUENCE_EPOCH).total_seconds())))
    entry.add("SUMMARY", _Text(f"{event.name}: {event.title}" if event.title else event.name))
    entry.add("LOCATION", _Text(room))
    if description := _description(event):
        entry.add("DESCRIPTION", _Text(description))

    start, end = at(dates[0], slot.start), at(dates[0], slot.end)
    entry.add("DTSTART", start)
    if start.utcoffset() == end.utcoffset():
        entry.add("DTEND", end)
    else:  # every week would take its length from a class that the clocks change in
        entry.add("DURATION", timedelta(minutes=slot.end - slot.start))
    until = datetime.combine(dates[-1], time(23, 59, 59), term.zone).astimezone(UTC)
    entry.add("RRULE", {"FREQ": "WEEKLY", "UNTIL": until, "BYDAY": DAY_CODES[start.weekday()]})
    if holidays := sorted(set(every_week(dates[0], dates[-1])).difference(dates)):
        entry.add("EXDATE", [at(day, slot.start) for day in holidays])
    return entry.to_ical()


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


def _description(event: Event) -> str:
    lines = {"Course": event.course, "Taught by": "; ".join(event.lecturers)}
    return "\n".join(f"{label}: {text}" for label, text in lines.items() if text)
