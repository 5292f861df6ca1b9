"""Builds the model from what `validator.tables` reads, and writes tables."""

from collections.abc import Sequence

Cell = str | int  # on the way out: a name or other text, or a count
Rows = list[Sequence[Cell]]  # the header first
