"""One run, in whichever process it was sent to."""

import gc
from dataclasses import asdict
from functools import cache

from hybridss.engines import cpsat
from hybridss.experiment.machine import digest, this_machine
from hybridss.experiment.plan import Job
from hybridss.experiment.record import Outcome, Run, failure, thinned
from hybridss.experiment.university import FEWEST_EVENTS, generate_university
from hybridss.model import Event, Instance, Room
from hybridss.scatter.parameters import Parameters
from hybridss.solving.solve import solve


def perform(job: Job) -> Outcome:
    """Never raises: whatever goes wrong is the run's outcome."""
    settings = job.settings
    try:
        machine = this_machine()
        _warm_up(job.method, job.subject.instance.is_plain)
        gc.collect()  # the last run's garbage is not this one's to pay for
        result = solve(
            job.subject.instance,
            job.method,
            time_limit=job.subject.time_limit,
            iterations=settings.iterations,
            seed=job.seed,
            workers=settings.threads,
            parameters=None if settings.parameters == Parameters() else settings.parameters,
        )
    except Exception as error:
        return failure(job.key, f"{type(error).__name__}: {error}")
    run = Run(
        instance=job.subject.name,
        method=job.method,
        seed=job.seed,
        feasible=result.verdict.feasible,
        penalty=result.verdict.penalty,
        distance_to_feasibility=result.verdict.distance_to_feasibility,
        seconds=round(result.seconds, 3),
        iterations=result.iterations,
        stopped=result.stopped,
        hard=result.verdict.hard,
        soft=result.verdict.soft,
        effort={name: asdict(effort) for name, effort in result.effort.items()},
        history=thinned(result.history),
        machine=digest(machine),
    )
    return Outcome(run, result.timetable, machine)


@cache
def _warm_up(method: str, is_plain: bool) -> None:
    """Loads the libraries and one engine, so that a process's first run is like its others."""
    cpsat.load()
    if is_plain:
        trifle = Instance((Event("0", ("0",)), Event("1", ("0",))), (Room("0", 1),))
    else:
        trifle = generate_university(FEWEST_EVENTS).instance
    solve(trifle, method, iterations=1, workers=1)
    gc.collect()
    gc.freeze()  # later collections need not walk through the libraries
