"""Rooms in buildings: the walks between them, when they are closed, and which suit a class."""

import math
from collections import Counter

import numpy as np
from numpy.random import RandomState

from hybridss.experiment.university.curriculum import Lesson, Programme, one_of
from hybridss.experiment.university.patterns import (
    ANY_DAY,
    CELLS_A_DAY,
    DAYS,
    HALVES,
    STEP,
    TERM,
    WEEKS,
    Pattern,
    cells,
    times_of,
)

_ROOM_USE = 0.55  # of the hours for which the university is open
_ROOMS_A_BUILDING = 8
_LONGEST_WALK = 4  # in steps of five minutes
_CLOSED_EVERY = 3  # one room in so many is closed at times
_CLOSURES = Pattern(ANY_DAY, 120, weeks=(TERM, *HALVES, 1))
_FIXED_ROOM = 0.05
_ROOMS = (5, 17)  # that any other class may have
_ROOM_COSTS = (0, 0, 0, 1, 2, 4)
_FIT = 4  # the step from the smallest room to the largest counts as so many buildings' distance


class Estate:
    """Buildings stand on a square grid, and each has rooms from small to large."""

    def __init__(self, random: RandomState, lessons: list[Lesson]) -> None:
        needed = sum(cells(lesson.time).bit_count() for lesson in lessons if not lesson.is_online)
        self.count = max(round(needed / (WEEKS * DAYS * CELLS_A_DAY) / _ROOM_USE), 2)
        width = min(math.ceil(self.count / 3), _ROOMS_A_BUILDING)
        self._building, rank = np.divmod(np.arange(self.count), width)
        self._size = (rank + 0.5) / width
        buildings = math.ceil(self.count / width)
        row, column = np.divmod(np.arange(buildings), math.ceil(math.sqrt(buildings)))
        self._distance = abs(row[:, None] - row) + abs(column[:, None] - column)
        detours = np.triu(random.randint(3, size=(buildings, buildings)), 1)
        walks = STEP * np.minimum(self._distance + detours + detours.T, _LONGEST_WALK)
        self._minutes: list[list[int]] = walks[self._building][:, self._building].tolist()
        self.closed = [
            [one_of(random, times_of(_CLOSURES)) for _ in range(2) if room % _CLOSED_EVERY == 1]
            for room in range(self.count)
        ]

    def walk(self, one: int | None, other: int | None) -> int:
        return 0 if one is None or other is None else self._minutes[one][other]

    def offer_rooms(self, random: RandomState, programmes: list[Programme]) -> None:
        """Lists, for each class, rooms of about its size near its programme's building."""
        for number, programme in enumerate(programmes):
            home = self._building[number * self.count // len(programmes)]
            distance = self._distance[home, self._building]
            sizes = Counter(each for course in programme for t in course.tracks for each in t)
            lessons = [lesson for lesson, _ in sizes.most_common()[::-1] if not lesson.is_online]
            for rank, lesson in enumerate(lessons):
                misfit = _FIT * abs(self._size - (rank + 0.5) / len(lessons))
                wanted = 1 if random.rand() < _FIXED_ROOM else random.randint(*_ROOMS)
                rooms = np.argsort(distance + misfit + random.rand(self.count))[:wanted]
                costs = np.sort(random.choice(_ROOM_COSTS, len(rooms)))
                lesson.rooms = list(zip(rooms.tolist(), costs.tolist(), strict=True))
