"""Many times at once, and which of them keep a rule over a pair."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from hybridss.model import BREAK_MINUTES, Time
from hybridss.model.indexed import Flags, Ints
from hybridss.model.limits import MAX_DAYS

_DAY_SETS = range(2**MAX_DAYS)
DAY_COUNT = np.array([days.bit_count() for days in _DAY_SETS])


def numbers_in(bits: int) -> list[int]:
    return [number for number in range(bits.bit_length()) if bits >> number & 1]


def _days_between() -> Ints:
    """For two sets of days, how far apart the nearest two are."""
    sets, between = np.array(_DAY_SETS), np.zeros((len(_DAY_SETS), len(_DAY_SETS)), np.int64)
    for distance in reversed(range(MAX_DAYS)):
        between[(sets << distance | sets >> distance) & sets[:, None] != 0] = distance
    return between


_DAYS_BETWEEN = _days_between()


class Spans(NamedTuple):
    """The fields of `Time`, each as an array."""

    days: Ints
    start: Ints
    end: Ints
    weeks: Ints

    @classmethod
    def of(cls, times: Sequence[Time]) -> Spans:
        return cls(*np.array(times, np.int64).reshape(-1, len(Time._fields)).T)

    def at(self, places: Ints) -> Spans:
        return Spans(*(field[places] for field in self))

    def touch(self, times: Sequence[Time]) -> Flags:
        """Whether each overlaps any of these."""
        others = Spans.of(times).at(np.arange(len(times))[:, None])
        return np.logical_or.reduce(overlap(self, others))

    def first_meeting(self, minute: Ints) -> Ints:
        """A minute of each one's first day, as a number that is higher for a later moment."""
        week = np.log2(self.weeks & -self.weeks).astype(np.int64)
        return week << 32 | (self.days & -self.days) << 16 | minute


def overlap(one: Spans, other: Spans, gap: Ints | int = 0) -> Flags:
    """Whether they meet with less than the gap between them."""
    return _meet(one, other) & (one.start < other.end + gap) & (other.start < one.end + gap)


def _meet(one: Spans, other: Spans) -> Flags:
    return (one.days & other.days != 0) & (one.weeks & other.weeks != 0)


def _nested(one: Ints, other: Ints) -> Flags:
    return (one & ~other == 0) | (other & ~one == 0)


def _before(one: Spans, other: Spans) -> Flags:
    return one.first_meeting(one.end) <= other.first_meeting(other.start)


def _just_before(one: Spans, other: Spans) -> Flags:
    gap = other.start - one.end
    return (one.days == other.days) & (gap >= 0) & (gap <= BREAK_MINUTES)


def _extent(one: Spans, other: Spans) -> Ints:
    return np.maximum(one.end, other.end) - np.minimum(one.start, other.start)


# Whether two times keep a rule that has a value. A test holds this to the engine's kernels.
KEEPS: dict[str, Callable[[Spans, Spans, Ints | int], Flags]] = {
    "same start": lambda a, b, _: a.start == b.start,
    "same time": lambda a, b, _: (a.start - b.start) * (a.end - b.end) <= 0,
    "different time": lambda a, b, _: (a.end <= b.start) | (b.end <= a.start),
    "same day": lambda a, b, _: _nested(a.days, b.days),
    "different days": lambda a, b, _: a.days & b.days == 0,
    "same weeks": lambda a, b, _: _nested(a.weeks, b.weeks),
    "equal weeks": lambda a, b, _: a.weeks == b.weeks,
    "different weeks": lambda a, b, _: a.weeks & b.weeks == 0,
    "overlap": lambda a, b, _: overlap(a, b),
    "no overlap": lambda a, b, gap: ~overlap(a, b, gap),
    "min gap": lambda a, b, gap: ~overlap(a, b, gap),
    "in order": lambda a, b, _: _before(a, b),
    "in reverse order": lambda a, b, _: _before(b, a),
    "work day": lambda a, b, most: ~_meet(a, b) | (_extent(a, b) <= most),
    "days apart": lambda a, b, least: _DAYS_BETWEEN[a.days, b.days] >= least,
    "back to back": lambda a, b, _: _just_before(a, b),
    "back to back in reverse": lambda a, b, _: _just_before(b, a),
}
