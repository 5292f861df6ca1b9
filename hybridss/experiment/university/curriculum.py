"""Courses and their classes, gathered in programmes of study."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count
from typing import TypeVar

import numpy as np
from numpy.random import RandomState

from hybridss.experiment.university.patterns import PATTERNS, times_of, unpopularity
from hybridss.model import Time

T = TypeVar("T")

_COURSES_A_PROGRAMME = 10
# Each part's kind, and the least and most groups that it has for each group of the part before.
_SHAPES = (
    (("lecture", 1, 1),),
    (("lecture", 1, 1),),
    (("lecture", 1, 2),),
    (("seminar", 2, 4),),
    (("lecture", 1, 1), ("seminar", 2, 4)),
    (("lecture", 1, 1), ("lab", 2, 5)),
    (("lecture", 2, 2), ("seminar", 2, 3)),
    (("lecture", 1, 1), ("seminar", 2, 2), ("lab", 1, 2)),
)
_ONLINE_EVERY = 5  # one course in so many has a second configuration, which needs no room
_HAS_PARENTS = 0.6
_FIXED_TIME = 0.05
_TIMES = (10, 40)  # that any other class may have, as far as its pattern has so many
_DISLIKES = (0, 0, 0, 0, 1, 4)


@dataclass(eq=False)
class Lesson:
    """A class while it is being made."""

    name: str
    times: list[tuple[Time, int]]
    time: Time  # the planted one
    is_online: bool
    rooms: list[tuple[int, int]] = field(default_factory=list)
    room: int | None = None
    limit: int = 0
    students: list[str] = field(default_factory=list)


@dataclass(eq=False)
class Layout:
    """A configuration. Each part has a whole number of classes for each of the part before."""

    parts: list[list[Lesson]]
    has_parents: bool = False

    def tracks(self) -> list[list[Lesson]]:
        """Ways to take it, which between them fill the classes of each part evenly."""
        width = len(self.parts[-1])
        return [[part[n * len(part) // width] for part in self.parts] for n in range(width)]


@dataclass(eq=False)
class Offering:
    """A course."""

    layouts: list[Layout]
    students: list[str] = field(default_factory=list)

    @cached_property
    def parts(self) -> list[list[Lesson]]:
        return [part for layout in self.layouts for part in layout.parts]

    @cached_property
    def tracks(self) -> list[list[Lesson]]:
        return [track for layout in self.layouts for track in layout.tracks()]


Programme = list[Offering]


def programmes_of(random: RandomState, events: int) -> list[Programme]:
    courses = list(_courses(random, events))
    shares = np.array_split(range(len(courses)), max(len(courses) // _COURSES_A_PROGRAMME, 1))
    return [[courses[number] for number in share] for share in shares]


def lessons_of(courses: Sequence[Offering]) -> list[Lesson]:
    return [lesson for course in courses for part in course.parts for lesson in part]


def one_of(random: RandomState, choices: Sequence[T]) -> T:
    return choices[random.randint(len(choices))]


def _courses(random: RandomState, events: int) -> Iterator[Offering]:
    names, left = map(str, count(1)), events
    for number in count():
        if not left:
            return
        parts, width = [], 1
        for kind, least, most in one_of(random, _SHAPES):
            width *= random.randint(least, most + 1)
            if width > left:
                break
            parts.append(_part(random, kind, width, names))
            left -= width
        layouts = [Layout(parts, random.rand() < _HAS_PARENTS)] if parts else []
        if left and (not parts or number % _ONLINE_EVERY == 1):
            layouts.append(Layout([_part(random, "lecture", 1, names, is_online=True)]))
            left -= 1
        yield Offering(layouts)


def _part(
    random: RandomState, kind: str, groups: int, names: Iterator[str], is_online: bool = False
) -> list[Lesson]:
    possible, lessons = times_of(one_of(random, PATTERNS[kind])), []
    for _ in range(groups):
        wanted = 1 if random.rand() < _FIXED_TIME else random.randint(*_TIMES)
        chosen = [possible[n] for n in np.sort(random.permutation(len(possible))[:wanted])]
        dislikes = random.choice(_DISLIKES, len(chosen)).tolist()
        times = [
            (t, unpopularity(t) + dislike) for t, dislike in zip(chosen, dislikes, strict=True)
        ]
        lessons.append(Lesson(next(names), times, chosen[0], is_online))
    return lessons
