"""The paper's three methods, each a choice of the five components."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from hybridss.engines.interface import Engine, Solution
from hybridss.scatter import subsets
from hybridss.scatter.combination import one_point_crossover
from hybridss.scatter.diversification import (
    from_nothing,
    from_the_reference_set,
    largest_degree_order,
)
from hybridss.scatter.improvement import hill_climb, iterated_local_search
from hybridss.scatter.loop import Method, one_by_one
from hybridss.scatter.parameters import Parameters
from hybridss.scatter.reference_set import DynamicSet, StaticSet


def ss(engine: Engine, parameters: Parameters, start: Solution | None) -> Method:
    climb = one_by_one(partial(hill_climb, parameters.stagnation))
    return Method(
        population=lambda: parameters.population,
        diversification=partial(from_nothing, None, start),
        population_improvement=climb,
        child_improvement=climb,
        reference=StaticSet(parameters.best + parameters.diverse),
        subsets=subsets.pairs_with_a_new_member,
        combination=partial(one_point_crossover, parameters.crossover),
    )


def ssv1(engine: Engine, parameters: Parameters, start: Solution | None) -> Method:
    order = largest_degree_order(engine)
    return replace(
        ss(engine, parameters, start),
        diversification=partial(from_the_reference_set, order, start, parameters.mutation),
        reference=DynamicSet(parameters.best, parameters.diverse),
        subsets=subsets.best_with_diverse,
    )


def ssv2(engine: Engine, parameters: Parameters, start: Solution | None) -> Method:
    search = partial(iterated_local_search, parameters.stagnation, parameters.mutation)
    return replace(
        ssv1(engine, parameters, start),
        child_improvement=one_by_one(search),
        subsets=partial(subsets.one_pair_at_a_time, parameters.tries),
    )


PAPER_METHODS = {"ss": ss, "ssv1": ssv1, "ssv2": ssv2}
