"""The hard rules, H1 to H8: one function each, which yields the rule's violations."""

from collections.abc import Iterator, Sequence

from validator.general.choices import wrong_choices
from validator.general.groups import wrong_groups
from validator.general.meetings import Meeting, clashes, overlap
from validator.general.people import CLASH, PEOPLE_RULES, hardships
from validator.general.problem import Time
from validator.general.rules import breaches, in_order
from validator.general.schedule import Schedule
from validator.schedule import clock
from validator.violation import Violation


def people_clashing(rule: str, role: str, diaries: dict[str, list[Meeting]]) -> Iterator[Violation]:
    for person, diary in diaries.items():
        for one, other in clashes(diary):
            yield _clash(rule, role, person, one, other)


def _clash(
    rule: str, role: str, person: str, one: Meeting, other: Meeting, amount: int = 1
) -> Violation:
    cause = "at once" if other.start < one.end else "with no time to travel"
    message = f"{role} {person} has events {one} and {other} {cause}"
    return Violation(rule, message, (one.event.name, other.event.name), (person,), amount=amount)


def forbidden_clashes(schedule: Schedule) -> Iterator[Violation]:
    """H1: people can get to all their events. Counts each one's pairs of events.

    Students are excused in ITC 2019, and on a campus by a `clash` rule that has a weight.
    """
    diaries = schedule.diaries(lambda meeting: meeting.event.lecturers)
    yield from people_clashing("H1", "lecturer", diaries)
    if not schedule.problem.periods:
        return
    cohorts = schedule.problem.cohorts
    excused = _under_clash_rules(schedule, must=False) - _under_clash_rules(schedule, must=True)
    for name, diary in schedule.students.items():
        if name not in excused:
            role = "cohort" if name in cohorts else "student"
            for one, other in diary.clashes:
                yield _clash("H1", role, name, one, other, max(1, cohorts.get(name, 1)))


def _under_clash_rules(schedule: Schedule, *, must: bool) -> set[str]:
    names: set[str] = set()
    for rule in schedule.problem.rules:
        if rule.kind == CLASH and (rule.weight is None) == must:
            names.update(schedule.students if rule.scope == "students" else rule.students)
    return names


def unsuitable_rooms(schedule: Schedule) -> Iterator[Violation]:
    """H2: an event has a room that suits it. In ITC 2019, those it lists do. Counts events."""
    for name, meeting in schedule.meetings.items():
        if faults := " and ".join(_room_faults(schedule, meeting)):
            message = f"event {name} is in {meeting.where}, but {faults}"
            yield Violation("H2", message, (name,), room=meeting.room)


def _room_faults(schedule: Schedule, meeting: Meeting) -> Iterator[str]:
    event, is_campus = meeting.event, bool(schedule.problem.periods)
    if meeting.room is None:
        if None not in event.rooms:
            yield "it needs one"
    elif event.rooms and not is_campus:
        if meeting.room not in event.rooms:
            yield "it needs none" if set(event.rooms) == {None} else "that is not one of its rooms"
    else:
        room = schedule.problem.rooms[meeting.room]
        limit = schedule.limits.get(event.name, 0) if is_campus else 0
        head_count = max(event.size, limit, schedule.heads(schedule.students_of(event)))
        if head_count > room.capacity:
            yield f"that seats {room.capacity} of its {head_count}"
        yield from (f"that lacks feature {name}" for name in sorted(event.needs - room.features))


def double_bookings(schedule: Schedule) -> Iterator[Violation]:
    """H3: a room holds one event at a time. Counts pairs of events."""
    diaries = schedule.diaries(lambda meeting: () if meeting.room is None else (meeting.room,))
    for room, diary in diaries.items():
        for one, other in clashes(diary):
            names = one.event.name, other.event.name
            message = f"room {room} holds events {names[0]} ({one.when}) and {names[1]}"
            yield Violation("H3", f"{message} ({other.when})", names, room=room)


def closed_places(schedule: Schedule) -> Iterator[Violation]:
    """H4: an event has one of its choices, all are available, and pins hold. Counts events."""
    problem = schedule.problem
    for name, meeting in schedule.meetings.items():
        closed = dict.fromkeys(_closed_to(schedule, meeting))
        people = [(owner, who) for owner, who in closed if owner in ("lecturer", "cohort")]
        away = tuple(who for _, who in people)
        faults = [f"{owner} {who} is unavailable" for owner, who in people]
        if problem.periods:
            faults.extend(wrong_choices(problem, meeting))
        elif meeting.time not in meeting.event.times:
            faults.append("that is not one of its times")
        if ("event", name) in closed:
            faults.append("it is unavailable then")
        if ("room", meeting.room) in closed:
            faults.append("the room is shut")
        faults.extend(_broken_pins(problem.days, meeting))
        if faults:
            where = f"{meeting.where} on {meeting.when}"
            message = f"event {name} is in {where}, but {' and '.join(faults)}"
            yield Violation("H4", message, (name,), away, meeting.room)


def _closed_to(schedule: Schedule, meeting: Meeting) -> Iterator[tuple[str, str]]:
    """The kind and name of whatever the meeting needs that is unavailable then."""
    problem, event = schedule.problem, meeting.event
    for lecturer in event.lecturers:
        if _during(meeting, problem.lecturers_away.get(lecturer, ())):
            yield "lecturer", lecturer
    if _during(meeting, event.closed):
        yield "event", event.name
    if meeting.room is not None and _during(meeting, problem.rooms[meeting.room].closed):
        yield "room", meeting.room
    for closure in schedule.closures_during(meeting):
        if closure.weight is None:
            yield closure.owner, closure.name


def _during(meeting: Meeting, times: Sequence[Time]) -> bool:
    return any(overlap(meeting, time) for time in times)


def _broken_pins(days: Sequence[str], meeting: Meeting) -> Iterator[str]:
    event = meeting.event
    if event.pinned_day is not None and not meeting.days >> days.index(event.pinned_day) & 1:
        yield f"it is pinned to {event.pinned_day}"
    if event.pinned_start is not None and event.pinned_start != meeting.start:
        yield f"it is pinned to {clock(event.pinned_start)}"
    if event.pinned_room is not None and event.pinned_room != meeting.room:
        yield f"it is pinned to room {event.pinned_room}"


def wrong_orders(schedule: Schedule) -> Iterator[Violation]:
    """H5: ordered events are in order. Counts pairs with both events placed."""
    for before, after in schedule.problem.order:
        first, second = schedule.meetings.get(before), schedule.meetings.get(after)
        if first and second and not in_order(first, second):
            yield Violation("H5", f"event {first} must come before event {second}", (before, after))


def unplaced_events(schedule: Schedule) -> Iterator[Violation]:
    """H6: every event has a time. Counts events."""
    for event in schedule.unplaced:
        students = schedule.students_of(event)
        message = f"event {event.name} ({schedule.heads(students)} enrolled) is unplaced"
        yield Violation("H6", message, (event.name,), students)


def broken_rules(schedule: Schedule) -> Iterator[Violation]:
    """H7: required rules hold. Counts pairs of events, people, and rules over a list once."""
    for rule in schedule.problem.rules:
        if rule.weight is None and rule.kind != CLASH:  # which is H1
            find = hardships if rule.kind in PEOPLE_RULES else breaches
            yield from find(schedule, rule, "H7")


HARD_RULES = {
    "H1": forbidden_clashes,
    "H2": unsuitable_rooms,
    "H3": double_bookings,
    "H4": closed_places,
    "H5": wrong_orders,
    "H6": unplaced_events,
    "H7": broken_rules,
    "H8": wrong_groups,
}
