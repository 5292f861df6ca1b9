"""A campus of cohorts is cooled again region by region."""

import numpy as np
import pytest

import hybridss
from hybridss.engines.general.engine import GeneralEngine, prepare
from hybridss.hybrid.annealing import Task
from hybridss.hybrid.general_annealing import GeneralAnnealing, GeneralCooling
from hybridss.hybrid.regions import Regions
from hybridss.model import Cohort, Event, Instance, Room, Rule
from hybridss.scatter.diversification import construct
from hybridss.workers.budget import Budget
from hybridss.workers.pool import Pool

YEARS, CLASSES = 4, 12
CAMPUS = Instance(
    [Event(f"{year}.{n}", [f"year {year}"]) for year in range(YEARS) for n in range(CLASSES)],
    [Room(f"r{n}", 30) for n in range(3)],
    cohorts=[Cohort(f"year {year}", 20) for year in range(YEARS)],
    rules=[Rule("hours a day", values=(60,), weight=1, scope="students")],
    rules_only=True,
)


@pytest.mark.parametrize("seed", range(5))
def test_a_region_is_whole_cohorts(seed):
    regions, rng = Regions(prepare(CAMPUS)), np.random.default_rng(seed)
    for size, years in ((2, 1), (CLASSES + 1, 2), (1000, YEARS)):
        counts = np.bincount(regions.draw(size, rng) // CLASSES)
        assert counts[counts > 0].tolist() == [CLASSES] * years


def test_only_the_region_moves_and_then_all_are_free_again():
    engine = GeneralEngine(prepare(CAMPUS))
    worker = Pool(engine, Budget(None, 10, 0.0), 1, 0).workers[0]
    start = construct(np.arange(YEARS * CLASSES), None, worker)

    def moved(region):
        GeneralCooling(Task(worker, start, 0.01), region).finish()
        return set(np.flatnonzero(worker.state.current().times != start.times) // CLASSES)

    assert moved(np.arange(CLASSES, 2 * CLASSES)) == {1}
    assert moved(None) == set(range(YEARS))


def test_a_run_by_regions_is_feasible_and_repeats():
    assert GeneralAnnealing(GeneralEngine(prepare(CAMPUS))).reserve_share > 0.1
    first, second = (hybridss.solve(CAMPUS, iterations=6, workers=1) for _ in range(2))
    assert first.feasible and first.timetable == second.timetable
    assert first.penalty == YEARS * 20 * (CLASSES - 5)
