"""The names of weekdays: English, and through Babel those of CLDR's official languages."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cache, lru_cache
from importlib.util import find_spec
from typing import NamedTuple

_ENOUGH_DAYS = 3  # fewer short names might fit a language by chance


def _folded(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.casefold().replace("\u0131", "i"))
    return "".join(char for char in letters if char.isalnum())


class Language(NamedTuple):
    name: str
    days: Sequence[str]  # from Monday, as they are shown
    whole: Mapping[str, int]  # by folded spelling
    short: Mapping[str, int]

    def weekday(self, text: str) -> int | None:
        """Monday is 0. The beginning of a name will do, if only one day has it."""
        word = _folded(text[:40])
        if (number := self.whole.get(word, self.short.get(word))) is not None:
            return number
        if len(word) < 2 or not text.strip(". ").isalpha():
            return None
        found = {number for name, number in self.whole.items() if name.startswith(word)}
        return found.pop() if len(found) == 1 else None


_ENGLISH = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
ENGLISH = Language(
    "English",
    [name[:3].title() for name in _ENGLISH],
    {name + plural: number for number, name in enumerate(_ENGLISH) for plural in ("", "s")},
    {"weds": 2},
)
# As North American registrars write them.
_LETTERS = ENGLISH._replace(short=dict(zip("mtwrfsu", range(7), strict=True)))
_PATTERN = re.compile(r"Tu|T[hH]|Mo|We|Fr|Sa|Su|[MTWRF]")


def pattern(text: str) -> list[int] | None:
    """The weekdays of `MWF`, `TTh` and the like. `T` alone could be two days."""
    parts = _PATTERN.findall(text)
    days = [day for part in parts if (day := _LETTERS.weekday(part)) is not None]
    is_whole = "".join(parts) == text and text != "T"
    return days if days and is_whole and days == sorted(set(days)) else None


def language_of(names: Collection[str]) -> Language | None:
    """That in which all of these are weekdays, if there is no doubt which days they are."""
    return _language_of(tuple(sorted(set(names))))


def could_be_weekdays(names: Collection[str]) -> bool:
    """Not those such as Day 1, which spares most campuses the search."""
    return not any(len(name) > 40 or (name.isascii() and re.search(r"\d", name)) for name in names)


def knows_other_languages() -> bool:
    return find_spec("babel") is not None


@lru_cache(256)
def _language_of(names: tuple[str, ...]) -> Language | None:
    def days_in(language: Language) -> tuple[int | None, ...]:
        return tuple(map(language.weekday, names))

    if None not in days_in(ENGLISH):
        return ENGLISH
    is_enough = len(set(map(_folded, names))) >= _ENOUGH_DAYS
    if is_enough and None not in days_in(_LETTERS):
        return _LETTERS
    if not could_be_weekdays(names) or not knows_other_languages():
        return None
    words, found = set(map(_folded, names)), {}
    for language in _languages():
        days = days_in(language)
        if None in days:
            continue
        if len(set(days)) >= _ENOUGH_DAYS or words <= language.whole.keys():
            return language
        is_listed = words <= {*language.whole, *language.short}
        if min(map(len, words)) > (1 if is_listed else 4) or not "".join(words).isascii():
            found[days] = language
    return found.popitem()[1] if len(found) == 1 else None


def _languages() -> Iterator[Language]:
    """Those that are official in the most places come first, as each takes time to load."""
    from babel.core import get_global

    spoken = Counter(
        code
        for languages in get_global("territory_languages").values()
        for code, facts in languages.items()
        if facts["official_status"]
    )
    for code in sorted(spoken, key=lambda code: (-spoken[code], code)):
        if language := _language(code):
            yield language


@cache
def _language(code: str) -> Language | None:
    from babel import Locale, UnknownLocaleError

    try:
        locale = Locale.parse(code)
    except UnknownLocaleError:
        return None
    whole: dict[str, int] = {}
    short: dict[str, int] = {}
    for context in ("format", "stand-alone"):
        for width in ("wide", "abbreviated", "short", "narrow"):
            names = {_folded(name): day for day, name in locale.days[context][width].items()}
            if len(names) == len(_ENGLISH) and not any(map(str.isdigit, names)):
                (whole if width == "wide" else short).update(names)
    shown = locale.days["stand-alone"]["wide"]
    return Language(locale.english_name or code, [shown[day] for day in range(7)], whole, short)
