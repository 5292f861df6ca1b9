"""`hybridss benchmark`: an experiment, summed up by set beside the published totals."""

import argparse
from pathlib import Path

from hybridss.cli import running
from hybridss.cli.terminal.streams import emit
from hybridss.experiment.catalogue import PAPER_SETS
from hybridss.experiment.plan import Job
from hybridss.experiment.report.document import Block, as_markdown, as_text, budget, counted
from hybridss.experiment.report.ratios import ratios
from hybridss.experiment.report.totals import by_instance, totals
from hybridss.experiment.samples import Samples


def main(argv: list[str], prog: str) -> int:
    options = _parser(prog).parse_args(argv)
    jobs = running.jobs_from(options, options.instances or list(PAPER_SETS))
    experiment = running.run_jobs(Path(options.output), jobs, options)
    samples = Samples(experiment, (job.key for job in jobs))
    blocks: list[Block] = [_protocol(jobs), *totals(samples), *ratios(samples)]
    if options.per_instance:
        blocks += by_instance(samples)
    emit(as_markdown(blocks) if options.markdown else as_text(blocks))
    return running.exit_status(experiment, jobs)


def _protocol(jobs: list[Job]) -> str:
    first, last = jobs[0], jobs[-1]
    seeds = (
        f"Seed {first.seed}" if first.seed == last.seed else f"Seeds {first.seed} to {last.seed}"
    )
    limit = budget(first.subject.time_limit, first.settings.iterations)
    return f"{seeds}; each run has {limit} on {counted(first.settings.threads, 'thread')}."


def _parser(prog: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog=prog,
        description="Run or resume an experiment, and print each method's total over each set.",
        epilog=running.EXIT_HELP,
    )
    add = parser.add_argument
    default = " ".join(PAPER_SETS)
    add(
        "instances", nargs="*", metavar="SET", help=f"{running.INSTANCES_HELP} (default: {default})"
    )
    running.add_plan_options(parser, runs=3)
    running.add_worker_options(parser)
    add("--per-instance", action="store_true", help="add a row for each instance")
    add("--markdown", action="store_true", help="print Markdown")
    return parser
