"""Reads a `problem`. Its sections may come in any order, so ids are looked up at the end."""

from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from math import comb
from pathlib import Path

from validator import limits
from validator.general.problem import (
    Configuration,
    Course,
    Event,
    Group,
    Part,
    Problem,
    Room,
    Rule,
    Time,
)
from validator.general.rules import PAIR_RULES
from validator.itc2019.distributions import read_distribution
from validator.itc2019.elements import Element, Layout, read_elements
from validator.itc2019.times import SLOT_MINUTES, SLOTS_A_DAY, WEEKDAYS, is_never, read_time
from validator.tables.mistakes import quote

_SECTIONS: Layout = {
    "optimization": {},
    "rooms": {"room": {"travel": {}, "unavailable": {}}},
    "courses": {"course": {"config": {"subpart": {"class": {"room": {}, "time": {}}}}}},
    "distributions": {"distribution": {"class": {}}},
    "students": {"student": {"course": {}}},
}
_LISTS = {"problem", "rooms", "courses", "distributions", "students"}
_COSTS = ("time", "room", "distribution", "student")


def read_problem(path: Path) -> Problem:
    elements = read_elements(path, {"problem": _SECTIONS}, _LISTS)
    draft = _Draft(next(elements))
    readers = {
        "optimization": draft.add_weights,
        "room": draft.add_room,
        "course": draft.add_course,
        "distribution": draft.add_distribution,
        "student": draft.add_student,
    }
    for element in elements:
        if element.tag not in _LISTS:
            readers[element.tag](element)
    return draft.finish()


def new_id(element: Element, lines: dict[str, int]) -> str:
    """The element's id, which is added to those seen so far."""
    name = element.text("id")
    if name in lines:
        raise element.error(f"this id is already used on line {lines[name]}")
    lines[name] = element.line
    return name


class _Draft:
    def __init__(self, root: Element) -> None:
        self.root = root
        self.days = root.number("nrDays", 1, limits.MAX_DAYS)
        self.weeks = root.number("nrWeeks", 1, limits.MAX_WEEKS)
        root.number("slotsPerDay", 1, SLOTS_A_DAY, default=SLOTS_A_DAY)
        self.weights: dict[str, int] = {}
        self.rooms: dict[str, Room] = {}
        self.travel: list[tuple[str, str, int]] = []
        self.events: list[Event] = []
        self.courses: list[Course] = []
        self.rules: list[Rule] = []
        self.requests: defaultdict[str, list[str]] = defaultdict(list)  # students, by course
        self.ids: defaultdict[str, dict[str, int]] = defaultdict(dict)  # their lines, by tag
        self.mentions: dict[tuple[str, str], Element] = {}  # the first of each tag and id
        self.spelt: dict[tuple[str | None, ...], Time] = {}  # most times are listed many times
        self.choices = self.pairs = 0

    def add_weights(self, element: Element) -> None:
        if self.weights:
            raise element.error("it is given twice")
        self.weights = {cost: element.number(cost, 0, limits.MAX_WEIGHT) for cost in _COSTS}

    def add_room(self, element: Element) -> None:
        name = self._define(element, "rooms", limits.MAX_ROOMS)
        closed = []
        for child in element.children:
            if child.tag == "travel":
                slots = child.number("value", 0, limits.MAX_RULE_VALUE // SLOT_MINUTES)
                other = self._mention("room", child, "room")
                self.travel.append((name, other, slots * SLOT_MINUTES))
            elif not is_never(child, self.days, self.weeks):
                closed.append(read_time(child, self.days, self.weeks))
        capacity = element.number("capacity", 0, limits.MAX_SEATS, default=0)
        self.rooms[name] = Room(capacity, closed=closed)

    def add_course(self, element: Element) -> None:
        name = self._define(element, "courses", limits.MAX_EVENTS)
        configurations = tuple(map(self._configuration, _members(element, "config")))
        self.courses.append(Course(name, configurations, self.requests[name]))

    def add_distribution(self, element: Element) -> None:
        rule = read_distribution(element)
        for child in element.children:
            self._mention("class", child)
        if rule.kind in PAIR_RULES:
            self.pairs += comb(len(rule.events), 2)
            element.check_limit(self.pairs, "pairs of classes under rules", limits.MAX_RULE_PAIRS)
        self.rules.append(rule)

    def add_student(self, element: Element) -> None:
        name = self._define(element, "students", limits.MAX_STUDENTS)
        for course in dict.fromkeys(self._mention("course", child) for child in element.children):
            self.requests[course].append(name)

    def finish(self) -> Problem:
        for (tag, name), element in self.mentions.items():
            if name not in self.ids[tag]:
                raise element.error(f"there is no {tag} {quote(name)}")
        if not self.weights:
            raise self.root.error("it has no <optimization>, which weighs the four costs")
        if not self.events:
            raise self.root.error("it has no class")
        self._check_totals()
        return Problem(
            days=WEEKDAYS[: self.days],
            weeks=self.weeks,
            rooms=self.rooms,
            events=tuple(self.events),
            weights=self.weights,
            travel=self.travel,
            rules=self.rules,
            courses=self.courses,
            students=tuple(self.ids["student"]),
            name=self.root.get("name"),
        )

    def _check_totals(self) -> None:
        enrolments = sum(
            len(course.students) * max(len(each.parts) for each in course.configurations)
            for course in self.courses
        )
        self.root.check_limit(enrolments, "enrolments", limits.MAX_ENROLMENTS)
        patterns = {weeks for event in self.events for _, _, _, weeks in event.times}
        kinds = {tuple(bits >> week & 1 for bits in patterns) for week in range(self.weeks)}
        what = "weeks that differ from each other"
        self.root.check_limit(len(kinds), what, limits.MAX_DIFFERENT_WEEKS)

    def _define(self, element: Element, plural: str, most: int) -> str:
        name = new_id(element, self.ids[element.tag])
        element.check_limit(len(self.ids[element.tag]), plural, most)
        return name

    def _mention(self, tag: str, element: Element, attribute: str = "id") -> str:
        name = element.text(attribute)
        self.mentions.setdefault((tag, name), element)
        return name

    def _configuration(self, element: Element) -> Configuration:
        element.check_limit(len(element.children), "subparts", limits.MAX_PARTS)
        parts = tuple(
            Part(subpart.text("id"), tuple(map(self._group, _members(subpart, "class"))))
            for subpart in _members(element, "subpart")
        )
        _check_parents(element)
        return Configuration(element.text("id"), parts)

    def _group(self, element: Element) -> Group:
        """A class is an event, and a group that has only that event."""
        name = self._define(element, "classes", limits.MAX_EVENTS)
        self.events.append(Event(name, self._times(element), self._rooms(element)))
        limit = element.number("limit", 0, limits.MAX_SEATS, default=limits.MAX_SEATS)
        return Group(name, (name,), limit, element.get("parent") or None)

    def _times(self, element: Element) -> dict[tuple[int, int, int, int], int]:
        # A solution gives no length, so the first of the times that start alike stands for all.
        firsts: dict[tuple[int, int, int], tuple[Time, int]] = {}
        for child in element.children:
            if child.tag == "time":
                spelling = tuple(map(child.attributes.get, ("days", "start", "length", "weeks")))
                if not (time := self.spelt.get(spelling)):
                    time = self.spelt[spelling] = read_time(child, self.days, self.weeks)
                firsts.setdefault((time.days, time.start, time.weeks), (time, _cost(child)))
        if not firsts:
            raise element.error("it lists no time")
        self.choices += len(firsts)
        element.check_limit(len(firsts), "times", limits.MAX_TIMES)
        element.check_limit(self.choices, "times of all classes", limits.MAX_TIME_CHOICES)
        return dict(firsts.values())

    def _rooms(self, element: Element) -> dict[str | None, int]:
        rooms: dict[str | None, int] = {}
        for child in element.children:
            if child.tag == "room":
                rooms.setdefault(self._mention("room", child), _cost(child))
        if not element.flag("room", default=True):
            return {None: 0}
        if not rooms:
            raise element.error('it lists no room; if it needs none, say room="false"')
        return rooms


def _cost(element: Element) -> int:
    return element.number("penalty", 0, limits.MAX_COST, default=0)


def _members(element: Element, tag: str) -> list[Element]:
    """Its children: at least one, and each with an id of its own."""
    if not element.children:
        raise element.error(f"it has no {tag}")
    lines: dict[str, int] = {}
    for child in element.children:
        new_id(child, lines)
    return element.children


def _check_parents(config: Element) -> None:
    subpart_of = {
        child.text("id"): subpart.text("id")
        for subpart in config.children
        for child in subpart.children
    }
    above: defaultdict[str, dict[str, Element]] = defaultdict(dict)  # with a class that says so
    for subpart in config.children:
        for child in subpart.children:
            if parent := child.get("parent"):
                if parent not in subpart_of:
                    raise child.error(f"its parent {quote(parent)} is no class of its config")
                above[subpart.text("id")].setdefault(subpart_of[parent], child)
    try:
        TopologicalSorter(above).prepare()
    except CycleError as error:
        cycle = error.args[1]  # each subpart is the parent of the next
        cause = f"parents go in a cycle, through subparts {', '.join(map(quote, cycle[1:]))}"
        raise above[cycle[1]][cycle[0]].error(cause) from None
