"""The soft rules: one function each, which yields violations whose amounts are its cost."""

from collections.abc import Iterator

from validator.general.hard import people_clashing
from validator.general.rules import breaches
from validator.general.schedule import Schedule
from validator.violation import Violation


def costly_times(schedule: Schedule) -> Iterator[Violation]:
    for name, meeting in schedule.meetings.items():
        if cost := meeting.event.times.get(meeting.time):
            message = f"event {name} is on {meeting.when}, which costs {cost}"
            yield Violation("time", message, (name,), amount=cost)


def costly_rooms(schedule: Schedule) -> Iterator[Violation]:
    for name, meeting in schedule.meetings.items():
        if cost := meeting.event.rooms.get(meeting.room):
            message = f"event {name} is in {meeting.where}, which costs {cost}"
            yield Violation("room", message, (name,), room=meeting.room, amount=cost)


def broken_wishes(schedule: Schedule) -> Iterator[Violation]:
    for rule in schedule.problem.rules:
        if rule.weight:
            yield from breaches(schedule, rule, "distribution")


def students_clashing(schedule: Schedule) -> Iterator[Violation]:
    """A point for each of a student's pairs of events, however often the two meet."""
    diaries = schedule.diaries(lambda meeting: schedule.students_of(meeting.event))
    return people_clashing("student", "student", diaries)


# A problem's weights say which of these count.
SOFT_RULES = {
    "time": costly_times,
    "room": costly_rooms,
    "distribution": broken_wishes,
    "student": students_clashing,
}
