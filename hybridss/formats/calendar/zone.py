"""A time zone's VTIMEZONE (RFC 5545, section 3.6.5).

icalendar's own `Timezone.from_tzinfo` starts summer time an hour late, and lists dates where
Outlook looks for a yearly rule.
"""

from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo

from icalendar import Timezone, TimezoneDaylight, TimezoneStandard

from hybridss.model import WEEKDAYS

DAY_CODES = tuple(name[:2].upper() for name in WEEKDAYS)
_DAY = 24 * 60 * 60


class Change(NamedTuple):
    onset: datetime  # on the clock as it was before the change
    before: timedelta
    after: timedelta
    name: str


def vtimezone(zone: ZoneInfo, first_year: int, last_year: int) -> Timezone:
    """Exact for these years: two yearly rules where those fit, or else each change by its date."""
    years = range(first_year - 1, last_year + 1)  # the year before says what holds on 1 January
    start, end = (
        int(datetime(year, 1, 1, tzinfo=zone).timestamp()) for year in (years.start, years.stop)
    )
    changes = list(_changes(zone, start, end))
    rules = [_yearly_rule(changes[half::2], years) for half in (0, 1)]
    component = Timezone()
    component.add("TZID", zone.key)
    if all(rules):
        for change, rule in zip(changes, rules, strict=False):
            observance = _observance(change)
            observance.add("RRULE", rule)
            component.add_component(observance)
    else:
        offset, name = _clock(zone, start)
        for change in (Change(datetime(years.start, 1, 1), offset, offset, name), *changes):
            component.add_component(_observance(change))
    return component


def _clock(zone: ZoneInfo, second: int) -> tuple[timedelta, str]:
    moment = datetime.fromtimestamp(second, zone)
    return moment.utcoffset() or timedelta(), moment.tzname() or zone.key


def _changes(zone: ZoneInfo, start: int, end: int) -> Iterator[Change]:
    for early in range(start, end, _DAY):
        late = early + _DAY
        before, (after, name) = _clock(zone, early)[0], _clock(zone, late)
        if before != after:
            while late - early > 1:
                middle = (early + late) // 2
                early, late = (
                    (middle, late) if _clock(zone, middle)[0] == before else (early, middle)
                )
            onset = datetime.fromtimestamp(late, UTC).replace(tzinfo=None) + before
            yield Change(onset, before, after, name)


def _yearly_rule(changes: list[Change], years: range) -> dict[str, object] | None:
    """A rule such as "the last Sunday of March", if it gives just these changes."""
    onsets = [change.onset for change in changes]
    alike = {(at.month, at.weekday(), at.time(), before, after) for at, before, after, _ in changes}
    if [onset.year for onset in onsets] != list(years) or len(alike) != 1:
        return None
    if all((onset + timedelta(weeks=1)).month != onset.month for onset in onsets):
        places = {-1}
    else:
        places = {(onset.day + 6) // 7 for onset in onsets}
    if len(places) != 1:
        return None
    day = f"{places.pop()}{DAY_CODES[onsets[0].weekday()]}"
    return {"FREQ": "YEARLY", "BYMONTH": onsets[0].month, "BYDAY": day}


def _observance(change: Change) -> TimezoneDaylight | TimezoneStandard:
    observance = TimezoneDaylight() if change.after > change.before else TimezoneStandard()
    observance.add("DTSTART", change.onset)
    observance.add("TZOFFSETFROM", change.before)
    observance.add("TZOFFSETTO", change.after)
    observance.add("TZNAME", change.name)
    return observance
