"""The best partial timetable of an impossible instance, in a short and bounded effort."""

from __future__ import annotations

from typing import cast

import numpy as np

from hybridss.engines.slots.placing import placing
from hybridss.engines.slots.state import MIX_TOTAL, Mix, SlotState
from hybridss.model.indexed import Ints
from hybridss.workers.pool import Worker

_MOST_STEPS = 600
_PATIENCE = (20, 150)  # steps without a gain: one for each event, within this range
_COOLING = np.geomspace(0.16, 0.02, 100)  # times the mean size of an event
_MOST_PROPOSALS = 100_000  # at each temperature


def place_most(worker: Worker, slots: Ints) -> None:
    """Places as many students' events as it can, then lowers the penalty."""
    state = cast(SlotState, worker.state)
    sizes = state.problem.sizes
    state.load(slots, np.argsort(-sizes, kind="stable"), fill=True)
    # Equal prices pack best; prices by size then choose whom to leave out.
    for prices in (1, (sizes + 1) / (sizes.mean() + 1)):
        _pack(worker, state, prices)
        state.load(state.best_slots, fill=True)
    _polish(worker, state)


def _pack(worker: Worker, state: SlotState, prices: object) -> None:
    problem = state.problem
    placeless = np.count_nonzero(~problem.allowed.any(1))
    patience, last_gain = np.clip(problem.event_count, *_PATIENCE), 0
    state.set_prices(prices)
    for step in range(1, _MOST_STEPS):
        worker.check_in()
        before = state.best_rank
        if before.unplaced == placeless or step > last_gain + patience:
            return
        state.anneal(placing(step), 50, 200)
        if state.best_rank[:2] < before[:2]:
            last_gain = step


def _polish(worker: Worker, state: SlotState) -> None:
    problem = state.problem
    scale = problem.sizes.mean() * np.mean(problem.instance.weights)
    proposals = min(200 * problem.event_count, _MOST_PROPOSALS)
    state.forbid_waiting()
    for heat in _COOLING:
        state.propose(Mix(insert=MIX_TOTAL // 16), proposals, temperature=heat * scale)
        worker.check_in()
