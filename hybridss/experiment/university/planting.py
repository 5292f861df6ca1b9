"""Gives each class a time and a room, before there are any rules to keep."""

from collections import defaultdict
from functools import reduce
from operator import or_

from numpy.random import RandomState

from hybridss.experiment.university.curriculum import Lesson, Offering, Programme
from hybridss.experiment.university.estate import Estate
from hybridss.experiment.university.patterns import cells
from hybridss.model import Time

_NOISE = 4  # beside a time's cost, so that the popular hours do not all go at once


def plant(random: RandomState, programmes: list[Programme], estate: Estate) -> None:
    """A class avoids, if it can, its own course and the classes that a whole course attends."""
    taken = [reduce(or_, map(cells, closed), 0) for closed in estate.closed]
    in_course: dict[Offering, int] = defaultdict(int)
    in_programme = [0] * len(programmes)
    queue = [
        (lesson, len(part) == 1, course, number)
        for number, programme in enumerate(programmes)
        for course in programme
        for part in course.parts
        for lesson in part
    ]
    queue.sort(key=lambda item: (not item[1], len(item[0].times) * len(item[0].rooms)))
    for lesson, is_for_all, course, number in queue:
        noise = (_NOISE * random.rand(len(lesson.times))).tolist()
        ranked = sorted(
            (
                bool(cells(time) & in_course[course]),
                bool(cells(time) & in_programme[number]),
                cost + extra,
                time,
            )
            for (time, cost), extra in zip(lesson.times, noise, strict=True)
        )
        _place(lesson, [time for *_, time in ranked], taken)
        in_course[course] |= cells(lesson.time)
        if is_for_all:
            in_programme[number] |= cells(lesson.time)


def _place(lesson: Lesson, times: list[Time], taken: list[int]) -> None:
    """Failing its own rooms, a class is offered another. Failing that too, it needs none."""
    listed = dict(lesson.rooms)
    for rooms in (listed, range(len(taken))) if listed else ():
        for time in times:
            wanted = cells(time)
            for room in rooms:
                if not taken[room] & wanted:
                    taken[room] |= wanted
                    lesson.time, lesson.room = time, room
                    if room not in listed:
                        lesson.rooms.append((room, 0))
                    return
    lesson.time, lesson.rooms = times[0], []
