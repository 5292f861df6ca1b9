"""Course timetabling: `read` an instance, `solve` it, `validate` and `write` the timetable."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from hybridss.errors import InputError
from hybridss.model import (
    Day,
    Event,
    Instance,
    Lecturer,
    Period,
    Room,
    Time,
    Timetable,
    Week,
    Weights,
)

if TYPE_CHECKING:
    from hybridss.formats import read, read_timetable, write
    from hybridss.judge import validate
    from hybridss.scatter.parameters import Parameters
    from hybridss.solving.result import Progress, Result
    from hybridss.solving.solve import solve

__version__ = "0.1.0"

__all__ = [
    "Day",
    "Event",
    "InputError",
    "Instance",
    "Lecturer",
    "Parameters",
    "Period",
    "Progress",
    "Result",
    "Room",
    "Time",
    "Timetable",
    "Week",
    "Weights",
    "__version__",
    "read",
    "read_timetable",
    "solve",
    "validate",
    "write",
]

# Loaded on first use, so that the command line starts at once and can configure NumPy first.
_LAZY = {
    "Parameters": "scatter.parameters",
    "Progress": "solving.result",
    "Result": "solving.result",
    "read": "formats",
    "read_timetable": "formats",
    "solve": "solving.solve",
    "validate": "judge",
    "write": "formats",
}


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_LAZY[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *_LAZY})
