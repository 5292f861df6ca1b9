"""`solve`: checks its arguments, runs the search and reports on it."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from itertools import zip_longest
from typing import TYPE_CHECKING

from hybridss.errors import InputError
from hybridss.judge import validate
from hybridss.model import UNPLACED, Instance, Timetable, checks
from hybridss.revise.moves import list_moves
from hybridss.scatter.parameters import Parameters
from hybridss.solving.choices import ABLATIONS, DEFAULT_METHOD, DEFAULT_TIME_LIMIT, METHODS
from hybridss.solving.result import REPAIR, Progress, Result
from hybridss.workers.budget import Budget
from hybridss.workers.cores import MOST_WORKERS, usable_cores
from validator import Verdict

if TYPE_CHECKING:
    from hybridss.solving.stages import Stages, Task

MOST_MOVE_COST = 1_000_000


def solve(
    instance: Instance,
    method: str = DEFAULT_METHOD,
    *,
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    start: Timetable | None = None,
    move_cost: int | None = None,
    parameters: Parameters | None = None,
    progress: Callable[[Progress], object] | None = None,
    stop: Callable[[], bool] | None = None,
) -> Result:
    """Searches for a timetable, and returns the best that it saw with the validator's verdict.

    With neither limit it runs for 60 s. With `iterations` alone it never reads the clock, so the
    same seed and workers give the same timetable. `progress` and `stop` are called a few times a
    second, on the caller's thread; a true `stop()` ends the run.

    With `start` alone, it makes that timetable feasible with as few moves as it can, and uses no
    method. With `move_cost` too, the method improves it, and each change of time has to gain that
    many points of penalty.
    """
    began = time.perf_counter()
    parameters = checks.kind(parameters or Parameters(), "parameters", Parameters)
    _check(instance, method, time_limit, iterations, seed, start)
    if move_cost is not None:
        move_cost = checks.whole(move_cost, "the move cost", 0, MOST_MOVE_COST)
        if start is None:
            raise InputError("a move cost needs a timetable to start from")
    workers = _worker_count(method, workers)
    if iterations is None:
        time_limit = DEFAULT_TIME_LIMIT if time_limit is None else time_limit
    budget = Budget(time_limit, iterations or parameters.max_iterations, began)
    if start is not None and move_cost is None:
        method, workers = REPAIR, 1
        can_be_judged = UNPLACED not in start.rooms or not instance.is_plain
        if can_be_judged and (verdict := validate(instance, start)).feasible:
            return _unchanged(start, verdict, seed, budget)

    # Numba is slow to import, and only a search needs it.
    from hybridss.solving.snapshots import Snapshots
    from hybridss.solving.stages import Task
    from hybridss.solving.supervisor import load_kernels, supervise

    task = Task(method, parameters, budget, workers, int(seed), start, move_cost or 0)
    stages = _stages_for(instance)(instance, task)
    pool, snapshots = stages.pool, Snapshots(stages.pool, iterations)
    compile_seconds = load_kernels(stages.compile, snapshots, progress)
    supervise(stages.run, snapshots, progress, stop)

    timetable = pool.engine.timetable(pool.best)
    return Result(
        timetable=timetable,
        verdict=validate(instance, timetable),
        reasons=tuple(stages.reasons),
        unplaced=stages.explain_unplaced(pool.best, timetable),
        moves=None if start is None else list_moves(instance, start, timetable),
        method=method,
        seed=seed,
        workers=workers,
        seconds=budget.elapsed(),
        compile_seconds=compile_seconds,
        iterations=budget.combinations,
        stopped=stages.ending(),
        effort=pool.effort(),
        history=tuple(pool.history),
    )


def _stages_for(instance: Instance) -> Callable[[Instance, Task], Stages]:
    """Chooses the engine. The other one is not even imported."""
    if instance.is_plain:
        from hybridss.solving.slot_stages import SlotStages

        return SlotStages
    from hybridss.solving.general_stages import GeneralStages

    return GeneralStages


def _unchanged(start: Timetable, verdict: Verdict, seed: int, budget: Budget) -> Result:
    return Result(
        timetable=start,
        verdict=verdict,
        moves=(),
        method=REPAIR,
        seed=seed,
        workers=1,
        seconds=budget.elapsed(),
        compile_seconds=0.0,
        iterations=0,
        stopped="unchanged",
        effort={},
        history=((budget.elapsed(), verdict.penalty),),
    )


def _check(
    instance: Instance,
    method: str,
    time_limit: float | None,
    iterations: int | None,
    seed: int,
    start: Timetable | None,
) -> None:
    checks.kind(instance, "the instance", Instance)
    if method not in METHODS + ABLATIONS:
        raise InputError(f"no method is called {method!r}; choose from {', '.join(METHODS)}")
    if time_limit is not None and not (
        isinstance(time_limit, int | float) and 0 < time_limit < math.inf
    ):
        raise checks.wrong("the time limit", "a number of seconds above 0", time_limit)
    if iterations is not None:
        checks.whole(iterations, "iterations", 1, 2**62)
    checks.whole(seed, "the seed", 0, 2**64 - 1)
    if start is not None and not instance.is_plain:
        checks.kind(start, "start", Timetable).check_fits(instance)
    elif start is not None:
        # An event whose room has gone may still have its slot.
        places = zip_longest(checks.kind(start, "start", Timetable).rooms, start.slots)
        rooms = [0 if room == UNPLACED != slot else room for room, slot in places]
        Timetable(start.slots, tuple(rooms[: len(start.rooms)])).check_fits(instance)


def _worker_count(method: str, workers: int | None) -> int:
    if workers is not None:
        return checks.whole(workers, "workers", 1, MOST_WORKERS)
    return min(usable_cores(), MOST_WORKERS) if method == "hybrid" else 1
