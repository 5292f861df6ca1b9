"""The steps of a cooling on the slot engine."""

from __future__ import annotations

import math
from typing import Self, cast

import numpy as np

from hybridss.engines.interface import Pair, Solution
from hybridss.engines.slots.engine import SlotEngine
from hybridss.engines.slots.placing import is_uneven
from hybridss.engines.slots.state import MIX_TOTAL, Mix, Settings, SlotState
from hybridss.hybrid import constants
from hybridss.hybrid.annealing import Cooling
from hybridss.hybrid.combination import best_of_both, day_crossover
from hybridss.hybrid.constants import SETTLED, VISITS_A_SECOND
from hybridss.hybrid.slot_schedule import SlotSchedule
from hybridss.model.indexed import Flags, Indexed
from hybridss.scatter.diversification import place_everything
from hybridss.workers.pool import Worker

_ROUND = 200  # visits
_MOST_ROUNDS = 20  # in one step, between two looks at the clock
_FEWEST_STEPS = 60
_KEMPE = int(MIX_TOTAL * constants.KEMPE_SHARE)
_LARGE_MOVES = Mix(kempe=_KEMPE, slot_swap=MIX_TOTAL - _KEMPE)
_NO_WAITING = 1e6  # a price level at which no event is ejected


class SlotAnnealing:
    falls_suddenly = True
    population_share, reserve_share = constants.POPULATION_SHARE, constants.RESERVE_SHARE

    def __init__(self, engine: SlotEngine) -> None:
        self._engine, self._schedule = engine, SlotSchedule(engine.problem)
        # A campus's real enrolments are never solved at once.
        if engine.instance.usual_rules and is_uneven(engine.problem):
            self.population_share = constants.GENERAL_POPULATION_SHARE
            self.reserve_share = constants.GENERAL_RESERVE_SHARE
        self.nearly_perfect = constants.NEARLY_PERFECT * self._schedule.scale

    def cooling(
        self, worker: Worker, member: Solution, seconds: float, begin: float, complete: bool
    ) -> Cooling:
        return SlotCooling(worker, self._schedule, member, seconds, begin, complete)

    def combine(self, worker: Worker, pair: Pair, exact: bool) -> Solution:
        return best_of_both(self._engine, worker, pair) if exact else day_crossover(worker, pair)


class SlotCooling(Cooling):
    """With `complete`, no event is sent to wait: for instances that are hard to complete again."""

    def __init__(
        self,
        worker: Worker,
        schedule: SlotSchedule,
        member: Solution,
        seconds: float,
        begin: float,
        complete: bool,
    ) -> None:
        super().__init__(worker, member, seconds, begin)
        self._state, self._schedule = cast(SlotState, worker.state), schedule
        self._complete = complete
        self._completed = False  # every event has been placed at some time since COMPLETION
        self._boost = self._completion = 0.0  # logarithms of factors on the price of waiting
        rounds = int(seconds * VISITS_A_SECOND / _ROUND / _FEWEST_STEPS)
        self._rounds = max(1, min(_MOST_ROUNDS, rounds))
        self._state.set_prices(schedule.base_prices)
        self._shut = begin < schedule.opening and not complete
        if self._shut:
            self._state.restrict(_without_last_periods(self._state.problem))

    def follow(self, leader: Self) -> None:
        self._state.load(leader._state.slots)
        self._state.copy_prices(leader._state)
        self._boost, self._completion = leader._boost, leader._completion

    def finish(self) -> Solution:
        best = super().finish()
        self._open_last_periods()  # if it was all over in one step
        return best

    def _step(self) -> float:
        if self.position >= self._schedule.opening:
            self._open_last_periods()
        if self.position >= constants.RESCUE and not (self._completed or self._complete):
            self._rescue()
        state, point = self._state, self._schedule.at(self.position)
        events = state.problem.event_count
        # Dearer waiting would freeze the timetable early, so it comes with some warmth.
        unfrozen = min(1.0, max(0.0, (1 - self.position) / (1 - SETTLED)))
        temperature = point.temperature * math.exp(constants.BOOST_WARMTH * self._boost * unfrozen)
        level = point.level * math.exp(self._boost + constants.COMPLETION_LEVEL * self._completion)
        slowest = self._last_step / constants.LONGEST_MEMORY / self._rounds
        fading = min(max(1 / constants.MEMORY / events, slowest), constants.FASTEST_FADING)
        settings = Settings(
            temperature=temperature,
            level=_NO_WAITING if self._complete else level,
            pressure_step=point.pressure * math.exp(self._completion) * fading,
            memory=1 - fading,
            focus=constants.FOCUS,
            ejection=0 if self._complete else point.ejection,
            ignore_penalty=False,
        )
        waiting = state.anneal(settings, self._rounds, _ROUND)
        state.propose(_LARGE_MOVES, self._rounds * constants.LARGE_MOVES, temperature=temperature)
        self._move_on(self._rounds * _ROUND / VISITS_A_SECOND)
        self._steer(waiting, point.most_waiting * events)
        return state.rank.cost + waiting * level * self._schedule.scale

    def _open_last_periods(self) -> None:
        if self._shut:
            self._shut = False
            self._state.restrict(self._state.problem.allowed)

    def _steer(self, waiting: float, most: float) -> None:
        """Raises the price of waiting while too many wait, and lets it sink back otherwise."""
        if self.position < SETTLED:
            excess = min(1.0, waiting / max(most, constants.FEWEST_WAITING) - 1)
            boost = self._boost + constants.BOOST_GAIN * excess * self._last_step
            self._boost = min(constants.MOST_BOOST, max(0.0, boost))
        if self.position > constants.COMPLETION:
            rising = waiting > constants.STILL_WAITING
            change = constants.COMPLETION_RISE if rising else -constants.COMPLETION_FALL
            completion = self._completion + change * self._last_step
            self._completion = min(constants.MOST_COMPLETION, max(0.0, completion))
            self._completed |= not self._state.rank.unplaced

    def _rescue(self) -> None:
        self._state.load(self._state.slots)
        steps = 3 + int(constants.RESCUE_LENGTH / self.speed * constants.PLACING_STEPS_A_SECOND)
        self.failed = place_everything(self._worker, steps).rank.unplaced > 0
        self._state.set_prices(self._schedule.base_prices)
        self._complete = True


def _without_last_periods(problem: Indexed) -> Flags:
    week, weights = problem.instance.week, problem.instance.weights
    early = problem.allowed & ~np.array([slot.is_last for slot in week.slots])
    spared = (problem.sizes * weights.s1 == 0) | ~early.any(1)
    return np.where(spared[:, None], problem.allowed, early)
