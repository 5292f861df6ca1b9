import itertools
import random

import numpy as np
import pytest

from hybridss.engines.slots.cpsat import repair, rooms
from hybridss.engines.slots.cpsat.repair import Repairer
from hybridss.model import Day, Event, Instance, Lecturer, Room, Week
from hybridss.model.indexed import index


def some(rng, things, share):
    return frozenset(thing for thing in things if rng.random() < share)


def tiny_instance(rng):
    periods = Week.regular().days[0].periods
    shape = rng.choice([(3,), (2, 2), (1, 3), (2, 1, 1)])
    week = Week(tuple(Day(f"day {day}", periods[:count]) for day, count in enumerate(shape)))
    slots = range(sum(shape))
    halls = [
        Room(f"r{n}", rng.randint(2, 4), features=some(rng, "ab", 0.7), unavailable=shut)
        for n, shut in enumerate(some(rng, slots, 0.15) for _ in range(rng.randint(2, 3)))
    ]
    events = [
        Event(
            f"e{n}",
            tuple(sorted(some(rng, "stuvw", 0.25))),
            needs=some(rng, "ab", 0.2),
            lecturers=tuple(sorted(some(rng, "xy", 0.15))),
            unavailable=some(rng, slots, 0.1),
        )
        for n in range(rng.randint(4, 6))
    ]
    order = [tuple(event.name for event in rng.sample(events, 2)) for _ in range(rng.randint(0, 2))]
    lecturers = (Lecturer("x", unavailable=some(rng, slots, 0.2)), Lecturer("y"))
    return Instance(tuple(events), tuple(halls), week=week, order=tuple(order), lecturers=lecturers)


def holds(instance, slots):
    """H1 to H5, straight from the instance and by trying every way to give out the rooms."""
    away = {lecturer.name: lecturer.unavailable for lecturer in instance.lecturers}
    slot_of = {event.name: slot for event, slot in zip(instance.events, slots, strict=True)}
    if any(slot_of[before] >= slot_of[after] >= 0 for before, after in instance.order):
        return False
    for slot in set(slots) - {-1}:
        here = [event for event in instance.events if slot_of[event.name] == slot]
        people = [person for event in here for person in event.students + event.lecturers]
        if len(people) > len(set(people)) or any(slot in away.get(who, ()) for who in people):
            return False
        if any(slot in event.unavailable for event in here):
            return False
        open_rooms = [room for room in instance.rooms if slot not in room.unavailable]
        if not any(
            all(
                event.needs <= room.features and event.head_count <= room.capacity
                for event, room in zip(here, given, strict=True)
            )
            for given in itertools.permutations(open_rooms, len(here))
        ):
            return False
    return True


def planted(seed, events=100, halls=4):
    """An instance, and two unrelated timetables that both satisfy it."""
    rng = np.random.default_rng(seed)
    parents = [rng.permutation(events) % 45 for _ in range(2)]
    students = [[] for _ in range(events)]
    for student in range(events // 2):
        attended = []
        for event in rng.permutation(events)[:12]:
            if all(parent[event] not in parent[attended] for parent in parents):
                attended.append(event)
                students[event].append(str(student))
    instance = Instance(
        tuple(Event(str(n), tuple(names)) for n, names in enumerate(students)),
        tuple(Room(str(n), events) for n in range(halls)),
    )
    return instance, *parents


def crossed(major, minor):
    cut = len(major) * 4 // 5
    return np.concatenate([major[:cut], minor[cut:]])


@pytest.mark.parametrize("variant", ["whole", "widening", "rooms limited late"])
def test_agrees_with_brute_force(variant, monkeypatch):
    if variant == "widening":
        monkeypatch.setattr(repair, "WHOLE_MODEL_CHOICES", 0)
    if variant == "rooms limited late":
        monkeypatch.setattr("hybridss.engines.slots.cpsat.rules.scarce_sets", lambda demands: [])
    outcomes = set()
    for seed in range(60):
        rng = random.Random(seed)
        instance = tiny_instance(rng)
        events, slots = len(instance.events), len(instance.week.slots)
        every = itertools.product(range(slots), repeat=events)
        feasible = [timetable for timetable in every if holds(instance, timetable)]
        child = np.array([rng.randrange(-1, slots) for _ in range(events)])
        parent = np.array(rng.choice(feasible) if feasible else [-1] * events)
        parent[list(some(rng, range(events), 0.5 * (seed % 2)))] = -1

        repaired = Repairer(index(instance)).repair(child, parent, seed=seed)

        outcomes.add(bool(feasible))
        assert (repaired is not None) == bool(feasible), seed
        if feasible:
            assert tuple(repaired) in feasible, seed
        if feasible and variant != "widening":
            crossed = (child != parent) & (child >= 0) & (parent >= 0)
            aims = [((child == each)[crossed].sum(), (child == each).sum()) for each in feasible]
            assert aims[feasible.index(tuple(repaired))] == max(aims), seed
    assert outcomes == {True, False}


def test_widens_when_the_events_in_the_way_are_blocked_in_turn():
    def only(name, students, *slots):
        return Event(name, tuple(students), unavailable=frozenset(range(45)) - set(slots))

    chain = (only("a", "p", 0), only("b", "pq", 0, 1), only("c", "qr", 1, 2), only("d", "r", 2, 3))
    others = tuple(Event(str(n)) for n in range(10))
    instance = Instance(chain + others, (Room("r", 9), Room("s", 9)))
    parent = np.array([-1, 0, 1, 2, *range(10, 20)])
    repaired = Repairer(index(instance)).repair(parent, parent, seed=0)
    assert repaired.tolist() == [0, 1, 2, 3, *range(10, 20)]


@pytest.mark.parametrize("batch", [25, 7])
def test_children_inherit_from_both_parents(batch, monkeypatch):
    monkeypatch.setattr(repair, "BATCH", batch)
    instance, first, second = planted(1)
    for major, minor in [(first, second), (second, first)]:
        child = crossed(major, minor)
        repaired = Repairer(index(instance)).repair(child, major, seed=0)
        assert not holds(instance, child)
        assert holds(instance, repaired)
        assert repaired.min() >= 0
        assert ((repaired == major) & (major != minor)).sum() > 45
        assert ((repaired == minor) & (major != minor)).sum() >= 16


def test_a_crossed_event_is_kept_though_two_must_make_way():
    """The parent is nearer to the raw child than any mixed timetable is."""
    events = [Event("crossed", ["a", "b"]), Event("one", ["a"]), Event("two", ["b"]), Event("idle")]
    instance = Instance(events, [Room(name, 2) for name in "xyz"], week=Week.regular(1, 3))
    parent, child = np.array([0, 1, 1, 2]), np.array([1, 1, 1, 2])
    repaired = Repairer(index(instance)).repair(child, parent, seed=0)
    assert holds(instance, repaired)
    assert repaired[[0, 3]].tolist() == [1, 2]


def test_the_same_seed_gives_the_same_answer():
    instance, major, minor = planted(2, events=170)
    repairer = Repairer(index(instance))
    answers = [repairer.repair(crossed(major, minor), major, seed=seed) for seed in (5, 6, 5)]
    assert answers[0].tolist() == answers[2].tolist()


def test_a_feasible_child_needs_no_solver(monkeypatch):
    monkeypatch.setattr(repair, "run_with_rooms", None)
    instance, first, second = planted(3)
    assert Repairer(index(instance)).repair(first, second, seed=0).tolist() == first.tolist()


def test_gives_up_when_cut_short():
    instance, major, minor = planted(4)
    repairer = Repairer(index(instance))
    assert repairer.repair(crossed(major, minor), major, seed=0, stop=lambda: True) is None


def test_room_shortages_agree_with_brute_force():
    rng = random.Random(0)
    for _ in range(300):
        demands = [rng.randrange(32) << 62 for _ in range(rng.randint(1, 5))]
        ways = itertools.product(*(list(rooms.members(demand)) for demand in demands))
        scarce = rooms.overfilled(demands)
        assert (scarce is None) == any(len(set(way)) == len(way) for way in ways)
        if scarce is not None:
            assert sum(not demand & ~scarce for demand in demands) > scarce.bit_count()
