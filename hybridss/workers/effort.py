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
    # For the crossover alone:
    crossed: int = 0  # events that children were given the lesser parent's time for
    kept: int = 0  # those that still had it after the repair
    entered: int = 0  # children that entered the reference set

    @property
    def kept_share(self) -> float | None:
        return self.kept / self.crossed if self.crossed else None


@dataclass
class Account:
    """An `Effort` that is still being added to."""

    calls: int = 0
    successes: int = 0
    seconds: float = 0.0
    gain: int = 0
    crossed: int = 0
    kept: int = 0
    entered: int = 0
