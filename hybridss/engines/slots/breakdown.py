"""S1, S2 and S3 apart, for progress displays. The kernels keep only their weighted sum."""

import numpy as np

from hybridss.model.indexed import Indexed, Ints


def soft_counts(problem: Indexed, slots: Ints) -> tuple[int, int, int]:
    """For a timetable in which nobody is in two places."""
    week = problem.instance.week
    day, period, _, _, is_last, continues = np.array(week.slots, np.int64).T
    days = len(week.days)
    taken = slots[problem.students.owners]
    student, taken = problem.students.items[taken >= 0], taken[taken >= 0]
    size = len(problem.instance.students) * days
    busy = np.bincount(student * days + day[taken], 2.0 ** period[taken], size).astype(np.int64)
    joined = np.bincount(day, continues * 2.0**period, days).astype(np.int64)
    seconds = busy.reshape(-1, days) & (busy.reshape(-1, days) << 1) & joined
    thirds = np.bitwise_count(seconds & (seconds << 1))
    return int(is_last[taken].sum()), int(thirds.sum()), int((np.bitwise_count(busy) == 1).sum())
