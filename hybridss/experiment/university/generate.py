"""The steps from a size and a seed to an instance and its timetable."""

from collections.abc import Iterator
from itertools import combinations, count

from numpy.random import RandomState  # its stream, unlike Generator's, is fixed across versions

from hybridss.experiment.generate import Planted
from hybridss.experiment.university.curriculum import (
    Layout,
    Lesson,
    Offering,
    lessons_of,
    programmes_of,
)
from hybridss.experiment.university.estate import Estate
from hybridss.experiment.university.patterns import WEEKS
from hybridss.experiment.university.planting import plant
from hybridss.experiment.university.rules import Rulebook
from hybridss.experiment.university.students import enrol
from hybridss.formats.itc2019.spelling import week_of
from hybridss.model import (
    UNPLACED,
    WEEKDAYS,
    Configuration,
    Course,
    Event,
    Group,
    Instance,
    Part,
    Room,
    Scoring,
    Timetable,
    checks,
    limits,
)

FEWEST_EVENTS = 10
_STUDENTS_AN_EVENT = 40 / 9  # about as in the competition's largest instance
_SCORING = Scoring(time=2, room=1, distribution=10, student=5)


def check_size(events: int) -> int:
    return checks.whole(events, "events", FEWEST_EVENTS, limits.MAX_EVENTS)


def generate_university(
    events: int = 200, *, students: int | None = None, seed: int = 0
) -> Planted:
    """An instance of ITC 2019's kind, and a timetable for it that is feasible but not optimal."""
    events = check_size(events)
    students = round(events * _STUDENTS_AN_EVENT) if students is None else students
    students = checks.whole(students, "students", 0, limits.MAX_STUDENTS)
    random = RandomState(checks.whole(seed, "seed", 0, 2**32 - 1))

    programmes = programmes_of(random, events)
    courses = [course for programme in programmes for course in programme]
    lessons = lessons_of(courses)
    estate = Estate(random, lessons)
    estate.offer_rooms(random, programmes)
    plant(random, programmes, estate)
    student_names = [str(number + 1) for number in range(students)]
    enrol(random, programmes, student_names)

    rooms = tuple(_rooms(estate, lessons))
    names = [room.name for room in rooms]
    instance = Instance(
        events=tuple(_events(courses, names)),
        rooms=rooms,
        week=week_of(len(WEEKDAYS)),
        students=tuple(student_names),
        name=f"university-{events}-{seed}",
        weeks=WEEKS,
        travel=tuple(_travel(estate, names)),
        rules=tuple(Rulebook(random, programmes, estate).rules()),
        courses=tuple(_courses(courses)),
        scoring=_SCORING,
    )
    timetable = Timetable.of(
        instance,
        [lesson.time for lesson in lessons],
        [UNPLACED if lesson.room is None else lesson.room for lesson in lessons],
        [lesson.students for lesson in lessons],
    )
    return Planted(instance, timetable)


def _rooms(estate: Estate, lessons: list[Lesson]) -> Iterator[Room]:
    seats = [1] * estate.count
    for lesson in lessons:
        for room, _ in lesson.rooms:
            seats[room] = max(seats[room], lesson.limit)
    for room, closed in enumerate(estate.closed):
        yield Room(str(room + 1), seats[room], closed=tuple(closed))


def _travel(estate: Estate, room_names: list[str]) -> Iterator[tuple[str, str, int]]:
    for one, other in combinations(sorted(range(estate.count), key=room_names.__getitem__), 2):
        if minutes := estate.walk(one, other):
            yield room_names[one], room_names[other], minutes


def _events(courses: list[Offering], room_names: list[str]) -> Iterator[Event]:
    for number, course in enumerate(courses, 1):
        for lesson in lessons_of([course]):
            rooms = tuple((room_names[room], cost) for room, cost in lesson.rooms) or ((None, 0),)
            yield Event(lesson.name, course=str(number), times=tuple(lesson.times), rooms=rooms)


def _courses(courses: list[Offering]) -> Iterator[Course]:
    configuration_names, part_names = map(str, count(1)), map(str, count(1))
    for number, course in enumerate(courses, 1):
        configurations = tuple(
            Configuration(next(configuration_names), tuple(_parts(layout, part_names)))
            for layout in course.layouts
        )
        yield Course(str(number), configurations, tuple(course.students))


def _parts(layout: Layout, names: Iterator[str]) -> Iterator[Part]:
    above: list[Lesson] = []
    for part in layout.parts:
        groups = []
        for place, lesson in enumerate(part):
            parent = above[place * len(above) // len(part)].name if above else None
            groups.append(Group(lesson.name, (lesson.name,), lesson.limit, parent=parent))
        yield Part(next(names), tuple(groups))
        above = part if layout.has_parents else []
