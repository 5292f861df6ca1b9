"""How `hybrid` spends its budget.

Lengths are seconds. A run that must not read the clock counts them in work instead, and has a
total that grows with its iterations.
"""

from __future__ import annotations

import math

from hybridss.hybrid import constants
from hybridss.hybrid.annealing import Annealing, Kind
from hybridss.workers.pool import Pool


class Plan:
    def __init__(self, pool: Pool, annealing: Annealing) -> None:
        self._ladder_share = annealing.population_share / len(annealing.kinds)
        self._ample_seconds = annealing.ample_seconds
        self._pool, self._timed = pool, pool.budget.seconds is not None
        self._quickest = constants.QUICKEST_COOLING * pool.event_count
        self._spent, self._had_long_cooling = 0.0, False
        self.total = pool.budget.seconds or (
            constants.SECONDS_AN_ITERATION * pool.event_count * self._batches_left()
        )
        self.reserve = annealing.reserve_share * self.total
        self.hurry = constants.HURRIED_SHARE * self.total

    def left(self) -> float:
        spent = self._pool.budget.elapsed() if self._timed else self._spent
        return (1 - constants.MARGIN_SHARE) * self.total - spent

    def spend(self, seconds: float) -> float:
        """As much of that as is left, but never nothing."""
        seconds = max(min(seconds, self.left()), self._quickest / 4)
        self._spent += seconds
        return seconds

    def long_cooling(self) -> float:
        self._had_long_cooling = True
        left = self.left()
        return max(left - self.reserve, left / 2)

    def affords_long_cooling(self) -> bool:
        """Short coolings cannot make up for having none, however late the search began."""
        if not self._had_long_cooling:
            return True
        least, most = (times * self.reserve for times in constants.LONG_COOLING_RESERVES)
        return self.left() > min(max(constants.LONG_COOLING_SHARE * self.total, least), most)

    def team_size(self, kind: Kind, seconds: float) -> int:
        return min(max(int(seconds / self._ample_seconds(kind)), 1), constants.LARGEST_TEAM)

    def ladder(self) -> list[float]:
        """Each twice as long as the last, so that an easy instance is solved at once."""
        share = self._ladder_share * self.total
        rungs = max(1, int(math.log2(share / self._quickest + 1)))
        return [share / 2**halvings for halvings in range(rungs, 0, -1)]

    def restarts(self) -> list[float]:
        return [constants.RESTART_SHARE * self.total] * constants.RESTART_MEMBERS

    def short_cooling(self, share: float) -> float:
        return share * self.total if self._timed else self.left() / self._batches_left()

    def _batches_left(self) -> int:
        return math.ceil(self._pool.combinations_left() / self._pool.size)
