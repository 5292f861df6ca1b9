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
    """H8's share from students who have no group at all in a course."""
    return sum(
        len(set(course.students).difference(*(schedule.members.get(e, ()) for e in _homes(course))))
        for course in schedule.problem.courses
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
    attended = defaultdict(list)
    for event in homes:
        for student in schedule.members.get(event, ()):
            attended[student].append(event)
    fault_of = cache(partial(_fault, homes))  # most students share their choice with many
    for student in course.students:
        events = tuple(attended.pop(student, ()))
        if fault := fault_of(events):
            message = f"student {student} of course {course.name} {fault}"
            yield Violation("H8", message, events, (student,))
    for student, unasked in attended.items():
        message = f"student {student} did not ask for course {course.name}, but attends"
        yield Violation("H8", f"{message} {', '.join(unasked)}", tuple(unasked), (student,))


def _fault(homes: Mapping[str, Home], events: Sequence[str]) -> str:
    """What is wrong with attending just these events of a course, if anything."""
    if not events:
        return "has no group"
    configurations = dict.fromkeys(homes[event].configuration.name for event in events)
    if len(configurations) > 1:
        return f"mixes configurations {', '.join(configurations)}"
    faults = []
    taken = {homes[event].group.name: homes[event] for event in events}
    by_part = defaultdict(list)
    for name, (_, part, group) in taken.items():
        by_part[part.name].append(name)
        if missed := [event for event in group.events if event not in events]:
            faults.append(f"is in group {name} but misses its event {missed[0]}")
        if group.parent is not None and group.parent not in taken:
            faults.append(f"is in group {name} but not in its parent {group.parent}")
    for part in homes[events[0]].configuration.parts:
        if len(names := by_part[part.name]) != 1:
            found = f"groups {', '.join(names)}" if names else "no group"
            faults.append(f"has {found} of part {part.name}")
    return " and ".join(faults)


def _overfull(schedule: Schedule, course: Course, homes: Mapping[str, Home]) -> Iterator[Violation]:
    for first, (_, _, group) in homes.items():
        if first == group.events[0]:
            count = len(set[str]().union(*(schedule.members.get(e, ()) for e in group.events)))
            if count > group.limit:
                message = f"group {group.name} of course {course.name} has {count} students"
                yield Violation("H8", f"{message}, over its limit of {group.limit}", group.events)
