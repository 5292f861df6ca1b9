"""The reference set and its update. It never holds a timetable twice."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable

from hybridss.engines.interface import Solution


class ReferenceSet(ABC):
    def __init__(self, best_size: int, diverse_size: int = 0) -> None:
        self.best_size, self.diverse_size = best_size, diverse_size
        self.best: list[Solution] = []  # the best first
        self.diverse: list[Solution] = []  # the most diverse first
        self.fresh: set[Solution] = set()  # those that came in the last round
        self.changed = False  # in this round
        self.entries = 0  # children that have ever entered

    @property
    def members(self) -> list[Solution]:
        return self.best + self.diverse

    def build(self, population: Iterable[Solution]) -> None:
        """Takes the best, then again and again the one farthest from all those taken."""
        ranked = sorted(set(population))
        self.best, self.diverse = ranked[: self.best_size], []
        gaps = {member: self._gap(member) for member in ranked[self.best_size :]}
        while gaps and len(self.diverse) < self.diverse_size:
            farthest = max(gaps, key=gaps.__getitem__)
            del gaps[farthest]
            self.diverse.append(farthest)
            gaps = {member: min(gap, member.distance_to(farthest)) for member, gap in gaps.items()}
        self.fresh, self.changed = set(self.members), False

    @abstractmethod
    def offer(self, child: Solution) -> None: ...

    def close_round(self) -> bool:
        """Whether the round that has just ended brought a new member."""
        changed, self.changed = self.changed, False
        return changed

    def _gap(self, member: Solution) -> int:
        return min(member.distance_to(other) for other in self.best)


class StaticSet(ReferenceSet):
    """Only quality counts, and children wait until the round is over."""

    def __init__(self, size: int) -> None:
        super().__init__(size)
        self._children: list[Solution] = []

    def offer(self, child: Solution) -> None:
        self._children.append(child)

    def close_round(self) -> bool:
        old = set(self.best)
        # A child has to be better than a member to replace it: the sort keeps members first.
        candidates = dict.fromkeys(self.best + self._children)
        self.best = sorted(candidates, key=lambda member: member.rank)[: self.best_size]
        self.fresh, self._children = set(self.best) - old, []
        self.entries += len(self.fresh)
        return bool(self.fresh)


class DynamicSet(ReferenceSet):
    """A child enters at once, for its quality or else for its distance from the best."""

    def offer(self, child: Solution) -> None:
        if child in self.members:
            return
        if len(self.best) < self.best_size or child.rank < self.best[-1].rank:
            self.best = sorted([*self.best[: self.best_size - 1], child])
        elif len(self.diverse) < self.diverse_size:
            self.diverse.append(child)
        elif self.diverse and self._gap(child) > min(map(self._gap, self.diverse)):
            self.diverse.remove(min(self.diverse, key=self._gap))
            self.diverse.append(child)
        else:
            return
        self.diverse.sort(key=self._gap, reverse=True)
        self.changed = True
        self.entries += 1
