"""The default method's crossover on the general engine."""

import numpy as np
import pytest

import hybridss
from hybridss.engines.general.engine import GeneralEngine, prepare
from hybridss.hybrid.partition import PartitionCrossover
from hybridss.workers.budget import Budget
from hybridss.workers.pool import Pool


def university(tmp_path, pairs):
    """Each room has two classes and two times. Of their two orders, one costs 2 and one nothing."""
    rooms = "".join(f'<room id="{n + 1}" capacity="9"/>' for n in range(pairs))
    classes = "".join(
        f'<class id="{n + 1}" limit="1"><room id="{n // 2 + 1}" penalty="0"/>'
        + "".join(
            f'<time days="1" start="{10 * k}" length="10" weeks="1" penalty="{int(k != n % 2)}"/>'
            for k in range(2)
        )
        + "</class>"
        for n in range(2 * pairs)
    )
    path = tmp_path / "pairs.xml"
    path.write_text(
        '<problem name="pairs" nrDays="1" slotsPerDay="288" nrWeeks="1">'
        '<optimization time="1" room="1" distribution="1" student="1"/>'
        f'<rooms>{rooms}</rooms><courses><course id="1"><config id="1"><subpart id="1">{classes}'
        "</subpart></config></course></courses><distributions/><students/></problem>"
    )
    return hybridss.read(path)


@pytest.mark.parametrize("seed", range(4))
def test_a_child_has_the_better_side_of_each_cluster(tmp_path, seed):
    engine = GeneralEngine(prepare(university(tmp_path, 12)))
    worker = Pool(engine, Budget(None, 10, 0.0), 1, seed).workers[0]
    worker.state.construct(np.arange(24), None)
    wrong = np.random.default_rng(seed).random((2, 12)) < 0.5
    wrong[:, :3] = [[True, True, False], [True, False, True]]

    def parent(swapped):
        worker.state.load(np.arange(24) % 2 ^ np.repeat(swapped, 2))
        assert worker.state.rank == (0, 0, 2 * swapped.sum())
        return worker.state.current()

    child = PartitionCrossover(engine)(worker, (parent(wrong[0]), parent(wrong[1])))
    assert worker.state.current() == child
    assert child == parent(wrong[0] & wrong[1])
    assert worker.accounts["crossover"].gain == 2 * (wrong[0] & ~wrong[1]).sum()
