"""Putting students into groups before any event has a time.

Students with the same courses fill the same groups in turn, so that few events share students.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from hybridss.engines.general.cpsat.packing import pack
from hybridss.engines.general.enrolment import NONE, Enrolment
from hybridss.engines.native.memory import Array
from hybridss.model.indexed import Flags, Ints


def first_choices(enrolment: Enrolment, old: Sequence[Sequence[str]] = ()) -> Ints:
    """Students stay in their `old` groups if they can. One who finds no seat has an empty row."""
    choices: Array = np.full(enrolment.row_start[-1], NONE, np.int32)
    seats, people = list(enrolment.limit), enrolment.requests.owners
    sizes = enrolment.people.sizes[people]
    had: dict[str, set[int]] = {}
    for group, names in zip(enrolment.event_group.tolist(), old, strict=False):
        for name in names:
            had.setdefault(name, set()).add(group)

    def seat(requests: Ints, row: list[int]) -> None:
        choices[enrolment.row_start[requests, None] + np.arange(len(row))] = row
        for group in row:
            seats[group] -= int(sizes[requests].sum())

    for course, requests in enumerate(enrolment.requests_of_courses()):
        if had:
            for request in requests:
                groups = had.get(enrolment.names[people[request]], set())
                if row := _free_row(enrolment, course, seats, sizes[request], groups):
                    seat(np.array([request]), row)
            requests = requests[choices[enrolment.row_start[requests]] == NONE]
        if (sizes[requests] != 1).any():
            groups_of = enrolment.groups(enrolment.parts(enrolment.configurations(course)[0])[0])
            places = pack(sizes[requests].tolist(), [seats[group] for group in groups_of])
            for request, place in zip(requests, places, strict=True):
                seat(np.array([request]), [] if place == NONE else [groups_of[place]])
            continue
        while len(requests) and (row := _free_row(enrolment, course, seats, 1, None)):
            count = min(seats[group] for group in row)
            seat(requests[:count], row)
            requests = requests[count:]
    return choices


def had_groups(enrolment: Enrolment, choices: Ints, old: Sequence[Sequence[str]]) -> Flags:
    """For each request, whether the choices have it where it was in the old lists."""
    members = {int(enrolment.event_group[event]): set(names) for event, names in enumerate(old)}
    firsts = choices[enrolment.row_start[:-1]].tolist()
    names = (enrolment.names[person] for person in enrolment.requests.owners.tolist())
    return np.array(
        [name in members.get(group, ()) for name, group in zip(names, firsts, strict=True)], bool
    )


def _free_row(
    enrolment: Enrolment, course: int, seats: list[int], size: int, among: set[int] | None
) -> list[int]:
    def extend(parts: list[int], chosen: dict[int, int]) -> bool:
        if not parts:
            return True
        for group in enrolment.groups(parts[0]):
            parent = enrolment.parent[group]
            is_open = seats[group] >= size and (among is None or group in among)
            if is_open and (parent == NONE or chosen[enrolment.group_part[parent]] == parent):
                chosen[parts[0]] = group
                if extend(parts[1:], chosen):
                    return True
        return False

    for configuration in enrolment.configurations(course):
        parts = enrolment.parts(configuration)
        trees: dict[int, list[int]] = {}
        for part in parts:
            trees.setdefault(enrolment.tree[part], []).append(part)
        chosen: dict[int, int] = {}
        if all(extend(tree, chosen) for tree in trees.values()):
            return [chosen[part] for part in parts]
    return []
