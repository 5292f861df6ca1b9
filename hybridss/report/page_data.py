"""What the page's script draws from. Each fact is stored once, and views are made on demand."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from hybridss.formats.meetings import (
    Meeting,
    courses_of,
    meetings,
    members_of,
    registers,
    slot_time,
)
from hybridss.judge import Charge
from hybridss.model import Instance, Time, Timetable
from hybridss.report.page_findings import breaches, charged_slots
from validator import Verdict
from validator.bills import Bills
from validator.violation import meanings


def page_data(
    instance: Instance,
    timetable: Timetable,
    verdict: Verdict,
    bills: Bills,
    charges: Iterable[Charge],
    *,
    students: bool,
) -> dict[str, Any]:
    """Plain data for JSON, in which things refer to each other by number."""
    met = meetings(instance, timetable)
    is_itc = instance.scoring is not None
    times = _Times(instance)
    cohorts = {cohort.name for cohort in instance.cohorts}
    named = [name for name in instance.students if students and name not in cohorts]
    student_numbers = _numbered(named)
    event_numbers = _numbered(event.name for event in instance.events)
    diaries = _diaries(met)
    slots = charged_slots(charges if students else ())
    groups = list(registers(instance))
    limits = {event: group.limit for group in groups for event in group.events}
    data = {
        "rules": meanings(verdict.soft),
        "isItc": is_itc,
        "days": [day.name for day in instance.week.days],
        "weekCount": instance.weeks,
        "slots": [
            {"day": slot.day, "start": slot.start, "end": slot.end} for slot in instance.week.slots
        ],
        "rooms": [
            {
                "name": room.name,
                "capacity": room.capacity,
                "building": room.building,
                "features": sorted(room.features),
                "closed": times.closed("room", room.name, room.unavailable, room.closed),
            }
            for room in instance.rooms
        ],
        "lecturers": [
            {
                "name": who.name,
                "closed": times.closed("lecturer", who.name, who.unavailable),
                "bill": _bill(bills.lecturers.get(who.name)),
            }
            for who in instance.lecturers
        ],
        "cohorts": [
            {
                "name": cohort.name,
                "size": cohort.size,
                "events": diaries[cohort.name],
                "closed": times.closed("cohort", cohort.name),
                "bill": _bill(bills.students.get(cohort.name)),
            }
            for cohort in instance.cohorts
        ],
        # Each of ITC 2019's classes is a group, and has its week already.
        "groups": [] if is_itc else [group._asdict() for group in groups],
        "events": _events(instance, met, limits, times),
        "violations": [
            breach._asdict()
            | {
                "events": [event_numbers[name] for name in breach.events],
                "students": breach.students and [student_numbers[n] for n in breach.students],
            }
            for breach in breaches(verdict, students=students)
        ],
        # Rows with no keys, as these are most of the file.
        "students": [
            (name, diaries[name], _bill(bills.students.get(name), slots.get(name, ())))
            for name in named
        ],
    }
    return data | {"times": times.listed()}


class _Times:
    """Numbers each distinct time. Days and weeks are listed: JavaScript has only 32 bits."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._numbers: dict[Time, int] = {}
        self._closures = defaultdict(list)
        for closure in instance.closures:
            if closure.weight is None:
                self._closures[closure.owner, closure.name].append(closure.time)

    def number(self, time: Time) -> int:
        return self._numbers.setdefault(time, len(self._numbers))

    def closed(
        self, owner: str, name: str, slots: Iterable[int] = (), others: Iterable[Time] = ()
    ) -> list[int]:
        weekly = (slot_time(self._instance, slot) for slot in sorted(slots))
        return list(map(self.number, (*weekly, *others, *self._closures[owner, name])))

    def listed(self) -> list[tuple[list[int], int, int, list[int]]]:
        return [
            (members_of(days), start, end, [week + 1 for week in members_of(weeks)])
            for days, start, end, weeks in self._numbers
        ]


def _events(
    instance: Instance, met: list[Meeting], limits: Mapping[int, int], times: _Times
) -> list[dict[str, Any]]:
    rooms = _numbered(room.name for room in instance.rooms)
    lecturers = _numbered(lecturer.name for lecturer in instance.lecturers)
    return [
        {
            "name": event.name,
            "courses": courses_of(event),
            "title": event.title,
            "size": max(event.size * (number not in limits), _heads(instance, students)),
            "limit": limits.get(number),
            "lecturers": [lecturers[name] for name in event.lecturers],
            "time": None if time is None else times.number(time),
            "weeks": weeks,
            "room": None if room is None else rooms[room.name],
        }
        for number, (event, time, room, students, weeks) in enumerate(met)
    ]


def _heads(instance: Instance, students: tuple[str, ...]) -> int:
    return sum(map(instance.sizes.__getitem__, students)) if instance.cohorts else len(students)


def _diaries(met: list[Meeting]) -> defaultdict[str, list[int]]:
    diaries = defaultdict(list)
    for number, meeting in enumerate(met):
        for name in meeting.students:
            diaries[name].append(number)
    return diaries


def _bill(
    points: Mapping[str, float] | None, charges: Sequence[tuple[str, int]] = ()
) -> tuple[object, ...]:
    if points is None:
        return ()
    rounded = {rule: round(amount, 2) for rule, amount in points.items()}
    return rounded, "".join(rule for rule, _ in charges), [slot for _, slot in charges]


def _numbered(names: Iterable[str]) -> dict[str, int]:
    return {name: number for number, name in enumerate(names)}
