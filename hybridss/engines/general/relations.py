"""The rules between events, as lists for each event.

A *link* says that two events must not overlap. Those are by far the most, so they have their own
lists and loops. A *tie* is any other rule over a pair. A weight of 0 stands for a hard rule.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from hybridss.engines.general.people import People
from hybridss.engines.general.terms import Term, Terms
from hybridss.model.indexed import Ints, Lists
from hybridss.model.rules import LIST_RULES

TIES = (
    *("same start", "same time", "different time", "same day", "different days", "same weeks"),
    *("different weeks", "overlap", "in order", "in reverse order", "work day", "min gap"),
    *(
        "equal weeks",
        "days apart",
        "back to back",
        "back to back in reverse",
        "same room",
        "different rooms",
    ),
)
LINKS = ("no overlap", "same attendees")  # the second leaves time to travel
LISTS = tuple(LIST_RULES)
OWNER, OTHER, KIND, VALUE, WEIGHT = range(5)  # the columns of links and ties
_KINDS = (*TIES, *LINKS)


class Relations:
    """Each pair stands twice, once for each event as its owner. Rows are in order of owner."""

    def __init__(self, terms: Terms, people: People) -> None:
        self.scoring, self._count = terms.scoring, len(terms.instance.events)
        self.lists = terms.of(*LISTS)
        self.members = Lists.of([list(term.events) for term in self.lists])
        over_pairs = terms.of(*_KINDS)
        rows = [self._pairs(over_pairs, Lists.of([list(term.events) for term in over_pairs]))]
        attends = incidence(people.attends, self._count)
        rows += [
            _sharing(attends, people.never_clashes, 0),
            _sharing(attends, people.clash_weights, 1),
        ]
        pairs = _merged(_both_ways(np.concatenate(rows)))
        is_link = pairs[:, KIND] >= len(TIES)
        self.ties, self.links = pairs[~is_link], pairs[is_link]
        self.links[:, KIND] -= len(TIES)
        self.links = self.links[np.lexsort((self.links[:, WEIGHT] > 0, self.links[:, OWNER]))]

    def counts(self, rows: Ints) -> Ints:
        return np.bincount(rows[:, OWNER], minlength=self._count)

    def hard_pairs(self) -> Ints:
        """Each pair of events under some hard rule, once."""
        rows = np.concatenate([self.links, self.ties])
        rows = rows[(rows[:, WEIGHT] == 0) & (rows[:, OWNER] < rows[:, OTHER])]
        keys = np.unique(rows[:, OWNER] * self._count + rows[:, OTHER])
        return np.column_stack(np.divmod(keys, self._count))

    def _pairs(self, terms: Sequence[Term], members: Lists) -> Ints:
        facts = [(_KINDS.index(term.kind), sum(term.rule.values), term.weight) for term in terms]
        places = np.arange(len(members.items))
        later = members.starts[members.owners + 1] - places - 1
        first = np.repeat(places, later)
        second = first + 1 + np.arange(len(first)) - np.repeat(np.cumsum(later) - later, later)
        about = np.array(facts, np.int64).reshape(-1, 3)[members.owners[first]]
        return np.column_stack([members.items[first], members.items[second], about])


def incidence(lists: Lists, columns: int) -> sparse.csr_array:
    ones = np.ones(len(lists.items), np.int64)
    return sparse.csr_array((ones, lists.items, lists.starts), (len(lists), columns))


def _sharing(attends: sparse.csr_array, weights: Ints, factor: int) -> Ints:
    """A link for each two events that share people of any weight, at their sum times the factor."""
    counted = attends[weights > 0]
    shared = sparse.triu(
        counted.T @ counted.multiply(weights[weights > 0, None].astype(np.int64)), 1, "coo"
    )
    rows = np.zeros((shared.nnz, 5), np.int64)
    rows[:, OWNER], rows[:, OTHER], rows[:, WEIGHT] = shared.row, shared.col, factor * shared.data
    rows[:, KIND] = _KINDS.index("same attendees")
    return rows


def _both_ways(rows: Ints) -> Ints:
    back = rows[:, [OTHER, OWNER, KIND, VALUE, WEIGHT]]
    for directed in ("in order", "back to back"):  # the reverse of each is the next kind
        back[:, KIND] += rows[:, KIND] == TIES.index(directed)
    return np.concatenate([rows, back])


def _merged(rows: Ints) -> Ints:
    """One row for a pair that is under the same rule many times. The room's ties come last."""
    if not len(rows):
        return rows
    sizes = rows.max(0)[[OWNER, KIND, OTHER, VALUE]] + 1
    keys = np.ravel_multi_index(tuple(rows[:, [OWNER, KIND, OTHER, VALUE]].T), tuple(sizes))
    order = np.argsort(keys, kind="stable")
    firsts = np.flatnonzero(np.diff(keys[order], prepend=-1))
    weights, merged = rows[order, WEIGHT], rows[order[firsts]]
    all_soft = np.minimum.reduceat(weights, firsts) > 0
    merged[:, WEIGHT] = np.add.reduceat(weights, firsts) * all_soft
    return merged
