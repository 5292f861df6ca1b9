"""Diversification: timetables from nothing, and timetables shaken out of the reference set."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import cycle, repeat

import numpy as np

from hybridss.engines.interface import Engine, Solution
from hybridss.model.indexed import Ints
from hybridss.scatter.improvement import shake
from hybridss.scatter.loop import Source
from hybridss.workers.pool import Worker

_LARGEST_GRAPH = 50_000  # edges; networkx takes 1 to 3 µs and 300 bytes for each
REPAIR_STEPS = 400


def largest_degree_order(engine: Engine) -> Ints:
    """Events by how many others they conflict with, the most first."""
    degrees = engine.degrees
    if degrees.sum() > 2 * _LARGEST_GRAPH:
        return np.argsort(-degrees, kind="stable")
    import networkx as nx

    graph = nx.empty_graph(len(degrees))
    graph.add_edges_from(engine.conflicting_pairs().tolist())
    return np.array(list(nx.coloring.strategy_largest_first(graph, colors=None)), np.int64)


def construct(
    order: Ints | None,
    start: Solution | None,
    worker: Worker,
    steps: int = REPAIR_STEPS,
    needless: Callable[[], bool] = lambda: False,
) -> Solution:
    """Gives events a random clash-free place, in the order given or a random one, then repairs."""
    with worker.effort("construction") as effort:
        order = worker.random.permutation(worker.pool.event_count) if order is None else order
        worker.state.construct(order, start)
        member = place_everything(worker, steps, needless)
        effort.successes += not member.rank.unplaced
    return member


def place_everything(
    worker: Worker, steps: int, needless: Callable[[], bool] = lambda: False
) -> Solution:
    """Searches on from the worker's timetable, for at most `steps` steps of some milliseconds."""
    state = worker.state
    for step in range(1, steps + 1):
        worker.check_in()
        if not state.best_rank.unplaced or needless():
            break
        state.place_waiting(step)
        if worker is worker.pool.workers[0] and worker.pool.best.rank.unplaced:
            worker.budget.on_failure(state)
    return state.best()


def from_nothing(
    order: Ints | None, start: Solution | None, stuck: Sequence[Solution]
) -> Iterator[Source]:
    if start is not None and not stuck:
        yield partial(construct, order, start)
    yield from repeat(partial(construct, order, None))


def from_the_reference_set(
    order: Ints, start: Solution | None, mutation: float, stuck: Sequence[Solution]
) -> Iterator[Source]:
    if not stuck:
        yield from from_nothing(order, start, stuck)
    yield lambda _: stuck[0]
    for member in cycle(stuck):
        yield partial(shake, member=member, share=mutation)
