"""From a finished draft to a problem: the plain one where that can hold it."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from validator import limits
from validator import problem as plain
from validator.general import problem as general
from validator.tables import term
from validator.tables.draft import Draft
from validator.tables.table import Account

SOFT_RULES = ("S1", "S2", "S3")


class Campus(NamedTuple):
    problem: plain.Problem | general.Problem
    students: tuple[str, ...]  # cohorts, then the others in the order in which they first enrol
    # With their buildings and parts, for which a plain problem has no place.
    rooms: Mapping[str, general.Room]
    events: tuple[general.Event, ...]
    tables: Sequence[Account]
    ignored: Sequence[str] = ()  # files or sheets


def campus_from(draft: Draft, tables: Sequence[Account]) -> Campus:
    students = tuple(dict.fromkeys([*draft.cohorts, *draft.students]))
    problem: plain.Problem | general.Problem
    if _is_plain(draft):
        events = tuple(
            event._replace(students=tuple(draft.enrolled[name]))
            for name, event in draft.events.items()
        )
        problem = _plain(draft, events)
    else:
        problem = _general(draft, students)
        events = problem.events
    return Campus(problem, students, draft.rooms, events, tables)


def _is_plain(draft: Draft) -> bool:
    return not (
        "rules" in draft.tables
        or draft.cohorts
        or draft.travel
        or draft.groups.homes
        or any(row.weeks is not None or row.weight is not None for row in draft.absences)
        or any(
            e.rooms or e.days or e.starts or e.weeks or e.minutes or e.periods > 1
            for e in draft.events.values()
        )
    )


def _plain(draft: Draft, events: tuple[general.Event, ...]) -> plain.Problem:
    shut: dict[tuple[str, str], frozenset[int]] = defaultdict(frozenset)
    for owner, name, days, start, end, *_ in draft.absences:
        shut[owner, name] |= frozenset(draft.week.overlapping(days, start, end))
    numbers = {name: number for number, name in enumerate(draft.events)}
    return plain.Problem(
        slots=draft.week.slots,
        rooms=tuple(
            plain.Room(name, room.capacity, room.features, shut["room", name])
            for name, room in draft.rooms.items()
        ),
        events=tuple(
            plain.Event(
                event.name,
                event.students,
                event.lecturers,
                event.needs,
                event.size,
                shut["event", event.name],
                event.pinned_day,
                event.pinned_start,
                event.pinned_room,
                event.course,
                event.title,
            )
            for event in events
        ),
        order=tuple((numbers[before], numbers[after]) for before, after in draft.order),
        lecturers_away={name: shut["lecturer", name] for name in draft.lecturers},
    )


def _general(draft: Draft, students: tuple[str, ...]) -> general.Problem:
    numbers = {name: number for number, name in enumerate(students)}

    def in_order(names: Iterable[str]) -> tuple[str, ...]:
        return tuple(sorted(names, key=numbers.__getitem__))

    chosen = {weeks for event in draft.events.values() for weeks in event.weeks}
    weeks = term.length([*chosen, *(row.weeks for row in draft.absences)])
    _check_weeks(draft.source, [term.bits(each, weeks) for each in chosen], weeks)
    sizes = {name: 1 if size is None else size for name, size in draft.cohorts.items()}
    days = {
        day: tuple((slot.start, slot.end) for slot in slots)
        for day, slots in groupby(draft.week.slots, lambda slot: slot.day)
    }
    return general.Problem(
        days=tuple(days),
        weeks=weeks,
        rooms=draft.rooms,
        events=tuple(
            event._replace(students=in_order(draft.enrolled[name]))
            for name, event in draft.events.items()
        ),
        weights={} if "rules" in draft.tables else dict.fromkeys(SOFT_RULES, 1),
        travel=tuple(draft.travel),
        rules=tuple(draft.rules),
        courses=tuple(draft.groups.courses(sizes, in_order)),
        order=tuple(draft.order),
        students=students,
        periods=tuple(days.values()),
        cohorts=sizes,
        closures=tuple(
            general.Closure(
                row.owner,
                row.name,
                general.Time(row.days, row.start, row.end, term.bits(row.weeks, weeks)),
                row.weight,
            )
            for row in draft.absences
        ),
    )


def _check_weeks(source: str, patterns: list[int], weeks: int) -> None:
    kinds = {tuple(bits >> week & 1 for bits in patterns) for week in range(weeks)}
    if len(kinds) > limits.MAX_DIFFERENT_WEEKS:
        cause = f"more than the limit of {limits.MAX_DIFFERENT_WEEKS}"
        raise plain.MalformedInput(
            f"{source}: its events make {len(kinds)} weeks differ from each other, {cause}"
        )
