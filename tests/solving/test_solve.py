import math

import pytest

import hybridss
from hybridss import Event, InputError, Instance, Parameters, Room, Week
from hybridss.experiment.generate import generate
from hybridss.solving.choices import ABLATIONS, METHODS
from tests.shapes import SHAPES, random_instance

SMALL = Parameters(population=4, best=2, diverse=2, stagnation=2)
HARD = generate(100, classes=20, perfect=False, extended=True, seed=1).instance


def solve(instance, method, **options):
    return hybridss.solve(instance, method, **{"parameters": SMALL, "workers": 1, **options})


@pytest.mark.parametrize("workers", [1, 2])
@pytest.mark.parametrize("method", METHODS)
def test_iterations_alone_give_the_same_timetable_for_a_seed(method, workers):
    runs = [solve(HARD, method, iterations=3, seed=seed, workers=workers) for seed in (1, 1, 2)]
    assert runs[0].timetable == runs[1].timetable != runs[2].timetable
    for run in runs:
        assert (run.iterations, run.stopped, run.feasible) == (3, "iterations", True)


@pytest.mark.parametrize("method", METHODS + ABLATIONS)
def test_a_short_limit_still_gives_the_best_so_far(method):
    result = solve(HARD, method, time_limit=1e-6)
    assert result.stopped == "time-limit" and result.verdict.valid
    assert result.verdict.hard["H6"] < 50


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("shape", ["uneven days", "no students"])
def test_a_general_instance_gets_a_valid_timetable(method, shape):
    result = solve(random_instance(0, **SHAPES[shape]), method, time_limit=0.2)
    assert result.verdict.valid
    assert result.verdict.hard["H6"] < SHAPES[shape]["events"] / 2


@pytest.mark.parametrize("method", METHODS)
def test_an_instance_with_one_timetable_ends(method):
    instance = Instance([Event("e", ["s"])], [Room("r", 1)], week=Week.regular(1, 1))
    result = solve(instance, method, iterations=2)
    assert (result.feasible, result.penalty) == (True, 2)


@pytest.mark.parametrize("method", METHODS)
def test_a_run_stops_at_penalty_zero(method):
    result = solve(generate(40, classes=4, students=10).instance, method, iterations=1000)
    assert (result.stopped, result.penalty, result.history[-1][1]) == ("optimal", 0, 0)


@pytest.mark.parametrize("method", METHODS)
def test_progress_agrees_with_the_validator_and_stop_ends_the_run(method, capsys):
    seen = []
    result = solve(
        HARD, method, progress=seen.append, stop=lambda: bool(seen and seen[-1].timetable)
    )
    verdict = hybridss.validate(HARD, seen[-1].timetable)
    assert (seen[-1].penalty, seen[-1].soft) == (verdict.penalty, tuple(verdict.soft.values()))
    assert result.stopped == "interrupted"
    assert capsys.readouterr() == ("", "")


def test_an_error_in_a_callback_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        solve(HARD, "ss", progress=lambda _: 1 / 0)


@pytest.mark.parametrize(
    "options",
    [
        {"method": "best"},
        {"time_limit": 0},
        {"time_limit": math.nan},
        {"iterations": 0},
        {"seed": -1},
        {"workers": 0},
        {"start": hybridss.Timetable((0,), (0,))},
        {"parameters": {"best": 1}},
    ],
)
def test_bad_arguments_are_refused(options):
    with pytest.raises(InputError):
        hybridss.solve(HARD, **options)


def test_construction_is_feasible_on_the_tightest_benchmark(shared_data):
    instance = hybridss.read(shared_data / "itc2007" / "comp-2007-2-22.tim")
    construction = solve(instance, "ssv1", iterations=1).effort["construction"]
    assert construction.successes == construction.calls == 4
