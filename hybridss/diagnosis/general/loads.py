"""How many periods each event needs in a week, and which it can use."""

from __future__ import annotations

from collections.abc import Iterator
from functools import reduce
from itertools import pairwise
from operator import or_
from typing import NamedTuple

import numpy as np

from hybridss.diagnosis.general.facts import Facts
from hybridss.diagnosis.general.people import Choice
from hybridss.diagnosis.general.spans import numbers_in
from hybridss.diagnosis.wording import counted, listed, times
from hybridss.engines.slots.cpsat.rooms import bit_sets, overfilled
from hybridss.model import Time
from hybridss.model.indexed import Flags


class Shortage(NamedTuple):
    lessons: list[Choice]
    need: int
    periods: int  # all that they can use, as bits


class Load:
    """For one week, or for two together. Their periods are numbered one week after the other."""

    def __init__(self, facts: Facts, weeks: tuple[int, ...], shapes: list[int]) -> None:
        self._facts, self.weeks = facts, weeks
        meets = [facts.spans.weeks[:, None] >> week & 1 > 0 for week in weeks]
        self.covers: Flags = np.hstack([facts.periods & each for each in meets])  # time x period
        listed = facts.times
        # Events with the same times are counted once, by the first of them.
        firsts = np.flatnonzero((np.arange(len(shapes)) == shapes) & facts.placeable)
        items = np.concatenate(
            [np.zeros(0, np.int64), *(listed[event] for event in firsts.tolist())]
        )
        starts = np.cumsum(listed.lengths[firsts]) - listed.lengths[firsts]
        packed = np.packbits(self.covers, axis=1)
        need, reach = np.zeros(len(shapes), np.int64), np.zeros((len(shapes), packed.shape[1]), "B")
        need[firsts] = np.minimum.reduceat(self.covers.sum(1)[items], starts)
        reach[firsts] = np.bitwise_or.reduceat(packed[items], starts)
        self.need = need[shapes]
        self.reach: Flags = np.unpackbits(reach[shapes], axis=1, count=self.covers.shape[1]) > 0
        self._need, self._reach = self.need.tolist(), bit_sets(self.reach)

    def shortage(self, lessons: list[Choice], closed: tuple[Time, ...] = ()) -> Shortage | None:
        """Of lessons that may not overlap, some that need more periods than they can use."""
        is_open = ~self._shut(closed)
        wants = [(lesson, *self._want(lesson, is_open)) for lesson in lessons]
        count = len(wants) + 1
        while len(wants) < count:  # each that is among too many can use fewer than all need
            count, total = len(wants), sum(need for _, need, _ in wants)
            wants = [want for want in wants if want[1] and want[2].bit_count() < total]
        periods = overfilled([reach for _, need, reach in wants for _ in range(need)])
        if periods is None:
            return None
        crowd = [(lesson, need) for lesson, need, reach in wants if not reach & ~periods]
        return Shortage([lesson for lesson, _ in crowd], sum(n for _, n in crowd), periods)

    @property
    def during(self) -> str:
        """To follow an amount of time."""
        if len(self.weeks) > 1:
            return f"in weeks {listed([str(week + 1) for week in self.weeks])} together"
        return f"in week {self.weeks[0] + 1}" if len(self._facts.weeks) > 1 else "a week"

    def period_names(self, periods: int) -> str:
        """Nothing if they are none, or the whole week."""
        instance = self._facts.instance
        count = len(instance.week.slots)
        slots = sorted({period % count for period in numbers_in(periods)})
        return "" if len(slots) in (0, count) else times(instance, slots)

    def words(self, shortage: Shortage) -> str:
        names, count = self.period_names(shortage.periods), shortage.periods.bit_count()
        left = f"can use only {count:,}: {names}" if names else f"there are only {count:,}"
        return f"{counted(shortage.need, 'period')} {self.during}, but {left}"

    def _want(self, lesson: Choice, is_open: int) -> tuple[int, int]:
        if len(lesson) == 1 == len(lesson[0]):
            return self._need[lesson[0][0]], self._reach[lesson[0][0]]
        need = min(sum(self._need[event] for event in group) for group in lesson)
        reach = reduce(or_, (self._reach[event] for group in lesson for event in group))
        return need, reach & is_open

    def _shut(self, closed: tuple[Time, ...]) -> int:
        slots = self._facts.instance.week.slots
        return reduce(
            or_,
            (
                1 << turn * len(slots) + number
                for time in closed
                for turn, week in enumerate(self.weeks)
                if time.weeks >> week & 1
                for number, slot in enumerate(slots)
                if time.days >> slot.day & 1 and time.start <= slot.start < time.end
            ),
            0,
        )


def loads_of(facts: Facts) -> Iterator[Load]:
    """Each different week. Where the search chooses weeks, also each different fortnight."""
    first: dict[bytes, int] = {}
    shapes = [first.setdefault(facts.times[e].tobytes(), e) for e in range(facts.event_count)]
    views: list[tuple[int, ...]] = [(week,) for week in facts.weeks]
    if any(len(event.weeks) > 1 for event in facts.instance.events):
        sets = facts.options.week_sets
        kinds = [sum(s for s in sets if s >> week & 1) for week in range(facts.instance.weeks)]
        fortnights = {frozenset(two): (n, n + 1) for n, two in [*enumerate(pairwise(kinds))][::-1]}
        views += sorted(weeks for two, weeks in fortnights.items() if len(two) > 1)
    return (Load(facts, weeks, shapes) for weeks in views)
