"""The paper's Tables 2 to 6, with an experiment's figures beside the paper's."""

from collections.abc import Iterator
from statistics import median, stdev

from hybridss.experiment.catalogue import COMPARISONS, published
from hybridss.experiment.report.document import NOTHING, Block, Table, number
from hybridss.experiment.report.totals import total_of, with_losses
from hybridss.experiment.samples import Sample, Samples
from hybridss.experiment.significance import Significance, mann_whitney, paired_t, quality, welch

STATISTICS = ("best", "std", "median", "worst")


def spread(samples: Samples, set_name: str) -> Iterator[Block]:
    """Table 2."""
    names, paper = samples.sets[set_name], published("table2") if set_name == "socha" else {}
    header = ["instance", "method", "feasible", *STATISTICS]
    header += [f"paper {statistic}" for statistic in STATISTICS if paper]
    rows = []
    for name in names:
        for place, method in enumerate(samples.methods([name])):
            sample = samples[name, method]
            feasible = f"{len(sample.penalties)} of {len(sample.runs)}"
            failed = f" ({sample.failed} failed)" if sample.failed else ""
            row = ["" if place else name, method, feasible + failed, *_statistics(sample)]
            row += [paper[name].get(f"{method}_{each}", NOTHING) for each in STATISTICS if paper]
            rows.append(row)
    yield Table(header, rows, labels=2)
    yield "The four statistics are of the feasible runs' penalties; std is the sample's."


def differences(samples: Samples, set_name: str, first: str, second: str) -> Iterator[Block]:
    """Table 3, for any two methods."""
    is_papers = (set_name, first, second) == ("socha", "ssv1", "ssv2")
    header = ["instance", f"{first} mean", f"{second} mean"]
    header += ["paired t", "p", "Welch t", "p", "Mann-Whitney p"]
    header += ["paper t", "paper p"] if is_papers else []
    rows = []
    for name in samples.sets[set_name]:
        one, other = samples[name, first], samples[name, second]
        row = [name, *(with_losses(number(each.mean), each) for each in (one, other))]
        row += [*_cells(paired_t(one, other)), *_cells(welch(one, other))]
        row.append(_cells(mann_whitney(quality(one), quality(other)))[1])
        if is_papers:
            row += [cell or NOTHING for cell in published("table3")[name].values()]
        rows.append(row)
    yield Table(header, rows)
    yield (
        f"A t above 0 favours {second}, and each p is two-sided. The t-tests take the feasible "
        "runs; Mann-Whitney's ranks the infeasible ones last. A dash stands where there are too "
        "few runs, or nothing varies."
    )
    if is_papers:
        yield (
            "The paper's 24 degrees of freedom imply a paired test. A seed does not really pair "
            "two methods' runs, so the other two tests are the sounder."
        )


def comparison(samples: Samples, set_name: str) -> Iterator[Block]:
    """Table 4, 5 or 6."""
    names, paper = samples.sets[set_name], published(COMPARISONS[set_name])
    methods, rivals = samples.methods(names), list(paper[names[0]])
    rows = [
        [
            name,
            *(with_losses(number(_best(samples[name, m])), samples[name, m]) for m in methods),
            *(_as_printed(cell) for cell in paper[name].values()),
        ]
        for name in names
    ]
    columns = [[_best(samples[name, method]) for name in names] for method in methods]
    columns += [[_value(paper[name][rival]) for name in names] for rival in rivals]
    header = ["instance", *(f"our {method}" for method in methods), *rivals]
    yield Table(header, [*rows, ["total", *map(total_of, columns)]])
    yield (
        "Ours are the best of each method's runs. The columns in capitals are the paper's: its "
        "SSV2, best of 25 runs, and the methods that it quotes."
        + (" MMAS gives averages." if set_name == "socha" else "")
        + (" inf marks no feasible timetable." if any("inf" in row for row in rows) else "")
    )


def _statistics(sample: Sample) -> list[str]:
    if not (penalties := sample.penalties):
        return [NOTHING] * len(STATISTICS)
    deviation = f"{stdev(penalties):.2f}" if len(penalties) > 1 else NOTHING
    return [number(min(penalties)), deviation, number(median(penalties)), number(max(penalties))]


def _cells(test: Significance | None) -> list[str]:
    return [NOTHING, NOTHING] if test is None else [f"{test.statistic:.2f}", f"{test.p:.2g}"]


def _best(sample: Sample) -> float | None:
    return min(sample.penalties, default=None)


def _value(cell: str) -> float | None:
    return None if cell == "inf" else float(cell)


def _as_printed(cell: str) -> str:
    return cell if _value(cell) is None else number(_value(cell))
