"""What surrounds a search: the time kept for closing, and a kernel cache that fails."""

import errno
import time

import numba
import pytest

import hybridss
from hybridss import Event, Instance, Room
from hybridss.engines.native.compiling import entry_point, load_kernels
from hybridss.workers.budget import Budget


def limit_of_the_search(students):
    crowd = [str(student) for student in range(students)]
    instance = Instance([Event(f"e{n}", crowd) for n in range(41)], [Room("hall", students)])
    seen = []
    hybridss.solve(instance, time_limit=1000, workers=1, progress=seen.append, stop=lambda: seen)
    return seen[-1].time_limit


def test_only_a_large_instance_keeps_time_for_closing():
    assert limit_of_the_search(1000) == 1000
    assert 500 < limit_of_the_search(2500) < 1000


def test_a_reserve_leaves_the_search_half_of_what_is_left():
    budget = Budget(1000, None, time.perf_counter() - 600)
    budget.reserve(5000)
    assert 800 <= budget.seconds < 900
    endless = Budget(None, 3, time.perf_counter())
    endless.reserve(5000)
    assert endless.seconds is None


def test_a_full_disk_costs_only_the_cache(monkeypatch, tmp_path):
    def refuse(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    monkeypatch.setattr("numba.core.caching.IndexDataCacheFile.save", refuse)
    kernels = [entry_point(lambda: 1) for _ in range(3)]
    assert load_kernels(kernels, lambda: None) is True
    assert all(kernel.signatures for kernel in kernels)
    with pytest.raises(OSError, match="No space"):
        load_kernels([refuse], lambda: None)
