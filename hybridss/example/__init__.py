"""An invented science faculty that uses every table.

Its first year is timetabled by cohorts, and its second by each student's enrolments. The tables
that an office would type are the CSV files beside this one.
"""

import csv
from collections.abc import Iterator, Sequence
from importlib.resources import files

from hybridss.model import WEEKDAYS, Rule
from hybridss.model.rules import STUDENTS
from hybridss.model.usual_rules import USUAL_RULES
from validator.schedule import clock

Row = Sequence[str | int]

_TYPED = ("events", "rooms", "cohorts", "travel", "unavailable", "order")
_STUDENTS_A_PROGRAMME = 32
# Each second-year programme's own courses, and those of which its students choose one.
_PROGRAMMES = (
    ("BIO201 BIO202 MAT201", "CHE201 HUM201"),
    ("CSC201 CSC202 MAT201", "MAT202 HUM201"),
    ("PHY201 MAT202 CSC201", "CHE201 MAT201 HUM201"),
)
_S1_TO_S3 = ("last period", "three in a row", "single class")
_OWN_RULES = (
    ("days apart", "MAT202-L1; MAT202-L2", 2, "must"),
    ("days a week", "Dr Quill", 2, "must"),
)


def example_tables() -> dict[str, list[Row]]:
    """Each table's rows, with the header first."""
    made = {"enrolments": _enrolments(), "periods": _periods(), "rules": _rules()}
    return {name: _typed(name) for name in _TYPED} | {name: [*made[name]] for name in made}


def _typed(table: str) -> list[Row]:
    lines = files(__name__).joinpath(f"{table}.csv").read_text(encoding="utf-8").splitlines()
    return [[int(cell) if cell.isdigit() else cell for cell in row] for row in csv.reader(lines)]


def _enrolments() -> Iterator[Row]:
    yield "student", "course"
    for number in range(len(_PROGRAMMES) * _STUDENTS_A_PROGRAMME):
        own, options = map(str.split, _PROGRAMMES[number // _STUDENTS_A_PROGRAMME])
        yield from ((f"S{number + 1:03}", code) for code in (*own, options[number % len(options)]))


def _periods() -> Iterator[Row]:
    yield "day", "start", "end"
    for day in WEEKDAYS[:5]:
        hours = range(9, 16 if day == "Fri" else 18)
        yield from ((day, clock(hour * 60), clock((hour + 1) * 60)) for hour in hours)


def _rules() -> Iterator[Row]:
    yield "rule", "for", "value", "weight"
    yield from ((kind, STUDENTS, "", 1) for kind in _S1_TO_S3)
    yield from (
        (rule.kind, rule.scope, _value(rule), rule.weight or "must") for rule in USUAL_RULES
    )
    yield from _OWN_RULES


def _value(rule: Rule) -> str | int:
    if rule.kind == "lunch" or not rule.values:
        return "-".join(map(clock, rule.values))
    (value,) = rule.values
    if "hours" not in rule.kind:
        return value
    return clock(value) if value % 60 else value // 60
