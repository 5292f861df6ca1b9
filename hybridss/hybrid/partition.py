"""Partition crossover: of each cluster where two parents differ, a child has the better side."""

from __future__ import annotations

from functools import cached_property
from typing import cast

import numpy as np

from hybridss.engines.general.engine import GeneralEngine
from hybridss.engines.general.state import GeneralState
from hybridss.engines.interface import Pair, Solution
from hybridss.hybrid import constants
from hybridss.model.indexed import Ints
from hybridss.workers.pool import Worker


class PartitionCrossover:
    """For two feasible relatives. The child is never worse than the first, and has its groups.

    It is left in the worker's state.
    """

    def __init__(self, engine: GeneralEngine) -> None:
        self._engine = engine

    def __call__(self, worker: Worker, pair: Pair) -> Solution:
        main, other = pair
        with worker.effort("crossover") as effort:
            # Events that share people mostly gain or lose together, so those are tried first.
            child = self._take_clusters(worker, main, other, self._conflicts)
            child = self._take_clusters(worker, child, other, self._conflicts[:0])
        effort.successes += 1
        effort.gain += main.rank.cost - child.rank.cost
        worker.state.restore(child)
        worker.check_in()
        return child

    @cached_property
    def _conflicts(self) -> Ints:
        return self._engine.conflicting_pairs()

    def _take_clusters(
        self, worker: Worker, child: Solution, other: Solution, links: Ints
    ) -> Solution:
        state, other_rooms = cast(GeneralState, worker.state), other.details[0]
        state.restore(child)
        differs = (child.times != other.times) | (child.details[0] != other_rooms)
        events = np.flatnonzero(differs)
        places = np.column_stack([events, other.times[events], other_rooms[events]])
        rows, obstacles = state.obstacles(places).T
        in_the_way = np.column_stack([events[rows], obstacles])[obstacles >= 0]
        pairs = np.vstack([in_the_way, links])
        clusters = _clusters(events, pairs[differs[pairs].all(1)])
        retimed = [each for each in clusters if (child.times[each] != other.times[each]).any()]
        for cluster in retimed[: constants.MOST_CLUSTERS]:
            times, rooms = child.times.copy(), child.details[0].copy()
            times[cluster], rooms[cluster] = other.times[cluster], other_rooms[cluster]
            state.place(times, rooms, child.details[1])
            if state.rank < child.rank:
                child = state.current()
            if worker.budget.is_spent():
                break
        return child


def _clusters(events: Ints, pairs: Ints) -> list[list[int]]:
    """The largest first."""
    import networkx

    graph = networkx.empty_graph(events.tolist())
    graph.add_edges_from(pairs.tolist())
    return sorted(map(sorted, networkx.connected_components(graph)), key=len, reverse=True)
