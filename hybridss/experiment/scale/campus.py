"""A campus of any size, made of programmes of study around a planted timetable.

`experiment.generate` enrols students at random. With thousands of events that makes every one
clash with a sixth of the others, which no campus does.
"""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.random import RandomState  # its stream, unlike Generator's, is fixed across versions

from hybridss.errors import InputError
from hybridss.formats.atomic import write_all_or_none
from hybridss.model import Timetable, Week, checks, limits
from hybridss.model.indexed import Ints
from validator.schedule import clock

STUDENTS_AN_EVENT = 20
EVENTS_A_ROOM = 10
PROGRAMME = 20  # events
_TAKEN = 8  # of those, by each of its students
_ELECTIVES = 5  # events of other programmes that are open to them
_ELECTIVES_TAKEN = 2
_FEWEST_EVENTS = 5 * PROGRAMME
_FEWEST_SLOTS = 40


def check_size(events: int, week: Week) -> None:
    if checks.whole(events, "events", _FEWEST_EVENTS, limits.MAX_EVENTS) % PROGRAMME:
        raise InputError(f"events must be a multiple of {PROGRAMME}, not {events}")
    checks.count(len(week.slots), "slots in the week", _FEWEST_SLOTS, len(week.slots))


def write_campus(folder: Path, events: int, week: Week, seed: int) -> Timetable:
    """Writes the tables, and returns the feasible timetable that they were built around."""
    check_size(events, week)
    random = RandomState(checks.whole(seed, "seed", 0, 2**32 - 1))
    room_count = events // EVENTS_A_ROOM
    slots = np.concatenate(
        [random.permutation(len(week.slots))[:PROGRAMME] for _ in range(events // PROGRAMME)]
    )
    rooms = np.zeros(events, np.int64)
    for slot in np.unique(slots):
        rooms[slots == slot] = random.permutation(room_count)[: np.count_nonzero(slots == slot)]
    diaries = np.vstack(list(_diaries(random, slots)))
    seats = np.ones(room_count, np.int64)
    np.maximum.at(seats, rooms, np.bincount(diaries.ravel(), minlength=events))
    features = ["lab" if room % 5 == 0 else "" for room in range(room_count)]

    tables = {
        "events": ["event,course,lecturers,needs"]
        + [f"E{e},C{e // 2},L{e // 4},{features[room] * (e % 2)}" for e, room in enumerate(rooms)],
        "rooms": ["room,capacity,features"]
        + [f"R{room},{seats[room]},{features[room]}" for room in range(room_count)],
        "enrolments": ["student,event"]
        + [f"S{who},E{event}" for who, diary in enumerate(diaries.tolist()) for event in diary],
        "periods": ["day,start,end"]
        + [f"{day.name},{clock(a)},{clock(b)}" for day in week.days for a, b in day.periods],
    }
    files = {f"{name}.csv": "\n".join([*rows, ""]).encode() for name, rows in tables.items()}
    write_all_or_none(folder, files)
    return Timetable(tuple(slots.tolist()), tuple(rooms.tolist()))


def _diaries(random: RandomState, slots: Ints) -> Iterator[Ints]:
    """For each programme, a row of events for each of its students."""
    for own in np.arange(len(slots)).reshape(-1, PROGRAMME):
        others = random.permutation(np.flatnonzero(~np.isin(slots, slots[own])))
        one_a_slot = np.sort(np.unique(slots[others], return_index=True)[1])
        electives = others[one_a_slot[:_ELECTIVES]]
        yield np.hstack(
            [_choose(random, own, _TAKEN), _choose(random, electives, _ELECTIVES_TAKEN)]
        )


def _choose(random: RandomState, events: Ints, count: int) -> Ints:
    """Some events are more popular than others, which makes the size of a room matter."""
    appeal = 1 + 4 * random.rand(len(events))
    turns = random.exponential(size=(PROGRAMME * STUDENTS_AN_EVENT, len(events))) / appeal
    return events[turns.argsort(axis=1)[:, :count]]
