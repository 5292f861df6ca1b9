"""When a run ends."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from hybridss.engines.interface import State


class Stopped(Exception):
    """Unwinds the search from wherever it is. The best timetable is already safe."""


class Budget:
    """Without a time limit, nothing that the search asks here depends on the clock."""

    def __init__(self, seconds: float | None, iterations: int | None, began: float) -> None:
        self.seconds, self.iterations, self.began = seconds, iterations, began
        self.combinations, self._held = 0, 0.0
        # Told of each step that fails to place everything. It may prove that hopeless and `end`.
        self.on_failure: Callable[[State], object] = lambda state: None
        self._endings: dict[str, None] = {}

    @property
    def reason(self) -> str | None:
        return next(iter(self._endings.copy()), None)

    def elapsed(self) -> float:
        return time.perf_counter() - self.began

    def seconds_left(self) -> float | None:
        return None if self.seconds is None else max(0.0, self.seconds - self.elapsed())

    def reserve(self, seconds: float) -> None:
        """Keeps time for what follows the search, but never more than half of what is left."""
        if self.seconds is not None:
            self.seconds -= min(seconds, max(0.0, self.seconds - self.elapsed()) / 2)

    def hold_back(self, seconds: float) -> None:
        """Like `reserve`, for a later stage of the search, which then calls `release`."""
        before = self.seconds or 0
        self.reserve(seconds)
        self._held = before - (self.seconds or 0)

    def release(self) -> None:
        self.seconds, self._held = self.time_limit, 0.0
        self.resume("time-limit")

    @property
    def time_limit(self) -> float | None:
        return None if self.seconds is None else self.seconds + self._held

    def end(self, reason: str) -> None:
        self._endings[reason] = None

    def resume(self, reason: str) -> None:
        """Takes back one reason to end. Any other still stands."""
        self._endings.pop(reason, None)

    def is_spent(self) -> bool:
        if self.seconds_left() == 0:
            self.end("time-limit")
        elif self.iterations is not None and self.combinations >= self.iterations:
            self.end("iterations")
        return bool(self._endings)
