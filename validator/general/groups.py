"""H8: each student of a course is in the right groups, and no group is over its limit."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, partial
from typing import NamedTuple

from validator.general.problem import Configuration, Course, Group, Part
from validator.general.schedule import Schedule
from validator.violation import Violation


class Home(NamedTuple):
    """Where an event belongs in its course."""

    configuration: Configuration
    part: Part
    group: Group


class Fault(NamedTuple):
    text: str
    is_lack: bool = False  # of a group, which a partial timetable may have
    is_stranger: bool = False  # to the course


def wrong_groups(schedule: Schedule) -> Iterator[Violation]:
    """Counts each student's courses that are not in order, and groups over their limits."""
    grouped: set[str] = set()
    for course in schedule.problem.courses:
        homes = _homes(course)
        grouped.update(homes)
        yield from _wrong_enrolments(schedule, course, homes)
        yield from _overfull(schedule, course, homes)
    for event, students in schedule.members.items():
        if event not in grouped:
            for student in students:
                message = f"student {student} is put in event {event}, which is no group's"
                yield Violation("H8", message, (event,), (student,))


def count_ungrouped(schedule: Schedule) -> int:
    """H8's share from students who only lack groups: all of a course's, or on a campus any."""
    return sum(
        not events or (bool(schedule.problem.periods) and all(f.is_lack for f in faults))
        for course in schedule.problem.courses
        for _, events, faults in _faulty(schedule, course, _homes(course))
    )


def _homes(course: Course) -> dict[str, Home]:
    return {
        event: Home(configuration, part, group)
        for configuration in course.configurations
        for part in configuration.parts
        for group in part.groups
        for event in group.events
    }


def _wrong_enrolments(
    schedule: Schedule, course: Course, homes: Mapping[str, Home]
) -> Iterator[Violation]:
    for student, events, faults in _faulty(schedule, course, homes):
        role = "cohort" if student in schedule.problem.cohorts else "student"
        where = "" if faults[0].is_stranger else f" of course {course.name}"
        message = f"{role} {student}{where} {' and '.join(fault.text for fault in faults)}"
        yield Violation("H8", message, events, (student,))


def _faulty(
    schedule: Schedule, course: Course, homes: Mapping[str, Home]
) -> Iterator[tuple[str, tuple[str, ...], list[Fault]]]:
    """Each student whose groups in the course are wrong, with their events and their faults."""
    attended, fixed = defaultdict(list), defaultdict(list)
    for event, (_, _, group) in homes.items():
        for student in schedule.members.get(event, ()):
            attended[student].append(event)
        if event == group.events[0]:
            for student in group.students:
                fixed[student].append(event)
    enrolled = set(course.students)
    faults_of = cache(partial(_faults, homes))  # most students share their choice with many
    for student in dict.fromkeys([*course.students, *fixed]):
        events = tuple(attended.pop(student, ()))
        if faults := faults_of(events, tuple(fixed.get(student, ())), student in enrolled):
            yield student, events, faults
    for student, unasked in attended.items():
        text = f"did not ask for course {course.name}, but attends {', '.join(unasked)}"
        yield student, tuple(unasked), [Fault(text, is_stranger=True)]


def _faults(
    homes: Mapping[str, Home], events: Sequence[str], fixed: Sequence[str], is_enrolled: bool
) -> list[Fault]:
    """What is wrong with attending just these events of a course.

    `fixed` has an event of each group that the student must be in. One who is not enrolled in the
    course as a whole has those groups and no others.
    """
    if not events:
        return [Fault("has no group", is_lack=True)]
    configurations = dict.fromkeys(homes[event].configuration.name for event in events)
    if len(configurations) > 1:
        return [Fault(f"mixes configurations {', '.join(configurations)}")]
    faults = []
    taken = {homes[event].group.name: homes[event] for event in events}
    by_part = defaultdict(list)
    for name, (_, part, group) in taken.items():
        by_part[part.name].append(name)
        if missed := [event for event in group.events if event not in events]:
            faults.append(Fault(f"is in group {name} but misses its event {missed[0]}"))
        if group.parent is not None and group.parent not in taken:
            faults.append(Fault(f"is in group {name} but not in its parent {group.parent}"))
    own = {homes[event].part.name: homes[event].group.name for event in fixed}
    for part in homes[events[0]].configuration.parts:
        names, is_due = by_part[part.name], is_enrolled or part.name in own
        if len(names) > 1:
            faults.append(Fault(f"has groups {', '.join(names)} of part {part.name}"))
        elif is_due and not names:
            faults.append(Fault(f"has no group of part {part.name}", is_lack=True))
        elif names and not is_due:
            faults.append(Fault(f"is in group {names[0]} without being enrolled in it"))
        elif names and own.get(part.name, names[0]) != names[0]:
            faults.append(Fault(f"is in group {names[0]} but belongs in {own[part.name]}"))
    return faults


def _overfull(schedule: Schedule, course: Course, homes: Mapping[str, Home]) -> Iterator[Violation]:
    for first, (_, _, group) in homes.items():
        if first == group.events[0]:
            members = set[str]().union(*(schedule.members.get(e, ()) for e in group.events))
            count = schedule.heads(members)
            if count > group.limit:
                message = f"group {group.name} of course {course.name} has {count} students"
                yield Violation("H8", f"{message}, over its limit of {group.limit}", group.events)
