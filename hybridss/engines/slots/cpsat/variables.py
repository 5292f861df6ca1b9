"""The model's variables: a Boolean for each slot that a free event may take."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from hybridss.model import UNPLACED
from hybridss.model.indexed import Flags, Ints

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import IntVar


class Variables:
    """Part of a timetable, open for CP-SAT to decide.

    `choices` has a row of slots for each event in `free`. `fixed` has every event's slot, with -1
    for those that are free or are left out.
    """

    def __init__(self, fixed: Ints, free: Ints, choices: Flags) -> None:
        from ortools.sat.python.cp_model import CpModel

        self.model = CpModel()
        self.fixed = fixed
        self.of_event: dict[int, dict[int, IntVar]] = {event: {} for event in free.tolist()}
        self.in_slot: dict[int, dict[int, IntVar]] = {}
        rows, slots = np.nonzero(choices)
        for event, slot in zip(free[rows].tolist(), slots.tolist(), strict=True):
            chosen = self.model.new_bool_var("")
            self.of_event[event][slot] = self.in_slot.setdefault(slot, {})[event] = chosen

    def fixed_in(self, slot: int) -> list[int]:
        return np.flatnonzero(self.fixed == slot).tolist()

    def hint(self, slots: Ints) -> None:
        for event, options in self.of_event.items():
            if (hinted := int(slots[event])) != UNPLACED:
                for slot, chosen in options.items():
                    self.model.add_hint(chosen, slot == hinted)

    def slots(self, values: Sequence[int]) -> Ints:
        """Every event's slot, given the solver's value of each variable."""
        slots = self.fixed.copy()
        for event, options in self.of_event.items():
            for slot, chosen in options.items():
                if values[chosen.index]:
                    slots[event] = slot
        return slots
