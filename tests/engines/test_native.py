"""What the engine assumes of Numba's private side."""

from pathlib import Path

import numpy as np
import pytest
from numba import njit
from numba.core.errors import NumbaError

from hybridss.engines.native import compiling
from hybridss.engines.slots.kernels import visits
from hybridss.engines.slots.kernels.arrays import fix
from hybridss.engines.slots.speed import KINDS, proposal_rates
from hybridss.model import Event, Instance, Room
from hybridss.model.indexed import index
from tests.shapes import SHAPES, random_instance


def test_reference_counting_is_really_off():
    def allocates(count: int):
        return np.zeros(count)

    assert len(njit(allocates)(3)) == 3
    with pytest.raises(NumbaError):
        compiling.kernel(allocates).compile("(int64,)")


def test_the_cache_is_keyed_on_every_source_file(tmp_path):
    (tmp_path / "caller.py").write_text("one")
    (tmp_path / "callee.py").write_text("two")
    before = compiling.source_digest(tmp_path)
    (tmp_path / "callee.py").write_text("three")
    assert compiling.source_digest(tmp_path) != before
    digest = compiling.source_digest(Path(compiling.__file__).parent, Path(visits.__file__).parent)
    assert digest in visits.anneal._cache._impl.filename_base


def test_an_event_lists_only_the_blocks_that_hold_its_students():
    events = [Event(f"e{n}", [f"s{n + 100 * k}" for k in range(50)]) for n in range(100)]
    fixed = fix(index(Instance(events, [Room("hall", 50)])))
    assert np.diff(fixed.block_start).max() <= 2  # of ten, which these students are strewn over


def test_the_speed_benchmark_times_every_kind_of_move():
    rates = proposal_rates(index(random_instance(0, **SHAPES["uneven days"])), 0.001)
    assert list(rates) == list(KINDS)
    assert min(rates.values()) > 0
