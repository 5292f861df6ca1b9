"""Choosing among timetables of equal penalty, by the usual rules."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from hybridss.engines.general.engine import GeneralEngine, prepare
from hybridss.engines.interface import Solution
from hybridss.hybrid import constants
from hybridss.model import Event, Instance, Room, Timetable
from hybridss.workers.budget import Budget

_STEPS = 100  # of a cooling


def compile_engine(announce: Callable[[], object]) -> bool:
    return GeneralEngine(prepare(Instance((Event("0"),), (Room("0", 0),)))).compile(announce)


class TieBreaker:
    """Anneals under the usual rules, with the penalty far dearer than any of them."""

    def __init__(self, instance: Instance, timetable: Timetable, budget: Budget, seed: int) -> None:
        self.engine = GeneralEngine(prepare(instance, constants.PENALTY_PRIORITY), timetable)
        self._state, self._budget = self.engine.new_state(seed), budget
        self._event_count = len(instance.events)

    def improvements(self) -> Iterator[Solution]:
        """Cools for ever longer, until that stops gaining or the time is up."""
        best, visits = self.engine.old_solution(), constants.FIRST_USUAL_VISITS * self._event_count
        gains = [1.0, 1.0]
        while any(best.rank) and max(gains[-2:]) > constants.LEAST_USUAL_GAIN:
            before = best.rank.cost
            self._state.restore(best)
            for _ in self._cool(visits):
                if self._state.best_rank < best.rank:
                    yield (best := self._state.best())
                if self._budget.is_spent():
                    return
            gains.append((before - best.rank.cost) / (before % constants.PENALTY_PRIORITY + 1))
            visits *= 2
            if visits > constants.MOST_USUAL_VISITS * self._event_count:
                return

    def _cool(self, visits: int) -> Iterator[None]:
        """It hurries if the time would not last."""
        budget, state, done = self._budget, self._state, 0
        began, left = budget.elapsed(), budget.seconds_left()
        count, position = max(1, min(visits // _STEPS, 2000)), 0.0
        while position < 1:
            settings = state.schedule.at(position)
            state.anneal(settings._replace(waiting_price=constants.USUAL_WAITING_PRICE), count)
            done += count
            position = max(done / visits, 1.02 * (budget.elapsed() - began) / left if left else 0)
            yield
