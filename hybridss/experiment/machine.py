"""The hardware and software that a run was made with."""

import hashlib
import json
import platform
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path

from hybridss import __version__
from hybridss.workers.cores import usable_cores

PACKAGES = ("numba", "llvmlite", "numpy", "ortools", "networkx")
SOLVER_SOURCES = ("engines", "workers", "scatter", "hybrid", "solving")


@cache
def this_machine() -> dict[str, str]:
    return {
        "processor": _processor(),
        "cores": str(usable_cores()),
        "system": f"{platform.system()} {platform.machine()}",
        "python": platform.python_version(),
        "hybridss": __version__,
        "solver": _solver_digest(),
    } | {package: metadata.version(package) for package in PACKAGES}


def digest(machine: dict[str, str]) -> str:
    return hashlib.sha256(json.dumps(machine, sort_keys=True).encode()).hexdigest()[:8]


def _solver_digest() -> str:
    """Tells two states of a checkout apart, which the version number does not."""
    package = Path(__file__).parents[1]
    paths = sorted(path for part in SOLVER_SOURCES for path in (package / part).rglob("*.py"))
    sources = "".join(path.read_text(encoding="utf-8") for path in paths)
    return hashlib.sha256(sources.encode()).hexdigest()[:12]


def _processor() -> str:
    with suppress(OSError):  # on Linux, `platform` gives the architecture at best
        for line in Path("/proc/cpuinfo").read_text(encoding="utf-8").splitlines():
            if line.startswith("model name"):
                return line.partition(":")[2].strip()
    return platform.processor() or platform.machine()
