"""The paper's protocol, and smaller versions of it."""

from typing import NamedTuple

from hybridss.solving import choices

PAPER_RUNS = 25
# The paper states no limit for Socha, whose larger instances are the size of ITC2002's.
PAPER_LIMITS = {"socha": 474.0, "itc2002": 474.0, "itc2007": 494.0}
PAPER_METHODS = ("ss", "ssv1", "ssv2")
DEFAULT, GENERATED = "claims", "generated"


class Part(NamedTuple):
    """What a profile runs on one set."""

    set: str
    methods: tuple[str, ...]
    runs: int
    time_limit: float
    instances: tuple[str, ...] = ()  # all of the set's, if none is named


def profiles() -> dict[str, list[Part]]:
    ours = tuple(method for method in choices.METHODS if method not in PAPER_METHODS)
    every, leading = (*PAPER_METHODS, *ours), (PAPER_METHODS[-1], *ours)
    return {
        DEFAULT: [
            Part("socha", PAPER_METHODS, 5, 45.0, ("medium01", "hard01")),
            Part("socha", PAPER_METHODS, 5, 5.0, tuple(f"easy0{n}" for n in range(1, 6))),
            # For the claim of feasibility. No. 22 is the hardest to make feasible.
            Part("itc2002", ("ssv2",), 5, 10.0, ("competition01",)),
            Part("itc2007", ("ssv2",), 5, 10.0, ("comp-2007-2-22",)),
        ],
        "scaled": [
            Part("socha", every, 5, 2.0),
            Part("itc2002", leading, 1, 3.0),
            Part("itc2007", leading, 1, 3.0),
        ],
        "socha": [Part("socha", every, PAPER_RUNS, 3.0)],
        "paper": [
            Part(name, every if name == "socha" else leading, PAPER_RUNS, limit)
            for name, limit in PAPER_LIMITS.items()
        ],
        GENERATED: [Part(GENERATED, every, 5, 2.0)],
    }
