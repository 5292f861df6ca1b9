"""`hybridss speed`: proposals a second for each kind of move."""

import argparse

from hybridss.cli.options import INSTANCE_HELP, seconds
from hybridss.cli.terminal.streams import emit
from hybridss.experiment.data import EXAMPLE, locate
from hybridss.formats import read
from hybridss.model import Instance
from hybridss.model.indexed import index

TITLES = {True: "Millions of proposals a second", False: "Millions of visits a second"}


def main(argv: list[str], prog: str) -> int:
    options = _parser(prog).parse_args(argv)
    instances = [read(locate(name)) for name in options.instances or [str(EXAMPLE)]]

    for is_plain, title in TITLES.items():
        chosen = [instance for instance in instances if instance.is_plain == is_plain]
        width = max([len("instance"), *(len(instance.name) for instance in chosen)])
        for number, instance in enumerate(chosen):
            rates = _rates(instance, options.seconds)
            if number == 0:
                emit([title, "instance".ljust(width) + "".join(f"  {kind:>8}" for kind in rates)])
            cells = (f"  {rate / 1e6:>{max(8, len(kind))}.2f}" for kind, rate in rates.items())
            emit([instance.name.ljust(width) + "".join(cells)])
    return 0


def _rates(instance: Instance, length: float) -> dict[str, float]:
    """Loads Numba, so only for usable input."""
    if instance.is_plain:
        from hybridss.engines.slots.speed import proposal_rates

        return proposal_rates(index(instance), length)
    from hybridss.engines.general.speed import visit_rates

    return visit_rates(instance, length)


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
