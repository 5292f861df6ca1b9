"""Tidying a campus's rooms once the times are final: a course stays in one, and rooms are snug.

The search takes any room that costs no more. This changes rooms only where that stays so.
"""

from __future__ import annotations

import numpy as np

from hybridss.engines.general.state import GeneralState
from hybridss.engines.interface import Solution
from hybridss.model import UNPLACED
from hybridss.model.indexed import Ints

MOST_EVENTS = 3000  # the time grows with their square
_PASSES = 2


def tidy_rooms(state: GeneralState, solution: Solution) -> Solution:
    options = state.problem.options
    instance = options.instance
    courses: dict[object, list[int]] = {}
    for number in np.flatnonzero(
        (solution.times != UNPLACED) & (options.rooms.lengths > 1)
    ).tolist():
        event = instance.events[number]
        courses.setdefault(
            (event.course, event.part, event.group) if event.course else number, []
        ).append(number)
    needed = frozenset[str]().union(*(event.needs for event in instance.events))
    features = [*(room.features & needed for room in instance.rooms), frozenset()]
    seats = [*(room.capacity for room in instance.rooms), 0]
    state.restore(solution)
    # Those with the most rooms to choose from are the smallest, and leave the large rooms first.
    for events in (
        sorted(courses.values(), key=lambda each: -options.rooms.lengths[each[0]]) * _PASSES
    ):
        rooms, choices = solution.details[0].copy(), solution.details[1]
        free = _free_places(state, solution.times, events)
        votes = np.bincount(free[:, 2], minlength=len(seats)).tolist()
        for number in events:
            needs = instance.events[number].needs
            rooms[number] = min(
                free[free[:, 0] == number, 2].tolist(),
                key=lambda room: (bool(features[room] - needs), -votes[room], seats[room]),
            )
        if (rooms != solution.details[0]).any():
            state.place(solution.times, rooms, choices)
            if state.rank <= solution.rank:
                solution = state.current()
            else:
                state.restore(solution)
    return solution


def _free_places(state: GeneralState, times: Ints, events: list[int]) -> Ints:
    """At the events' own times. Each one's present room is among them."""
    rooms = state.problem.options.rooms
    places = np.array(
        [(each, times[each], room) for each in events for room in rooms[each].tolist()]
    )
    rows, obstacles = state.obstacles(places).T
    return np.delete(places, rows[obstacles != places[rows, 0]], axis=0)
