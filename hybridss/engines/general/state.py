"""One timetable that can be loaded, searched and read."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from hybridss.engines.general.cpsat.repair import repair
from hybridss.engines.general.kernels import arrays, loading, people, visits
from hybridss.engines.general.kernels.arrays import Fixed, Settings
from hybridss.engines.general.kernels.board import empty_board
from hybridss.engines.general.kernels.building import Problem
from hybridss.engines.general.schedule import Schedule
from hybridss.engines.interface import Rank, Solution
from hybridss.engines.native.chance import RANDOM
from hybridss.model import UNPLACED
from hybridss.model.indexed import Flags, Ints

NO_WAITING = 1e11  # a price at which no event is left waiting that can be placed
_NEVER = 2**62


class GeneralState:
    """Meets `State`. A solution's details are each event's room, and the students' choices."""

    def __init__(
        self, problem: Problem, fixed: Fixed, schedule: Schedule, choices: Ints, seed: int
    ) -> None:
        self.problem, self.fixed, self.schedule = problem, fixed, schedule
        self.board = empty_board(problem, fixed)
        self.board.tally[RANDOM] = np.random.default_rng(seed).integers(_NEVER)
        self._first_choices, self._nowhere = choices, np.full(fixed.event_count, UNPLACED)
        self._is_enrolled = False  # so that making a state calls no kernel

    @property
    def rank(self) -> Rank:
        """A breach ranks as an unplaced event."""
        tally = self.board.tally.tolist()
        breaches, cost = divmod(tally[arrays.COST], arrays.BREACH)
        faults = tally[arrays.WAITING] + tally[arrays.DAY_BREACHES] + breaches
        return Rank(
            tally[arrays.DISTANCE], faults, cost + tally[arrays.DAY_COST] // self.fixed.day_unit
        )

    @property
    def best_rank(self) -> Rank:
        tally = self.board.tally.tolist()
        cost = tally[arrays.BEST_COST] // self.fixed.day_unit
        return Rank(tally[arrays.BEST_DISTANCE], tally[arrays.BEST_WAITING], cost)

    def current(self) -> Solution:
        board = self.board
        return self._solution(board.option, board.room, board.choices, self.rank)

    def best(self) -> Solution:
        board = self.board
        return self._solution(
            board.best_option, board.best_room, board.best_choices, self.best_rank
        )

    def place(self, times: Ints, rooms: Ints, choices: Ints, *, any_room: bool = False) -> None:
        """Takes as much of a timetable as breaks no hard rule, and makes that the best so far."""
        given = [np.ascontiguousarray(each, np.int32) for each in (times, rooms, choices)]
        loading.load(self.fixed, self.board, given[0], given[1], given[2], any_room)
        self._is_enrolled = True

    def restore(self, solution: Solution) -> None:
        self.place(solution.times, *solution.details)

    def load(self, times: Ints) -> None:
        self.place(times, *self.current().details, any_room=True)

    def construct(self, order: Ints, start: Solution | None) -> None:
        if start is None:
            self.place(self._nowhere, self._nowhere, self._first_choices)
        else:
            self.restore(start)
        agenda = order[self.board.option[order] < 0][::-1]
        self.board.agenda[: len(agenda)], self.board.tally[arrays.AGENDA] = agenda, len(agenda)
        greedy = self.schedule.at(0)._replace(chain=0, waiting_price=NO_WAITING, pressure_rise=0)
        self.anneal(greedy._replace(regrouping=0), len(agenda))

    def anneal(self, settings: Settings, count: int, most_moved: int = _NEVER) -> float:
        """Makes so many visits, and returns the mean number of waiting events."""
        self.board.settings[: len(settings)] = settings
        return visits.anneal(self.fixed, self.board, count, most_moved)

    def forget_pressure(self) -> None:
        self.board.pressure[:] = self.board.breach_pressure[:] = 0

    def copy_pressure(self, other: GeneralState) -> None:
        self.board.pressure[:] = other.board.pressure
        self.board.breach_pressure[:] = other.board.breach_pressure

    def hold(self, requests: Flags) -> None:
        """Keeps these requests, and no others, in their groups."""
        self.board.stays[:] = requests

    def confine(self, region: Ints | None) -> None:
        """Lets only these events move, or all again."""
        board, movable = self.board, self.fixed.movable
        board.frozen[:] = region is not None
        if region is not None:
            board.frozen[region] = False
        active = movable[board.frozen[movable] == 0]
        board.active[: len(active)], board.tally[arrays.ACTIVE] = active, len(active)

    def end_breaches(self) -> None:
        loading.end_breaches(self.fixed, self.board)

    def rounding(self) -> int:
        """What the cost has too much, because the penalty rounds each rule's points down."""
        terms, unit = self.problem.enrolment.people.rules, self.fixed.day_unit
        totals = np.zeros(len(terms), np.int64)
        people.add_up_days(self.fixed, self.board, totals)
        points = sum(
            term.weight * (total // unit) if term.is_default else term.weight * total // unit
            for term, total in zip(terms, totals.tolist(), strict=True)
        )
        return int(self.board.tally[arrays.DAY_COST]) // unit - points

    def place_waiting(self, step: int) -> None:
        if step == 1:
            self.forget_pressure()
        # Where a clash is forbidden, it may take a change of group to end it.
        regrouping = 100 * (self.board.tally[arrays.COST] >= arrays.BREACH)
        self.anneal(self.schedule.at(0)._replace(focus=50, regrouping=regrouping), 1000)

    def climb(self) -> None:
        cold = self.schedule.at(1)._replace(temperature=0, student_temperature=0, pressure_rise=0)
        self.anneal(cold._replace(waiting_price=NO_WAITING), self.fixed.event_count)

    def shake(self, events: int) -> None:
        heat = NO_WAITING / 1e6
        wild = self.schedule.at(1)._replace(temperature=heat, noise=heat, pressure_rise=0)
        self.anneal(wild._replace(waiting_price=NO_WAITING, regrouping=0), 100 * events, events)

    def begin_perturbing(self) -> None:
        self.forget_pressure()
        self.schedule = self.schedule.fitted(self.rank)

    def temperature(self, position: float) -> float:
        return self.schedule.temperature(position)

    def perturb(self, events: int, position: float) -> None:
        self.anneal(self.schedule.at(position), 100 * events, events)

    def descend(self, position: float) -> None:
        cold = self.schedule.at(position)._replace(temperature=0, student_temperature=0)
        self.anneal(cold, self.fixed.event_count // 10 + 1)

    def priced_cost(self, solution: Solution) -> float:
        prices = self.board.worth + self.board.pressure + self.board.settings[arrays.WAITING_PRICE]
        waits = solution.times == UNPLACED
        breaches = (solution.rank.unplaced - waits.sum()) * self.board.settings[
            arrays.WAITING_PRICE
        ]
        return solution.rank.cost + float(prices @ waits + breaches)

    def discounted(self) -> float:
        """The part of the cost that the annealing does not count yet, as regrouping may undo it."""
        loose = int(self.board.tally[arrays.LOOSE_COST]) % arrays.BREACH / 16
        return loose * (1 - float(self.board.settings[arrays.DISCOUNT]))

    def repair(self, times: Ints, parent: Solution, seed: int, stop: Callable[[], bool]) -> bool:
        repair(self, times, parent, np.random.default_rng(seed), stop)
        return not self.rank.unplaced

    def obstacles(self, places: Ints) -> Ints:
        """For rows of event, time and room: pairs of a row and an event in its way, or -1."""
        return self._survey(places, False)

    def rivalries(self, places: Ints) -> Ints:
        """For free places of waiting events: the pairs of rows that exclude each other."""
        return self._survey(places, True)

    def _survey(self, places: Ints, rivalry: bool) -> Ints:
        triples, size = np.ascontiguousarray(places, np.int32).ravel(), 16 * len(places)
        while True:
            found = np.zeros(2 * size, np.int32)
            count = loading.survey(self.fixed, self.board, triples, rivalry, found)
            if count <= size:
                return found[: 2 * count].reshape(-1, 2).astype(np.int64)
            size = count

    def _solution(self, options: Ints, rooms: Ints, choices: Ints, rank: Rank) -> Solution:
        waits = options < 0
        times = np.where(waits, UNPLACED, options - self.fixed.option_start[:-1]).astype(np.int64)
        choices = (
            choices[: len(self._first_choices)].copy() if self._is_enrolled else self._first_choices
        )
        return Solution(times, rank, (np.where(waits, UNPLACED, rooms), choices))
