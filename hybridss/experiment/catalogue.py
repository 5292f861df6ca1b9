"""The facts in instances/: each benchmark's checksum and address, and the published figures."""

import csv
from functools import cache
from pathlib import Path
from typing import NamedTuple

_PACKAGED = Path(__file__).parents[1] / "instances"  # where a wheel has the checkout's folder
FOLDER = _PACKAGED if _PACKAGED.is_dir() else Path(__file__).parents[2] / "instances"

ITC2019 = "itc2019"
TITLES = {
    "socha": "Socha",
    "itc2002": "ITC2002",
    "itc2007": "ITC2007",
    "lewis": "Lewis",
    ITC2019: "ITC 2019",
}
COMPARISONS = {"socha": "table4", "itc2002": "table5", "itc2007": "table6"}
PAPER_SETS = tuple(COMPARISONS)


class Benchmark(NamedTuple):
    name: str
    set: str
    size: int
    sha256: str
    url: str  # empty where no address is known
    credit: str


@cache
def manifest() -> dict[str, Benchmark]:
    return {
        name: Benchmark(
            name, row["set"], int(row["bytes"]), row["sha256"], row["url"], row["credit"]
        )
        for name, row in published("manifest").items()
    }


@cache
def published(table: str) -> dict[str, dict[str, str]]:
    """A table's cells as they were printed, by instance and then by column."""
    with (FOLDER / f"{table}.csv").open(encoding="utf-8", newline="") as file:
        header, *rows = csv.reader(file)
    return {row[0]: dict(zip(header[1:], row[1:], strict=True)) for row in rows}


def paper_instances(set_name: str) -> list[str]:
    return list(published(COMPARISONS[set_name]))


def itc2019_instances() -> list[str]:
    """Those that the set's name stands for in an experiment."""
    return [name for name, row in published(ITC2019).items() if row["in_set"] == "yes"]


def lowest_cost(name: str) -> int | None:
    """Of an ITC 2019 instance. The test instances have none."""
    row = published(ITC2019).get(name)
    return int(row["lowest"]) if row else None
