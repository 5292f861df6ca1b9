"""Subset generation: which pairs one round combines.

Pairs are drawn one at a time, so under a dynamic update they include members that have just come.
"""

from collections.abc import Iterator
from itertools import combinations, product

from hybridss.engines.interface import Pair
from hybridss.scatter.reference_set import ReferenceSet


def pairs_with_a_new_member(reference: ReferenceSet) -> Iterator[Pair]:
    members = reference.members
    for pair in combinations(members * 2 if len(members) == 1 else members, 2):
        if not reference.fresh.isdisjoint(pair):
            yield pair


def best_with_diverse(reference: ReferenceSet) -> Iterator[Pair]:
    for first, second in product(range(len(reference.best)), range(len(reference.diverse) or 1)):
        yield _pair_at(reference, first, second)


def one_pair_at_a_time(tries: int, reference: ReferenceSet) -> Iterator[Pair]:
    """The best with the most diverse, then the next of each, until the reference set changes."""
    for place in range(tries):
        if reference.changed:
            return
        yield _pair_at(reference, place, place)


def _pair_at(reference: ReferenceSet, first: int, second: int) -> Pair:
    partners = reference.diverse or reference.best[::-1]  # a tiny instance has few timetables
    return reference.best[first % len(reference.best)], partners[second % len(partners)]
