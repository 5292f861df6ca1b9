"""`hybridss experiment`: instances x methods x seeds, into a folder that can be resumed."""

import argparse
from pathlib import Path

from hybridss.cli import running
from hybridss.cli.terminal.streams import emit
from hybridss.experiment.report.document import as_text
from hybridss.experiment.report.ratios import ratios
from hybridss.experiment.report.totals import by_instance
from hybridss.experiment.samples import Samples
from hybridss.experiment.store import TABLE


def main(argv: list[str], prog: str) -> int:
    options = _parser(prog).parse_args(argv)
    folder, jobs = Path(options.output), running.jobs_from(options, options.instances)
    experiment = running.run_jobs(folder, jobs, options)
    samples = Samples(experiment, (job.key for job in jobs))
    emit(as_text([*by_instance(samples), *ratios(samples)]))
    emit([f"The runs are in {folder / TABLE}. 'hybridss report {folder}' makes their report."])
    return running.exit_status(experiment, jobs)


def _parser(prog: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog=prog,
        description="Run instances x methods x seeds. The same command resumes the experiment.",
        epilog=running.EXIT_HELP,
    )
    parser.add_argument("instances", nargs="+", metavar="INSTANCE", help=running.INSTANCES_HELP)
    running.add_plan_options(parser, runs=5)
    running.add_worker_options(parser)
    return parser
