"""Random instances built around a timetable, so that each is known to have a feasible one."""

from typing import NamedTuple

import numpy as np
from numpy.random import RandomState  # its stream, unlike Generator's, is fixed across versions
from numpy.typing import NDArray

from hybridss.errors import InputError
from hybridss.model import Event, Instance, Room, Slot, Timetable, Week, checks, limits

Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

_DEFAULT_ROOM_USE = 0.85
_ROOM_HAS_FEATURE = 0.6
_EVENT_NEEDS_FEATURE = 0.4  # of those that its planted room has
_SLOT_CLOSED_TO_EVENT = 0.3
_ORDERED_PAIRS_AN_EVENT = 0.1


class Planted(NamedTuple):
    instance: Instance
    timetable: Timetable


def generate(
    events: int = 200,
    *,
    rooms: int | None = None,
    students: int | None = None,
    features: int = 5,
    classes: int = 15,
    week: Week | None = None,
    extended: bool = False,
    perfect: bool = True,
    seed: int = 0,
) -> Planted:
    """An instance with numbers for names, and a feasible timetable for it.

    By default there are as many students as events, and rooms enough to be about 85% full. A
    student takes about `classes` events, or as many as the week allows. `extended` adds ITC2007's
    availability and precedence. With `perfect`, the timetable's penalty is 0.
    """
    week = Week.regular() if week is None else checks.kind(week, "week", Week)
    events = checks.whole(events, "events", 1, limits.MAX_EVENTS)
    students = events if students is None else students
    students = checks.whole(students, "students", 0, limits.MAX_STUDENTS)
    features = checks.whole(features, "features", 0, limits.MAX_FEATURES)
    classes = checks.whole(classes, "classes", 0, limits.MAX_DAYS * limits.MAX_PERIODS)
    checks.count(students * classes, "enrolments", 0, limits.MAX_ENROLMENTS)
    random = RandomState(checks.whole(seed, "seed", 0, 2**32 - 1))

    usable = np.flatnonzero([not (perfect and slot.is_last) for slot in week.slots])
    if len(usable) == 0:
        raise InputError("a penalty of 0 needs a day with more than one period")
    if rooms is None:
        rooms = min(int(np.ceil(events / len(usable) / _DEFAULT_ROOM_USE)), limits.MAX_ROOMS)
    rooms = checks.whole(rooms, "rooms", 1, limits.MAX_ROOMS)
    if events > rooms * len(usable):
        raise InputError(f"{events} events do not fit {rooms} rooms in {len(usable)} usable slots")

    slot_of, room_of = _plant(random, events, rooms, usable)
    busy = _diaries(random, week, slot_of, students, classes, perfect)
    enrolled = _enrol(random, busy, slot_of, room_of, rooms)
    capacities = np.ones(rooms, np.int64)
    np.maximum.at(capacities, room_of, [len(group) for group in enrolled])
    has = random.rand(rooms, features) < _ROOM_HAS_FEATURE
    needs = has[room_of] & (random.rand(events, features) < _EVENT_NEEDS_FEATURE)
    closed = np.zeros((events, len(week.slots)), bool)
    order = []
    if extended:
        closed = random.rand(*closed.shape) < _SLOT_CLOSED_TO_EVENT
        closed[np.arange(events), slot_of] = False
        order = _order(random, slot_of)

    names = np.array([str(n) for n in range(max(events, rooms, features, students))], object)
    instance = Instance(
        events=tuple(
            Event(
                names[event],
                tuple(names[enrolled[event]]),
                needs=frozenset(names[needs[event].nonzero()]),
                unavailable=frozenset(np.flatnonzero(closed[event]).tolist()),
            )
            for event in range(events)
        ),
        rooms=tuple(
            Room(names[room], capacity, features=frozenset(names[has[room].nonzero()]))
            for room, capacity in enumerate(capacities.tolist())
        ),
        week=week,
        order=tuple((names[before], names[after]) for before, after in order),
        students=tuple(names[:students]),
        features=tuple(names[:features]),
        name=f"generated-{events}-{seed}",
    )
    return Planted(instance, Timetable(tuple(slot_of.tolist()), tuple(room_of.tolist())))


def generate_example() -> Planted:
    """The instance that is bundled as data/example.tim."""
    return generate(200, rooms=6, students=200, classes=16, extended=True, seed=1)


def _plant(random: RandomState, events: int, rooms: int, usable: Ints) -> tuple[Ints, Ints]:
    """A slot and a room for each event. Slots fill evenly from the start of the week."""
    layer, column = np.divmod(random.permutation(events), len(usable))
    room_orders = np.array([random.permutation(rooms) for _ in usable])
    return usable[column], room_orders[column, layer]


def _diaries(
    random: RandomState, week: Week, slot_of: Ints, students: int, classes: int, perfect: bool
) -> Flags:
    """Student x slot: who has a class when."""
    in_use = np.bincount(slot_of, minlength=len(week.slots)) > 0
    days = []
    for day in range(len(week.days)):
        numbers = [number for number, slot in enumerate(week.slots) if slot.day == day]
        share = classes * in_use[numbers].sum() / in_use.sum()
        # Where a day's share is under two classes, some students get two and the rest none.
        step = 2 if perfect and share < 2 else 1
        wanted = step * np.floor(share / step + random.rand(students))
        periods = [week.slots[number] for number in numbers]
        days.append(_day(random, periods, in_use[numbers], wanted, perfect))
    return np.hstack(days)


def _day(
    random: RandomState,
    periods: list[Slot],
    in_use: Flags,
    wanted: NDArray[np.float64],
    perfect: bool,
) -> Flags:
    """Student x period. Each student tries the periods in an order of their own."""
    margin = 2  # free periods at both ends, so that a neighbour always exists
    everyone = np.arange(len(wanted))
    busy = np.zeros((len(wanted), len(periods) + 2 * margin), bool)
    joined = np.pad([slot.continues_run for slot in periods], margin)
    taken = np.zeros(len(wanted), np.int64)
    choices = np.flatnonzero(in_use) + margin
    for turn in random.rand(len(choices), len(wanted)).argsort(axis=0, kind="stable"):
        period = choices[turn]
        takes = taken < wanted
        if perfect:
            before = joined[period] & busy[everyone, period - 1]
            after = joined[period + 1] & busy[everyone, period + 1]
            two_before = before & joined[period - 1] & busy[everyone, period - 2]
            two_after = after & joined[period + 2] & busy[everyone, period + 2]
            takes &= ~(two_before | (before & after) | two_after)
        busy[everyone, period] = takes
        taken += takes
    if perfect:
        busy[taken == 1] = False
    return busy[:, margin:-margin]


def _enrol(
    random: RandomState, busy: Flags, slot_of: Ints, room_of: Ints, rooms: int
) -> list[Ints]:
    """Each event's students. Some rooms draw more than others, which makes capacity matter."""
    appeal = (1 + 2 * random.rand(rooms))[room_of]
    enrolled = {}
    for slot in np.unique(slot_of):
        events, present = np.flatnonzero(slot_of == slot), np.flatnonzero(busy[:, slot])
        chosen = random.choice(events, len(present), p=appeal[events] / appeal[events].sum())
        enrolled.update({event: present[chosen == event] for event in events.tolist()})
    return [enrolled[event] for event in range(len(slot_of))]


def _order(random: RandomState, slot_of: Ints) -> list[tuple[int, int]]:
    count = int(np.ceil(_ORDERED_PAIRS_AN_EVENT * len(slot_of)))
    pairs = random.randint(len(slot_of), size=(count, 2), dtype=np.int64).tolist()
    both_ways = [pair for one, other in pairs for pair in ((one, other), (other, one))]
    return sorted({(one, other) for one, other in both_ways if slot_of[one] < slot_of[other]})
