"""The rules over lists of events: each is a name and a small function of the rule's values."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations

from validator.general.meetings import Meeting, blocks, meet, overlap, term_days, within_reach
from validator.general.problem import Rule
from validator.general.schedule import Schedule
from validator.violation import Violation

LOAD_STEP = 5  # minutes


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
}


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
    placed = [schedule.meetings[name] for name in rule.events if name in schedule.meetings]
    values = f" ({', '.join(map(str, rule.values))})" if rule.values else ""
    label = rule.label or f"'{rule.kind}'{values}"
    if rule.kind in PAIR_RULES:
        keeps, amount = PAIR_RULES[rule.kind], 1 if rule.weight is None else rule.weight
        for one, other in combinations(placed, 2):
            if not keeps(one, other, *rule.values):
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
