"""What people type into a cell that has nothing to say."""

import re
from functools import lru_cache

_LONGEST = 20
_UNKNOWN = re.compile(
    r"[-\u2010-\u2015?]+|\(?(?:t\.? ?b\.? ?[acd]\.?|to be (?:announced|arranged|assigned|advised|"
    r"confirmed|decided|determined)|n/a|n\.a\.?|null|unknown|unassigned|not assigned)\)?",
    re.IGNORECASE,
)
_NOBODY = re.compile(
    r"(?:the |tb[acd] )?staff(?: tb[acd])?|n\.? ?n\.?|na|nobody|no one|vacant|vacancy|various|"
    r"unstaffed|unallocated",
    re.IGNORECASE,
)
# In other columns it is a value: a room of "none" is no room.
_NONE_IS_EMPTY = ("lecturers", "needs", "features", "cohorts", "group", "event", "course")


def is_placeholder(text: str, column: str = "") -> bool:
    return len(text) <= _LONGEST and _is_placeholder(text, column)


def is_undecided(text: str) -> bool:
    """Whether a placeholder stands for a value to come, and not for none."""
    return text.casefold().lstrip("(").startswith(("t", "?", "un"))


@lru_cache(2**14)
def _is_placeholder(text: str, column: str) -> bool:
    word = text.strip().casefold()
    return bool(
        _UNKNOWN.fullmatch(word)
        or (word == "none" and column in _NONE_IS_EMPTY)
        or (word == "any" and column in ("day", "start", "room", "needs"))
        or (column == "lecturers" and _NOBODY.fullmatch(word))
    )
