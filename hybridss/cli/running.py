"""What the commands that make many runs have in common: their options, and the running."""

import argparse
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

from hybridss.cli.interrupts import Interrupts
from hybridss.cli.options import add_parameters, parameters_from, seconds
from hybridss.cli.terminal.streams import say
from hybridss.cli.terminal.tally import tally
from hybridss.experiment.cluster import run_on_cluster
from hybridss.experiment.data import locate_all
from hybridss.experiment.local import run_locally
from hybridss.experiment.machine import this_machine
from hybridss.experiment.plan import Job, Settings, jobs_for, read_subjects
from hybridss.experiment.record import Run
from hybridss.experiment.report.document import counted
from hybridss.experiment.store import Experiment, opened
from hybridss.model import checks
from hybridss.scatter.parameters import Parameters
from hybridss.solving.choices import DEFAULT_METHOD, DEFAULT_TIME_LIMIT, METHODS
from hybridss.workers.cores import usable_cores

INSTANCES_HELP = (
    "a campus's folder or workbook, a .tim or .xml file, a folder of them, a benchmark's name, "
    "or a set: socha, itc2002, itc2007, lewis, itc2019"
)
EXIT_HELP = "Exit status: 0 every run ended, feasible or not; 1 a run failed; 2 unusable input."
MOST_AT_ONCE = 100_000


def add_plan_options(parser: argparse.ArgumentParser, runs: int) -> None:
    add = parser.add_argument
    add("-o", "--output", required=True, metavar="DIR", help="the folder to make or resume")
    add(
        "--methods",
        type=method_names,
        default=DEFAULT_METHOD,
        metavar="A,B",
        help=f"any of {', '.join(METHODS)} (default: %(default)s)",
    )
    add("--runs", type=int, default=runs, metavar="N", help="seeds (default: %(default)s)")
    add("--first-seed", type=int, default=1, metavar="N", help="(default: %(default)s)")
    add(
        "--time-limit",
        type=seconds,
        metavar="S",
        help=f"seconds of solving in each run (default: {DEFAULT_TIME_LIMIT:g})",
    )
    add("--iterations", type=int, metavar="N", help="combinations in each run")
    add("--threads", type=int, default=1, metavar="N", help="in each run (default: %(default)s)")
    add_parameters(parser)


def add_worker_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--workers", type=int, metavar="N", help="runs at once (default: as many as fit the cores)")
    add("--scheduler", metavar="ADDRESS", help="a Dask scheduler, in place of local processes")
    add("--retry-failed", action="store_true", help="make the runs that failed again")


def method_names(text: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(name.strip() for name in text.split(",")))


def jobs_from(options: argparse.Namespace, names: list[str]) -> list[Job]:
    settings = Settings(
        iterations=options.iterations,
        threads=options.threads,
        parameters=parameters_from(options) or Parameters(),
    )
    time_limit = options.time_limit or (None if options.iterations else DEFAULT_TIME_LIMIT)
    subjects = read_subjects(locate_all(names), time_limit)
    return jobs_for(subjects, options.methods, options.first_seed, options.runs, settings)


def local_workers(options: argparse.Namespace, threads: int = 1) -> int:
    if options.workers is None:
        return max(usable_cores() // threads, 1)
    return checks.whole(options.workers, "--workers", 1, MOST_AT_ONCE)


def run_jobs(folder: Path, jobs: Sequence[Job], options: argparse.Namespace) -> Experiment:
    """Makes the runs that the folder lacks."""
    workers = local_workers(options, jobs[0].settings.threads)
    with opened(folder, jobs) as experiment:
        done = {
            key for key, run in experiment.runs.items() if not (run.error and options.retry_failed)
        }
        left = [job for job in jobs if job.key not in done]
        say(f"{folder}: {counted(len(jobs), 'run')}, of which {len(left):,} still to make.")
        if left:
            _warn_of_other_code(experiment)
            try:
                _run(experiment, left, workers, options)
            except KeyboardInterrupt:
                say("The runs that had ended are stored. The same command resumes the experiment.")
                raise
    return experiment


def exit_status(experiment: Experiment, jobs: Sequence[Job]) -> int:
    failed = sum(bool(experiment.runs[job.key].error) for job in jobs)
    if failed:
        say(f"{counted(failed, 'run')} failed: see runs.csv. --retry-failed tries again.")
    return 1 if failed else 0


def _run(
    experiment: Experiment, jobs: list[Job], workers: int, options: argparse.Namespace
) -> None:
    if options.scheduler:
        outcomes = run_on_cluster(jobs, options.scheduler, options.workers, say)
    else:
        outcomes = run_locally(jobs, workers)
    say("Each worker first loads the engine, or compiles it if need be, off the runs' clocks.")
    work = {job.key: job.subject.time_limit or 1.0 for job in jobs}
    with (
        Interrupts() as interrupts,
        closing(outcomes),
        tally("runs", len(jobs), sum(work.values())) as advance,
    ):
        interrupts.quit_at_once(True)  # a run cut short is no sample
        for outcome in outcomes:
            experiment.add(outcome)
            if outcome.run.error:
                say(f"warning: {_news(outcome.run)}: {outcome.run.error}")
            advance(work[outcome.run.key], _news(outcome.run))


def _news(run: Run) -> str:
    result = "failed" if run.error else f"penalty {run.penalty:,}" if run.feasible else "infeasible"
    return f"{run.instance}, {run.method}, seed {run.seed}: {result}"


def _warn_of_other_code(experiment: Experiment) -> None:
    used = {machine.get("solver") for machine in experiment.machines.values()}
    if used - {this_machine()["solver"]}:
        say("warning: the solver's source has changed since earlier runs in this folder")
