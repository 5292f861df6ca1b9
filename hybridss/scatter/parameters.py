"""The paper's Table 1, and the one length that it leaves open."""

from dataclasses import dataclass, field, fields

from hybridss.errors import InputError


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """Settings of `ss`, `ssv1` and `ssv2`."""

    population: int = field(default=50, metadata={"help": "timetables in the population"})
    max_iterations: int = field(default=100_000, metadata={"help": "combinations at the most"})
    stagnation: int = field(
        default=30, metadata={"help": "rounds without improvement that end a local search"}
    )
    best: int = field(default=10, metadata={"help": "reference set members kept for quality"})
    diverse: int = field(default=10, metadata={"help": "reference set members kept for diversity"})
    crossover: float = field(default=0.8, metadata={"help": "where the crossover cuts the events"})
    mutation: float = field(default=0.04, metadata={"help": "share of events that a shake moves"})
    tries: int = field(default=5, metadata={"help": "failed pairs before ssv2 counts as stuck"})

    def __post_init__(self) -> None:
        for spec in fields(self):
            value = getattr(self, spec.name)
            if isinstance(spec.default, float):
                if not (isinstance(value, int | float) and 0 <= value <= 1):
                    raise InputError(f"{spec.name} must be between 0 and 1, not {value!r}")
            elif not isinstance(value, int) or value < 1:
                raise InputError(f"{spec.name} must be a whole number from 1, not {value!r}")
        if self.population < self.best + self.diverse:
            raise InputError(
                f"a population of {self.population} cannot fill a reference set of "
                f"{self.best} + {self.diverse}"
            )
