"""Courses whose students are split into groups."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import starmap

from validator import limits
from validator.general.problem import Configuration, Course, Event, Group, Part
from validator.tables.mistakes import quote
from validator.tables.report import Report
from validator.tables.spellings import GrowingNames, lookalike
from validator.tables.table import Row

_UNNAMED_PART = "unnamed"

InOrder = Callable[[Iterable[str]], tuple[str, ...]]


@dataclass
class _Group:
    events: list[Event] = field(default_factory=list)
    limit: int | None = None
    limit_row: int = 0

    def cap(self) -> int | None:
        sizes = (event.size for event in self.events if event.size)
        return min(sizes, default=None) if self.limit is None else self.limit


@dataclass
class _Part:
    row: int
    groups: dict[str, _Group] = field(default_factory=dict)
    fixed: dict[str, str] = field(default_factory=dict)  # each student's group


@dataclass
class _Course:
    name: str
    parts: dict[str, _Part] = field(default_factory=dict)
    students: set[str] = field(default_factory=set)


class Groups:
    def __init__(self, report: Report) -> None:
        self._labels: dict[object, GrowingNames] = defaultdict(
            lambda: GrowingNames("group", report)
        )
        self._courses: dict[frozenset[str], _Course] = {}  # by their codes
        self._by_code: dict[str, dict[str, _Course]] = {}
        self.homes: dict[str, tuple[_Part, str]] = {}  # each event's part and group

    def label(self, event: Event, text: str) -> str:
        """As the first row of that group spells it."""
        return text and self._labels[event.course, event.part].add(text)

    def add(self, row: Row, event: Event, limit: int | None) -> None:
        codes = event.course.split(";")
        course = self._courses.setdefault(frozenset(codes), _Course(event.course))
        for code in (*codes, event.course):
            sharing = self._by_code.setdefault(code, {})
            sharing[course.name] = course
            rivals = [c for c in sharing.values() if c is not course and event.part in c.parts]
            if rivals and row.is_sound:
                other = f"row {rivals[0].parts[event.part].row} has {quote(rivals[0].name)}"
                row.fault("course", f"the groups of one part need the same codes, and {other}")
        part = course.parts.setdefault(event.part, _Part(row.number))
        row.check_limit(len(course.parts), limits.MAX_PARTS, "parts of one course")
        group = part.groups.setdefault(event.group, _Group())
        group.events.append(event)
        self.homes[event.name] = part, event.group
        if group.limit is None:
            group.limit, group.limit_row = limit, row.number
        elif limit not in (None, group.limit):
            row.fault("limit", f"row {group.limit_row} gives this group a limit of {group.limit}")

    def enrol(self, student: str, code: str) -> None:
        for course in self._by_code.get(code, {}).values():
            course.students.add(student)

    def fix(self, row: Row, column: str, student: str, event: str) -> None:
        part, group = self.homes[event]
        if (first := part.fixed.setdefault(student, group)) != group:
            row.fault(column, f"{quote(student)} is already in group {quote(first)} of this part")

    def doubts(self) -> Iterator[str]:
        for course in self._courses.values():
            name, parts = f"course {quote(course.name)}", course.parts.values()
            if not (course.students or all(part.fixed for part in parts)):
                yield f"nobody is enrolled in {name}, so some of its groups stay empty"
            labels = ("parts", course.parts), *(("groups", part.groups) for part in parts)
            yield from (f"in {name}, {slip}" for slip in starmap(lookalike, labels) if slip)

    def courses(self, sizes: Mapping[str, int], in_order: InOrder) -> Iterator[Course]:
        for course in self._courses.values():
            part_names: set[str] = set()
            group_names: set[str] = set()
            parts = []
            for label, part in course.parts.items():
                share = _fair_share(part, _heads(course.students.union(part.fixed), sizes))
                groups = []
                for name, group in part.groups.items():
                    fixed = in_order(who for who, its in part.fixed.items() if its == name)
                    cap = group.cap()
                    limit = max(share, _heads(fixed, sizes)) if cap is None else cap
                    groups.append(
                        Group(
                            _unused(f"{label} {name}".strip(), group_names),
                            tuple(event.name for event in group.events),
                            min(limit, limits.MAX_SEATS),
                            students=fixed,
                        )
                    )
                parts.append(Part(_unused(label or _UNNAMED_PART, part_names), tuple(groups)))
            only = Configuration(course.name, tuple(parts))
            yield Course(course.name, (only,), in_order(course.students))


def _heads(students: Iterable[str], sizes: Mapping[str, int]) -> int:
    return sum(sizes.get(student, 1) for student in students)


def _fair_share(part: _Part, heads: int) -> int:
    """An equal share, or more if the groups with caps would leave some students out."""
    caps = [cap for group in part.groups.values() if (cap := group.cap()) is not None]
    others = max(len(part.groups) - len(caps), 1)
    return max(-(-heads // len(part.groups)), -(-(heads - sum(caps)) // others))


def _unused(name: str, taken: set[str]) -> str:
    while name in taken:
        name += "'"
    taken.add(name)
    return name
