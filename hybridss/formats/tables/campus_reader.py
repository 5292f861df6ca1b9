"""From a campus's tables to an instance."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import replace
from typing import Any

from hybridss.formats.tables import cells
from hybridss.formats.tables.layout import CAMPUS, UNAVAILABLE, Sheet
from hybridss.formats.tables.mistakes import BadCell, Mistakes, notice, quote
from hybridss.formats.tables.table import Row, Table
from hybridss.formats.tables.week import SlotFinder, read_week
from hybridss.model import MINUTES_A_DAY, Event, Instance, Lecturer, Room, Week, limits

Sheets = Mapping[str, Callable[[], Sheet]]  # by table name; each is opened when its turn comes

_SPLIT_NUMBER = "it could be thousands, split at the comma; join them, or end the feature with ';'"


def read_campus(sheets: Sheets, source: str, name: str) -> Instance:
    mistakes = Mistakes()

    def table(name: str) -> Table:
        return Table(sheets[name](), CAMPUS[name], mistakes)

    campus = _Campus(read_week(table("periods")) if "periods" in sheets else Week.regular())
    campus.read_rooms(table("rooms"))
    campus.read_events(table("events"))
    campus.read_enrolments(table("enrolments"))
    if "unavailable" in sheets:
        campus.read_unavailable(table("unavailable"))
    if "order" in sheets:
        campus.read_order(table("order"))
    mistakes.raise_any()
    _notice_lookalikes(source, "students", campus.students)
    _notice_lookalikes(source, "lecturers", campus.lecturers)
    _notice_lookalikes(source, "features", campus.features)
    _notice_lookalikes(source, "courses", campus.courses)
    return campus.instance(name)


class _Campus:
    """What has been read so far. A row with a mistake still gives its name, to spare echoes."""

    def __init__(self, week: Week) -> None:
        self.finder = SlotFinder(week)
        self.rooms: dict[str, Room] = {}
        self.events: dict[str, Event] = {}
        self.courses: dict[str, list[str]] = defaultdict(list)
        self.lecturers: dict[str, None] = {}
        self.features: dict[str, None] = {}
        self.students: dict[str, str] = {}  # each to itself, so that one copy of it is kept
        self.enrolled: dict[str, dict[str, None]] = defaultdict(dict)
        self.shut: dict[tuple[str, str], set[int]] = defaultdict(set)
        self.order: dict[tuple[str, str], None] = {}

    def read_rooms(self, table: Table) -> None:
        first_rows: dict[str, int] = {}
        for row in table:
            name = _new_name(row, "room", first_rows)
            capacity = row.need("capacity", cells.count) or 0
            features = self._features(row, "features")
            if 1 <= capacity <= 9 and re.fullmatch("[0-9]{3}", row.text("features")):
                row.fault("capacity", _SPLIT_NUMBER)
            if name is not None:
                self.rooms[name] = Room(name, capacity, features=features)
                row.check_limit(len(self.rooms), limits.MAX_ROOMS, "rooms")
        if not self.rooms:
            raise table.mistakes.fatal(table.source, "it has no rooms")

    def read_events(self, table: Table) -> None:
        first_rows: dict[str, int] = {}
        for row in table:
            name = _new_name(row, "event", first_rows)
            details = self._event_details(row)
            if name is not None:
                event = self.events[name] = Event(name, **details)
                if event.course:
                    self.courses[event.course].append(name)
                self.lecturers.update(dict.fromkeys(event.lecturers))
                row.check_limit(len(self.events), limits.MAX_EVENTS, "events")
                row.check_limit(len(self.lecturers), limits.MAX_LECTURERS, "lecturers")
        if not self.events:
            raise table.mistakes.fatal(table.source, "it has no events")

    def read_enrolments(self, table: Table) -> None:
        an_event, a_course = (
            cells.one_of("event", self.events),
            cells.one_of("course", self.courses),
        )
        total = 0
        for row in table:
            student = row.need("student", cells.name)
            event, course = row.get("event", an_event), row.get("course", a_course)
            if event and course and self.courses[course] != [event]:
                row.fault("course", "it could mean the one event or the whole course; give one")
            elif not (event or course or row.has("event") or row.has("course")):
                row.fault(None, "it names neither an event nor a course")
            if student is None or not row.is_sound:
                continue
            student = self.students.setdefault(student, student)
            for name in [event] if event else self.courses[course or ""]:
                total += student not in self.enrolled[name]
                self.enrolled[name][student] = None
            row.check_limit(len(self.students), limits.MAX_STUDENTS, "students")
            row.check_limit(total, limits.MAX_ENROLMENTS, "enrolments")

    def read_unavailable(self, table: Table) -> None:
        known: dict[str, Collection[str]]
        known = {"event": self.events, "lecturer": self.lecturers, "room": self.rooms}
        for row in table:
            kinds = [kind for kind in UNAVAILABLE.one_of if row.has(kind)]
            if len(kinds) != 1:
                row.fault(None, f"give one of event, lecturer and room, not {len(kinds)}")
            owners = [(kind, row.get(kind, cells.one_of(kind, known[kind]))) for kind in kinds]
            slots = self._span(row)
            for kind, name in owners:
                if name is not None:
                    self.shut[kind, name].update(slots)

    def read_order(self, table: Table) -> None:
        an_event = cells.one_of("event", self.events)
        for row in table:
            before, after = row.need("before", an_event), row.need("after", an_event)
            if before and after:
                self.order[before, after] = None
                row.check_limit(len(self.order), limits.MAX_ORDER_PAIRS, "ordered pairs")

    def instance(self, name: str) -> Instance:
        def shut(kind: str, name: str) -> frozenset[int]:
            return frozenset(self.shut.get((kind, name), ()))

        return Instance(
            events=tuple(
                replace(event, students=tuple(self.enrolled[key]), unavailable=shut("event", key))
                for key, event in self.events.items()
            ),
            rooms=tuple(
                replace(room, unavailable=shut("room", key)) for key, room in self.rooms.items()
            ),
            week=self.finder.week,
            order=tuple(self.order),
            students=tuple(self.students),
            lecturers=tuple(
                Lecturer(key, unavailable=shut("lecturer", key)) for key in self.lecturers
            ),
            name=name,
        )

    def _event_details(self, row: Row) -> dict[str, Any]:
        row.get("duration", cells.one_slot)
        day = row.get("day", self.finder.day)
        return {
            "course": row.get("course", cells.name) or "",
            "title": row.get("title", cells.title) or "",
            "needs": self._features(row, "needs"),
            "lecturers": row.get("lecturers", cells.names) or (),
            "size": row.get("size", cells.count) or 0,
            "day": None if day is None else self.finder.week.days[day].name,
            "start": row.get("start", self.finder.start),
            "room": row.get("room", cells.one_of("room", self.rooms)),
        }

    def _features(self, row: Row, column: str) -> frozenset[str]:
        names = row.get(column, cells.names) or ()
        self.features.update(dict.fromkeys(names))
        row.check_limit(len(self.features), limits.MAX_FEATURES, "features")
        return frozenset(names)

    def _span(self, row: Row) -> list[int]:
        """The slots that a row of the unavailable table shuts."""
        day = row.need("day", self.finder.day)
        start, end = row.get("start", cells.time), row.get("end", cells.end_time)
        if row.has("end") and not row.has("start"):
            row.fault("start", "it is empty, though there is an end")
        elif start is not None and end is not None and end <= start:
            row.fault("end", f"{cells.clock(end)} is not after the start, {cells.clock(start)}")
        if day is None or not row.is_sound:
            return []
        if start is not None and end is None:
            try:
                return [self.finder.slot(day, start)]
            except BadCell as cause:
                row.fault("start", cause)
                return []
        slots = self.finder.overlapping(day, start or 0, end or MINUTES_A_DAY)
        if not slots:
            notice(f"{row.place}: it shuts nothing, as no period overlaps its times")
        return slots


def _new_name(row: Row, column: str, first_rows: dict[str, int]) -> str | None:
    name = row.need(column, cells.name)
    if name is not None and first_rows.setdefault(name, row.number) != row.number:
        row.fault(column, f"{quote(name)} is already in row {first_rows[name]}")
        return None
    return name


def _notice_lookalikes(source: str, kind: str, names: Iterable[str]) -> None:
    """These names have no table to be checked against, so a slip would make two of one."""
    seen: dict[str, str] = {}
    for name in names:
        twin = seen.setdefault(_likeness(name), name)
        if twin != name:
            notice(f"{source}: {quote(twin)} and {quote(name)} are taken as two {kind}")
            return
    for name in seen.values():
        if "," in name and not seen.keys().isdisjoint(map(_likeness, name.split(","))):
            notice(f"{source}: {quote(name)} is taken as one name; separate {kind} with ';'")
            return


def _likeness(name: str) -> str:
    return "".join(cells.narrow(name).casefold().split()).rstrip(".").lstrip("0")
