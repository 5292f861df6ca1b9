"""The times that an event of a campus may have, by its length and its choices."""

from __future__ import annotations

from hybridss.model import BREAK_MINUTES, Day, Event, Instance, Time
from hybridss.model.times import week_bits


def shape(event: Event) -> tuple[object, ...]:
    """Events of one shape have the same times."""
    return event.periods, event.minutes, event.days, event.starts, event.weeks, event.day


def times_for(instance: Instance, event: Event) -> list[Time]:
    week = instance.week.days
    spans = [_spans(day, event) for day in week]
    patterns = event.days or [1 << number for number in range(len(week))]
    if event.day is not None:
        patterns = [
            days for days in patterns if days == 1 << [d.name for d in week].index(event.day)
        ]
    choices = [week_bits(choice, instance.weeks) for choice in event.weeks]
    return [
        Time(days, start, end, weeks)
        for weeks in dict.fromkeys(choices or [2**instance.weeks - 1])
        for days in patterns
        for start, end in sorted(
            set.intersection(*(s for n, s in enumerate(spans) if days >> n & 1))
        )
        if not event.starts or start in event.starts
    ]


def _spans(day: Day, event: Event) -> set[tuple[int, int]]:
    spans, periods = set(), day.periods
    for first, (start, _) in enumerate(periods):
        last = first
        while (
            last + 1 < len(periods) and periods[last + 1].start - periods[last].end < BREAK_MINUTES
        ):
            last += 1
        if event.minutes is not None:
            if start + event.minutes <= periods[last].end:
                spans.add((start, start + event.minutes))
        elif first + event.periods - 1 <= last:
            spans.add((start, periods[first + event.periods - 1].end))
    return spans
