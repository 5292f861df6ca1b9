"""Costs on ITC 2019 as ratios to the lowest published, since their sizes differ a thousandfold."""

from collections.abc import Iterator
from math import prod

from hybridss.experiment.catalogue import ITC2019, lowest_cost
from hybridss.experiment.report.document import NOTHING, Block, Heading, Table, number
from hybridss.experiment.report.totals import with_losses
from hybridss.experiment.samples import Samples, title

SOURCE = (
    "The lowest published costs are those of the competition's table on 13 August 2026, found "
    "with no limit on time. A ratio is the mean cost of the feasible runs divided by that."
)
CAUTION = (
    "Where a run goes under a published cost, only our validator has confirmed it: the "
    "competition's own is online, and no timetable is sent to it."
)


def ratios(samples: Samples) -> Iterator[Block]:
    """Nothing, if the set has no instance among the samples."""
    if not (names := samples.sets.get(ITC2019)):
        return
    lowest = {name: lowest_cost(name) for name in names}
    header = ["instance", "lowest published"]
    rows = [[name, number(lowest[name])] for name in names]
    summary, under = ["geometric mean", ""], []
    for method in samples.methods(names):
        header += [f"{method} mean", "ratio"]
        found = []
        for row, (name, cost) in zip(rows, lowest.items(), strict=True):
            sample = samples[name, method]
            row += [with_losses(number(sample.mean), sample), NOTHING]
            if cost and sample.mean is not None:
                found.append(sample.mean / cost)
                row[-1] = f"{found[-1]:.3f}"
                if (best := min(sample.penalties)) < cost:
                    under.append(f"{method} on {name} ({best:,})")
        summary += ["", _geometric_mean(found, sum(map(bool, lowest.values())))]
    yield Heading(f"{title(ITC2019)}, beside the lowest published costs", 3)
    yield Table(header, [*rows, summary])
    yield SOURCE + ("" if all(lowest.values()) else " The test instances are not in that table.")
    yield CAUTION + (f" That applies to {', '.join(under)}." if under else "")


def _geometric_mean(found: list[float], wanted: int) -> str:
    """Says so if some instances have no ratio, as the mean then flatters."""
    if not found:
        return NOTHING
    mean = f"{prod(found) ** (1 / len(found)):.3f}"
    return mean if len(found) == wanted else f"{mean} on {len(found)} of {wanted}"
