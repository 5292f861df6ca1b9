"""Options that several commands have in common."""

import argparse
import math
from dataclasses import fields, replace
from typing import Any

from hybridss.errors import InputError
from hybridss.model import Instance, Weights
from hybridss.scatter.parameters import Parameters

INSTANCE_HELP = "a folder of tables, a workbook, a .tim file, or a benchmark such as medium03"
ANY_INSTANCE_HELP = (
    "a folder of tables, a workbook, a .tim file, an ITC 2019 problem (.xml or .xml.gz), "
    "or a benchmark such as medium03"
)


def reading_from(options: argparse.Namespace) -> dict[str, Any]:
    """The keywords of a reader, from what `add_reading_options` added."""
    return {"encoding": options.encoding, "mapping": options.mapping}


def inputs_from(options: argparse.Namespace, *paths: str | None) -> list[str]:
    return [path for path in (*paths, options.mapping) if path is not None]


def seconds(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not 0 < value < math.inf:
        raise argparse.ArgumentTypeError(f"expected a number of seconds above 0, not {text!r}")
    return value


def weights(text: str) -> Weights:
    try:
        s1, s2, s3 = map(int, text.split(","))
    except ValueError:
        cause = f"expected three whole numbers such as 1,1,1, not {text!r}"
        raise argparse.ArgumentTypeError(cause) from None
    return Weights(s1, s2, s3)


def with_weights(instance: Instance, given: Weights | None) -> Instance:
    if given is None:
        return instance
    if instance.scoring is not None:
        raise InputError(
            "--weights is for S1 to S3; an ITC 2019 problem has its own, in <optimization>"
        )
    if instance.rules_only:
        raise InputError("--weights is for S1 to S3; this campus has its own, in its rules table")
    return replace(instance, weights=given)


def add_parameters(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("parameters of the paper's methods (hybrid has none)")
    for spec in fields(Parameters):
        group.add_argument(
            "--" + spec.name.replace("_", "-"),
            type=type(spec.default),
            metavar="SHARE" if isinstance(spec.default, float) else "N",
            help=f"{spec.metadata['help']} (default: {spec.default})".replace("%", "%%"),
        )


def parameters_from(options: argparse.Namespace) -> Parameters | None:
    """None if no parameter was given, which leaves the choice to the method."""
    values = {spec.name: getattr(options, spec.name) for spec in fields(Parameters)}
    given = {name: value for name, value in values.items() if value is not None}
    return Parameters(**given) if given else None
