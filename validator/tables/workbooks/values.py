"""From a cell's value and its number format to text, alike for every kind of workbook."""

import re
from datetime import date, timedelta
from functools import lru_cache

from validator.tables.cells import TimeOfDay, Unusable
from validator.tables.guarding import unguard

TEXT_STYLE = "@"
NO_RESULT = Unusable("it is a formula with no saved result; open and save it in a spreadsheet")

_RETYPE = "format the cell as text and retype it"
_EXACT_BELOW = 10**15  # a spreadsheet keeps 15 digits
_DAY = 24 * 60 * 60
_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|e[+-]', re.IGNORECASE)
_DATE_STYLES = (*range(14, 23), *range(27, 37), 45, 47, *range(50, 59), *range(71, 82))
# ECMA-376 part 1, 18.8.30. Only what kind of value each one shows matters here.
BUILT_IN_STYLES = {1: "0", 2: "0.00", 46: "[h]", 49: TEXT_STYLE} | dict.fromkeys(_DATE_STYLES, "d")
_ISO_TIME = re.compile(r"(?:(\d{4}-\d\d-\d\d)|T?)(?:T?(\d\d):(\d\d)(?::([\d.]+))?Z?)?")
_ISO_LENGTH = re.compile(r"P(?:(\d+)D)?T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")


def of_text(text: str, style: str) -> str:
    """A spreadsheet that opens our CSV keeps the apostrophe before a name such as 1.04."""
    return unguard(text) if text.startswith("'") and style != TEXT_STYLE else text


def of_error(code: str) -> str:
    return Unusable(f"it holds the error {code}")


def of_number(value: float, style: str, from_1904: bool = False) -> str:
    """As the sheet shows it, where the style only pads it: 7 in the style 000 is 007."""
    if not abs(value) < _EXACT_BELOW:
        return Unusable(f"it holds a number too long to keep its digits; {_RETYPE}")
    if kind := _time_kind(style):
        if 0 <= value < 2 or (kind == "elapsed" and value >= 0):
            return _time(value * _DAY if kind == "elapsed" else value % 1 * _DAY)
        first = date(1904, 1, 1) if from_1904 else date(1899, 12, 30)
        return _date(str(first + timedelta(value)) if 0 <= value < 10**6 else f"number {value:g}")
    if padding := re.fullmatch(r"(0+)(?:\.(0+))?", style):
        decimals = len(padding[2] or "")
        if round(value, decimals) == value:
            return f"{value:0{len(style)}.{decimals}f}"
    return f"{value:.15g}"


def of_iso(text: str) -> str:
    """A date, a time or a length of time, as ISO 8601 writes it."""
    if length := _ISO_LENGTH.fullmatch(text):
        days, hours, minutes, seconds = (float(part or 0) for part in length.groups())
        return _time(days * _DAY + hours * 3600 + minutes * 60 + seconds)
    if not (match := _ISO_TIME.fullmatch(text)):
        return _date(text[:30])
    if match[1] and match[1] > "1900-01-01" and match[1] != "1904-01-01":
        return _date(match[1])
    hours, minutes, seconds = (float(part or 0) for part in match.groups()[1:])
    return _time(hours * 3600 + minutes * 60 + seconds)


@lru_cache(1024)
def _time_kind(style: str) -> str | None:
    codes = _LITERALS.sub("", style.partition(";")[0]).lower()
    return "elapsed" if "[" in codes else "date" if re.search("[dmyhs]", codes) else None


def _time(seconds: float) -> str:
    minutes, seconds = divmod(round(seconds), 60)
    return TimeOfDay(f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}")


def _date(shown: str) -> str:
    return Unusable(f"it holds the date {shown}; {_RETYPE}")
