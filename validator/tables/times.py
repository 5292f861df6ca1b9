"""Rewrites a table's times as HH:MM, where its other times or the week show what is meant.

What cannot be settled is left as it is, for `cells.time` to refuse.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import chain, islice
from typing import NamedTuple

from validator.problem import Slot
from validator.schedule import clock
from validator.tables import cells
from validator.tables.mistakes import BadCell, quote
from validator.tables.table import Row

EVIDENCE_ROWS = 20_000

_HOUR, _NOON, _DAWN = 60, 12 * 60, 7 * 60
_TIME = r"(?:\d{1,4}(?:[:.h]\d\d?)?(?::00)?h? ?(?:[ap]\.?m\.?|uhr)?|(?:12 ?)?noon|midday)"
_SPAN = re.compile(
    rf"(?:from )?({_TIME}) ?(?:[-\u2010-\u2015~\u301c]|to|till|until|bis) ?({_TIME})", re.IGNORECASE
)
_DAY_AND_TIME = re.compile(r"(\D*[^\d\s,:])[ ,:]+(\d.*)")
_ALL_DAY = re.compile(r"(all|whole|full)[ -]?day", re.IGNORECASE)
_LOOSE = re.compile(r"(\d\d?)(?:([:h]?)(\d\d)(?::00)?|[.,](\d\d?))?(?:h| ?uhr)?", re.ASCII)


class _Stamp(NamedTuple):
    clock: int | None  # with what follows a full stop as minutes
    fraction: int | None = None  # with that as part of an hour
    may_be_late: bool = False  # nothing in it rules out the afternoon
    is_bare: bool = False
    is_dotted: bool = False

    @property
    def rough(self) -> int:
        return self.clock or self.fraction or 0


def split_span(text: str) -> tuple[str, str] | None:
    if not (match := _SPAN.fullmatch(cells.narrow(text))):
        return None
    start, end = match.groups()
    if "p" in end.lower() and not start[-1].isalpha():
        with suppress(BadCell):
            if cells.time(f"{start}pm") < cells.time(end):
                return f"{start}pm", end
    return start.strip(), end.strip()


@lru_cache(4096, typed=True)
def _stamp(cell: str) -> _Stamp | None:
    text = cells.narrow(cells.tidy(cell)).lower()
    if text in ("noon", "12 noon", "12noon", "midday"):
        return _Stamp(_NOON)
    if not (match := _LOOSE.fullmatch(text)) or re.match(r"0[.,]", text):
        with suppress(BadCell):
            return _Stamp(cells.time(text))
        return None
    digits, _, minutes, decimals = match.groups()
    hour, minute = int(digits) * _HOUR, int(minutes or (decimals or "").ljust(2, "0"))
    if hour + minute > cells.MINUTES_A_DAY or (minute >= _HOUR and not decimals):
        return None
    may_be_late = 0 < hour < _NOON and (digits[0] != "0" or type(cell) is cells.TimeOfDay)
    if not (decimals and minute):
        return _Stamp(hour + minute, None, may_be_late, text.isdigit() and len(text) < 3)
    # Times fall on five minutes, so 9.30 is not 09:18, and 9.75 is 09:45.
    share = round(minute * 0.6)
    fraction = hour + share if share % 5 == 0 and abs(share - minute * 0.6) < 0.3 else None
    is_clock = minute < _HOUR and (minute % 5 == 0 or (fraction is None and len(decimals) == 2))
    return _Stamp(hour + minute if is_clock else None, fraction, may_be_late, is_dotted=True)


class Clock:
    """How one table writes its times. Without `slots`, it is the table of periods."""

    def __init__(self, rows: Collection[tuple[str, str, str]], slots: Sequence[Slot]) -> None:
        spans = [(day, _stamp(start), _stamp(end)) for day, start, end in rows]
        stamps = [stamp for _, *both in spans for stamp in both if stamp]
        self._slots = slots
        self._ends: dict[str, int] = {}  # of each day's latest row
        self._in_minutes = any(s.is_dotted and s.fraction is None for s in stamps)
        self._in_fractions = any(s.is_dotted and s.clock is None for s in stamps)
        if not slots and not any(start and start.is_dotted for _, start, _ in spans):
            # Periods that start on the hour, and end at ten to.
            self._in_minutes |= any(end.strip().endswith(".50") for *_, end in rows)
        self._wraps = any(
            start and end and end.may_be_late and end.rough < min(start.rough, _DAWN)
            for _, start, end in spans
        )
        typed = {text for _, *both in rows for text in both if type(text) is not cells.TimeOfDay}
        self._has_twelve_hours = self._wraps or any(
            stamp and stamp.may_be_late and stamp.rough < _DAWN for stamp in map(_stamp, typed)
        )
        self._mornings = {day for day, _, end in spans if end and 10 * _HOUR <= end.rough <= _NOON}
        self._is_anchored = any(stamp.rough >= _DAWN for stamp in stamps)
        self._counts_periods = not self._wraps and _may_count_periods(stamps, slots)

    def settle(self, day: str, start: str, end: str) -> tuple[int | None, int | None]:
        first, last = _stamp(start), _stamp(end)
        opens, closes = self._minutes(first), self._minutes(last)
        if first and opens is not None and first.may_be_late:
            if self._slots:
                opens = self._by_week(opens, closes, last)
            elif type(start) is not cells.TimeOfDay or self._wraps:
                opens = self._by_order(day, opens)
        if last and closes is not None and last.may_be_late:
            if opens is None:
                closes = None
            elif closes <= opens and (closes < _DAWN or self._has_twelve_hours):
                closes += _NOON
        if closes is not None:
            self._ends[day] = closes
        return opens, closes

    def _minutes(self, stamp: _Stamp | None) -> int | None:
        if stamp is None or (stamp.is_bare and self._counts_periods):
            return None
        if stamp.clock is None or stamp.fraction is None:
            return stamp.fraction if stamp.clock is None else stamp.clock
        if self._in_minutes != self._in_fractions:
            return stamp.clock if self._in_minutes else stamp.fraction
        edges = {edge % _NOON for slot in self._slots for edge in slot[1:]}
        fitting = [time for time in (stamp.clock, stamp.fraction) if time % _NOON in edges]
        return fitting[0] if len(fitting) == 1 else None

    def _by_week(self, start: int, end: int | None, last: _Stamp | None) -> int | None:
        def is_taught(begins: int) -> bool:
            ends = begins + 1 if end is None else end
            ends += _NOON * bool(ends <= begins and last and last.may_be_late)
            touches = any(slot.start < ends and begins < slot.end for slot in self._slots)
            return touches and 0 < ends - begins < _NOON

        early, late = is_taught(start), is_taught(start + _NOON)
        if start >= _DAWN:
            return start + _NOON * (late and not early and self._has_twelve_hours)
        if early and late:
            return None
        return start + _NOON * (late or (not early and end is None))

    def _by_order(self, day: str, start: int) -> int | None:
        before = self._ends.get(day)
        if start >= _DAWN:
            follows = before is not None and 0 <= start + _NOON - before <= _HOUR
            return start + _NOON * (follows and self._has_twelve_hours)
        if not self._is_anchored:
            return None
        if start < 5 * _HOUR or (before is not None and before > start):
            return start + _NOON
        return start if day in self._mornings else None


def _may_count_periods(stamps: list[_Stamp], slots: Sequence[Slot]) -> bool:
    """Whether all are bare numbers, which might as well be the first period, the second..."""
    if not stamps or not all(stamp.is_bare for stamp in stamps):
        return False
    hours = [stamp.rough // _HOUR for stamp in stamps]
    if not slots:
        return hours[0] < 5
    longest_day = max(Counter(slot.day for slot in slots).values())
    return min(hours) < _DAWN // _HOUR and max(hours) <= longest_day


def settled(rows: Iterable[Row], slots: Sequence[Slot] = ()) -> Iterator[Row]:
    """Each row with its day, its start and its end in cells of their own."""
    days = {slot.day for slot in slots}
    rows = (_unpacked(row, days) for row in rows)
    first = list(islice(rows, EVIDENCE_ROWS))
    cells_seen = (
        (row.text("day"), start, row.cell("end")) for row in first for start in _starts(row)
    )
    table_clock = Clock(dict.fromkeys(cells_seen), slots)
    for row in chain(first, rows):
        if row.has("start"):
            _rewrite(row, table_clock)
        yield row


def _starts(row: Row) -> list[str]:
    options = re.split(r"[;|]| or ", cell := row.cell("start"), flags=re.IGNORECASE)
    return options if len(options) > 1 else [cell]


def _unpacked(row: Row, days: Collection[str]) -> Row:
    if cells.Unusable in (type(row.cell("day")), type(row.cell("start"))):
        return row
    day, start = row.text("day"), row.text("start")
    both = not (day and start) and day not in days and _DAY_AND_TIME.fullmatch(day or start)
    if both and (split_span(both[2]) or ((stamp := _stamp(both[2])) and not stamp.is_bare)):
        row.put("day", both[1])
        row.put("start", start := both[2])
    if span := split_span(start):
        row.notice(f"{quote(start)} is taken as a start and an end", "start")
        if row.has("end") and _stamp(row.cell("end")) != _stamp(span[1]):
            row.fault("end", f"it is not the end of {quote(start)}; keep one of them")
        row.put("start", span[0])
        row.put("end", span[1])
    return row


def is_all_day(text: str) -> bool:
    return bool(_ALL_DAY.fullmatch(text))


def _rewrite(row: Row, table_clock: Clock) -> None:
    starts, end = _starts(row), row.cell("end")
    times = [table_clock.settle(row.text("day"), start, end) for start in starts]
    for column, texts, values in (
        ("start", starts, [start for start, _ in times]),
        ("end", [end], [times[0][1]]),
    ):
        spelt = [text if at is None else clock(at) for text, at in zip(texts, values, strict=True)]
        if any(at not in (None, _as_written(text)) for text, at in zip(texts, values, strict=True)):
            row.notice(f"{quote(row.text(column))} is taken as {' or '.join(spelt)}", column)
            row.put(column, ";".join(spelt))


def _as_written(text: str) -> int | None:
    try:
        return cells.time(cells.tidy(text))
    except BadCell:
        return None
