"""Who takes which courses, and in which groups. As real ones do, students avoid clashes."""

import math
from functools import reduce
from operator import or_

import numpy as np
from numpy.random import RandomState

from hybridss.experiment.university.curriculum import Lesson, Offering, Programme, one_of
from hybridss.experiment.university.patterns import cells

_COURSES_TAKEN = (5, 6)
_ELECTIVES = 3  # courses of other programmes that are open to a programme's students
_SPARE_SEATS = (1.0, 1.0, 1.05, 1.15)

Hours = dict[Offering, list[tuple[int, list[Lesson]]]]  # each track, after the cells that it fills


def enrol(random: RandomState, programmes: list[Programme], students: list[str]) -> None:
    """Fills in each course's and each class's students, and then each class's limit."""
    courses = [course for programme in programmes for course in programme]
    hours = {
        course: [(reduce(or_, (cells(each.time) for each in t)), t) for t in course.tracks]
        for course in courses
    }
    intakes = np.array_split(range(len(students)), len(programmes))
    for own, intake in zip(programmes, intakes, strict=True):
        drawn = (courses[number] for number in random.permutation(len(courses))[: 3 * len(own)])
        offered = own + [course for course in drawn if course not in own][:_ELECTIVES]
        # A course with more groups draws more students.
        appeal = [len(course.tracks) if course in own else 1 for course in offered]
        turns = random.exponential(size=(len(intake), len(offered))) / appeal
        for number, order in zip(intake.tolist(), turns.argsort(axis=1).tolist(), strict=True):
            wishes = [offered[place] for place in order]
            _register(students[number], wishes, one_of(random, _COURSES_TAKEN), hours)
    for course in courses:
        spare = one_of(random, _SPARE_SEATS)
        for part in course.parts:
            share = math.ceil(spare * sum(len(lesson.students) for lesson in part) / len(part))
            for lesson in part:
                lesson.limit = max(share, len(lesson.students), 1)


def _register(student: str, wishes: list[Offering], wanted: int, hours: Hours) -> None:
    """Takes the first wishes that overlap nothing, each in its emptiest track that does not."""
    busy, taken = 0, set()
    for may_overlap in (False, True):
        for course in wishes:
            free = [each for each in hours[course] if may_overlap or not busy & each[0]]
            if free and course not in taken:
                filled, track = min(free, key=lambda each: len(each[1][-1].students))
                busy |= filled
                taken.add(course)
                course.students.append(student)
                for lesson in track:
                    lesson.students.append(student)
                if len(taken) == wanted:
                    return
