"""The Scatter Search loop: the paper's Fig. 1."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NoReturn

from hybridss.engines.interface import Pair, Solution
from hybridss.scatter.reference_set import ReferenceSet
from hybridss.workers.pool import Pool, Worker

Source = Callable[[Worker], Solution]
Improvement = Callable[
    [Pool, Sequence[Solution]], list[Solution]
]  # of a batch, one for each worker


@dataclass(frozen=True)
class Method:
    """A choice of the five components."""

    population: Callable[[], int]  # its size, asked before each is made
    # Given the reference set that got stuck (none at first), ways to make new timetables.
    diversification: Callable[[Sequence[Solution]], Iterator[Source]]
    population_improvement: Improvement
    child_improvement: Improvement
    reference: ReferenceSet
    subsets: Callable[[ReferenceSet], Iterator[Pair]]
    combination: Callable[[Worker, Pair], Solution | None]


def scatter_search(method: Method, pool: Pool) -> NoReturn:
    """Goes on until the pool raises `Stopped`."""
    reference = method.reference
    while True:
        reference.build(_populate(method, pool))  # steps 1 to 3
        new_members = True
        while new_members:
            pairs = method.subsets(reference)  # step 4
            while batch := list(islice(pairs, pool.batch_size())):  # step 5
                pool.report("combining", reference.members)
                children = list(filter(None, pool.map(method.combination, batch)))  # step 6
                for child in pool.improve(method.child_improvement, children):  # step 7
                    reference.offer(child)  # step 8
                pool.count_combinations(len(batch), reference.entries)
            new_members = reference.close_round()  # step 9
            pool.count_combinations(0, reference.entries)


def _populate(method: Method, pool: Pool) -> list[Solution]:
    stuck, size = method.reference.members, method.population()
    # A tiny instance may not have that many different timetables, so the attempts are limited.
    sources = islice(method.diversification(stuck), 2 * size)
    population: dict[Solution, None] = {}
    while batch := list(islice(sources, min(pool.size, size - len(population)))):
        pool.report("diversifying" if stuck else "constructing", stuck)
        new = pool.map(lambda worker, source: source(worker), batch)
        pool.report("improving", stuck)
        population.update(dict.fromkeys(pool.improve(method.population_improvement, new)))
    return list(population)


def one_by_one(improve: Callable[[Worker, Solution], Solution]) -> Improvement:
    return lambda pool, members: pool.map(improve, members)
