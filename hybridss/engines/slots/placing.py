"""The settings under which waiting events are placed, with the penalty ignored."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from hybridss.engines.slots.kernels.visits import Settings
from hybridss.model.indexed import Indexed

# Events that wait grow dearer until easier ones give way.
_PLACING = tuple(
    Settings(temperature, 1, pressure_step, memory, focus, ejection=1, ignore_penalty=True)
    for temperature, pressure_step, memory, focus in (
        (0.08, 0.02, 0.99, 30),
        (0.21, 0.002, 0.999, 100),
        (0.12, 0.002, 0.999, 30),
        (0.24, 0.002, 0.999, 100),
        (0.17, 0.0007, 0.9997, 100),
    )
)
_UNEVEN = 3  # times the mean number of conflicts


def placing(step: int) -> Settings:
    """No one setting suits every instance, so they take ever longer turns."""
    return _PLACING[math.isqrt(step // 64) % len(_PLACING)]


def placing_prices(problem: Indexed) -> NDArray[np.float64]:
    """All alike, unless some events clash with so many that they must be able to eject several."""
    degrees = problem.degrees / max(problem.degrees.mean(), 1)
    return 1 + 2 * degrees * is_uneven(problem)


def is_uneven(problem: Indexed) -> bool:
    """As real enrolments are, with a few huge events among many small ones."""
    return bool(problem.degrees.max() > _UNEVEN * max(problem.degrees.mean(), 1))
