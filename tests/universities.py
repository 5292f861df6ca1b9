"""Seeded random instances with times, weeks, travel, rules and groups, feasible or not."""

import random

from hybridss.model import (
    Configuration,
    Course,
    Event,
    Group,
    Instance,
    Part,
    Room,
    Rule,
    Scoring,
    Time,
    Week,
)
from hybridss.model.rules import LIST_RULES, PAIR_RULES

KINDS = (*PAIR_RULES, *LIST_RULES)
VALUES = {
    "work day": [(120,), (300,)],
    "min gap": [(0,), (45,)],
    "days apart": [(2,)],
    "max days": [(1,), (3,)],
    "max day load": [(90,), (182,)],
    "max breaks": [(0, 10), (1, 0)],
    "max block": [(100, 10), (180, 60)],
}


def random_university(seed, kinds=KINDS, hard=0.5, courses=10, rooms=5, weeks=6, students=40):
    rng = random.Random(seed)
    patterns = [2**weeks - 1, *(rng.randrange(1, 2**weeks) for _ in range(5))]
    if weeks == 32:
        patterns += [1 << week for week in range(weeks)]

    def time():
        start = rng.randrange(8 * 60, 14 * 60, rng.choice([5, 30, 60]))
        days = rng.choice([1, 2, 4, 8, 64, 5, 10, 7])
        return Time(days, start, start + rng.choice([50, 60, 90, 180]), rng.choice(patterns))

    halls = [Room(f"r{n}", 30, closed=[time()]) for n in range(rooms)]
    events = []

    def event(attendees=()):
        places = [hall.name for hall in rng.sample(halls, rng.randint(1, rooms))]
        events.append(
            Event(
                f"e{len(events)}",
                attendees,
                lecturers=[f"l{rng.randrange(30)}"] * (rng.random() < 0.3),
                times=[(time(), rng.randrange(5)) for _ in range(rng.choice([1, 5, 16, 40]))],
                rooms=[
                    (name, rng.randrange(4)) for name in (places if rng.random() < 0.9 else [None])
                ],
            )
        )
        return events[-1].name

    def configuration(name, seats):
        parts = []
        for number in range(rng.randint(1, 3)):
            above = rng.choice([None, *parts])
            count = rng.randint(1, 2) * (len(above.groups) if above else 1)
            groups = [
                Group(
                    f"g{len(events)}",
                    [event() for _ in range(rng.choice([1, 1, 2]))],
                    -(-seats // count) + rng.randrange(2) if not above else above.groups[0].limit,
                    parent=above and above.groups[n % len(above.groups)].name,
                )
                for n in range(count)
            ]
            parts.append(Part(f"p{number}", groups))
        return Configuration(name, rng.sample(parts, len(parts)))

    everyone, offered = [f"s{n}" for n in range(students)], []
    for number in range(courses):
        takers, ways = rng.sample(everyone, students // 3), rng.choice([1, 1, 2])
        seats = -(-len(takers) // ways)
        offered.append(
            Course(f"c{number}", [configuration(f"k{n}", seats) for n in range(ways)], takers)
        )
    for _ in range(4):
        event(rng.sample(everyone, students // 4))
    rules = [
        Rule(
            kind,
            [
                each.name
                for each in rng.sample(events, rng.randint(2, 7 if kind in LIST_RULES else 3))
            ],
            values=rng.choice(VALUES.get(kind, [()])),
            weight=None if rng.random() < hard else rng.randint(1, 4),
        )
        for kind in kinds
        for _ in range(max(1, 8 // len(kinds)))
    ]
    walks = [(*(hall.name for hall in rng.sample(halls, 2)), rng.choice([5, 40])) for _ in halls]
    return Instance(
        events,
        halls,
        week=Week.regular(7, 15),
        weeks=weeks,
        travel=walks,
        rules=rules,
        courses=offered,
        scoring=Scoring(*(rng.randint(1, 9) for _ in range(4))),
    )
