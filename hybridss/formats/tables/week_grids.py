"""The sheets that follow a campus's timetable in its workbook: weeks as grids, and the groups.

Their titles are no campus table's, or the workbook would be taken for a campus's data.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from hybridss.formats.meetings import Meeting, courses_of, meetings, members_of, registers
from hybridss.formats.tables import Cell
from hybridss.model import Instance, Time, Timetable
from validator.schedule import clock

_MOST_LANES = 4
_MOST_NAMES = 4  # of the cohorts in a block
_DAY_WIDTH, _LANE_WIDTH, _TIME_WIDTH = 28, 17, 13  # in characters


class Box(NamedTuple):
    """A cell, or several merged. Rows and columns count from 1."""

    row: int
    column: int
    text: Cell
    style: str  # "title", "heading", "free", "event" or "text"
    rows: int = 1
    columns: int = 1
    course: str = ""  # gives an event its colour


@dataclass
class Drawing:
    widths: list[float]
    boxes: list[Box] = field(default_factory=list)
    page_ends: list[int] = field(default_factory=list)


class _Block(NamedTuple):
    start: int
    end: int
    held: list[tuple[Time, Meeting]]
    lane: int = 0
    lanes: int = 1


def drawings(instance: Instance, timetable: Timetable) -> dict[str, Drawing]:
    """By title, those that have anything to show."""
    if instance.is_plain:
        return {}
    met = meetings(instance, timetable)
    cohorts = dict.fromkeys(cohort.name for cohort in instance.cohorts)
    kinds: dict[str, tuple[Iterable[str], Callable[[Meeting], Iterable[str]]]] = {
        "room": ((r.name for r in instance.rooms), lambda m: [m.room.name] if m.room else []),
        "lecturer": ((who.name for who in instance.lecturers), lambda m: m.event.lecturers),
        "cohort": (cohorts, lambda m: filter(cohorts.__contains__, m.students)),
    }
    found = {}
    for kind, (names, owners) in kinds.items():
        diaries = defaultdict(list)
        for meeting in met:
            if meeting.time is not None:
                for name in owners(meeting):
                    diaries[name].append((meeting.time, meeting))
        if diaries:
            ordered = {name: diaries[name] for name in names if name in diaries}
            found[f"by {kind}"] = _Weeks(instance, kind, ordered).drawing
    if instance.courses:
        found["by group"] = _groups(instance, met)
    return found


class _Weeks:
    """One grid under another. They share columns, so a day has the most lanes that any needs."""

    def __init__(
        self, instance: Instance, kind: str, diaries: dict[str, list[tuple[Time, Meeting]]]
    ) -> None:
        self._week, self._kind = instance.week, kind
        self._cohorts = {cohort.name for cohort in instance.cohorts}
        days = range(len(instance.week.days))
        weeks = {
            name: [list(_blocks([m for m in diary if m[0].days >> day & 1])) for day in days]
            for name, diary in diaries.items()
        }
        self._lanes = [
            max((block.lanes for week in weeks.values() for block in week[day]), default=1)
            for day in days
        ]
        widths = [max(_DAY_WIDTH / n, _LANE_WIDTH) for n in self._lanes for _ in range(n)]
        self.drawing = Drawing([_TIME_WIDTH, *widths])
        top = 1
        for name, week in weeks.items():
            self.drawing.page_ends.append(self._draw(top, name, week))
            top = self.drawing.page_ends[-1] + 1

    def _draw(self, top: int, name: str, week: list[list[_Block]]) -> int:
        """Returns the empty row that follows."""
        add = self.drawing.boxes.append
        blocks = [block for day in week for block in day]
        rows = self._rows(blocks)
        add(Box(top, 1, name, "title", columns=len(self.drawing.widths)))
        add(Box(top + 1, 1, "", "heading"))
        for row, (start, end) in enumerate(rows, top + 2):
            add(Box(row, 1, f"{clock(start)}\u2013{clock(end)}", "heading"))
        left = 2
        for day, lanes, held in zip(self._week.days, self._lanes, week, strict=True):
            add(Box(top + 1, left, day.name, "heading", columns=lanes))
            free = {row: set(range(lanes)) for row in range(len(rows))}
            for block in held:
                within = [n for n, (a, b) in enumerate(rows) if a < block.end and block.start < b]
                first, last = (lanes * n // block.lanes for n in (block.lane, block.lane + 1))
                text = "\n\n".join(self._words(name, *each) for each in block.held)
                shape = len(within), last - first, block.held[0][1].event.course
                add(Box(top + 2 + within[0], left + first, text, "event", *shape))
                for row in within:
                    free[row] -= set(range(first, last))
            for row, spare in free.items():
                if len(spare) == lanes:
                    add(Box(top + 2 + row, left, "", "free", columns=lanes))
            left += lanes
        return top + 2 + len(rows)

    def _rows(self, blocks: list[_Block]) -> list[tuple[int, int]]:
        """The periods, cut wherever a block starts. One that ends early keeps its last row."""
        spans = {(slot.start, slot.end) for slot in self._week.slots}
        starts = {block.start for block in blocks}
        lines = {time for span in spans for time in span} | starts
        lines.add(max(*lines, *(block.end for block in blocks)))
        return [
            (start, end)
            for start, end in pairwise(sorted(lines))
            if start in starts or any(a < end and start < b for a, b in spans)
        ]

    def _words(self, owner: str, time: Time, meeting: Meeting) -> str:
        event = meeting.event
        codes = [code for code in courses_of(event) if code not in event.name]
        lecturers = [n for n in event.lecturers if (self._kind, n) != ("lecturer", owner)]
        cohorts = [n for n in meeting.students if n in self._cohorts and self._kind != "cohort"]
        if len(cohorts) > _MOST_NAMES:
            cohorts[_MOST_NAMES - 1 :] = [f"and {len(cohorts) - _MOST_NAMES + 1} more"]
        room = "" if self._kind == "room" else meeting.room.name if meeting.room else "no room"
        group = f"{event.part or 'group'} {event.group}" if event.group else ""
        lines = [
            [", ".join(codes), event.name],
            [event.title, "" if group in event.title else group],
            [f"{clock(time.start)}\u2013{clock(time.end)}"],
            [meeting.weeks],
            [room, ", ".join(lecturers), ", ".join(cohorts)],
        ]
        return "\n".join(" \u00b7 ".join(filter(None, line)) for line in lines if any(line))


def _blocks(day: list[tuple[Time, Meeting]]) -> Iterator[_Block]:
    """Events that meet at once stand side by side, or if they are too many share one block."""
    clusters: list[list[_Block]] = []
    latest = 0
    for time, meeting in sorted(day, key=lambda m: (m[0].start, m[0].weeks & -m[0].weeks)):
        if time.start >= latest:
            clusters.append([])
        clusters[-1].append(_Block(time.start, time.end, [(time, meeting)]))
        latest = max(latest, time.end)
    for cluster in clusters:
        ends: dict[int, int] = {}
        laid = []
        for block in cluster:
            lane = next((lane for lane, end in ends.items() if end <= block.start), len(ends))
            ends[lane] = block.end
            laid.append(block._replace(lane=lane))
        if len(ends) <= _MOST_LANES:
            yield from (block._replace(lanes=len(ends)) for block in laid)
        else:
            yield _Block(cluster[0].start, max(ends.values()), [b.held[0] for b in cluster])


def _groups(instance: Instance, met: list[Meeting]) -> Drawing:
    widths = {"course": 14, "part": 12, "group": 10, "meets": 44, "size": 7, "limit": 7}
    widths["students"] = 70
    drawing = Drawing(list(widths.values()))
    drawing.boxes += [Box(1, column, word, "heading") for column, word in enumerate(widths, 1)]
    for row, (course, part, group, limit, events) in enumerate(registers(instance), 2):
        held = [met[number] for number in events]
        students = sorted({name for meeting in held for name in meeting.students})
        places = "\n".join(_place(instance, meeting) for meeting in held)
        size = sum(instance.sizes[name] for name in students)
        cells: list[Cell] = [course, part, group, places, size, limit, "; ".join(students)]
        drawing.boxes += [Box(row, column, cell, "text") for column, cell in enumerate(cells, 1)]
    return drawing


def _place(instance: Instance, meeting: Meeting) -> str:
    if (time := meeting.time) is None:
        return f"{meeting.event.name}: unplaced"
    days = "+".join(instance.week.days[day].name for day in members_of(time.days))
    when = f"{days} {clock(time.start)}\u2013{clock(time.end)}"
    parts = when, meeting.weeks, meeting.room.name if meeting.room else "no room"
    return f"{meeting.event.name}: {', '.join(filter(None, parts))}"
