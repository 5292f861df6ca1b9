"""The timetable nearest to an old one, counting changes of room as well as of time.

A few free events may take any slot. Each of the others has its slot, but may change room.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

import numpy as np

from hybridss.engines import cpsat
from hybridss.engines.slots.cpsat import rules
from hybridss.engines.slots.cpsat.rooms import Rooms, overfilled, scarce_sets
from hybridss.engines.slots.cpsat.solving import Outcome
from hybridss.engines.slots.cpsat.variables import Variables
from hybridss.model import UNPLACED
from hybridss.model.indexed import Indexed, Ints

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import IntVar

TIME_CHANGE = 3  # the upheaval of a change of time, against 1 for a change of room alone
_MOST_FORESEEN = 200  # events in a slot; past it, rooms are limited only once they run short


class Nearest:
    def __init__(
        self, problem: Indexed, old_slots: Ints, old_rooms: Ints, stop: Callable[[], bool]
    ) -> None:
        self._problem, self._rooms, self._stop = problem, Rooms(problem), stop
        self._old_slots, self._old_rooms = old_slots, old_rooms

    def improve(self, slots: Ints, free: Ints, work: float, seed: int) -> Outcome:
        """Moves only the free events, which must be placed in `slots`."""
        variables, keeps = self._model(slots, free, np.flatnonzero(slots != UNPLACED))
        rules.h6_all_placed(variables)
        variables.hint(slots)
        variables.model.minimize(self._upheaval(variables, keeps))
        return self._solve(variables, keeps, work, seed)

    def relax(self, slots: Ints, free: Ints, below: int | None, work: float, seed: int) -> Outcome:
        """Lets any event that is not free leave its place in `slots` without finding another.

        From the old slots, that is never harder than the real problem: if this has no solution with
        an upheaval `below` the one given, no timetable has. If it has, those that left are worth
        freeing.
        """
        events = np.arange(self._problem.event_count)
        variables, keeps = self._model(slots, free, events)
        model, is_free = variables.model, set(free.tolist())
        staying: list[IntVar] = []
        for event, options in variables.of_event.items():
            if event in is_free:
                model.add_exactly_one(list(options.values()))
            else:
                staying += options.values()
        upheaval = self._upheaval(variables, keeps)
        if below is not None:
            model.add(upheaval <= below - 1)
        model.minimize(8 * upheaval - sum(staying))  # leaving is a little worse than moving
        return self._solve(variables, keeps, work, seed)

    def _model(self, slots: Ints, free: Ints, events: Ints) -> tuple[Variables, dict[int, IntVar]]:
        """Also gives, for each event that could, whether it keeps both its slot and its room."""
        problem = self._problem
        choices = slots[:, None] == np.arange(problem.slot_count)
        choices[free] = True
        choices &= problem.allowed
        variables = Variables(np.full(problem.event_count, UNPLACED), events, choices[events])
        rules.h1_no_clashes(variables, problem)
        rules.h5_in_order(variables, problem)
        model, keeps = variables.model, {}
        claims: dict[tuple[int, int], list[IntVar]] = {}
        for event, options in variables.of_event.items():
            slot, room = int(self._old_slots[event]), int(self._old_rooms[event])
            usable = room != UNPLACED and problem.suits[event, room]
            if slot in options and usable and problem.room_open[slot, room]:
                keeps[event] = model.new_bool_var("")
                model.add_implication(keeps[event], options[slot])
                claims.setdefault((slot, room), []).append(keeps[event])
        for rivals in claims.values():
            if len(rivals) > 1:
                model.add_at_most_one(rivals)
        for slot, candidates in variables.in_slot.items():
            if len(candidates) <= _MOST_FORESEEN:
                for scarce in scarce_sets(self._rooms.usable(candidates, slot)):
                    self._limit_rooms(variables, keeps, slot, scarce)
        return variables, keeps

    def _limit_rooms(
        self, variables: Variables, keeps: dict[int, IntVar], slot: int, scarce: int
    ) -> None:
        """H3 for one set of rooms. An event that keeps its room is confined to that one."""
        candidates, inside = variables.in_slot[slot], []
        for event, demand in zip(candidates, self._rooms.usable(candidates, slot), strict=True):
            if not demand & ~scarce:
                inside.append(candidates[event])
            elif event in keeps and self._old_slots[event] == slot:
                inside += [keeps[event]] * (scarce >> int(self._old_rooms[event]) & 1)
        if len(inside) > scarce.bit_count():
            variables.model.add(sum(inside) <= scarce.bit_count())

    def _upheaval(self, variables: Variables, keeps: dict[int, IntVar]) -> IntVar:
        old = self._old_slots.tolist()
        known = {e: options for e, options in variables.of_event.items() if old[e] != UNPLACED}
        staying = [options[old[e]] for e, options in known.items() if old[e] in options]
        most = TIME_CHANGE * len(known)
        upheaval = variables.model.new_int_var(0, most, "")
        saved = (TIME_CHANGE - 1) * sum(staying) + sum(keeps.values())
        variables.model.add(upheaval == most - saved)
        return upheaval

    def _solve(
        self, variables: Variables, keeps: dict[int, IntVar], work: float, seed: int
    ) -> Outcome:
        """Solves again, with the missing limit, whenever a solution is short of rooms."""
        used = cpsat.BUILDING_WORK * sum(map(len, variables.in_slot.values()))
        limit = used + work
        while used < limit and not self._stop():
            answer = cpsat.run(variables.model, seed=seed, work=limit - used, stop=self._stop)
            used += answer.work + cpsat.BUILDING_WORK
            if answer.values is None:
                return Outcome(None, answer.proved, used)
            slots = variables.slots(answer.values)
            kept = {event for event, keep in keeps.items() if answer.values[keep.index]}
            shortages = list(self._shortages(slots, kept))
            if not shortages:
                return Outcome(slots, answer.proved, used)
            for slot, scarce in shortages:
                self._limit_rooms(variables, keeps, slot, scarce)
        return Outcome(None, False, used)

    def _shortages(self, slots: Ints, kept: set[int]) -> Iterator[tuple[int, int]]:
        for slot in range(self._problem.slot_count):
            events = np.flatnonzero(slots == slot).tolist()
            demands = [
                1 << int(self._old_rooms[event]) if event in kept else demand
                for event, demand in zip(events, self._rooms.usable(events, slot), strict=True)
            ]
            if (scarce := overfilled(demands)) is not None:
                yield slot, scarce
