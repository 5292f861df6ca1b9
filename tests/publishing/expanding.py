"""A calendar's meetings, as the library recurring-ical-events finds them."""

from datetime import UTC, datetime
from typing import NamedTuple

import recurring_ical_events
from icalendar import Calendar


class Meeting(NamedTuple):
    start: datetime
    end: datetime
    event: str
    room: str | None


def meetings_in(path):
    calendar = Calendar.from_ical(path.read_bytes())
    return sorted(
        Meeting(each.start.astimezone(UTC), each.end.astimezone(UTC), name, each.get("LOCATION"))
        for each in recurring_ical_events.of(calendar).between((2026, 1, 1), (2029, 1, 1))
        for name in [str(each["SUMMARY"]).partition(":")[0]]
    )
