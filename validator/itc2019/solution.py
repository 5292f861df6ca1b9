"""Reads a `solution`."""

from pathlib import Path

from validator import limits
from validator.general.problem import Event, Place, Problem, Time, Timetable
from validator.itc2019.elements import Element, read_elements
from validator.itc2019.problem import new_id
from validator.itc2019.times import read_start
from validator.tables.mistakes import quote


def read_solution(path: Path, problem: Problem) -> Timetable:
    elements = read_elements(path, {"solution": {"class": {"student": {}}}}, {"solution"})
    _check_name(next(elements), problem)
    events, students = {event.name: event for event in problem.events}, set(problem.students)
    lines: dict[str, int] = {}
    places, members, enrolments = {}, {}, 0
    for element in elements:
        if (name := new_id(element, lines)) not in events:
            raise element.error("the problem has no such class")
        if (room := element.get("room") or None) and room not in problem.rooms:
            raise element.error(f"the problem has no room {quote(room)}")
        if any(map(element.get, ("days", "start", "weeks"))):
            places[name] = Place(_time(element, events[name], problem), room)
        members[name] = _students(element, students)
        enrolments += len(members[name])
        element.check_limit(enrolments, "enrolments", limits.MAX_ENROLMENTS)
    return Timetable(places, members)


def _check_name(root: Element, problem: Problem) -> None:
    name = root.get("name")
    if name and problem.name and name != problem.name:
        raise root.error(f"it is for the problem {quote(name)}, not {quote(problem.name)}")


def _time(element: Element, event: Event, problem: Problem) -> Time:
    """The listed time that starts so. Any other is as long as the first that is listed."""
    days, start, weeks = read_start(element, len(problem.days), problem.weeks)
    for its_days, its_start, end, its_weeks in event.times:
        if (its_days, its_start, its_weeks) == (days, start, weeks):
            return Time(days, start, end, weeks)
    first = Time(*next(iter(event.times)))
    return Time(days, start, start + first.end - first.start, weeks)


def _students(element: Element, known: set[str]) -> tuple[str, ...]:
    lines: dict[str, int] = {}
    for child in element.children:
        if new_id(child, lines) not in known:
            raise child.error("the problem has no such student")
    return tuple(lines)
