"""What each component of the search cost and gained."""

from dataclasses import dataclass

COMPONENTS = ("construction", "crossover", "repair", "improvement")


@dataclass(frozen=True, kw_only=True)
class Effort:
    """What one component of the search cost and gained."""

    calls: int = 0
    successes: int = 0
    seconds: float = 0.0
    gain: int = 0  # penalty points removed, over all calls


@dataclass
class Account:
    """An `Effort` that is still being added to."""

    calls: int = 0
    successes: int = 0
    seconds: float = 0.0
    gain: int = 0
