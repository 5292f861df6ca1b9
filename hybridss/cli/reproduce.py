"""`hybridss reproduce`: fetch, run and report the paper's experiment."""

import argparse
from collections.abc import Sequence
from pathlib import Path

from hybridss.cli import running
from hybridss.cli.fetch import add_download_options, download
from hybridss.cli.options import seconds
from hybridss.cli.report import report_experiment
from hybridss.cli.terminal.streams import emit
from hybridss.errors import InputError
from hybridss.experiment.catalogue import TITLES, manifest, paper_instances
from hybridss.experiment.data import benchmark_path
from hybridss.experiment.fetch import DownloadError, absent, damaged
from hybridss.experiment.generate import generate
from hybridss.experiment.plan import Job, Settings, check_plan, jobs_for, read_subjects
from hybridss.experiment.profiles import DEFAULT, GENERATED, Part, profiles
from hybridss.experiment.report.document import Table, as_text, counted
from hybridss.formats import write_instance

GENERATED_EVENTS = (100, 200, 300, 400)
OVERHEAD_SECONDS = 0.1  # of a run: sending, validating and storing it
WITHOUT_DATA = (
    "To run on generated instances instead, which are not the paper's: "
    f"make reproduce PROFILE={GENERATED}, or hybridss reproduce --profile {GENERATED}"
)


def main(argv: list[str], prog: str) -> int:
    options = _parser(prog).parse_args(argv)
    folder = Path(options.output or f"out/reproduce-{options.profile}")
    parts = [_overridden(part, options) for part in profiles()[options.profile]]
    emit(_cost(parts, options))
    if options.dry_run:
        return 0
    _fetch_missing(parts, options)
    jobs: list[Job] = []
    for part in parts:
        subjects = read_subjects(_paths(part, folder), part.time_limit)
        jobs += jobs_for(subjects, part.methods, 1, part.runs, Settings())
    jobs.sort(key=lambda job: job.seed)  # an unfinished experiment then covers every set
    experiment = running.run_jobs(folder, jobs, options)
    report_experiment(folder)
    return running.exit_status(experiment, jobs)


def _overridden(part: Part, options: argparse.Namespace) -> Part:
    given = {name: getattr(options, name) for name in ("methods", "runs", "time_limit")}
    part = part._replace(**{name: value for name, value in given.items() if value is not None})
    check_plan(part.methods, 1, part.runs)
    return part


def _cost(parts: list[Part], options: argparse.Namespace) -> list[str]:
    rows, runs, core_seconds = [], 0, 0.0
    for part in parts:
        instances = len(GENERATED_EVENTS if part.set == GENERATED else _names(part))
        count = instances * len(part.methods) * part.runs
        runs += count
        core_seconds += count * (part.time_limit + OVERHEAD_SECONDS)
        figures = [str(instances), str(part.runs), f"{part.time_limit:g} s"]
        rows.append([TITLES.get(part.set, part.set), ", ".join(part.methods), *figures])
    if options.profile == GENERATED:
        scope = "The paper's experiment on generated instances, which are not the paper's."
    elif parts == profiles()["paper"]:
        scope = "The paper's whole experiment."
    else:
        scope = "The paper's experiment, scaled down."
    cost = f"{counted(runs, 'run')}: at most about {_duration(core_seconds)} on one core"
    workers = running.local_workers(options)
    if workers > 1 and not options.scheduler:
        cost += f", or {_duration(core_seconds / workers)} with these {workers} workers"
    table = Table(["set", "methods", "instances", "runs each", "limit"], rows, labels=2)
    return list(as_text([scope, table, f"{cost}. Ctrl-C stops, and the same command resumes."]))


def _duration(total: float) -> str:
    if total >= 2 * 3600:
        return counted(round(total / 3600), "hour")
    return counted(max(round(total / 60), 1), "minute")


def _fetch_missing(parts: list[Part], options: argparse.Namespace) -> None:
    needed = [manifest()[name] for part in parts if part.set != GENERATED for name in _names(part)]
    for each in damaged(needed):
        raise InputError(
            f"{benchmark_path(each.set, each.name)}: is not the paper's instance, as its checksum "
            f"differs. 'hybridss fetch {each.set}' replaces it"
        )
    try:
        download(absent(needed), options)
    except DownloadError as error:
        raise InputError(f"{error}. {WITHOUT_DATA}") from None


def _names(part: Part) -> Sequence[str]:
    return part.instances or paper_instances(part.set)


def _paths(part: Part, folder: Path) -> list[str]:
    if part.set != GENERATED:
        return [str(benchmark_path(part.set, name)) for name in _names(part)]
    (folder / GENERATED).mkdir(parents=True, exist_ok=True)
    paths = []
    for seed, events in enumerate(GENERATED_EVENTS):
        instance = generate(events, students=200, extended=seed % 2 == 1, seed=seed).instance
        paths.append(str(folder / GENERATED / f"{instance.name}.tim"))
        write_instance(paths[-1], instance)
    return paths


def _parser(prog: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog=prog,
        description="Fetch the benchmarks, run or resume the paper's experiment, and report it.",
        epilog=running.EXIT_HELP,
    )
    add = parser.add_argument
    add("--profile", choices=list(profiles()), default=DEFAULT, help="(default: %(default)s)")
    add("-o", "--output", metavar="DIR", help="(default: out/reproduce-PROFILE)")
    add("--methods", type=running.method_names, metavar="A,B", help="in place of the profile's")
    add("--runs", type=int, metavar="N", help="in place of the profile's")
    add("--time-limit", type=seconds, metavar="S", help="in place of the profile's")
    add("--dry-run", action="store_true", help="print the cost, and stop")
    running.add_worker_options(parser)
    add_download_options(parser)
    return parser
