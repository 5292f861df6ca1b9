"""How many visits a second the engine makes."""

from __future__ import annotations

import time

import numpy as np

from hybridss.engines.general.engine import GeneralEngine, prepare
from hybridss.model import Instance

POSITIONS = {"hot": 0.1, "warm": 0.5, "cold": 0.9}
_BATCH = 2000


def visit_rates(instance: Instance, seconds: float) -> dict[str, float]:
    """Times the annealing for `seconds` at each of three temperatures."""
    engine = GeneralEngine(prepare(instance))
    engine.compile(lambda: None)
    state, rates = engine.new_state(seed=0), {}
    state.construct(np.argsort(-engine.degrees), None)
    for name, position in POSITIONS.items():
        settings = engine.schedule.at(position)
        state.anneal(settings, 50 * len(instance.events))
        began, made = time.perf_counter(), 0
        while not made or time.perf_counter() - began < seconds:
            state.anneal(settings, _BATCH)
            made += _BATCH
        rates[name] = made / (time.perf_counter() - began)
    return rates
