"""The rules over lists of events: each is a name and a small function of the rule's values."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, pairwise

from validator.general.meetings import Meeting, blocks, meet, overlap, term_days, within_reach
from validator.general.problem import Problem, Rule
from validator.general.schedule import Schedule
from validator.violation import Violation

LOAD_STEP = 5  # minutes
BACK_TO_BACK_MINUTES = 30
UNNEEDED_FEATURE = "unneeded feature"


def _nested(one: int, other: int) -> bool:
    return one | other in (one, other)


def _same_time(one: Meeting, other: Meeting) -> bool:
    span = min(one.start, other.start), max(one.end, other.end)
    return span in ((one.start, one.end), (other.start, other.end))


def in_order(one: Meeting, other: Meeting) -> bool:
    """By first week, then first day, then time. `bits & -bits` is the lowest bit."""
    ends = one.weeks & -one.weeks, one.days & -one.days, one.end
    return ends <= (other.weeks & -other.weeks, other.days & -other.days, other.start)


def _work_day(one: Meeting, other: Meeting, longest: int) -> bool:
    return not meet(one, other) or max(one.end, other.end) - min(one.start, other.start) <= longest


def _min_gap(one: Meeting, other: Meeting, gap: int) -> bool:
    return not meet(one, other) or one.end + gap <= other.start or other.end + gap <= one.start


def _days_apart(one: Meeting, other: Meeting, fewest: int) -> bool:
    return all(abs(day - its) >= fewest for day in one.day_numbers for its in other.day_numbers)


def _back_to_back(one: Meeting, other: Meeting) -> bool:
    return one.days == other.days and 0 <= other.start - one.end <= BACK_TO_BACK_MINUTES


# Whether a pair keeps the rule. The one that is listed first comes first.
PAIR_RULES: dict[str, Callable[..., bool]] = {
    "same start": lambda one, other: one.start == other.start,
    "same time": _same_time,
    "different time": lambda one, other: one.end <= other.start or other.end <= one.start,
    "same day": lambda one, other: _nested(one.days, other.days),
    "different days": lambda one, other: not one.days & other.days,
    "same weeks": lambda one, other: _nested(one.weeks, other.weeks),
    "different weeks": lambda one, other: not one.weeks & other.weeks,
    "overlap": overlap,
    "no overlap": lambda one, other: not overlap(one, other),
    "same room": lambda one, other: one.room == other.room,
    "different rooms": lambda one, other: one.room != other.room,
    "same attendees": within_reach,
    "in order": in_order,
    "work day": _work_day,
    "min gap": _min_gap,
    "days apart": _days_apart,
    "back to back": _back_to_back,
}
# ITC 2019 is content if one event's weeks are among the other's. A campus means what it says.
CAMPUS_PAIR_RULES = PAIR_RULES | {"same weeks": lambda one, other: one.weeks == other.weeks}


def _max_days(meetings: Sequence[Meeting], most: int) -> int:
    days = 0
    for meeting in meetings:
        days |= meeting.days
    return max(0, days.bit_count() - most)


def _max_day_load(day: Sequence[Meeting], most: int) -> int:
    excess = max(0, sum(meeting.end - meeting.start for meeting in day) - most)
    return -(-excess // LOAD_STEP)


def _max_breaks(day: Sequence[Meeting], most: int, gap: int) -> int:
    return max(0, len(blocks(day, gap)) - 1 - most)


def _max_block(day: Sequence[Meeting], longest: int, gap: int) -> int:
    return sum(block.events > 1 and block.end - block.start > longest for block in blocks(day, gap))


# The excess of the whole list.
LIST_RULES: dict[str, Callable[..., int]] = {"max days": _max_days}

# The excess of one day. The cost is summed over the term, and divided by its weeks.
DAY_RULES: dict[str, Callable[..., int]] = {
    "max day load": _max_day_load,
    "max breaks": _max_breaks,
    "max block": _max_block,
}


def breaches(schedule: Schedule, rule: Rule, heading: str) -> Iterator[Violation]:
    """How the placed events break a rule. A required one counts each pair, or the list once."""
    if rule.kind == UNNEEDED_FEATURE:
        yield from _unneeded_features(schedule, rule, heading)
    elif rule.scope:
        for events in _each_course(schedule.problem):
            yield from _breaches_among(schedule, rule._replace(events=tuple(events)), heading)
    else:
        yield from _breaches_among(schedule, rule, heading)


def _each_course(problem: Problem) -> list[list[str]]:
    together = defaultdict(list)
    for event in problem.events:
        if event.course:
            together[event.course, event.part, event.group].append(event.name)
    return list(together.values())


def _unneeded_features(schedule: Schedule, rule: Rule, heading: str) -> Iterator[Violation]:
    problem = schedule.problem
    spared = set(rule.features) or {name for event in problem.events for name in event.needs}
    amount = 1 if rule.weight is None else rule.weight
    for name in rule.events or schedule.meetings:
        meeting = schedule.meetings.get(name)
        if meeting is None or meeting.room is None:
            continue
        if wasted := sorted((problem.rooms[meeting.room].features & spared) - meeting.event.needs):
            message = f"event {name} is in {meeting.where}, but needs no {' or '.join(wasted)}"
            yield Violation(heading, message, (name,), room=meeting.room, amount=amount)


def _breaches_among(schedule: Schedule, rule: Rule, heading: str) -> Iterator[Violation]:
    placed = [schedule.meetings[name] for name in rule.events if name in schedule.meetings]
    values = f" ({', '.join(map(str, rule.values))})" if rule.values else ""
    label = rule.label or f"'{rule.kind}'{values}"
    if rule.kind in PAIR_RULES:
        keeps = (CAMPUS_PAIR_RULES if schedule.problem.periods else PAIR_RULES)[rule.kind]
        amount = 1 if rule.weight is None else rule.weight
        neighbours = pairwise(map(schedule.meetings.get, rule.events))
        for one, other in neighbours if rule.kind == "back to back" else combinations(placed, 2):
            if one and other and not keeps(one, other, *rule.values):
                message = f"events {one} and {other} break {label}"
                yield Violation(heading, message, (one.event.name, other.event.name), amount=amount)
        return
    if rule.kind in LIST_RULES:
        excess, weeks, culprits = LIST_RULES[rule.kind](placed, *rule.values), 1, placed
    else:
        excess, culprits = _excess_by_day(rule, placed)
        weeks = schedule.problem.weeks
    if amount := min(excess, 1) if rule.weight is None else rule.weight * excess // weeks:
        listed = f"{'event' if len(culprits) == 1 else 'events'} {', '.join(map(str, culprits))}"
        message = f"{label} has an excess of {excess} from {listed}"
        names = tuple(meeting.event.name for meeting in culprits)
        yield Violation(heading, message, names, amount=amount)


def _excess_by_day(rule: Rule, placed: Sequence[Meeting]) -> tuple[int, list[Meeting]]:
    """The term's excess, and the meetings on the days that have any."""
    total, culprits = 0, set[Meeting]()
    for day, repeats in term_days(placed).items():
        if excess := DAY_RULES[rule.kind](day, *rule.values):
            total += excess * repeats
            culprits.update(day)
    return total, [meeting for meeting in placed if meeting in culprits]
