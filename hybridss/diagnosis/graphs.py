"""Cliques of events, and sets of rooms or periods, as matrices of flags."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from hybridss.engines.slots.cpsat.rooms import bit_sets
from hybridss.model.indexed import Flags, Ints

_MOST_NEIGHBOURS = 600
_ROWS_AT_ONCE = 512


def greedy_cliques(joined: Flags, least_degree: int) -> Iterator[list[int]]:
    """Grows a clique from each event, always by the neighbour that has most neighbours."""
    degrees = np.count_nonzero(joined, axis=1)
    events = np.argsort(degrees, kind="stable")[np.count_nonzero(degrees < least_degree) :]
    neighbours = [
        bits
        for first in range(0, len(events), _ROWS_AT_ONCE)
        for bits in bit_sets(joined[events[first:][:_ROWS_AT_ONCE]].take(events, 1))
    ]
    seen = set()
    for seed, common in enumerate(neighbours):
        clique = [seed]
        while common:
            clique.append(joining := common.bit_length() - 1)
            common &= neighbours[joining]
        if (found := tuple(sorted(events[clique].tolist()))) not in seen:
            seen.add(found)
            yield list(found)


def heavy_clique(joined: Flags, seed: int, weights: Ints) -> list[int]:
    """Slower and surer: grows by the neighbour that keeps the most weight within reach."""
    clique, common = [seed], np.flatnonzero(joined[seed])
    common = common[np.argsort(-weights[common], kind="stable")[:_MOST_NEIGHBOURS]]
    clashes = joined[np.ix_(common, common)]
    while len(common):
        joining = int((clashes @ weights[common] + weights[common]).argmax())
        clique.append(int(common[joining]))
        common, clashes = common[clashes[joining]], clashes[clashes[joining]][:, clashes[joining]]
    return clique


def covering_cliques(joined: Flags) -> Iterator[list[int]]:
    """Every joined pair is in one of them."""
    neighbours = bit_sets(joined)
    left = list(neighbours)
    for seed in range(len(left)):
        while left[seed]:
            clique, common = [seed], neighbours[seed]
            while common:
                clique.append(joining := (common & left[seed] or common).bit_length() - 1)
                common &= neighbours[joining]
            others = ~sum(1 << member for member in clique)
            for member in clique:
                left[member] &= others
            yield clique


def product(left: NDArray, right: NDArray) -> NDArray[np.float32]:
    """Exact, as no count reaches 2**24, and far faster than with integers."""
    return left.astype(np.float32) @ right.astype(np.float32)


def commonest(rows: Flags, most: int) -> Flags:
    """The union of all rows, then the different rows that occur most."""
    keys = bit_sets(rows)
    example = {key: row for row, key in enumerate(keys)}
    chosen = [example[key] for key, _ in Counter(keys).most_common(most)]
    return np.vstack([rows.any(0), rows[chosen]])
