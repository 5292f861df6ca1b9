"""Lecturers and rules. Those that are required are drawn from what the planted timetable keeps."""

from collections.abc import Iterator
from itertools import product

from numpy.random import RandomState

from hybridss.experiment.university.curriculum import Lesson, Programme, lessons_of, one_of
from hybridss.experiment.university.estate import Estate
from hybridss.experiment.university.patterns import DAYS, WEEKS
from hybridss.model import Rule, Time
from hybridss.model.rules import LIST_RULES

# For each kind: whose classes it is about, and how many of it there are for 1,000 classes.
_KINDS = {
    "same start": ("part", 4),
    "same time": ("lecturer", 15),
    "different time": ("part", 4),
    "same day": ("lecturer", 50),
    "different days": ("track", 40),
    "same weeks": ("track", 4),
    "different weeks": ("part", 4),
    "overlap": ("programme", 4),
    "no overlap": ("programme", 40),
    "same room": ("part", 40),
    "different rooms": ("track", 4),
    "same attendees": ("track", 100),
    "in order": ("track", 40),
    "work day": ("lecturer", 30),
    "min gap": ("track", 15),
    "max days": ("lecturer", 6),
    "max day load": ("lecturer", 6),
    "max breaks": ("lecturer", 6),
    "max block": ("lecturer", 10),
}
_PAIR_VALUES = {"work day": (240, 360, 480), "min gap": (30, 60)}
_BREAK = 30  # a longer gap ends a block
_LOADS = (2, 3, 4, 5)  # a lecturer's classes
_LENGTHS = (2, 2, 2, 3, 4)  # of a pair rule's list
_WEIGHTS = (1, 1, 2, 4)
_BROKEN = 0.3  # the share of soft rules that are drawn without regard to the planted timetable
_TRIES = 30


class Rulebook:
    def __init__(self, random: RandomState, programmes: list[Programme], estate: Estate) -> None:
        self._random, self._estate = random, estate
        courses = [course for programme in programmes for course in programme]
        lists = {
            "programme": list(map(lessons_of, programmes)),
            "lecturer": [load for programme in programmes for load in self._lecturers(programme)],
            "part": [part for course in courses for part in course.parts],
            "track": [track for course in courses for track in course.tracks],
        }
        self._lists = {name: [each for each in lists[name] if len(each) > 1] for name in lists}
        self._events = len(lessons_of(courses))

    def rules(self) -> Iterator[Rule]:
        """Of each kind at least one hard and one soft, if any classes of a programme keep it."""
        for load in self._lists["lecturer"]:
            yield Rule("same attendees", _names(load))
        for (kind, (owner, rate)), is_soft in product(_KINDS.items(), (False, True)):
            draw = self._list_rule if kind in LIST_RULES else self._pair_rule
            lists = self._lists[owner] or self._lists["programme"]
            for _ in range(max(self._events * rate // 2000, 1)):
                weight = one_of(self._random, _WEIGHTS) if is_soft else None
                is_kept = not is_soft or self._random.rand() >= _BROKEN
                lessons, values = draw(kind, lists, is_kept)
                if lessons:
                    yield Rule(kind, _names(lessons), values=values, weight=weight)

    def _lecturers(self, programme: Programme) -> list[list[Lesson]]:
        staff: list[tuple[list[Lesson], int]] = []
        for lesson in lessons_of(programme):
            for load, most in reversed(staff):
                if len(load) < most and all(self._can_attend(each, lesson) for each in load):
                    load.append(lesson)
                    break
            else:
                staff.append(([lesson], one_of(self._random, _LOADS)))
        return [load for load, _ in staff]

    def _pair_rule(
        self, kind: str, lists: list[list[Lesson]], is_kept: bool
    ) -> tuple[list[Lesson], tuple[int, ...]]:
        random = self._random
        values = (one_of(random, _PAIR_VALUES[kind]),) if kind in _PAIR_VALUES else ()
        for choices in [lists] * _TRIES + [self._lists["programme"]] * _TRIES:
            lessons = one_of(random, choices)
            chosen: list[Lesson] = []
            for lesson in (lessons[place] for place in random.permutation(len(lessons))):
                if not is_kept or all(self._keeps(kind, each, lesson, *values) for each in chosen):
                    chosen.append(lesson)
            if len(chosen) > 1:
                return chosen[: one_of(random, _LENGTHS)], values
        return [], values

    def _list_rule(
        self, kind: str, lists: list[list[Lesson]], is_kept: bool
    ) -> tuple[list[Lesson], tuple[int, ...]]:
        """As tight as the planted timetable allows, or else a step tighter."""
        lessons, step = one_of(self._random, lists), int(not is_kept)
        times = sorted((lesson.time for lesson in lessons), key=lambda time: time.start)
        days = [
            (day, [time for time in times if time.days >> day & 1 and time.weeks >> week & 1])
            for week, day in product(range(WEEKS), range(DAYS))
        ]
        if kind == "max days":
            return lessons, (max(len({day for day, held in days if held}) - step, 1),)
        if kind == "max day load":
            most = max(sum(time.end - time.start for time in held) for _, held in days)
            return lessons, (most - 30 * step,)
        blocks = [_blocks(held) for _, held in days]
        if kind == "max breaks":
            return lessons, (max(max(map(len, blocks)) - 1 - step, 0), _BREAK)
        longest = max(end - start for day in blocks for start, end in day)
        return lessons, (longest - 30 * step, _BREAK)

    def _can_attend(self, one: Lesson, other: Lesson) -> bool:
        return _are_apart(one.time, other.time, self._estate.walk(one.room, other.room))

    def _keeps(self, kind: str, one: Lesson, other: Lesson, minutes: int = 0) -> bool:
        a, b = one.time, other.time
        span = max(a.end, b.end) - min(a.start, b.start)
        have_rooms = one.room is not None and other.room is not None
        return {
            "same start": a.start == b.start,
            "same time": span == max(a.end - a.start, b.end - b.start),
            "different time": _gap(a, b) >= 0,
            "same day": a.days | b.days in (a.days, b.days),
            "different days": not a.days & b.days,
            "same weeks": a.weeks | b.weeks in (a.weeks, b.weeks),
            "different weeks": not a.weeks & b.weeks,
            "overlap": not _are_apart(a, b, 0),
            "no overlap": _are_apart(a, b, 0),
            "same room": have_rooms and one.room == other.room,
            "different rooms": have_rooms and one.room != other.room,
            "same attendees": self._can_attend(one, other),
            "in order": (*_first_day(a), a.end) <= (*_first_day(b), b.start),
            "work day": not _meet(a, b) or span <= minutes,
            "min gap": _are_apart(a, b, minutes),
        }[kind]


def _names(lessons: list[Lesson]) -> tuple[str, ...]:
    return tuple(lesson.name for lesson in lessons)


def _meet(a: Time, b: Time) -> bool:
    return bool(a.days & b.days and a.weeks & b.weeks)


def _gap(a: Time, b: Time) -> int:
    return max(a.start, b.start) - min(a.end, b.end)


def _are_apart(a: Time, b: Time, minutes: int) -> bool:
    return not _meet(a, b) or _gap(a, b) >= minutes


def _first_day(time: Time) -> tuple[int, int]:
    return time.weeks & -time.weeks, time.days & -time.days


def _blocks(times: list[Time]) -> list[tuple[int, int]]:
    """The start and end of each, from one day's times in order."""
    blocks: list[tuple[int, int]] = []
    for time in times:
        if blocks and time.start - blocks[-1][1] <= _BREAK:
            blocks[-1] = blocks[-1][0], max(blocks[-1][1], time.end)
        else:
            blocks.append((time.start, time.end))
    return blocks
