"""One timetable that can be loaded, searched and read."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from hybridss.engines.interface import Rank, Solution
from hybridss.engines.native.chance import RANDOM
from hybridss.engines.slots.affinity import UNIT
from hybridss.engines.slots.cpsat.repair import Repairer
from hybridss.engines.slots.kernels import arrays, loading, proposals, visits
from hybridss.engines.slots.kernels.arrays import NEVER, Fixed
from hybridss.engines.slots.kernels.proposals import MIX_TOTAL, Mix
from hybridss.engines.slots.kernels.visits import Settings
from hybridss.engines.slots.placing import placing, placing_prices
from hybridss.model import UNPLACED, Timetable
from hybridss.model.indexed import Flags, Indexed, Ints

_NEIGHBOURHOODS = Mix(insert=MIX_TOTAL // 8, slot_swap=MIX_TOTAL // 200)
_PERTURBATIONS = _NEIGHBOURHOODS._replace(ejects=True)
_HOT, _COLD = 0.18, 0.06  # shares of what misplacing an event costs
_PRICE_SLOPE = 0.3  # the share of an event's price that follows its size
_FIRST_LEVEL, _LAST_RISE = 0.45, 2  # of that price, while descending
_ROUND = 10  # proposals for each event
_PROHIBITIVE = 2.0**24


class SlotState:
    """Meets `State`, and lets annealing steer the kernels more closely."""

    def __init__(self, problem: Indexed, fixed: Fixed, seed: int) -> None:
        self.problem, self.fixed = problem, fixed
        self.board = arrays.empty_board(fixed)
        self._in_order = np.arange(problem.event_count, dtype=np.int64)
        self.reseed(seed)
        self.restrict(problem.allowed)

    def reseed(self, seed: int) -> None:
        self.board.tally[RANDOM] = np.random.default_rng(seed).integers(NEVER)

    def restrict(self, allowed: Flags) -> None:
        """Limits where moves may take events, to a part of `problem.allowed`."""
        self.board.allowed.reshape(-1, self.fixed.slot_stride)[:, : allowed.shape[1]] = allowed
        self.board.choices[:] = np.argsort(~allowed, axis=1, kind="stable").ravel()
        self.board.choice_count[:] = allowed.sum(1)

    def set_prices(self, prices: Any) -> None:
        """Sets what each event's waiting costs, and forgets all pressure."""
        self.board.base_price[:] = self.board.price[:] = prices
        self.board.pressure[:] = 0

    def forbid_waiting(self) -> None:
        """Prices waiting above any penalty, and by size."""
        self.set_prices(_PROHIBITIVE * (self.problem.sizes + 1))

    def attract(self, reward: float) -> None:
        """Sets what visits make of two events in one slot that have the mean affinity."""
        board, events = self.board, self.problem.event_count
        if reward and not board.attraction[0] and self.fixed.affinity_stride:
            company = board.company.reshape(events, -1)
            affinity = self.fixed.affinity.reshape(events, events)
            for slot in range(self.problem.slot_count):
                company[:, slot] = affinity[board.slot == slot].sum(0)
        board.attraction[0] = reward / UNIT

    def copy_prices(self, other: SlotState) -> None:
        self.board.pressure[:], self.board.price[:] = other.board.pressure, other.board.price

    def load(self, slots: Ints, order: Ints | None = None, *, fill: bool = False) -> None:
        """Takes as much of a timetable as breaks no hard rule, and makes that the best so far."""
        order = self._in_order if order is None else np.array(order, np.int64)
        legal = (slots >= 0) & self.problem.allowed[self._in_order, slots]
        wanted = np.where(legal, slots, UNPLACED).astype(np.int64)
        loading.load(self.fixed, self.board, wanted, order, fill)

    def restore(self, solution: Solution) -> None:
        self.load(solution.times)

    def construct(self, order: Ints, start: Solution | None) -> None:
        self.load(np.full(len(order), UNPLACED) if start is None else start.times, order, fill=True)

    def place_waiting(self, step: int) -> None:
        if step == 1:
            self.set_prices(placing_prices(self.problem))
        self.anneal(placing(step), 50, 200)

    def climb(self) -> None:
        self.forbid_waiting()
        self.propose(_NEIGHBOURHOODS, _ROUND * self.problem.event_count)

    def shake(self, events: int) -> None:
        self.propose(Mix(), 1000 * events, leeway=np.inf, most_moved=events)

    def begin_perturbing(self) -> None:
        sizes, scale = self.problem.sizes, self.problem.misplacement_cost
        self.set_prices(scale * (1 - _PRICE_SLOPE + _PRICE_SLOPE * sizes / max(sizes.mean(), 1)))

    def temperature(self, position: float) -> float:
        return self.problem.misplacement_cost * _HOT * (_COLD / _HOT) ** position

    def perturb(self, events: int, position: float) -> None:
        temperature = self.temperature(position)
        self.propose(_PERTURBATIONS, 1000 * events, temperature=temperature, most_moved=events)

    def descend(self, position: float) -> None:
        level = _FIRST_LEVEL * (1 + _LAST_RISE * position**3)
        settings = Settings(0, level, 0.003, 0.9995, focus=20, ejection=0.3, ignore_penalty=False)
        self.anneal(settings, 1, self.problem.event_count // 2 + 1)

    def priced_cost(self, solution: Solution) -> float:
        if not solution.rank.unplaced:
            return solution.rank.cost
        return solution.rank.cost + float(self.board.price @ (solution.times == UNPLACED))

    def repair(self, times: Ints, parent: Solution, seed: int, stop: Callable[[], bool]) -> bool:
        slots = self._repairer.repair(times, parent.times, seed=seed, stop=stop)
        if slots is not None:
            self.load(slots)
        return slots is not None

    @cached_property
    def _repairer(self) -> Repairer:
        return Repairer(self.problem)

    def propose(
        self,
        mix: Mix,
        count: int,
        *,
        temperature: float = 0,
        leeway: float = 0,
        most_moved: int = NEVER,
    ) -> int:
        return proposals.propose(
            self.fixed, self.board, mix, float(temperature), float(leeway), count, most_moved
        )

    def anneal(self, settings: Settings, rounds: int, visits_each: int) -> float:
        # One set of types means one compiled version.
        typed = Settings(
            *(kind(value) for kind, value in zip(_SETTING_TYPES, settings, strict=True))
        )
        return visits.anneal(self.fixed, self.board, typed, rounds, visits_each)

    @property
    def rank(self) -> Rank:
        tally = self.board.tally.tolist()
        return Rank(tally[arrays.DISTANCE], tally[arrays.WAITING], tally[arrays.COST])

    @property
    def best_rank(self) -> Rank:
        tally = self.board.tally.tolist()
        return Rank(
            tally[arrays.BEST_DISTANCE], tally[arrays.BEST_WAITING], tally[arrays.BEST_COST]
        )

    @property
    def slots(self) -> Ints:
        return self.board.slot.astype(np.int64)

    @property
    def best_slots(self) -> Ints:
        return self.board.best_slot.astype(np.int64)

    def current(self) -> Solution:
        return Solution(self.slots, self.rank)

    def best(self) -> Solution:
        return Solution(self.best_slots, self.best_rank)

    def timetable(self) -> Timetable:
        rooms = np.where(self.board.slot >= 0, self.board.room, UNPLACED)
        return Timetable(tuple(self.board.slot.tolist()), tuple(rooms.tolist()))


_SETTING_TYPES = tuple(Settings.__annotations__.values())
