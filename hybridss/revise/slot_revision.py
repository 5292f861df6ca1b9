"""Making an old timetable feasible with the least upheaval.

The engine finds timetables with few changes of time. CP-SAT, which also sees changes of room,
improves on them, and tries to prove that nothing is nearer.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hybridss.engines.interface import Solution
from hybridss.engines.slots.cpsat.nearest import TIME_CHANGE, Nearest
from hybridss.engines.slots.engine import SlotEngine
from hybridss.engines.slots.placing import placing
from hybridss.engines.slots.state import Settings
from hybridss.model import UNPLACED
from hybridss.model.indexed import Ints
from hybridss.workers.budget import Budget, Stopped

_PATIENCE = 6  # rounds in a row without a gain
_PARTIAL_PATIENCE = 2  # once it is known to be impossible
_MOST_FREE = 120  # events in the model that seeks a proof
_BATCH = 40  # events in the model that seeks an improvement
_WORK = 0.3  # of CP-SAT, for each of the two in a round
_PROOF_TRIES = 5  # in a round
_PLACING_STEPS = 400  # count as one iteration, so that a repair without a clock ends


class Standing(NamedTuple):
    """Lower is better."""

    distance: int
    unplaced: int
    upheaval: int
    penalty: int


class SlotRevision:
    """`publish` is given each new best timetable."""

    def __init__(
        self,
        engine: SlotEngine,
        budget: Budget,
        seed: int,
        publish: Callable[[Solution], object],
    ) -> None:
        problem, assignment = engine.problem, engine.rooms
        self._problem, self._assignment, self._budget = problem, assignment, budget
        self._publish, self._home = publish, assignment.old_slots
        self._random = np.random.default_rng(seed)
        # Dearer than any one event's penalty, which so only breaks ties.
        self._move_cost = 8 * int(problem.sizes.max() + 1) * (sum(problem.instance.weights) + 1)
        self._engine = SlotEngine(problem, engine.old, self._move_cost)
        self._state = self._engine.new_state(seed)
        self._scorer = self._engine.new_state(seed)  # leaves a search undisturbed
        self._nearest = Nearest(problem, self._home, assignment.old_rooms, budget.is_spent)
        self._standing: Standing | None = None
        # Where old places collide, the larger event stays.
        self._state.load(self._home, np.argsort(-problem.sizes, kind="stable"))
        self._free = self._state.slots == UNPLACED  # in the search for a proof
        self._best = self._state.slots
        self._relaxed = self._home  # the latest from CP-SAT; it may leave events out
        self._state.load(self._best, fill=True)
        self._consider(self._state.slots)

    def run(self, possible: bool = True, give_up: Callable[[], bool] = lambda: False) -> str:
        """Says why it ended. Unless `possible`, it settles for a partial timetable."""
        ideal = (0, 0, self._unavoidable_upheaval())
        # Annealing takes many seconds on a large campus. With no change of time, it cannot gain.
        if self._rank != ideal or len(self._moved):
            self._anneal(self._best)
        if possible:
            self._force_in()
        self._complete(possible)
        idle, proved = 0, False
        while (
            idle < (_PATIENCE if possible else _PARTIAL_PATIENCE) and not proved and not give_up()
        ):
            before = self._rank
            proved = before == ideal or (possible and self._prove())
            if not proved:
                self._anneal(self._best if idle % 2 else self._relaxed)
                self._improve()
            idle = 0 if self._rank < before else idle + 1
        self._lower_penalty()
        return "fewest-moves" if proved else "settled"

    @property
    def _rank(self) -> tuple[int, ...]:
        assert self._standing is not None
        return self._standing[:3]

    @property
    def _moved(self) -> Ints:
        return np.flatnonzero((self._best != self._home) & (self._best != UNPLACED))

    def _unavoidable_upheaval(self) -> int:
        """Of events whose old place is closed to them. Reaching it needs no model as proof."""
        home = self._home
        known, slot_open = home != UNPLACED, self._problem.allowed[np.arange(len(home)), home]
        costs = np.where(slot_open, ~self._assignment.stays(home), TIME_CHANGE)
        return int(costs[known].sum())

    def _consider(self, slots: Ints) -> None:
        self._scorer.load(slots)
        member = self._scorer.current()
        known = (self._home != UNPLACED) & (member.times != UNPLACED)
        retimed = known & (member.times != self._home)
        rehoused = (
            known & ~retimed & (self._assignment.rooms(member.times) != self._assignment.old_rooms)
        )
        upheaval = int(TIME_CHANGE * retimed.sum() + rehoused.sum())
        standing = Standing(*member.rank[:2], upheaval, self._engine.penalty(member))
        if self._standing is None or standing < self._standing:
            self._standing, self._best = standing, member.times
            self._publish(member)

    def _step(self, settings: Settings, rounds: int, visits: int) -> None:
        if self._budget.is_spent():
            self._consider(self._state.best_slots)
            raise Stopped
        self._state.anneal(settings, rounds, visits)
        if self._rank[1]:
            self._budget.on_failure(self._state)

    def _anneal(self, slots: Ints) -> None:
        """Waiting costs a little more than a move, and more the longer it lasts."""
        state, events = self._state, self._problem.event_count
        state.load(slots)
        sizes = self._problem.sizes  # a large event that is put out seldom gets back in
        state.set_prices(self._move_cost * np.maximum(1, sizes / (sizes.mean() + 1)))
        hottest, pressure_step = (
            self._random.uniform(0.12, 0.3),
            self._random.choice([0.01, 0.03, 0.1]),
        )
        for heat in np.geomspace(hottest, 0.06, np.clip(events // 4, 10, 100)):
            settings = Settings(
                heat * self._move_cost, 1.5, pressure_step, 0.99, 10, 1, ignore_penalty=False
            )
            self._step(settings, 50, min(200, 4 * events))
        self._consider(state.best_slots)

    def _force_in(self) -> None:
        """The engine puts out two events at the most to place one. CP-SAT can put out more."""
        slots, forced = self._best, np.zeros(0, np.int64)
        for _ in range(_PATIENCE):
            if not self._rank[1]:
                return
            waiting = np.flatnonzero(slots == UNPLACED)
            largest = waiting[np.argsort(-self._problem.sizes[waiting], kind="stable")]
            forced = np.union1d(forced, largest[: _MOST_FREE // _PATIENCE])
            outcome = self._nearest.relax(slots, forced, None, _WORK, self._seed())
            if outcome.slots is None:
                return
            self._anneal(outcome.slots)
            slots = self._state.best_slots

    def _complete(self, possible: bool) -> None:
        """Places everything at any cost in moves. Later rounds take back what they can."""
        state, step = self._state, 0
        placeless = np.count_nonzero(~self._problem.allowed.any(1))
        state.load(self._best)
        state.set_prices(1)
        while state.best_rank.unplaced > placeless and (possible or step < _PLACING_STEPS // 4):
            step += 1
            self._step(placing(step), 50, 200)
            if state.best_rank[:2] < self._rank[:2]:
                self._consider(state.best_slots)
            if possible and step % _PLACING_STEPS == 0:
                self._budget.combinations += 1

    def _prove(self) -> bool:
        """Whether no feasible timetable has less upheaval than the best."""
        work = _WORK
        for _ in range(_PROOF_TRIES):
            if self._free.sum() > _MOST_FREE or work <= 0:
                break
            free = np.flatnonzero(self._free)
            outcome = self._nearest.relax(self._home, free, self._rank[2], work, self._seed())
            work -= outcome.work
            if outcome.slots is None:
                return outcome.proved
            self._free |= outcome.slots == UNPLACED
            self._relaxed = outcome.slots
            self._state.load(outcome.slots, fill=True)
            self._consider(self._state.slots)
        return False

    def _improve(self) -> None:
        """Frees events that have moved, and some of those that sit in their old slots."""
        best, home = self._best, self._home
        rooms = self._assignment.rooms(best)
        changed = (best != UNPLACED) & ((best != home) | (rooms != self._assignment.old_rooms))
        chosen = self._random.permutation(np.flatnonzero(changed))[:_BATCH]
        near = (best != UNPLACED) & (self._free | np.isin(best, home[chosen]))
        free = np.union1d(chosen, self._random.permutation(np.flatnonzero(near))[:_BATCH])
        if len(chosen):
            outcome = self._nearest.improve(best, free, _WORK, self._seed())
            if outcome.slots is not None:
                self._consider(outcome.slots)

    def _lower_penalty(self) -> None:
        """Offers each event that has to move anyway the other slots that it fits."""
        state, problem = self._state, self._problem
        state.set_prices(2.0**60)
        cold = Settings(0, 1, 0, 0, 0, 0, ignore_penalty=False)
        for group in np.array_split(self._moved, min(len(self._moved), _BATCH) or 1):
            allowed = self._best[:, None] == np.arange(problem.slot_count)
            allowed[group] = problem.allowed[group]
            state.restrict(allowed)
            state.load(self._best)
            self._step(cold, 10, problem.event_count)
            if (state.best_slots != self._best).any():
                self._consider(state.best_slots)
        state.restrict(problem.allowed)

    def _seed(self) -> int:
        return int(self._random.integers(2**31))
