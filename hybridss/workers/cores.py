"""How many workers this machine can keep busy."""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

MOST_WORKERS = 256

_MEMBERSHIP, _CGROUPS = Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")


def usable_cores() -> int:
    """Those that the process may run on, or fewer if a container's quota would throttle them."""
    has_affinity = hasattr(os, "sched_getaffinity")
    cores = len(os.sched_getaffinity(0)) if has_affinity else os.cpu_count() or 1
    return max(min([cores, *map(math.ceil, _quotas())]), 1)


def _quotas() -> Iterator[float]:
    """In cores, of the process's control group and those above it, in either version."""
    for folder in _control_groups():
        for names in (("cpu.max",), ("cpu.cfs_quota_us", "cpu.cfs_period_us")):
            with suppress(OSError, ValueError, ZeroDivisionError):  # "max" is no limit
                text = " ".join((folder / name).read_text("utf-8") for name in names)
                quota, period = map(int, text.split())
                if quota > 0:
                    yield quota / period


def _control_groups() -> Iterator[Path]:
    with suppress(OSError, ValueError):
        for line in _MEMBERSHIP.read_text("utf-8").splitlines():
            _, controllers, name = line.split(":", 2)
            if not controllers or "cpu" in controllers.split(","):
                group = Path(name.lstrip("/"))
                # A container may see its own group at the root, under whatever name.
                yield from (_CGROUPS / controllers / each for each in (group, *group.parents))
