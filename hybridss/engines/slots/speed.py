"""How many proposals a second the engine makes."""

from __future__ import annotations

import time
from collections.abc import Callable
from functools import partial

from hybridss.engines.slots.engine import SlotEngine
from hybridss.engines.slots.kernels.proposals import MIX_TOTAL, Mix
from hybridss.model.indexed import Indexed

# What a plain annealer over partial timetables draws: 19% insertions, 5% Kempe chains.
ANNEALING_MIX = Mix(insert=MIX_TOTAL * 48 // 256, kempe=MIX_TOTAL * 13 // 256, ejects=True)
KINDS = {
    "move": Mix(swaps=False),
    "move or swap": Mix(),
    "kempe chain": Mix(kempe=MIX_TOTAL),
    "slot swap": Mix(slot_swap=MIX_TOTAL),
    "push": Mix(insert=MIX_TOTAL, ejects=True),
    "annealing mix": ANNEALING_MIX,
}
_BATCH = 50_000


def proposal_rates(problem: Indexed, seconds: float) -> dict[str, float]:
    """Times each kind of move for `seconds`, from one timetable in the middle of a cooling."""
    engine = SlotEngine(problem)
    engine.compile(lambda: None)
    state = engine.new_state(seed=0)
    mean = max(float(problem.sizes.mean()), 1.0)
    temperature = 0.06 * mean
    state.set_prices(0.25 * (problem.sizes + mean))
    state.propose(ANNEALING_MIX, 40 * _BATCH, temperature=temperature)
    start, rates = state.slots, {}
    for name, mix in KINDS.items():
        state.load(start)
        rates[name] = _rate(partial(state.propose, mix, _BATCH, temperature=temperature), seconds)
    return rates


def _rate(batch: Callable[[], int], seconds: float) -> float:
    began, made = time.perf_counter(), 0
    while not made or time.perf_counter() - began < seconds:
        made += batch()
    return made / (time.perf_counter() - began)
