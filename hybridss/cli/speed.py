"""`hybridss speed`: proposals a second for each kind of move."""

import argparse

from hybridss.cli.options import INSTANCE_HELP, seconds
from hybridss.cli.terminal.streams import emit
from hybridss.experiment.data import EXAMPLE, locate
from hybridss.formats import read
from hybridss.model.indexed import index


def main(argv: list[str], prog: str) -> int:
    options = _parser(prog).parse_args(argv)
    instances = [read(locate(name)) for name in options.instances or [str(EXAMPLE)]]

    from hybridss.engines.slots.speed import proposal_rates  # loads Numba, so only for usable input

    width = max(len("instance"), *(len(instance.name) for instance in instances))
    for number, instance in enumerate(instances):
        rates = proposal_rates(index(instance), options.seconds)
        if number == 0:
            kinds = "".join(f"  {kind:>8}" for kind in rates)
            emit(["Millions of proposals a second", "instance".ljust(width) + kinds])
        cells = (f"  {rate / 1e6:>{max(8, len(kind))}.2f}" for kind, rate in rates.items())
        emit([instance.name.ljust(width) + "".join(cells)])
    return 0


def _parser(prog: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog=prog, description="Measure how many moves of each kind the engine tries in a second."
    )
    parser.add_argument(
        "instances", nargs="*", metavar="INSTANCE", help=f"{INSTANCE_HELP} (default: example)"
    )
    parser.add_argument(
        "--seconds",
        type=seconds,
        default=1.0,
        metavar="S",
        help="the length of a measurement (default: %(default)g)",
    )
    return parser
