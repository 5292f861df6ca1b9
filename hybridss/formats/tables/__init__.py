"""Builds the model from what `validator.tables` reads, and writes tables."""

from collections.abc import Sequence

from hybridss.model import Week

Cell = str | int  # on the way out: a name or other text, or a count
Rows = list[Sequence[Cell]]  # the header first


def listed(names: Sequence[str]) -> str:
    return "; ".join(names)


def days_spelt(week: Week, days: int) -> str:
    return "+".join(day.name for number, day in enumerate(week.days) if days >> number & 1)
