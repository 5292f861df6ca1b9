"""Describing a run while it goes."""

from __future__ import annotations

from dataclasses import replace
from itertools import combinations
from statistics import fmean

from hybridss.model import Timetable
from hybridss.solving.result import Progress
from hybridss.workers.pool import Pool


class Snapshots:
    def __init__(self, pool: Pool, iteration_limit: int | None) -> None:
        self.pool, self._described = pool, pool.best
        self._iteration_limit = iteration_limit
        self._timetable: Timetable | None = None
        self._soft = (0, 0, 0)

    def blank(self) -> Progress:
        budget = self.pool.budget
        return Progress(
            phase=self.pool.phase,
            seconds=budget.elapsed(),
            time_limit=budget.time_limit,
            iterations=budget.combinations,
            iteration_limit=self._iteration_limit,
        )

    def take(self) -> Progress:
        engine, best, reference = self.pool.engine, self.pool.best, self.pool.reference
        if best is not self._described:
            self._described, self._timetable = best, engine.timetable(best, draft=True)
            counts = engine.soft_counts(best)
            self._soft = counts.get("S1", 0), counts.get("S2", 0), counts.get("S3", 0)
        gaps = [one.distance_to(other) for one, other in combinations(reference, 2)]
        return replace(
            self.blank(),
            reference_penalties=tuple(map(engine.penalty, reference)),
            diversity=fmean(gaps) / self.pool.event_count if gaps else 0.0,
            timetable=self._timetable,
            penalty=engine.penalty(best),
            soft=self._soft,
            unplaced=best.rank.unplaced,
        )
