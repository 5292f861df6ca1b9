"""Arrays as kernels need them: flat, and aligned for vectors."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import DTypeLike

Array = Any  # a NumPy array in Python, a pointer in a kernel


def zeros(count: int, dtype: DTypeLike) -> Array:
    """Starts on a cache line and shares none: vectors need that, and so do threads."""
    length = count * np.dtype(dtype).itemsize
    memory = np.zeros(length + 128, np.uint8)
    start = -memory.ctypes.data % 64
    return memory[start : start + length].view(dtype)


def flat(values: Any, dtype: DTypeLike) -> Array:
    array = zeros(len(values), dtype)
    array[:] = values
    return array
