"""The days that a cell names: one, a list or a range, in the language of its table."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence

from validator.tables import cells, weekdays
from validator.tables.weekdays import ENGLISH, Language

Key = int | str  # a weekday's number from Monday, or else a day's name

_WEEK = 7
_LIST = re.compile(r"\s*(?:[+,/&;|\n\u3001]| and | und | et | y )\s*", re.IGNORECASE)
_RANGE = re.compile(
    r"\s*(?:-(?!feira)|[\u2010-\u2015~\u301c\uff5e]|\.\.+"
    r"| (?:to|through|thru|till|bis|à|au?|al) )\s*",
    re.IGNORECASE,
)
_NAMED = {"weekdays": range(5), "weekend": range(5, 7), "weekends": range(5, 7)}


class DayNames:
    """Gives all spellings of a day one key. `names` are those of the week's own days."""

    def __init__(self, names: Collection[str]) -> None:
        self._own = weekdays.language_of(names)
        self._guest: Language | None = None

    def key(self, text: str) -> Key:
        for language in (self._own, self._guest, ENGLISH):
            if language and (number := language.weekday(text)) is not None:
                return number
        return cells.likeness(text)

    def learn(self, texts: Iterable[str]) -> Language | None:
        """Finds the language of one table's cells, if it is a new one."""
        self._guest = None
        texts = [text for text in texts if not weekdays.pattern(text)]
        words = {word for text in texts for word in words_in(text)}
        if all(isinstance(self.key(word), int) for word in words):
            return None
        self._guest = weekdays.language_of(texts) or weekdays.language_of(words)
        return self._guest

    def name(self, weekday: int) -> str:
        return (self._guest or self._own or ENGLISH).days[weekday]


def words_in(text: str) -> list[str]:
    items = (item for option in cells.OR.split(text) for item in _LIST.split(option))
    return [word for item in items for word in _RANGE.split(item) if word]


def is_range(text: str) -> bool:
    return bool(_RANGE.search(text))


def named_days(text: str, names: DayNames, week: Sequence[Key]) -> Iterator[tuple[str, bool]]:
    """Each name, and whether it is only implied, so that the week need not have that day."""

    def is_day(word: str) -> bool:
        return isinstance(key := names.key(word), int) or key in week

    if is_day(text):
        yield text, False
        return
    for item in filter(None, _LIST.split(text)):
        ends = [names.key(word) for word in _RANGE.split(item)]
        if is_day(item):
            yield item, False
        elif len(ends) == 2 and isinstance(ends[0], int) and isinstance(ends[1], int):
            steps = range((ends[1] - ends[0]) % _WEEK + 1)
            yield from ((names.name((ends[0] + step) % _WEEK), True) for step in steps)
        elif len(ends) == 2 and set(ends) <= set(week) and _in_order(ends, week):
            keys = week[week.index(ends[0]) : week.index(ends[1]) + 1]
            yield from ((key if isinstance(key, str) else names.name(key), False) for key in keys)
        elif numbers := _NAMED.get(item.casefold()) or weekdays.pattern(item):
            yield from ((ENGLISH.days[day], item.casefold() in _NAMED) for day in numbers)
        elif all(map(is_day, item.split())):
            yield from ((word, False) for word in item.split())
        else:
            yield item, False


def _in_order(ends: Sequence[Key], week: Sequence[Key]) -> bool:
    return week.index(ends[0]) <= week.index(ends[1])
