"""Seeded random campuses with lengths, weeks, cohorts, groups and rules, feasible or not."""

import random

from hybridss.model import (
    Closure,
    Cohort,
    Configuration,
    Course,
    Day,
    Event,
    Group,
    Instance,
    Part,
    Room,
    Rule,
    Time,
    Week,
    Weights,
)

PEOPLE = {
    "clash": [()],
    "last period": [()],
    "three in a row": [()],
    "single class": [()],
    "idle hours": [(0,), (70,)],
    "hours a day": [(120,), (190,)],
    "hours in a row": [(100,), (180,)],
    "days a week": [(2,), (3,)],
    "lunch": [(660, 780), (690, 750)],
}
EVENTS = {
    **dict.fromkeys(("same start", "same room", "same weeks", "same day", "different days"), ((),)),
    **dict.fromkeys(("different rooms", "no overlap", "in order", "back to back"), ((),)),
    "days apart": [(1,), (2,)],
    "unneeded feature": [()],
}
KINDS = (*PEOPLE, *EVENTS)
PERIODS = ((540, 590), (600, 650), (660, 710), (720, 770), (810, 860), (870, 920), (930, 980))


def random_campus(seed, kinds=KINDS, hard=0.2, weeks=5):
    rng = random.Random(seed)
    week = Week([Day(f"d{n}", PERIODS[: 7 - 2 * (n == 3)]) for n in range(4)])
    rooms = [Room(f"r{n}", 60, features=["lab"] * (n > 2) + ["sink"] * (n == 4)) for n in range(5)]
    cohorts = [Cohort(f"k{n}", rng.randint(2, 4)) for n in range(3)]
    everyone = [*(cohort.name for cohort in cohorts), *(f"s{n}" for n in range(12))]
    lecturers, events, courses = [f"l{n}" for n in range(5)], [], []

    def event(students=(), **labels):
        choices = rng.choice([{}, {}, {"days": [5, 2]}, {"starts": [540, 660, 810]}, {"day": "d1"}])
        choices |= rng.choice([{}, {}, {"periods": 2}, {"minutes": 80}, {"minutes": 20}])
        choices |= rng.choice(
            [{}, {}, {"needs": ["lab"]}, {"rooms": [(None, 0)]}, {"rooms": [("r0", 0), ("r4", 0)]}]
        )
        if weeks > 1:
            choices |= rng.choice(
                [{}, {"weeks": ["odd", "even"]}, {"weeks": [rng.randrange(1, 2**weeks)]}]
            )
        teachers = [lecturers[len(events) % 5]]
        events.append(Event(f"e{len(events)}", students, lecturers=teachers, **choices, **labels))
        return events[-1].name

    for name in "abcde":
        takers = rng.sample(everyone, 7)
        event(takers, course=name), event(takers, course=name)
        groups = [
            Group(group, [event(course=name, group=group)], 9, students=takers[:1] * (group == "x"))
            for group in "xyz"
        ]
        courses.append(Course(name, [Configuration(name, [Part("tutorial", groups)])], takers))

    def rule(kind):
        weight = None if rng.random() < hard else rng.randint(1, 7)
        if kind in PEOPLE:
            scopes = [{"scope": "students"}, {"students": rng.sample(everyone, 5)}]
            scopes += [{"scope": "lecturers"}, {"lecturers": lecturers[:2]}] * (kind != "clash")
            whom = rng.choice(scopes[1::2] if weight is None else scopes)
        elif kind == "unneeded feature":
            whom = rng.choice([{}, {"features": ["sink"]}, {"events": ["e0", "e3"]}])
        else:
            whom = rng.choice(
                [{"scope": "each course"}, {"events": [e.name for e in rng.sample(events, 3)]}]
            )
        return Rule(kind, values=rng.choice((PEOPLE | EVENTS)[kind]), weight=weight, **whom)

    owners = {
        "event": ["e0", "e2"],
        "lecturer": lecturers,
        "room": ["r0", "r3"],
        "cohort": ["k0", "k1"],
    }
    closures = [
        Closure(
            owner,
            rng.choice(names),
            Time(1 << rng.randrange(4), 575, 725, rng.randrange(1, 2**weeks)),
            weight=weight,
        )
        for owner, names in owners.items()
        for weight in (None, 3, 5)
    ]
    return Instance(
        events,
        rooms,
        week=week,
        weeks=weeks,
        cohorts=cohorts,
        courses=courses,
        closures=closures,
        students=everyone,
        travel=[("r0", "r4", 15), ("r1", "r3", 45)],
        rules_only=bool(kinds),
        weights=Weights(2, 3, 1),
        rules=[rule(kind) for kind in kinds for _ in range(max(1, 3 // len(kinds)))],
    )
