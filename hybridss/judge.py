"""Hands the model to the independent validator."""

from collections.abc import Iterator
from typing import NamedTuple

from hybridss.model import UNPLACED, Instance, Timetable, checks
from validator import Verdict
from validator import problem as plain
from validator.schedule import Schedule
from validator.soft import SOFT_RULES
from validator.verdict import judge


class Charge(NamedTuple):
    """Students who each break a soft rule once, with their class in this slot."""

    rule: str
    slot: int
    students: set[str]


class Judge:
    """Judges any number of timetables of one instance: `Judge(instance)(timetable)`."""

    def __init__(self, instance: Instance) -> None:
        self._instance = checks.kind(instance, "the instance", Instance)
        self._problem = plain_problem(instance)

    def __call__(self, timetable: Timetable) -> Verdict:
        return judge(self._problem, self._places(timetable))

    def charges(self, timetable: Timetable) -> Iterator[Charge]:
        """Far quicker than the verdict's violations, which word a message for every point."""
        schedule = Schedule(self._problem, self._places(timetable))
        for rule, charges in SOFT_RULES.items():
            for slots, students in charges(schedule):
                yield Charge(rule, slots[-1], students)

    def _places(self, timetable: Timetable) -> plain.Timetable:
        checks.kind(timetable, "the timetable", Timetable).check_fits(self._instance)
        return [
            None if slot == UNPLACED else plain.Place(slot, room)
            for slot, room in zip(timetable.slots, timetable.rooms, strict=True)
        ]


def validate(instance: Instance, timetable: Timetable) -> Verdict:
    """Check H1 to H6 and count S1 to S3. Raises InputError if the two don't belong together."""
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
