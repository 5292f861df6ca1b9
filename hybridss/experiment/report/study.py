"""What an experiment's report says, and in what order."""

from collections.abc import Iterator
from itertools import product

from hybridss.experiment.catalogue import COMPARISONS, ITC2019, PAPER_SETS
from hybridss.experiment.claims import FEWEST_RUNS, judge_claims
from hybridss.experiment.profiles import PAPER_LIMITS, PAPER_METHODS, PAPER_RUNS
from hybridss.experiment.record import Run
from hybridss.experiment.report import paper_tables, plots
from hybridss.experiment.report.document import Block, Heading, Table, budget, counted
from hybridss.experiment.report.ratios import ratios
from hybridss.experiment.report.totals import totals
from hybridss.experiment.samples import Samples, title
from hybridss.experiment.significance import LEVEL
from hybridss.experiment.store import Experiment
from hybridss.scatter.parameters import Parameters

MOST_FAILURES_LISTED = 50


def study(experiment: Experiment) -> Iterator[Block]:
    samples = Samples(experiment)
    yield Heading(f"Experiment {experiment.folder.resolve().name}", 1)
    yield from _overview(samples)
    if set(samples.methods()) & set(PAPER_METHODS):
        yield from _claims(samples)
    yield Heading(f"Totals{_label(samples, *samples.sets)}")
    yield from totals(samples)
    for set_name in samples.sets:
        yield from _set(samples, set_name)
    yield from _failures(experiment)
    yield from _provenance(experiment)


def is_scaled_down(samples: Samples, set_name: str) -> bool:
    """Whether the runs on one of the paper's sets are fewer or shorter than the paper's."""
    experiment, names = samples.experiment, samples.sets[set_name]
    return set_name in PAPER_SETS and (
        experiment.settings.get("iterations") is not None
        or any((experiment.instances[n].time_limit or 0) < PAPER_LIMITS[set_name] for n in names)
        or any(len(samples[n, m].runs) < PAPER_RUNS for n in names for m in samples.methods([n]))
    )


def _label(samples: Samples, *sets: str) -> str:
    if not set(sets) & set(PAPER_SETS):
        return " (not the paper's instances)"
    return " (scaled down)" if any(is_scaled_down(samples, name) for name in sets) else ""


def _overview(samples: Samples) -> Iterator[Block]:
    experiment, rows = samples.experiment, []
    for set_name, names in samples.sets.items():
        entries = [experiment.instances[name] for name in names]
        iterations = experiment.settings.get("iterations")
        limits = dict.fromkeys(budget(entry.time_limit, iterations) for entry in entries)
        methods = samples.methods(names)
        pooled = [samples.pooled(names, method) for method in methods]
        counts = [
            len(names),
            sum(len(seeds) for entry in entries for seeds in entry.seeds.values()),
            sum(len(each.penalties) for each in pooled),
            sum(each.infeasible for each in pooled),
            sum(each.failed for each in pooled),
        ]
        labels = [title(set_name), ", ".join(methods), ", ".join(limits)]
        rows.append([*labels, *(f"{count:,}" for count in counts)])
    header = ["set", "methods", "limit", "instances", "runs", "feasible", "infeasible", "failed"]
    yield Table(header, rows, labels=3)
    if left := len(experiment.planned()) - len(experiment.runs):
        yield f"This experiment is unfinished, with {counted(left, 'run')} still to make."
    if any(is_scaled_down(samples, name) for name in samples.sets):
        yield (
            f"Scaled down: the paper made {PAPER_RUNS} runs on each instance, of "
            f"{PAPER_LIMITS['itc2002']:g} s on ITC2002 and {PAPER_LIMITS['itc2007']:g} s on "
            "ITC2007, in Java on a 2.16 GHz Core 2. It states no limit for Socha. The verdicts "
            "below are for the limits above."
        )


def _claims(samples: Samples) -> Iterator[Block]:
    yield Heading(f"The paper's claims{_label(samples, *samples.sets)}")
    yield Table(["claim", "verdict", "evidence"], list(map(list, judge_claims(samples))), labels=3)
    yield (
        "Methods are compared on Socha's instances, or on the others if there are none, by a rank "
        "test over all of them at once (van Elteren's), with infeasible runs last. 'Clearly' "
        f"counts the instances where Mann-Whitney's p is under {LEVEL}. Speed is the time to the "
        f"worse of the two methods' median penalties. A comparison needs {FEWEST_RUNS} runs on "
        f"most instances, and {PAPER_RUNS} before the lack of a difference counts against it."
    )


def _set(samples: Samples, set_name: str) -> Iterator[Block]:
    names, label = samples.sets[set_name], _label(samples, set_name)
    methods = samples.methods(names)
    is_repeated = any(len(samples[name, method].runs) > 1 for name in names for method in methods)

    def heading(text: str, socha_table: str = "") -> Heading:
        prefix = f"{socha_table}: " if socha_table and set_name == "socha" else ""
        return Heading(f"{prefix}{text}{label}", 3)

    yield Heading(title(set_name))
    if set_name == ITC2019:
        yield from ratios(samples)
    if is_repeated or set_name not in COMPARISONS or set_name == "socha":
        yield heading("Penalties over the runs", "Table 2")
        yield from paper_tables.spread(samples, set_name)
    if {"ssv1", "ssv2"} <= set(methods):
        yield heading("ssv1 against ssv2", "Table 3")
        yield from paper_tables.differences(samples, set_name, "ssv1", "ssv2")
    if is_repeated and "hybrid" in methods:
        for rival in methods:
            if rival not in ("hybrid", "ss", "ssv1"):
                yield heading(f"{rival} against hybrid")
                yield from paper_tables.differences(samples, set_name, rival, "hybrid")
    if rows := list(_combinations(samples, names, methods)):
        yield heading("What the combinations did")
        header = ["combinations a run", "crossed events kept", "children that entered"]
        yield Table(["instance", "method", *header], rows, labels=2)
    if set_name in COMPARISONS:
        table = COMPARISONS[set_name].removeprefix("table")
        yield heading(f"Table {table}: Beside the published methods")
        yield from paper_tables.comparison(samples, set_name)
    if is_repeated:
        yield plots.box_plots(samples, set_name)
    yield plots.convergence(samples, set_name)


def _combinations(samples: Samples, names: list[str], methods: list[str]) -> Iterator[list[str]]:
    """Runs that are older than these counts, or that ended before any crossover, have no row."""
    for name, method in product(names, methods):
        runs = [run for run in samples[name, method].finished if "kept" in _crossover(run)]
        crossed, kept, entered = (
            sum(_crossover(run)[count] for run in runs) for count in ("crossed", "kept", "entered")
        )
        if crossed and (combinations := sum(run.iterations or 0 for run in runs)):
            shares = f"{kept / crossed:.0%}", f"{entered / combinations:.0%}"
            yield [name, method, f"{combinations / len(runs):,.0f}", *shares]


def _crossover(run: Run) -> dict[str, float]:
    return run.effort.get("crossover", {})


def _failures(experiment: Experiment) -> Iterator[Block]:
    failed = [run for run in experiment.runs.values() if run.error]
    if failed:
        rows = [[run.instance, run.method, str(run.seed), run.error] for run in failed]
        yield Heading("Failed runs")
        yield Table(["instance", "method", "seed", "error"], rows[:MOST_FAILURES_LISTED], labels=4)
        if len(rows) > MOST_FAILURES_LISTED:
            yield f"runs.csv lists all {len(rows):,}."


def _provenance(experiment: Experiment) -> Iterator[Block]:
    settings = experiment.settings
    changed = [
        f"{name} {settings[name]}"
        for name, default in vars(Parameters()).items()
        if settings.get(name, default) != default
    ]
    yield Heading("Settings and machines")
    yield (
        f"Each run had {counted(settings.get('threads', 1), 'thread')} and the default parameters"
        f"{', except for ' + ', '.join(changed) if changed else ''}. "
        "Every penalty of ours is the validator's."
    )
    if machines := experiment.machines:
        facts = dict.fromkeys(fact for machine in machines.values() for fact in machine)
        rows = [[fact, *(each.get(fact, "") for each in machines.values())] for fact in facts]
        yield Table(["machine", *machines], rows, labels=1 + len(machines))
