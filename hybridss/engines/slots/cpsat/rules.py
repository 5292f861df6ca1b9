"""The hard rules, one function each.

H2 and H4 concern one event, so they decide which variables exist. H1, H3 and H5 are constraints
that also hold with events unplaced: leave out H6, and the model asks which events fit together.
"""

from __future__ import annotations

import numpy as np

from hybridss.engines.slots.cpsat.rooms import Rooms, bit_sets, members, scarce_sets
from hybridss.engines.slots.cpsat.variables import Variables
from hybridss.model import UNPLACED
from hybridss.model.indexed import Flags, Indexed, Ints


def h1_no_clashes(variables: Variables, problem: Indexed) -> None:
    """Cliques cover the conflicts in far fewer constraints than one for each person would."""
    for slot, candidates in variables.in_slot.items():
        events, chosen = list(candidates), list(candidates.values())
        for clique in _clique_cover(bit_sets(problem.conflicts[np.ix_(events, events)])):
            variables.model.add_at_most_one([chosen[place] for place in members(clique)])
        blocked = problem.conflicts[np.ix_(events, variables.fixed_in(slot))].any(1)
        for place in np.flatnonzero(blocked):
            variables.model.add_bool_or([~chosen[place]])


def h2_suitable_room(problem: Indexed, events: Ints) -> Flags:
    """Event x slot: a room that is large enough and has the features is open."""
    return problem.suits[events] @ problem.room_open.T


def h3_one_event_a_room(variables: Variables, rooms: Rooms) -> None:
    """Limits the likely shortages only: check solutions with `Rooms.shortages`."""
    for slot, candidates in variables.in_slot.items():
        demands = rooms.usable([*candidates, *variables.fixed_in(slot)], slot)
        limit_rooms(variables, rooms, slot, scarce_sets(demands))


def h4_available(problem: Indexed, events: Ints) -> Flags:
    """Event x slot: the event and its lecturers can be there."""
    return problem.available[events]


def h5_in_order(variables: Variables, problem: Indexed) -> None:
    def options(event: int) -> dict:
        return variables.of_event.get(event, {int(variables.fixed[event]): True})

    involved = np.isin(problem.order, list(variables.of_event)).any(1)
    for before, after in problem.order[involved].tolist():
        earlier, later = options(before), options(after)
        for pivot in earlier:
            too_early = [chosen for slot, chosen in later.items() if UNPLACED < slot <= pivot]
            too_late = [chosen for slot, chosen in earlier.items() if slot >= pivot]
            if too_early:
                variables.model.add_at_most_one(too_early + too_late)


def h6_all_placed(variables: Variables) -> None:
    for options in variables.of_event.values():
        variables.model.add_exactly_one(list(options.values()))


def limit_rooms(variables: Variables, rooms: Rooms, slot: int, room_sets: list[int]) -> None:
    """No set in `room_sets` has more events confined to it than it has rooms."""
    chosen = list(variables.in_slot[slot].values())
    wanted = rooms.usable(variables.in_slot[slot], slot)
    held = rooms.usable(variables.fixed_in(slot), slot)
    limits = []
    for room_set in room_sets:
        outside = ~room_set
        spare = room_set.bit_count() - sum([not demand & outside for demand in held])
        confined = sum([1 << at for at, demand in enumerate(wanted) if not demand & outside])
        if confined.bit_count() > spare:
            limits.append((spare, confined))
    posted: list[tuple[int, int]] = []
    for spare, confined in sorted(limits, key=lambda limit: (limit[0], -limit[1].bit_count())):
        implied = any((confined & ~other).bit_count() + most <= spare for most, other in posted)
        if not implied:
            posted.append((spare, confined))
            variables.model.add(sum([chosen[place] for place in members(confined)]) <= spare)


def _clique_cover(neighbours: list[int]) -> list[int]:
    """Cliques that between them hold every edge, found greedily."""
    uncovered = list(neighbours)
    cliques = []
    for vertex in range(len(neighbours)):
        while uncovered[vertex]:
            clique, common = 1 << vertex, neighbours[vertex]
            while common:
                joining = (common & uncovered[vertex] or common).bit_length() - 1
                clique |= 1 << joining
                common &= neighbours[joining]
            for member in members(clique):
                uncovered[member] &= ~clique
            cliques.append(clique)
    return cliques
