"""The dates on which an event meets: its days and weeks, laid on a term."""

from collections.abc import Sequence
from datetime import date, timedelta
from math import gcd
from typing import NamedTuple

from hybridss.errors import InputError
from hybridss.formats.calendar.term import Term, weekdays
from hybridss.model import Event, Instance, Time
from hybridss.model.times import week_bits


class Series(NamedTuple):
    """On its weekdays in every `interval`th week, from its first date to its last."""

    dates: list[date]
    skipped: list[date]  # those that the repetition would add
    interval: int
    week_start: int  # Monday is 0


class TermWeeks:
    """A term's dates by week and day. Week 1 holds its first day, and holidays keep their weeks."""

    def __init__(self, instance: Instance, term: Term) -> None:
        self._instance, self._term = instance, term
        days = weekdays(instance.week)
        # A week that is taught from Sunday to Thursday begins on Sunday.
        self._start = 0 if days == sorted(days) else days[0]
        self._offsets = [(day - self._start) % 7 for day in days]
        first = term.span.first
        self._origin = first - timedelta(days=(first.weekday() - self._start) % 7)
        self.count = (term.span.last - self._origin).days // 7 + 1
        if not any(map(term.is_open, self._dates(range(self.count), self._offsets))):
            raise InputError(f"the term {term.span} has no teaching day that is not a holiday")

    @property
    def misses_week_one(self) -> bool:
        """Whether the term starts after the last teaching day of its first week."""
        return self._dates([0], self._offsets)[-1] < self._term.span.first

    def cuts_short(self, event: Event, time: Time) -> bool:
        """Whether the term ends before a week that the event names."""
        return self._weeks(event, time).bit_length() > self.count

    def series(self, event: Event, time: Time) -> Series | None:
        """None if it never meets in this term."""
        bits = self._weeks(event, time)
        weeks = [week for week in range(self.count) if bits >> week & 1]
        offsets = [offset for day, offset in enumerate(self._offsets) if time.days >> day & 1]
        dates = list(filter(self._term.is_open, self._dates(weeks, offsets)))
        if not dates:
            return None
        interval = 2 if gcd(*(week - weeks[0] for week in weeks)) == 2 else 1
        offsets = list({(day - self._origin).days % 7 for day in dates})
        repeats = set(self._dates(range(weeks[0], self.count, interval), offsets))
        skipped = sorted(day for day in repeats.difference(dates) if dates[0] < day < dates[-1])
        return Series(dates, skipped, interval, self._start)

    def _weeks(self, event: Event, time: Time) -> int:
        """Its weeks as bits. Those that are not named by number run to the term's end."""
        named = self._instance.weeks
        if not event.times and not event.weeks and time.weeks == 2**named - 1:
            return int(2**self.count - 1)
        for choice in event.weeks:
            if week_bits(choice, named) == time.weeks:
                return week_bits(choice, self.count)
        return time.weeks

    def _dates(self, weeks: Sequence[int], offsets: list[int]) -> list[date]:
        return sorted(
            self._origin + timedelta(weeks=week, days=offset)
            for week in weeks
            for offset in offsets
        )
