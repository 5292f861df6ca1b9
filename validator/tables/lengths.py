"""How long something lasts, in periods or by the clock."""

import re
from fractions import Fraction
from typing import NamedTuple

from validator.limits import MAX_PERIODS
from validator.tables.cells import MINUTES_A_DAY, without_exponent
from validator.tables.mistakes import BadCell, quote

MOST_BARE_PERIODS = 12  # a larger number with no unit is minutes

_NUMBER = r"\d{1,4}(?:[.,]\d{1,15})?"
_HOURS, _MINUTES = r" ?(?:h|hrs?|hours?)\.?", r" ?(?:m|mins?|minutes?)\.?"
_WITH_UNIT = re.compile(rf"({_NUMBER})(?:({_HOURS})|{_MINUTES})", re.ASCII)
_TWO_PARTS = re.compile(
    rf"(?:1899-12-3[01] )?(\d\d?)(?::|{_HOURS} ?)([0-5]\d)"
    rf"(?::00(?: am)?|{_MINUTES}|{_HOURS})?",
    re.ASCII,
)
_PERIODS = re.compile(r"(\d{1,4})(?:[.,]0+)?( periods?)?", re.ASCII)


class Length(NamedTuple):
    periods: int = 1
    minutes: int | None = None  # in place of periods


def duration(text: str) -> Length:
    match = _PERIODS.fullmatch(without_exponent(text).lower())
    if match and (match[2] or int(match[1]) <= MOST_BARE_PERIODS):
        if not 1 <= int(match[1]) <= MAX_PERIODS:
            raise BadCell(f"expected from 1 to {MAX_PERIODS} periods, not {quote(text)}")
        return Length(periods=int(match[1]))
    expected = "a whole number of periods, or a time such as 1:30, 90 min or 2 h"
    return _length(text, _minutes(text, 1 if match else None, expected))


def in_hours(text: str) -> Length:
    return _length(text, hours(text))


def in_minutes(text: str) -> Length:
    return _length(text, minutes(text))


def hours(text: str) -> int:
    """In minutes, of a cell whose bare number is hours."""
    return _minutes(text, 60, "hours, such as 4 or 4:30")


def minutes(text: str) -> int:
    return _minutes(text, 1, "minutes, such as 15")


def _length(text: str, count: int) -> Length:
    if not count:
        raise BadCell(f"an event cannot last {quote(text)}")
    return Length(minutes=count)


def _minutes(text: str, bare_unit: int | None, expected: str) -> int:
    word = without_exponent(text).lower()
    if match := _TWO_PARTS.fullmatch(word):
        count = int(match[1]) * 60 + int(match[2])
        count -= 12 * 60 * (word.endswith("am") and match[1] == "12")  # as a spreadsheet saves 0:30
    elif match := _WITH_UNIT.fullmatch(word):
        count = _whole_minutes(text, match[1], 60 if match[2] else 1)
    elif bare_unit and re.fullmatch(_NUMBER, word, re.ASCII):
        count = _whole_minutes(text, word, bare_unit)
    else:
        raise BadCell(f"expected {expected}, not {quote(text)}")
    if count > MINUTES_A_DAY:
        raise BadCell(f"{quote(text)} is longer than a day; expected {expected}")
    return count


def _whole_minutes(text: str, number: str, unit: int) -> int:
    if unit > 1 and re.search(r"[.,](15|[1-4]0|45)$", number):
        raise BadCell(f"{quote(text)} could be minutes or a fraction; write it as H:MM")
    exact = Fraction(number.replace(",", ".")) * unit
    if abs(exact - round(exact)) > Fraction(1, 4):  # 1.33 hours is 80 minutes
        raise BadCell(f"{quote(text)} is not a whole number of minutes")
    return round(exact)
