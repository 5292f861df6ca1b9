"""The rows of each of a campus's tables. An instance that they cannot hold is found out later."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement, groupby, product

from hybridss.formats.tables import Cell, Rows, days_spelt, listed
from hybridss.model import MINUTES_A_DAY, Event, Instance, Lecturer, Room, Rule, Time, Week
from hybridss.model.people import OWNERS
from validator.schedule import clock
from validator.tables import cells, rules, term
from validator.tables.lengths import MOST_BARE_PERIODS

_Row = Sequence[Cell]


def all_rows(instance: Instance) -> dict[str, Rows]:
    days = instance.week.days
    periods = [(day.name, clock(a), clock(b)) for day in days for a, b in day.periods]
    rooms = [(r.name, r.capacity, _list(sorted(r.features)), r.building) for r in instance.rooms]
    return {
        "events": [*_events(instance)],
        "rooms": [("room", "capacity", "features", "building"), *rooms],
        "enrolments": [*_enrolments(instance)],
        "periods": [("day", "start", "end"), *periods],
        "unavailable": [*_closures(instance)],
        "order": [("before", "after"), *instance.order],
        "cohorts": [("cohort", "size"), *((each.name, each.size) for each in instance.cohorts)],
        "travel": [("from", "to", "minutes"), *_travel(instance)],
        "rules": [("rule", "for", "value", "weight"), *map(_rule, instance.rules)],
    }


def codes(course: str) -> list[str]:
    return [*dict.fromkeys(filter(None, map(str.strip, course.replace("|", ";").split(";"))))]


def walks(instance: Instance) -> dict[frozenset[str], int]:
    """Of a pair of rooms that is listed twice, the longer walk counts."""
    by_length = sorted(instance.travel, key=lambda walk: walk[2])
    return {frozenset((a, b)): minutes for a, b, minutes in by_length if minutes and a != b}


def _list(names: Sequence[str]) -> str:
    text = listed(names)
    # After a capacity, three digits alone could be the rest of a number such as 1,200.
    return f"{text};" if len(text) == 3 and text.isdigit() else text


def _events(instance: Instance) -> Iterator[_Row]:
    yield (
        *("event", "course", "title", "needs", "lecturers", "size", "day", "start", "room"),
        *("duration", "weeks", "cohorts", "part", "group", "limit"),
    )
    groups = {e: group for c in instance.courses for group in c.groups() for e in group.events}
    cohorts = {cohort.name for cohort in instance.cohorts}
    taken = {room.name.casefold() for room in instance.rooms}
    no_room = next((word for word in cells.NO_ROOM if word not in taken), "")
    for event in instance.events:
        group = groups.get(event.name)
        starts = event.starts if event.start is None else [event.start]
        yield (
            *(event.name, event.course, event.title),
            *(_list(sorted(event.needs)), _list(event.lecturers), event.size or ""),
            event.day or " or ".join(days_spelt(instance.week, days) for days in event.days),
            " or ".join(map(clock, starts)),
            event.room or listed([room or no_room for room, _ in event.rooms]),
            _duration(event),
            " or ".join(map(term.spelt, event.weeks)),
            listed([name for name in (group or event).students if name in cohorts]),
            *(event.part, event.group, group.limit if group else ""),
        )


def _duration(event: Event) -> Cell:
    if event.minutes is not None:
        return f"{event.minutes} min"
    if event.periods > MOST_BARE_PERIODS:
        return f"{event.periods} periods"
    return event.periods if event.periods > 1 else ""


def _enrolments(instance: Instance) -> Iterator[_Row]:
    """Student by student, with one row for a course that is taken whole.

    A cohort needs a row only to be put in groups, as the events table lists it elsewhere.
    """
    yield "student", "cohort", "event", "course"
    courses = {e: course for course in instance.courses for g in course.groups() for e in g.events}
    fixed: dict[str, list[str]] = defaultdict(list)
    for group in (group for course in instance.courses for group in course.groups()):
        for student in group.students:
            fixed[student].append(group.events[0])
    events_of: dict[str, set[str]] = defaultdict(set)
    codes_of = {event.name: codes(event.course) for event in instance.events}
    diaries: dict[str, list[str]] = {student: [] for student in instance.students}
    for event in instance.events:
        if len(its_codes := codes_of[event.name]) > 1:
            its_codes.append(";".join(its_codes))
        for code in its_codes:
            events_of[code].add(event.name)
        for student in courses.get(event.name, event).students:
            diaries[student].append(event.name)
    cohorts = {cohort.name for cohort in instance.cohorts}
    for student, events in diaries.items():
        taken, rows = set(events), {}
        is_cohort = student in cohorts
        for name in events:
            if name in courses or not is_cohort:
                whole = next((code for code in codes_of[name] if events_of[code] <= taken), "")
                rows["" if whole else name, whole] = True
        if is_cohort:
            yield from (("", student, *row) for row in rows)
        else:
            yield from ((student, "", *row) for row in rows)
            yield from ((student, "", name, "") for name in fixed.get(student, ()))


def closures(instance: Instance) -> Iterator[tuple[str, str, Time, int | None]]:
    """Each closed time, however the instance holds it, with its owner and its weight."""
    busy = {name for event in instance.events for name in event.lecturers}
    lecturers = [lecturer for lecturer in instance.lecturers if lecturer.name in busy]
    every_week = term.bits(None, instance.weeks)
    owners: tuple[Event | Lecturer | Room, ...] = (*instance.events, *lecturers, *instance.rooms)
    for owner in owners:
        for span in _spans(instance.week, owner.unavailable):
            yield type(owner).__name__.lower(), owner.name, Time(*span, every_week), None
    for room in instance.rooms:
        yield from (("room", room.name, time, None) for time in room.closed)
    for each in instance.closures:
        if each.owner != "lecturer" or each.name in busy:
            yield each.owner, each.name, each.time, each.weight


def _spans(week: Week, shut: frozenset[int]) -> Iterator[tuple[int, int, int]]:
    runs = groupby(enumerate(week.slots) if shut else (), lambda at: (at[1].day, at[0] in shut))
    for (day, is_shut), run in runs:
        slots = [slot for _, slot in run]
        if is_shut and len(slots) == len(week.days[day].periods):
            yield 1 << day, 0, MINUTES_A_DAY
        elif is_shut:
            yield 1 << day, slots[0].start, slots[-1].end


def _closures(instance: Instance) -> Iterator[_Row]:
    yield *OWNERS, "day", "start", "end", "weeks", "weight"
    # Unless an event names the term's last week, these rows have to.
    is_told = term.length(each for e in instance.events for each in e.weeks) == instance.weeks
    is_told &= instance.is_plain or instance.weeks > 1 or not _only_closures_are_new(instance)
    unspoken = term.bits(None, instance.weeks) if is_told else None
    for owner, name, (days, start, end, weeks), weight in closures(instance):
        yield (
            *(name if kind == owner else "" for kind in OWNERS),
            days_spelt(instance.week, days),
            *(("", "") if (start, end) == (0, MINUTES_A_DAY) else (clock(start), clock(end))),
            "" if weeks == unspoken else term.spelt(weeks),
            "" if weight is None else weight,
        )


def _only_closures_are_new(instance: Instance) -> bool:
    """Then, with no week named, they would be read back as a plain campus's slots."""
    return not (
        instance.rules_only
        or instance.cohorts
        or instance.courses
        or walks(instance)
        or any(closure.weight is not None for closure in instance.closures)
        or not all(event.is_plain for event in instance.events)
    )


def _travel(instance: Instance) -> Iterator[_Row]:
    """One row for two buildings, where all their rooms are equally far apart."""
    if not (minutes := walks(instance)):
        return
    names = {room.name for room in instance.rooms}
    places: dict[str, list[str]] = defaultdict(list)
    for room in instance.rooms:
        is_usable = room.building and room.building not in names
        places[room.building if is_usable else room.name].append(room.name)
    for one, other in combinations_with_replacement(places, 2):
        pairs = {frozenset(pair): pair for pair in product(places[one], places[other])}
        found = {pair: minutes.get(ends, 0) for ends, pair in pairs.items() if len(ends) == 2}
        if len(lengths := set(found.values())) > 1:
            yield from ((*pair, length) for pair, length in found.items() if length)
        elif any(lengths):
            yield one, other, lengths.pop()


def _rule(rule: Rule) -> _Row:
    subjects = rule.scope or listed([*rule.events, *rule.students, *rule.lecturers])
    return rule.kind, subjects, _value(rule), cells.MUST if rule.weight is None else rule.weight


def _value(rule: Rule) -> Cell:
    match rules.RULES.get(rule.kind), rule.values:
        case rules.SPAN, (start, end):
            return f"{clock(start)}-{clock(end)}"
        case rules.HOURS, (minutes,):
            return f"{minutes // 60}:{minutes % 60:02}" if minutes % 60 else minutes // 60
        case rules.DAYS, (days,):
            return days
    return listed(rule.features)
