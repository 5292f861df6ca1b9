"""Coolings that go in step, so that the worst can go on from where the best are.

Each worker has a *team* of them, whose members take turns on its thread.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain

import numpy as np

from hybridss.engines.interface import Solution
from hybridss.hybrid import constants
from hybridss.hybrid.annealing import Cooling
from hybridss.workers.pool import Pool, Worker

Team = Sequence[Cooling]


def cool_together(pool: Pool, teams: Sequence[Team], hurry: float) -> None:
    """After each stage, the worst few copy as many of the best.

    A sudden fall in cost means that a timetable has found the instance's hidden structure. It has
    little more to gain from the warmth, so all go on as if the schedule took `hurry` seconds.
    """
    coolings = list(chain(*teams))
    replaced = max(len(coolings) // coolings[0].one_replaced_in, len(coolings) > 1)
    lowest: list[float] = []
    for until in _stage_ends(coolings):
        energies = list(chain(*pool.map(partial(_advance, until), teams)))
        ranked = [coolings[place] for place in np.argsort(energies, kind="stable")]
        for leader, follower in zip(ranked[:replaced], ranked[::-1], strict=False):
            follower.follow(leader)
        lowest.append(min(energies))
        recent = max(lowest[-constants.FALL_STAGES :])
        fell = until < constants.LAST_FALL and lowest[-1] < constants.SUDDEN_FALL * recent
        if fell and coolings[0].falls_suddenly:
            for cooling in coolings:
                cooling.speed = max(cooling.speed, len(teams[0]) / hurry)


def finish(_: Worker, team: Team) -> Solution:
    return min(cooling.finish() for cooling in _in_turn(team))


def _stage_ends(coolings: Sequence[Cooling]) -> list[float]:
    if len(coolings) <= 2:
        shares = np.linspace(0, 1, constants.STAGES + 1)[1:] ** constants.STAGE_SPACING
        return list(constants.RESCUE * shares)
    # Selection soon leaves only relatives, so many must not begin before their costs tell.
    ends = np.linspace(0, constants.RESCUE, constants.STAGES + 1)[1:]
    return list(ends[ends >= coolings[0].telling_from])


def _advance(until: float, _: Worker, team: Team) -> list[float]:
    return [cooling.advance(until) for cooling in _in_turn(team)]


def _in_turn(team: Team) -> Iterator[Cooling]:
    """They share the time that has passed since the last one's turn."""
    lost = team[-1].idle_seconds() / len(team)
    for cooling in team:
        cooling.resume(lost)
        yield cooling
