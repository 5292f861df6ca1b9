"""Hands the model to the independent validator."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from hybridss.model import UNPLACED, Course, Instance, Timetable, checks
from validator import Verdict
from validator import problem as plain
from validator.bills import Bills, bills, general_bills
from validator.general import problem as general
from validator.schedule import Schedule
from validator.soft import SOFT_RULES
from validator.verdict import judge, judge_general


class Charge(NamedTuple):
    """Students who each break a soft rule once, with their class in this slot."""

    rule: str
    slot: int
    students: set[str]


class Judge:
    """Judges any number of timetables of one instance: `Judge(instance)(timetable)`."""

    def __init__(self, instance: Instance) -> None:
        self._instance = checks.kind(instance, "the instance", Instance)
        self._problem = plain_problem(instance) if instance.is_plain else general_problem(instance)

    def __call__(self, timetable: Timetable) -> Verdict:
        checks.kind(timetable, "the timetable", Timetable).check_fits(self._instance)
        if isinstance(self._problem, general.Problem):
            return judge_general(self._problem, _general_timetable(self._instance, timetable))
        return judge(self._problem, _places(timetable))

    def bills(self, timetable: Timetable) -> Bills:
        """Each soft rule's points and who pays most of them, and each person's own points."""
        checks.kind(timetable, "the timetable", Timetable).check_fits(self._instance)
        if isinstance(self._problem, general.Problem):
            return general_bills(self._problem, _general_timetable(self._instance, timetable))
        return bills(self._problem, _places(timetable))

    def charges(self, timetable: Timetable) -> Iterator[Charge]:
        """S1 to S3 of a plain instance.

        Far quicker than the verdict's violations, which word a message for every point.
        """
        checks.kind(timetable, "the timetable", Timetable).check_fits(self._instance)
        if isinstance(self._problem, general.Problem):
            return
        schedule = Schedule(self._problem, _places(timetable))
        for rule, charges in SOFT_RULES.items():
            for slots, students in charges(schedule):
                yield Charge(rule, slots[-1], students)


def validate(instance: Instance, timetable: Timetable) -> Verdict:
    """Check the hard rules and count the soft. Raises InputError if the two don't match."""
    return Judge(instance)(timetable)


def plain_problem(instance: Instance) -> plain.Problem:
    """The instance as the validator's data."""
    number = {event.name: place for place, event in enumerate(instance.events)}
    return plain.Problem(
        # Times only: the validator finds the breaks and last periods for itself.
        slots=tuple(
            plain.Slot(day.name, start, end)
            for day in instance.week.days
            for start, end in day.periods
        ),
        rooms=tuple(
            plain.Room(room.name, room.capacity, room.features, room.unavailable)
            for room in instance.rooms
        ),
        events=tuple(
            plain.Event(
                name=event.name,
                students=event.students,
                lecturers=event.lecturers,
                needs=event.needs,
                size=event.size,
                unavailable=event.unavailable,
                pinned_day=event.day,
                pinned_start=event.start,
                pinned_room=event.room,
                course=event.course,
                title=event.title,
            )
            for event in instance.events
        ),
        order=tuple((number[before], number[after]) for before, after in instance.order),
        lecturers_away={lecturer.name: lecturer.unavailable for lecturer in instance.lecturers},
        weights=tuple(instance.weights),
    )


def _places(timetable: Timetable) -> plain.Timetable:
    return [
        None if slot == UNPLACED else plain.Place(slot, room)
        for slot, room in zip(timetable.slots, timetable.rooms, strict=True)
    ]


def general_problem(instance: Instance) -> general.Problem:
    """Any instance as the validator's general data: a campus, unless it has a scoring."""
    every_week = 2**instance.weeks - 1
    periods = [
        general.Time(1 << number, start, end, every_week)
        for number, day in enumerate(instance.week.days)
        for start, end in day.periods
    ]

    def times(slots: Iterable[int]) -> list[general.Time]:
        return [periods[slot] for slot in slots]

    return general.Problem(
        days=tuple(day.name for day in instance.week.days),
        weeks=instance.weeks,
        rooms={
            room.name: general.Room(
                room.capacity,
                room.features,
                closed=[*times(room.unavailable), *map(general.Time._make, room.closed)],
                building=room.building,
            )
            for room in instance.rooms
        },
        events=tuple(
            general.Event(
                name=event.name,
                times=dict(event.times),
                rooms=dict(event.rooms),
                students=event.students,
                lecturers=event.lecturers,
                needs=event.needs,
                size=event.size,
                closed=times(event.unavailable),
                pinned_day=event.day,
                pinned_start=event.start,
                pinned_room=event.room,
                periods=event.periods,
                minutes=event.minutes,
                days=event.days,
                starts=event.starts,
                weeks=event.weeks,
                course=event.course,
                title=event.title,
                part=event.part,
                group=event.group,
            )
            for event in instance.events
        ),
        weights=_general_weights(instance),
        travel=instance.travel,
        rules=[
            general.Rule(
                rule.kind,
                rule.events,
                rule.values,
                rule.weight,
                scope=rule.scope,
                students=rule.students,
                lecturers=rule.lecturers,
                features=rule.features,
            )
            for rule in instance.rules
        ],
        courses=list(map(_general_course, instance.courses)),
        order=instance.order,
        lecturers_away={who.name: times(who.unavailable) for who in instance.lecturers},
        students=instance.students,
        name=instance.name,
        periods=() if instance.scoring else [day.periods for day in instance.week.days],
        cohorts={cohort.name: cohort.size for cohort in instance.cohorts},
        closures=[
            general.Closure(each.owner, each.name, general.Time(*each.time), each.weight)
            for each in instance.closures
        ],
    )


def _general_weights(instance: Instance) -> dict[str, int]:
    if instance.scoring:
        return instance.scoring._asdict()
    return {} if instance.rules_only else dict(zip(SOFT_RULES, instance.weights, strict=True))


def _general_course(course: Course) -> general.Course:
    configurations = []
    for configuration in course.configurations:
        parts = []
        for part in configuration.parts:
            groups = (
                general.Group(g.name, g.events, g.limit, g.parent, g.students) for g in part.groups
            )
            parts.append(general.Part(part.name, tuple(groups)))
        configurations.append(general.Configuration(configuration.name, tuple(parts)))
    return general.Course(course.name, tuple(configurations), course.students)


def _general_timetable(instance: Instance, timetable: Timetable) -> general.Timetable:
    names = [event.name for event in instance.events]
    places = {
        name: general.Place(
            general.Time(*time), None if room == UNPLACED else instance.rooms[room].name
        )
        for name, time, room in zip(names, timetable.times, timetable.rooms, strict=True)
        if time is not None
    }
    return general.Timetable(places, dict(zip(names, timetable.students, strict=False)))
