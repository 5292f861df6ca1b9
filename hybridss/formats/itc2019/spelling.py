"""How the format spells numbers, times, names and rules, in both directions."""

import re
from urllib.parse import unquote

from hybridss.errors import InputError
from hybridss.formats.itc2019.document import Attributes
from hybridss.model import (
    MINUTES_A_DAY,
    WEEKDAYS,
    Day,
    Instance,
    Period,
    Time,
    Week,
    checks,
    limits,
)

SLOT_MINUTES = 5
SLOTS_A_DAY = MINUTES_A_DAY // SLOT_MINUTES

COUNT, LENGTH = 1, SLOT_MINUTES  # what a distribution's parameter is multiplied by
# Each type of distribution, with its kind of rule and its parameters.
DISTRIBUTIONS: dict[str, tuple[str, tuple[int, ...]]] = {
    "SameStart": ("same start", ()),
    "SameTime": ("same time", ()),
    "DifferentTime": ("different time", ()),
    "SameDays": ("same day", ()),
    "DifferentDays": ("different days", ()),
    "SameWeeks": ("same weeks", ()),
    "DifferentWeeks": ("different weeks", ()),
    "Overlap": ("overlap", ()),
    "NotOverlap": ("no overlap", ()),
    "SameRoom": ("same room", ()),
    "DifferentRoom": ("different rooms", ()),
    "SameAttendees": ("same attendees", ()),
    "Precedence": ("in order", ()),
    "WorkDay": ("work day", (LENGTH,)),
    "MinGap": ("min gap", (LENGTH,)),
    "MaxDays": ("max days", (COUNT,)),
    "MaxDayLoad": ("max day load", (LENGTH,)),
    "MaxBreaks": ("max breaks", (COUNT, LENGTH)),
    "MaxBlock": ("max block", (LENGTH, LENGTH)),
}

_NUMBER = re.compile(r"\s*([0-9]{1,19})\s*")
_TYPE = re.compile(r"(\w+)\s*(?:\(([^()]*)\))?")
_TRUTHS = {"true": True, "false": False}
_UNSAFE_IN_A_PATH = re.compile(r"^[.-]|[/\\:]|%(?=[0-9A-Fa-f]{2})|[^ -~]")


def optional(attributes: Attributes, key: str) -> str:
    return attributes.get(key, "").strip()


def text(attributes: Attributes, key: str) -> str:
    if not (value := attributes.get(key, "").strip()):
        raise InputError(f"{key} is {'empty' if key in attributes else 'missing'}")
    return value


def number(
    attributes: Attributes, key: str, least: int, most: int, default: int | None = None
) -> int:
    if default is not None and key not in attributes:
        return default
    return _whole(text(attributes, key), key, least, most)


def _whole(word: str, what: str, least: int, most: int) -> int:
    digits = _NUMBER.fullmatch(word)
    return checks.whole(int(digits[1]) if digits else word, what, least, most)


def truth(attributes: Attributes, key: str, default: bool) -> bool:
    if not (word := optional(attributes, key)):
        return default
    if (value := _TRUTHS.get(word.lower())) is None:
        raise checks.wrong(key, "true or false", word)
    return value


def bits(attributes: Attributes, key: str, count: int | None) -> int:
    """The string's first character is the lowest bit. A `count` of None admits any length."""
    word = text(attributes, key)
    if word.strip("01") or count not in (None, len(word)):
        raise checks.wrong(key, f"{count or 'some'} digits, each 0 or 1", word)
    return int(word[::-1], 2)


def some_bits(attributes: Attributes, key: str, count: int | None) -> int:
    if not (value := bits(attributes, key, count)):
        raise InputError(f"{key} is all zeros, so the class would never meet")
    return value


def time_attributes(time: Time, instance: Instance) -> dict[str, object]:
    return {
        "days": f"{time.days:0{len(instance.week.days)}b}"[::-1],
        "start": time.start // SLOT_MINUTES,
        "length": (time.end - time.start) // SLOT_MINUTES,
        "weeks": f"{time.weeks:0{instance.weeks}b}"[::-1],
    }


def rule_of(distribution: str) -> tuple[str, tuple[int, ...]]:
    """The kind and the values for a type such as `MaxBlock(24,6)`."""
    if not (parts := _TYPE.fullmatch(distribution)):
        raise checks.wrong("type", "a name such as SameRoom or MaxBlock(24,6)", distribution)
    name, words = parts[1], [] if parts[2] is None else parts[2].split(",")
    checks.known(name, "the type", DISTRIBUTIONS)
    kind, units = DISTRIBUTIONS[name]
    if len(words) != len(units):
        wanted = ("no parameters", "one parameter", "two parameters")[len(units)]
        raise InputError(f"{name} takes {wanted}, not {len(words)}")
    return kind, tuple(
        unit * _whole(word, f"a parameter of {name}", 0, limits.MAX_RULE_VALUE // unit)
        for word, unit in zip(words, units, strict=True)
    )


def week_of(day_count: int) -> Week:
    hours = tuple(Period(start, start + 60) for start in range(0, MINUTES_A_DAY, 60))
    return Week(tuple(Day(name, hours) for name in WEEKDAYS[:day_count]))


class FileStem(str):
    """The name of an instance whose problem states none, so that any solution may claim it."""


def instance_name(problem_name: str) -> str:
    """Files and folders are named after it, so what could steer a path is escaped as in a URL."""

    def escaped(found: re.Match[str]) -> str:
        if not found[0].isascii() and found[0].isprintable():
            return found[0]
        return "".join(f"%{byte:02X}" for byte in found[0].encode())

    return _UNSAFE_IN_A_PATH.sub(escaped, problem_name)


def problem_name(instance_name: str) -> str:
    return "" if isinstance(instance_name, FileStem) else unquote(instance_name).strip()
