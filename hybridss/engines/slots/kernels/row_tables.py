"""What a student pays in each period of a day, for every set of periods in which they are busy."""

from __future__ import annotations

from typing import Any

import numpy as np

from hybridss.engines.native.bits import WORD
from hybridss.engines.native.lanes import WIDTH
from hybridss.engines.native.memory import flat
from hybridss.model import Weights
from hybridss.model.indexed import Indexed, Ints

_MOST_PERIODS = 12  # a table doubles with each
_MOST_PAID = 127  # by one student for one class, which has to fit a signed byte

Shape = tuple[tuple[bool, bool], ...]  # for each period: is it the last, and does it continue a run


def row_fields(problem: Indexed, wanted: bool) -> dict[str, Any]:
    """`row_batch` is 0, and the tables are empty, if the week or the weights are too large."""
    week, weights = problem.instance.week, problem.instance.weights
    days = [
        tuple((slot.is_last, slot.continues_run) for slot in week.slots if slot.day == day)
        for day in range(len(week.days))
    ]
    fits = (
        len(week.slots) < WORD
        and max(map(len, days)) <= _MOST_PERIODS
        and weights.s1 + 3 * weights.s2 + 2 * weights.s3 <= _MOST_PAID
    )
    days = days if wanted and fits else []
    tables, starts = [np.zeros((0, WIDTH), np.int64)], {}
    for shape in dict.fromkeys(days):
        starts[shape] = sum(map(len, tables))
        tables += _tables(shape, weights)
    entries = np.vstack(tables)
    return {
        "row_batch": 255 // int(entries.max(initial=1)) if days else 0,
        "student_count": len(problem.instance.students) if days else 0,
        "student_start": flat(problem.students.starts if days else [], np.int32),
        "students": flat(problem.students.items if days else [], np.int32),
        "period_costs": flat(entries.ravel(), np.int8),
        "day_table": flat([starts[shape] for shape in days], np.int64),
    }


def _tables(shape: Shape, weights: Weights) -> list[Ints]:
    """First the cost of a class in each period, then that of a shift from each period.

    The first is raised by S3's weight, so that it is never negative.
    """
    is_last, continues = np.array(shape, np.int64).T
    busy = np.arange(2 ** len(shape))[:, None] >> np.arange(len(shape)) & 1
    runs = np.zeros_like(busy)
    for first in np.flatnonzero(continues[1:-1] * continues[2:]):
        three = busy[:, first : first + 3]
        runs[:, first : first + 3] += three.sum(1, keepdims=True) - three == 2
    others = busy.sum(1, keepdims=True) - busy
    singles = 1 + (others == 0) - (others == 1)
    tables = [weights.s1 * is_last + weights.s2 * runs + weights.s3 * singles]
    for source in range(len(shape)):
        after_leaving = runs[np.arange(len(busy)) & ~(1 << source)]
        # Who is busy in both periods stays so, as the event there takes this one's place.
        more_runs = (after_leaving - runs[:, [source]]) * (1 - busy)
        tables.append(weights.s1 * (is_last - is_last[source]) + weights.s2 * more_runs)
    return [np.pad(table, ((0, 0), (0, WIDTH - len(shape)))) for table in tables]
