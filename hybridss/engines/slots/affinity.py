"""Which events belong in one slot.

Two events that share nobody, but clash with much the same others, are alternatives: the options of
one programme, say. In one slot they keep those others out of just that one, where apart they would
keep them out of two. So a timetable that puts them together leaves more freedom to all the rest.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from hybridss.model.indexed import Indexed

UNIT = 32  # the mean affinity of two partners
_PARTNERS = 24  # of the mean event
_DEGREE_DISCOUNT = 0.15  # events with many conflicts have some in common by chance
_MOST_EVENTS = 1500  # the work grows with the cube


def affinities(problem: Indexed) -> NDArray[np.uint8] | None:
    """Event x event, and 0 for all but the closest pairs. None if no pairs stand out."""
    if problem.event_count > _MOST_EVENTS:
        return None
    shared = problem.shared_people().astype(np.float32)  # exact for these counts, on any machine
    degrees = shared.sum(1, dtype=np.float64)
    common = (shared @ shared) / (np.outer(degrees, degrees) + 1) ** _DEGREE_DISCOUNT
    common[problem.conflicts | np.eye(problem.event_count, dtype=bool)] = 0
    excess = np.maximum(common - np.quantile(common, max(0.5, 1 - _PARTNERS / len(common))), 0)
    if not excess.any():
        return None
    scaled = np.round(UNIT * excess / excess[excess > 0].mean())
    return np.minimum(scaled, np.iinfo(np.uint8).max).astype(np.uint8)
