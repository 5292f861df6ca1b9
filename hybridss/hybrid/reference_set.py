"""The default method's reference set."""

from collections.abc import Iterable

from hybridss.engines.interface import Solution
from hybridss.scatter.reference_set import DynamicSet


class LastingSet(DynamicSet):
    """Its members compete with a new population, where the paper's make way for it."""

    def build(self, population: Iterable[Solution]) -> None:
        super().build([*self.members, *population])


def are_related(one: Solution, other: Solution) -> bool:
    """Whether they agree on most events."""
    return 2 * one.distance_to(other) < len(one.times)
