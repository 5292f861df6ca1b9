from itertools import combinations

import numpy as np
import pytest

from hybridss import Event, Instance, Lecturer, Room, Timetable, Week
from hybridss.diagnosis.blockers import explain_unplaced
from hybridss.diagnosis.deep import deep_reason
from hybridss.diagnosis.quick import quick_reasons
from hybridss.experiment.generate import generate
from hybridss.model.indexed import index
from tests.tiny import can_place, tiny_instance

ROOMS = [Room("Hall", 50), Room("Lab", 10, features={"gas"}), Room("Den", 10, features={"piano"})]


def campus(events, rooms=ROOMS, **options):
    return Instance(events, rooms, week=Week.regular(1, 3), **options)


def each(names, **options):
    return [Event(name, **options) for name in names]


def pairwise_clashing(names):
    pairs = ["".join(pair) for pair in combinations(names, 2)]
    return [Event(name, [pair for pair in pairs if name in pair]) for name in names]


def deep(instance, stop=lambda: False):
    return deep_reason(index(instance), np.ones(len(instance.events), int), 1.0, stop, stop)


AWAY = [Lecturer("Li", unavailable={0})]
SHUT = [Room("Hall", 9, unavailable={0})]
CASES = [
    (campus(each("a", size=51)), "no-room", "a", "largest room, 'Hall', holds 50"),
    (campus(each("a", needs={"pool"})), "no-room", "a", "'pool', which no room has"),
    (campus(each("a", needs={"gas", "piano"})), "no-room", "a", "no room has together"),
    (campus(each("a", size=11, room="Lab")), "no-room", "a", "room 'Lab', which holds 10"),
    (campus(each("a", lecturers=["Li"], start=540), lecturers=AWAY), "no-slot", "a", "'Li'"),
    (campus(each("a", start=540), SHUT), "no-slot", "a", "is shut ('Hall')"),
    (campus(each("a"), order=[("a", "a")]), "circular-order", "a", "before itself"),
    (
        campus(each("abc"), order=map(tuple, ["ab", "bc", "ca"])),
        "circular-order",
        "abc",
        "'a' before 'b'",
    ),
    (campus(each("abcd"), order=map(tuple, ["ab", "bc", "cd"])), "long-order", "abcd", "Mon 11:00"),
    (campus(each("ab", students=["Al"], start=600)), "colliding-pins", "ab", "student 'Al'"),
    (campus(each("ab", room="Den", start=600)), "colliding-pins", "ab", "both need room 'Den'"),
    (campus(each("abcd", students=["Al"])), "overbooked", "abcd", "student 'Al'"),
    (campus(each("abc", lecturers=["Li"]), lecturers=AWAY), "overbooked", "abc", "only 2 slots"),
    (campus(each("abcd", size=20) + each("e")), "room-shortage", "abcd", "at least 20 seats"),
    (campus(each("abcd", needs={"gas"})), "room-shortage", "abcd", "'gas' ('Lab')"),
    (campus(each("abcd", start=540)), "room-shortage", "abcd", "3 room-slots at Mon 09:00"),
    (campus(pairwise_clashing("abcd") + each("e")), "clique", "abcd", "week has only 3 slots"),
]


@pytest.mark.parametrize(("instance", "kind", "events", "words"), CASES)
def test_a_plain_cause_is_named_once(instance, kind, events, words):
    (reason,) = quick_reasons(index(instance))
    assert (reason.kind, sorted(reason.events)) == (kind, list(events))
    assert words in reason.message


def test_every_quick_reason_survives_brute_force():
    kinds = set()
    for seed in range(600):
        instance = tiny_instance(seed, events=4 + seed % 3)
        for reason in quick_reasons(index(instance)):
            assert not can_place(instance, reason.events), (seed, reason)
            kinds.add(reason.kind)
    assert len(kinds) >= 7


@pytest.mark.parametrize("seed", range(3))
def test_a_planted_instance_with_full_rooms_has_no_reason(seed):
    instance = generate(135, rooms=3, classes=30, perfect=False, extended=True, seed=seed).instance
    assert quick_reasons(index(instance)) == []


def test_the_deep_search_agrees_with_brute_force_and_blames_no_bystander():
    cores = 0
    for seed in range(120):
        instance = tiny_instance(seed, events=6)
        if quick_reasons(index(instance)):
            continue
        reason = deep(instance)
        assert (reason is None) == can_place(instance), seed
        if reason is not None:
            assert not can_place(instance, reason.events)
        if reason is not None and reason.kind == "core":
            cores += 1
            assert all(can_place(instance, set(reason.events) - {e}) for e in reason.events)
    assert cores >= 3


def test_a_stopped_search_proves_nothing():
    ring = [Event(f"e{n}", [f"s{n}", f"s{(n + 1) % 5}"], unavailable={0}) for n in range(5)]
    assert deep(campus(ring)).kind == "core"
    assert deep(campus(ring), stop=lambda: True) is None


def test_an_unplaced_event_names_what_is_in_its_way():
    events = [
        Event("a", ["Al"]),
        Event("b", size=20),
        Event("c", size=20),
        Event("x", ["Al"], size=20),
    ]
    (left,) = explain_unplaced(index(campus(events)), Timetable((0, 1, 2, -1), (1, 0, 0, -1)))
    assert (left.event, left.blockers) == ("x", ("a",))
    assert "a clashing event in 1 and no suitable room free in 2" in left.message
    instance = campus(events, order=[("x", "c")])
    (left,) = explain_unplaced(index(instance), Timetable((0, 1, 0, -1), (1, 0, 0, -1)))
    assert "its order broken in 2" in left.message
    left = explain_unplaced(index(instance), Timetable((-1,) * 4, (-1,) * 4))[0]
    assert "would fit at Mon 09:00" in left.message
