"""The rules between events, as lists for each event.

A *link* says that two events must not overlap. Those are by far the most, so they have their own
lists and loops. A *tie* is any other rule over a pair. A weight of 0 stands for a hard rule.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np
from scipy import sparse

from hybridss.model import Instance, Rule, Scoring
from hybridss.model.indexed import Ints, Lists
from hybridss.model.rules import LIST_RULES

TIES = (
    *("same start", "same time", "different time", "same day", "different days", "same weeks"),
    *("different weeks", "overlap", "in order", "in reverse order", "work day", "min gap"),
    *("same room", "different rooms"),
)
LINKS = ("no overlap", "same attendees")  # the second leaves time to travel
LISTS = tuple(LIST_RULES)
OWNER, OTHER, KIND, VALUE, WEIGHT = range(5)  # the columns of links and ties
_KINDS = (*TIES, *LINKS)


class Relations:
    """Each pair stands twice, once for each event as its owner. Rows are in order of owner."""

    def __init__(self, instance: Instance) -> None:
        self.scoring, self._count = instance.scoring or Scoring(), len(instance.events)
        number = {event.name: place for place, event in enumerate(instance.events)}
        rules = [rule for rule in instance.rules if rule.weight is None or self.weight(rule)]
        rules += [Rule("in order", pair) for pair in instance.order if pair[0] != pair[1]]
        self.lists = [rule for rule in rules if rule.kind in LISTS]
        self.members = Lists.of([[number[name] for name in rule.events] for rule in self.lists])
        over_pairs = [rule for rule in rules if rule.kind not in LISTS]
        members = Lists.of([[number[name] for name in rule.events] for rule in over_pairs])

        # A student's clash is a cost under ITC 2019's scoring, and forbidden otherwise.
        self.clash_weight = self.scoring.student if instance.scoring else 0
        rows = [self._pairs(over_pairs, members)]
        rows.append(_sharing([event.lecturers for event in instance.events], 0))
        if self.clash_weight or not instance.scoring:
            rows.append(_sharing([event.students for event in instance.events], self.clash_weight))
        pairs = _merged(_both_ways(np.concatenate(rows)))
        is_link = pairs[:, KIND] >= len(TIES)
        self.ties, self.links = pairs[~is_link], pairs[is_link]
        self.links[:, KIND] -= len(TIES)
        self.links = self.links[np.lexsort((self.links[:, WEIGHT] > 0, self.links[:, OWNER]))]

    def weight(self, rule: Rule) -> int:
        return (rule.weight or 0) * self.scoring.distribution

    def counts(self, rows: Ints) -> Ints:
        return np.bincount(rows[:, OWNER], minlength=self._count)

    def hard_pairs(self) -> Ints:
        """Each pair of events under some hard rule, once."""
        rows = np.concatenate([self.links, self.ties])
        rows = rows[(rows[:, WEIGHT] == 0) & (rows[:, OWNER] < rows[:, OTHER])]
        keys = np.unique(rows[:, OWNER] * self._count + rows[:, OTHER])
        return np.column_stack(np.divmod(keys, self._count))

    def _pairs(self, rules: Sequence[Rule], members: Lists) -> Ints:
        facts = [(_KINDS.index(rule.kind), sum(rule.values), self.weight(rule)) for rule in rules]
        places = np.arange(len(members.items))
        later = members.starts[members.owners + 1] - places - 1
        first = np.repeat(places, later)
        second = first + 1 + np.arange(len(first)) - np.repeat(np.cumsum(later) - later, later)
        about = np.array(facts, np.int64).reshape(-1, 3)[members.owners[first]]
        return np.column_stack([members.items[first], members.items[second], about])


def incidence(lists: Lists, columns: int) -> sparse.csr_array:
    ones = np.ones(len(lists.items), np.int64)
    return sparse.csr_array((ones, lists.items, lists.starts), (len(lists), columns))


def _sharing(attendance: Sequence[Iterable[str]], weight: int) -> Ints:
    """A link for each two events that share people, at the weight for each of them."""
    number: dict[str, int] = {}
    people = Lists.of(
        [[number.setdefault(who, len(number)) for who in each] for each in attendance]
    )
    attends = incidence(people, len(number))
    shared = sparse.triu(attends @ attends.T, 1, "coo")
    rows = np.zeros((shared.nnz, 5), np.int64)
    rows[:, OWNER], rows[:, OTHER], rows[:, WEIGHT] = shared.row, shared.col, weight * shared.data
    rows[:, KIND] = _KINDS.index("same attendees")
    return rows


def _both_ways(rows: Ints) -> Ints:
    back = rows[:, [OTHER, OWNER, KIND, VALUE, WEIGHT]]
    back[back[:, KIND] == TIES.index("in order"), KIND] = TIES.index("in reverse order")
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
