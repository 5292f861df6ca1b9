"""What a run tells its caller, while it goes and when it ends."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from hybridss.diagnosis.findings import Reason, Unplaced
from hybridss.model import Timetable
from hybridss.revise.moves import Move
from hybridss.workers.effort import Effort

if TYPE_CHECKING:
    from validator import Verdict

REPAIR = "repair"  # stands as the method of a run that only mends an old timetable


@dataclass(frozen=True, kw_only=True)
class Progress:
    """A snapshot of a run. The fields from `timetable` on describe the best one so far."""

    phase: str  # "compiling" (off the clock), "constructing", "improving", "combining", ...
    seconds: float
    time_limit: float | None
    iterations: int
    iteration_limit: int | None  # only if the caller set one
    reference_penalties: tuple[int, ...] = ()
    diversity: float = 0.0  # mean share of events that two members put in different slots
    timetable: Timetable | None = None
    penalty: int = 0
    soft: tuple[int, int, int] = (0, 0, 0)  # S1 to S3, on the slot engine
    unplaced: int = 0


@dataclass(frozen=True, kw_only=True)
class Result:
    timetable: Timetable
    verdict: Verdict  # the validator's
    method: str
    seed: int
    workers: int
    seconds: float
    compile_seconds: float
    iterations: int
    # "optimal", "time-limit", "iterations", "interrupted" or "impossible";
    # a repair may also be "unchanged", "fewest-moves" or "settled".
    stopped: str
    effort: Mapping[str, Effort]  # "construction", "crossover", "repair", "improvement"
    history: tuple[tuple[float, int], ...]  # (seconds, penalty) of each feasible new best
    reasons: tuple[Reason, ...] = ()  # why it is impossible, if that was proved
    unplaced: tuple[Unplaced, ...] = ()
    moves: tuple[Move, ...] | None = None  # None without a `start`

    @property
    def feasible(self) -> bool:
        return self.verdict.feasible

    @property
    def penalty(self) -> int:
        return self.verdict.penalty
