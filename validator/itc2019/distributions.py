"""The competition's 19 types of distribution, as rules."""

import re

from validator import limits
from validator.general.problem import Rule
from validator.itc2019.elements import Element
from validator.itc2019.times import SLOT_MINUTES
from validator.tables.mistakes import quote, suggestion

_COUNT, _SLOTS = 1, SLOT_MINUTES

# Each type's rule, and what each of its parameters is multiplied by.
TYPES: dict[str, tuple[str, tuple[int, ...]]] = {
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
    "WorkDay": ("work day", (_SLOTS,)),
    "MinGap": ("min gap", (_SLOTS,)),
    "MaxDays": ("max days", (_COUNT,)),
    "MaxDayLoad": ("max day load", (_SLOTS,)),
    "MaxBreaks": ("max breaks", (_COUNT, _SLOTS)),
    "MaxBlock": ("max block", (_SLOTS, _SLOTS)),
}


def read_distribution(element: Element) -> Rule:
    label = element.text("type")
    name = label.partition("(")[0].rstrip()
    if name not in TYPES:
        raise element.error(f"the type {quote(name)} is unknown{suggestion(name, TYPES)}")
    kind, units = TYPES[name]
    required = element.flag("required", default=False)
    if not (required or element.get("penalty")):
        raise element.error('it needs either required="true" or a penalty')
    return Rule(
        kind,
        events=tuple(dict.fromkeys(child.text("id") for child in element.children)),
        values=_values(element, name, units),
        weight=None if required else element.number("penalty", 0, limits.MAX_COST),
        label=label,
    )


def _values(element: Element, name: str, units: tuple[int, ...]) -> tuple[int, ...]:
    label = element.text("type")
    numbers = ",".join([r"\s*([0-9]{1,18})\s*"] * len(units))
    found = re.fullmatch(rf"{name}\s*\({numbers}\)" if units else name, label)
    if not found:
        expected = ("no parameters", "one whole number", "two whole numbers")[len(units)]
        raise element.error(f"{name} takes {expected} in brackets, but this is {quote(label)}")
    values = tuple(int(text) * unit for text, unit in zip(found.groups(), units, strict=True))
    for value, unit in zip(values, units, strict=True):
        if value > limits.MAX_RULE_VALUE:
            most = limits.MAX_RULE_VALUE // unit
            raise element.error(f"a parameter of {quote(label)} is over the limit of {most:,}")
    return values
