"""Running CP-SAT so that it is repeatable and can be stopped."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

_LIBRARY = "ortools.sat.python.cp_model"
POLL_SECONDS = 0.02
BUILDING_WORK = 1e-5  # what one variable costs to model in Python, as deterministic time


class Answer(NamedTuple):
    values: list[int] | None  # of each variable, if a solution was found
    work: float  # CP-SAT's deterministic time
    proved: bool  # that the solution is the best, or that there is none


def load() -> None:
    """The import takes about half a second, which a caller may want kept out of its timing."""
    import_module(_LIBRARY)


def weighted_sum(terms: Sequence[IntVar], weights: Sequence[int]) -> LinearExpr:
    from ortools.sat.python.cp_model import LinearExpr

    return LinearExpr.weighted_sum(terms, weights)


def run(
    model: CpModel,
    *,
    seed: int,
    work: float,
    stop: Callable[[], bool],
    thorough: bool = False,
    linear: bool = True,
) -> Answer:
    """The best solution found within `work` units of deterministic time, or until `stop`."""
    from ortools.sat.python import cp_model

    solver = cp_model.CpSolver()
    settings = solver.parameters
    settings.num_workers = 1
    settings.random_seed = seed
    settings.max_deterministic_time = work
    settings.catch_sigint_signal = False
    settings.cp_model_probing_level = 0
    if not thorough:  # short of a proof, these take longer than the search that they would shorten
        settings.cp_model_presolve = False
        settings.symmetry_level = 0
    settings.linearization_level = 2 if linear else 0  # cliques make the LP's bound nearly exact

    # Python runs signal handlers only in the main thread, so that must not be the one to solve.
    with ThreadPoolExecutor(1) as pool:
        solving = pool.submit(solver.solve, model)
        try:
            while not wait([solving], POLL_SECONDS).done and not stop():
                pass
        finally:
            while not solving.done():  # a request made before the search has begun is lost
                solver.stop_search()
                wait([solving], POLL_SECONDS)
    status = solving.result()
    if status == cp_model.MODEL_INVALID:
        raise RuntimeError(f"CP-SAT refused the model: {model.validate()}")
    response = solver.response_proto
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    proved = status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    return Answer(list(response.solution) if found else None, response.deterministic_time, proved)
