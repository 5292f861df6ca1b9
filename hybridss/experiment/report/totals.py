"""Each method's total penalty over each set, beside the published totals."""

from collections.abc import Iterator
from math import fsum
from statistics import fmean

from hybridss.experiment.catalogue import COMPARISONS, PAPER_SETS, published
from hybridss.experiment.report.document import NOTHING, Block, Heading, Table, number
from hybridss.experiment.samples import Sample, Samples, title

PUBLISHED = {
    "the paper's SSV2, best of 25 runs": "paper SSV2",
    "the lowest published mean of each instance": "lowest mean",
    "the lowest published best of each instance": "lowest best",
}
LOWEST_SOURCE = (
    "The lowest published figures are those of any method in Tables 9 to 11 of Goh, Kendall and "
    "Sabar 2019, and for ITC2007 no. 20 the best of HGATS (Jat and Yang 2010) in the paper's "
    "Table 6. Later work may have gone lower."
)


def totals(samples: Samples) -> Iterator[Block]:
    sets, methods = samples.sets, samples.methods()
    has_published = any(name in PAPER_SETS for name in sets)
    rows = []
    for column, label in enumerate(PUBLISHED if has_published else ()):
        rows.append([label, *(_published_total(*pair, column) for pair in sets.items())])
    for label, cell in (
        ("total penalty", _total),
        ("instances at 0", _zeros),
        ("feasible runs", _feasible),
    ):
        for method in methods:
            groups = ([samples[name, method] for name in names] for names in sets.values())
            cells = [cell(group) if _runs(group).runs else NOTHING for group in groups]
            rows.append([f"{method}: {label}", *cells])
    yield Table(["", *(f"{title(name)} ({len(names)})" for name, names in sets.items())], rows)
    yield (
        "A total adds up each instance's mean penalty over its feasible runs; lower is better. "
        "The instances at 0 are a mean over the seeds."
    )
    if has_published:
        yield LOWEST_SOURCE


def by_instance(samples: Samples) -> Iterator[Block]:
    for set_name, names in samples.sets.items():
        methods = samples.methods(names)
        header = ["instance", *PUBLISHED.values()] if set_name in PAPER_SETS else ["instance"]
        for method in methods:
            header += [f"{method} mean", "range", "seconds"]
        rows = []
        for name in names:
            row = [name, *map(number, published_figures(set_name, name))]
            for method in methods:
                row += _instance_cells(samples[name, method])
            rows.append(row)
        yield Heading(f"{title(set_name)}, by instance", 3)
        yield Table(header, rows)


def published_figures(set_name: str, name: str) -> list[float]:
    """In the order of PUBLISHED."""
    if set_name not in PAPER_SETS:
        return []
    lowest, paper = published("lowest")[name], published(COMPARISONS[set_name])[name]
    return [float(paper["SSV2"]), float(lowest["mean"]), float(lowest["best"])]


def with_losses(figure: str, sample: Sample) -> str:
    """A figure of the feasible runs, with a count of the others."""
    counts = {"infeasible": sample.infeasible, "failed": sample.failed}
    losses = ", ".join(f"{count:,} {kind}" for kind, count in counts.items() if count)
    return f"{figure} ({losses})" if losses else figure


def total_of(values: list[float | None]) -> str:
    """Says so if some instances have no figure, as the sum then flatters."""
    present = [value for value in values if value is not None]
    if len(present) == len(values):
        return number(sum(present))
    return f"{number(sum(present))} on {len(present)} of {len(values)}" if present else NOTHING


def _published_total(set_name: str, names: list[str], column: int) -> str:
    if set_name not in PAPER_SETS:
        return NOTHING
    return number(fsum(published_figures(set_name, name)[column] for name in names), 0)


def _runs(group: list[Sample]) -> Sample:
    return Sample([run for sample in group for run in sample.runs])


def _total(group: list[Sample]) -> str:
    return with_losses(total_of([sample.mean for sample in group]), _runs(group))


def _zeros(group: list[Sample]) -> str:
    return number(sum(each.penalties.count(0) / len(each.runs) for each in group if each.runs))


def _feasible(group: list[Sample]) -> str:
    pooled = _runs(group)
    return f"{len(pooled.penalties):,} of {len(pooled.runs):,}"


def _instance_cells(sample: Sample) -> list[str]:
    penalties, seconds = sample.penalties, [run.seconds or 0 for run in sample.finished]
    return [
        with_losses(number(sample.mean), sample),
        f"{min(penalties):,} to {max(penalties):,}" if penalties else NOTHING,
        f"{fmean(seconds):.1f}" if seconds else NOTHING,
    ]
