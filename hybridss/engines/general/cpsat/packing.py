"""Sharing cohorts, which cannot be split, among groups."""

from __future__ import annotations

from hybridss.engines import cpsat

_WORK = 2.0


def pack(sizes: list[int], seats: list[int]) -> list[int]:
    """Each cohort's group, or -1 if it finds none."""
    left, chosen = list(seats), [-1] * len(sizes)
    for cohort in sorted(range(len(sizes)), key=lambda cohort: -sizes[cohort]):
        fitting = [group for group, free in enumerate(left) if free >= sizes[cohort]]
        if fitting:
            chosen[cohort] = fitting[0]
            left[fitting[0]] -= sizes[cohort]
    if -1 in chosen and sum(sizes) <= sum(seats):
        return _exactly(sizes, seats) or chosen
    return chosen


def _exactly(sizes: list[int], seats: list[int]) -> list[int] | None:
    from ortools.sat.python.cp_model import CpModel

    model = CpModel()
    joins = [[model.new_bool_var("") for _ in seats] for _ in sizes]
    for groups in joins:
        model.add_exactly_one(groups)
    for group, limit in enumerate(seats):
        model.add(cpsat.weighted_sum([groups[group] for groups in joins], sizes) <= limit)
    values = cpsat.run(model, seed=0, work=_WORK, stop=lambda: False, thorough=True).values
    return values and [[values[each.index] for each in groups].index(1) for groups in joins]
