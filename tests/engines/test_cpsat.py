import itertools
import signal

import pytest
from ortools.sat.python import cp_model

from hybridss.engines import cpsat


def golomb_ruler(marks=16):
    """Far more work to prove optimal than any test allows."""
    model = cp_model.CpModel()
    places = [model.new_int_var(0, marks**2, "") for _ in range(marks)]
    for left, right in itertools.pairwise(places):
        model.add(left < right)
    model.add_all_different(right - left for left, right in itertools.combinations(places, 2))
    model.minimize(places[-1])
    return model


def test_stop_ends_a_running_solve():
    polls = itertools.count()
    answer = cpsat.run(golomb_ruler(), seed=0, work=30, stop=lambda: next(polls) >= 2)
    assert next(polls) == 3
    assert answer.work < 30


def test_work_bounds_a_solve_repeatably():
    first, second = (cpsat.run(golomb_ruler(), seed=1, work=0.02, stop=bool) for _ in range(2))
    assert first == second
    assert first.work >= 0.02


def test_only_a_finished_search_is_a_proof():
    assert not cpsat.run(golomb_ruler(), seed=0, work=1e-9, stop=bool).proved
    assert cpsat.run(golomb_ruler(3), seed=0, work=30, stop=bool).proved
    impossible = golomb_ruler(3)
    impossible.add_bool_or([])
    answer = cpsat.run(impossible, seed=0, work=30, stop=bool)
    assert (answer.values, answer.proved) == (None, True)


def test_ctrl_c_during_a_solve_reaches_python():
    """Left to its defaults, CP-SAT would take the signal itself and return as if out of time."""
    polls = itertools.count()

    def press_ctrl_c():
        if (poll := next(polls)) == 3:
            signal.raise_signal(signal.SIGINT)
        return poll > 10

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            cpsat.run(golomb_ruler(), seed=0, work=30, stop=press_ctrl_c)
    finally:
        signal.signal(signal.SIGINT, previous)
