"""The paper's claims, each judged from the runs."""

import math
from collections.abc import Callable
from statistics import median_high, median_low
from typing import NamedTuple

from hybridss.experiment.catalogue import PAPER_SETS, paper_instances
from hybridss.experiment.profiles import PAPER_METHODS, PAPER_RUNS
from hybridss.experiment.record import Run
from hybridss.experiment.samples import Sample, Samples
from hybridss.experiment.significance import LEVEL, Scores, mann_whitney, quality, van_elteren

HOLDS, FAILS, TOO_FEW = "holds", "does not hold", "too few runs to say"
FEWEST_RUNS = 5

Measure = Callable[[Sample, Sample], tuple[Scores, Scores]]


class Claim(NamedTuple):
    statement: str
    verdict: str
    evidence: str


def judge_claims(samples: Samples) -> list[Claim]:
    """On the paper's instances, or on the others if the experiment has none of those."""
    papers = [name for each in PAPER_SETS for name in samples.sets.get(each, [])]
    compared = samples.sets.get("socha") or papers or samples.instances

    def contest(statement: str, winner: str, loser: str, measure: Measure) -> Claim:
        pairs = [(samples[name, loser], samples[name, winner]) for name in compared]
        return Claim(statement, *_contest(pairs, measure))

    return [
        contest("SSV1 beats SS", "ssv1", "ss", _by_quality),
        contest("SSV2 beats SS", "ssv2", "ss", _by_quality),
        contest("SSV2 beats SSV1", "ssv2", "ssv1", _by_quality),
        contest("SSV2 is quicker than SS", "ssv2", "ss", _by_speed),
        contest("SSV2 is quicker than SSV1", "ssv2", "ssv1", _by_speed),
        Claim("SSV2 is always feasible", *_always_feasible(samples, papers or samples.instances)),
        Claim("The small instances reach 0", *_small_reach_zero(samples)),
    ]


def _contest(pairs: list[tuple[Sample, Sample]], measure: Measure) -> tuple[str, str]:
    """The claim is that the second of each pair is the better."""
    pairs = [(one, other) for one, other in pairs if one.finished and other.finished]
    if not pairs:
        return TOO_FEW, "no instance has runs of both methods"
    # The median, so that one failed run does not void a verdict.
    runs = median_low(min(len(one.finished), len(other.finished)) for one, other in pairs)
    strata = [measure(*pair) for pair in pairs]
    tests = [mann_whitney(*stratum) for stratum in strata]
    clear = [test.statistic > 0 for test in tests if test and test.p < LEVEL]
    overall = van_elteren(strata)
    evidence = f"clearly ahead on {sum(clear)} and behind on {clear.count(False)} of {len(pairs)}; "
    if overall is None:
        evidence += "all runs tie"
    else:
        side = "ahead" if overall.statistic > 0 else "behind" if overall.statistic else "level"
        evidence += f"{side} overall, p = {overall.p:.2g}"
    if runs >= FEWEST_RUNS and overall and overall.p < LEVEL:
        return HOLDS if overall.statistic > 0 else FAILS, evidence
    if runs >= PAPER_RUNS:
        return FAILS, evidence
    if runs < FEWEST_RUNS:
        return TOO_FEW, f"{evidence}. A verdict needs {FEWEST_RUNS} runs, and there are {runs}"
    return TOO_FEW, f"{evidence}. Any difference is too small for {runs} runs to tell from chance"


def _by_quality(first: Sample, second: Sample) -> tuple[Scores, Scores]:
    return quality(first), quality(second)


def _by_speed(first: Sample, second: Sample) -> tuple[Scores, Scores]:
    """Seconds to the worse of the two median penalties, which both methods can reach."""
    target = max(
        median_high((run.penalty or 0) if run.feasible else math.inf for run in sample.finished)
        for sample in (first, second)
    )
    one, other = ([(_reached(run, target),) for run in each.finished] for each in (first, second))
    return one, other


def _reached(run: Run, target: float) -> float:
    return next((seconds for seconds, penalty in run.history if penalty <= target), math.inf)


def _always_feasible(samples: Samples, names: list[str]) -> tuple[str, str]:
    pooled = samples.pooled(names, "ssv2")
    if not pooled.runs:
        return TOO_FEW, "there are no runs of ssv2"
    evidence = f"{len(pooled.penalties):,} of {len(pooled.runs):,} runs are feasible"
    if pooled.infeasible:
        where = [name for name in names if samples[name, "ssv2"].infeasible]
        return FAILS, f"{evidence}; not all on {', '.join(where)}"
    if pooled.failed:
        return TOO_FEW, f"{evidence}, and the rest failed"
    fewest = min(len(samples[name, "ssv2"].runs) for name in names)
    if fewest < FEWEST_RUNS:
        return TOO_FEW, f"{evidence}, but some instances have only {fewest}"
    return HOLDS, evidence


def _small_reach_zero(samples: Samples) -> tuple[str, str]:
    """In Table 2, each method's best on each of them is 0."""
    small = [name for name in paper_instances("socha") if name.startswith("easy")]
    present = [name for name in small if name in samples.sets.get("socha", [])]
    methods = [method for method in PAPER_METHODS if samples.pooled(present, method).runs]
    if not methods:
        return TOO_FEW, "the paper's methods have no runs on Socha's small instances"
    reached = {
        method: sum(0 in samples[name, method].penalties for name in present) for method in methods
    }
    evidence = ", ".join(
        f"{method} on {count} of {len(small)}" for method, count in reached.items()
    )
    if min(reached.values()) == len(small):
        return HOLDS, evidence
    tried = [samples[name, method] for name in present for method in methods]
    refuted = any(len(each.finished) >= PAPER_RUNS and 0 not in each.penalties for each in tried)
    if refuted:
        return FAILS, evidence
    return TOO_FEW, f"{evidence}. The claim is for the best of {PAPER_RUNS} runs on each"
