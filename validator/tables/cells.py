"""From a cell's text to its value. Each reader here raises BadCell for what it cannot take."""

import re
import unicodedata
from collections.abc import Collection
from contextlib import suppress

from validator.limits import MAX_COST, MAX_SEATS
from validator.tables.mistakes import BadCell, quote, suggestion

MINUTES_A_DAY = 24 * 60
MUST = "must"
NO_ROOM = ("none", "online")
OR = re.compile(" or ", re.IGNORECASE)

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060"), "")
_PLAIN = _INVISIBLE | dict.fromkeys(map(ord, "\u00a0\u2007\u2009\u202f"), " ")
_NARROW = {code + 0xFEE0: code for code in range(ord("!"), ord("~") + 1)}
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_ERRORS = {"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!"}
_ROUNDED = re.compile(r"\d\.\d+E\+\d\d")
_COUNT = re.compile(
    r"(\d{1,9}|[1-9]\d{0,2}(?:[, '\u2019]\d{3}){1,2})(?:[.,]00?)?"
    r"(?: ?(?:seats?|places?|students?|people|pax))?",
    re.ASCII | re.IGNORECASE,
)
_EXPONENT = re.compile(r"\d(?:\.(\d{1,15}))?[eE]\+?(0?\d)", re.ASCII)
_CLOCK = re.compile(
    r"(?:(?:1899-12-3[01]|1900-01-01)[ t])?"  # the day that spreadsheets give to a bare time
    r"(\d\d?)(?:([:.h])(\d\d)(?::00(?:\.0+)?)?)? ?(?:([ap])\.? ?m\.?)?",
    re.ASCII,
)
_SHARE_OF_DAY = re.compile(r"0[.,]\d{1,20}", re.ASCII)


class Unusable(str):
    """A workbook's cell that holds no value. Its text says why."""


class TimeOfDay(str):
    """A workbook's cell that holds a time, as HH:MM:SS."""


MERGED = Unusable("it is merged with the cell to its left; unmerge them")


def tidy(text: str) -> str:
    """Without outer spaces and invisible marks, and with each accented letter in one form."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_PLAIN))
    return text.strip()


def narrow(text: str) -> str:
    """With the full-width letters and digits of East Asian keyboards as ordinary ones."""
    return text if text.isascii() else text.translate(_NARROW)


def heading(text: str) -> str:
    return tidy(text).casefold()


def likeness(text: str) -> str:
    """The same for names that differ only in case and spacing."""
    return "".join(narrow(text).casefold().split())


def title(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def name(text: str) -> str:
    if _CONTROL.search(text):
        raise BadCell(f"{quote(text)} holds a line break or another control character")
    if text in _ERRORS or "\ufffd" in text or _ROUNDED.fullmatch(text):
        raise BadCell(f"{quote(text)} is what is left of a name that another program has spoilt")
    return text


def names(text: str) -> tuple[str, ...]:
    parts = (part.strip() for part in re.split("[;|\n]", text))
    return tuple(dict.fromkeys(name(part) for part in parts if part))


def choices(text: str, known: Collection[str] = ()) -> list[str]:
    """The items of a list, which `or` separates too. A known name is never split."""
    if text in known:
        return [text]
    found = [
        option.strip()
        for part in names(text)
        for option in ([part] if part in known else OR.split(part))
    ]
    if not found:
        raise BadCell(f"{quote(text)} names nothing")
    return found


def without_exponent(text: str) -> str:
    # With too few decimals for its exponent, the number may have been rounded.
    match = _EXPONENT.fullmatch(text := narrow(text))
    return f"{float(text):.15g}" if match and len(match[1] or "") >= int(match[2]) else text


def count(text: str) -> int:
    text = without_exponent(text)
    if match := _COUNT.fullmatch(text):
        if (number := int(re.sub(r"\D", "", match[1]))) <= MAX_SEATS:
            return number
    elif re.fullmatch(r"\d{1,3}\.\d{3}", text):
        raise BadCell(f"{quote(text)} could be thousands or a fraction; write only its digits")
    raise BadCell(f"expected a whole number from 0 to {MAX_SEATS:,}, not {quote(text)}")


def weight(text: str) -> int | str:
    """A number, or MUST."""
    if narrow(text).casefold() == MUST:
        return MUST
    with suppress(BadCell):
        if (number := count(text)) <= MAX_COST:
            return number
    cause = f"expected a whole number from 0 to {MAX_COST:,} or {MUST!r}, not {quote(text)}"
    raise BadCell(cause + suggestion(text, [MUST]))


def time(text: str) -> int:
    """Minutes after midnight."""
    text = narrow(text)
    if _SHARE_OF_DAY.fullmatch(text):
        exact = float(text.replace(",", ".")) * MINUTES_A_DAY
        if abs(exact - round(exact)) < 0.1:
            return round(exact)
    elif match := _CLOCK.fullmatch(text.lower()):
        digits, mark, minutes, half = match.groups()
        hour, minute = int(digits), int(minutes or 0)
        if half and 1 <= hour <= 12 and minute < 60:
            return (hour % 12 + (12 if half == "p" else 0)) * 60 + minute
        if mark and not half and minute < 60 and hour * 60 + minute <= MINUTES_A_DAY:
            if mark == "." and minute:
                raise BadCell(f"{quote(text)} could be minutes or a fraction; write it as HH:MM")
            if len(digits) == 1 and 1 <= hour <= 6:
                readings = f"{hour:02}:{minute:02} or {hour + 12}:{minute:02}"
                raise BadCell(f"{quote(text)} could be {readings}; write one of those")
            return hour * 60 + minute
    doubt = ", which could count periods" if text.isdigit() and len(text) < 3 else ""
    raise BadCell(f"expected a time such as 09:00 or 2pm, not {quote(text)}{doubt}")


def end_time(text: str) -> int:
    return time(text) or MINUTES_A_DAY
