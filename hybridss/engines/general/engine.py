"""An instance as the general engine holds it."""

from __future__ import annotations

import threading
from collections.abc import Callable
from functools import cached_property, partial

import numpy as np

from hybridss.engines.general.enrolment import Enrolment
from hybridss.engines.general.kernels.building import Problem, fix
from hybridss.engines.general.options import Options
from hybridss.engines.general.relations import Relations
from hybridss.engines.general.room_choice import MOST_EVENTS, tidy_rooms
from hybridss.engines.general.schedule import Schedule
from hybridss.engines.general.sectioning import first_choices, had_groups
from hybridss.engines.general.state import GeneralState
from hybridss.engines.general.terms import Terms
from hybridss.engines.interface import Solution
from hybridss.engines.native.compiling import load_kernels
from hybridss.model import UNPLACED, Instance, Timetable
from hybridss.model.indexed import Flags, Ints


def prepare(instance: Instance, priority: int = 0) -> Problem:
    """With a `priority`, the usual rules count too, and the instance's penalty so many times."""
    terms = Terms(instance, priority)
    enrolment = Enrolment(terms)
    return Problem(terms, Options(terms), Relations(terms, enrolment.people), enrolment)


class GeneralEngine:
    """With an `old` timetable, an event at another time costs `move_cost`.

    One in another room costs `room_move_cost`. With a move cost, students keep their groups.
    """

    def __init__(
        self,
        problem: Problem,
        old: Timetable | None = None,
        move_cost: int = 0,
        room_move_cost: int = 0,
    ) -> None:
        options = self.options = problem.options
        self.problem, self.instance, self.old = problem, options.instance, old
        self.move_cost, self._room_move_cost = move_cost, room_move_cost
        self._lock = threading.Lock()
        self.schedule = Schedule(problem)
        self.first_choices = first_choices(problem.enrolment, old.students if old else ())
        self.home, self.home_rooms = self._old_places()
        choices = np.arange(len(options.times.items)) - options.times.starts[options.times.owners]
        retimed = choices != self.home[options.times.owners]
        rehoused = options.rooms.items != self.home_rooms[options.rooms.owners]
        time_costs = options.time_costs + move_cost * retimed
        room_costs = options.room_costs + room_move_cost * rehoused
        self._fixed = fix(problem, time_costs, room_costs)
        self._least_cost = int(self._fixed.least_cost.sum(dtype=np.int64))

    @cached_property
    def degrees(self) -> Ints:
        return np.bincount(self.conflicting_pairs().ravel(), minlength=len(self.instance.events))

    @cached_property
    def settled(self) -> Flags:
        """The requests that have the groups of the old timetable."""
        old = self.old.students if self.old else ()
        return had_groups(self.problem.enrolment, self.first_choices, old)

    def conflicting_pairs(self) -> Ints:
        return self.problem.relations.hard_pairs()

    def line_up(self, main: Solution, other: Solution) -> Ints:
        return other.times  # costs on times and closed rooms leave no two days alike

    def compile(self, announce: Callable[[], object]) -> bool:
        state = self.new_state(0)
        calls = (
            partial(state.anneal, self.schedule.at(0), 0),
            state.rounding,
            state.end_breaches,
            partial(state.obstacles, np.zeros((0, 3), np.int64)),
            partial(state.place, self.home, self.home_rooms, np.full_like(self.first_choices, -1)),
        )
        return load_kernels(calls, announce)

    def new_state(self, seed: int) -> GeneralState:
        state = GeneralState(self.problem, self._fixed, self.schedule, self.first_choices, seed)
        if self.move_cost:
            state.hold(self.settled)
        return state

    def old_solution(self) -> Solution:
        """What still holds of the old timetable. An event may have had to change rooms."""
        state = self.new_state(0)
        state.place(self.home, self.home_rooms, self.first_choices, any_room=True)
        return state.current()

    def move_price(self, solution: Solution) -> int:
        placed, (rooms, _) = solution.times != UNPLACED, solution.details
        retimed = np.count_nonzero(placed & (solution.times != self.home))
        rehoused = np.count_nonzero(placed & (rooms != self.home_rooms))
        return int(self.move_cost * retimed + self._room_move_cost * rehoused)

    def penalty(self, solution: Solution) -> int:
        if not self._fixed.has_day_rules:
            return solution.rank.cost - self.move_price(solution)
        with self._lock:
            self._scratch.restore(solution)
            return solution.rank.cost - self.move_price(solution) - self._scratch.rounding()

    def valid(self, solution: Solution) -> Solution:
        """Less whatever events it takes to leave no hard rule broken."""
        if solution.rank.unplaced == np.count_nonzero(solution.times == UNPLACED):
            return solution
        with self._lock:
            self._scratch.restore(solution)
            self._scratch.end_breaches()
            return self._scratch.current()

    @cached_property
    def _scratch(self) -> GeneralState:
        return self.new_state(0)

    def soft_counts(self, solution: Solution) -> dict[str, int]:
        return {}  # the kernels keep only the total

    def is_optimal(self, solution: Solution) -> bool:
        return not solution.rank.unplaced and solution.rank.cost == self._least_cost

    def timetable(self, solution: Solution, *, draft: bool = False) -> Timetable:
        solution = self.valid(solution)
        may_tidy = self.old is None and not self.instance.scoring and len(self.home) <= MOST_EVENTS
        if may_tidy and not draft:
            with self._lock:
                solution = tidy_rooms(self._scratch, solution)
        rooms, choices = solution.details
        times = [self.options.time_of(*each) for each in enumerate(solution.times.tolist())]
        rooms = np.where(rooms == self.options.no_room, UNPLACED, rooms).tolist()
        timetable = Timetable.of(
            self.instance, times, rooms, self.problem.enrolment.students(choices)
        )
        return Timetable(timetable.slots, rooms) if self.instance.is_plain else timetable

    def _old_places(self) -> tuple[Ints, Ints]:
        old, options = self.old, self.options
        if old is None:
            nowhere = np.full(len(options.times), UNPLACED)
            return nowhere, nowhere
        times = old.times or map(options.slot_time, old.slots)
        rooms = np.array(old.rooms)
        home = np.array([options.choice_of(*each) for each in enumerate(times)])
        return home, np.where(rooms == UNPLACED, options.no_room, rooms)
