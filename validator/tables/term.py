"""The weeks of the term, as cells spell them."""

import re
from collections.abc import Iterable
from itertools import groupby

from validator.limits import MAX_WEEKS
from validator.tables.cells import OR, narrow
from validator.tables.mistakes import BadCell, quote, suggestion

Weeks = int | str  # a set of bits, "odd" or "even"

_PARITIES = ("odd", "even")
_SPAN = re.compile(r"(\d{1,4})(?:\.0| ?(?:[-\u2013\u2014]|to) ?(\d{1,4}))?", re.ASCII)


def choices(text: str) -> tuple[Weeks, ...]:
    """Empty for every week."""
    words = re.sub(r"\b(weeks?|wks?|w)(?![a-z])\.? ?", "", narrow(text).lower()).strip()
    if words == "all":
        return ()
    if re.search("[;|]", words) and re.search(r"\d", words):
        advice = "separate them with ',' for all, or with 'or' for a choice"
        raise BadCell(f"{quote(text)} could be all those weeks or a choice; {advice}")
    options = (option.strip() for part in re.split("[;|]", words) for option in OR.split(part))
    return tuple(dict.fromkeys(map(_pattern, options)))


def pattern(text: str) -> Weeks | None:
    """None for every week."""
    found = choices(text)
    if len(found) > 1:
        raise BadCell(f"{quote(text)} is a choice of weeks, which only the events table can give")
    return found[0] if found else None


def _pattern(text: str) -> Weeks:
    if text in _PARITIES:
        return text
    found = 0
    for part in text.split(","):
        if not (span := _SPAN.fullmatch(part.strip())):
            cause = f"expected weeks such as '1-6, 8', 'odd' or 'even', not {quote(text)}"
            raise BadCell(cause + suggestion(text, _PARITIES))
        first, last = int(span[1]), int(span[2] or span[1])
        if last < first:
            raise BadCell(f"the weeks {quote(span[0])} run backwards")
        if first < 1 or last > MAX_WEEKS:
            raise BadCell(f"weeks are numbered from 1 to {MAX_WEEKS}, unlike {quote(span[0])}")
        found |= 2**last - 2 ** (first - 1)
    return found


def length(named: Iterable[Weeks | None]) -> int:
    """How many weeks a term has in which these are named."""
    lasts = (2 if isinstance(weeks, str) else weeks.bit_length() for weeks in named if weeks)
    return max(lasts, default=1)


def bits(weeks: Weeks | None, term: int) -> int:
    if weeks is None:
        return (1 << term) - 1
    if isinstance(weeks, int):
        return weeks
    return sum(1 << week for week in range(_PARITIES.index(weeks), term, 2))


def spelt(weeks: Weeks) -> str:
    if isinstance(weeks, str):
        return weeks
    spans = []
    for held, run in groupby(range(1, weeks.bit_length() + 1), lambda week: weeks >> week - 1 & 1):
        if held:
            first, *rest = run
            spans.append(f"{first}-{rest[-1]}" if rest else str(first))
    return ", ".join(spans)
