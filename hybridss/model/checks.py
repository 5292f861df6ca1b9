"""Checks that turn what a caller passes into the model's own types, or raise InputError.

`what` names the value in the message, as in "event 'Algebra': students".
"""

import operator
import os
import reprlib
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Set
from difflib import get_close_matches
from itertools import islice
from pathlib import Path
from typing import Any, TypeVar

from hybridss.errors import InputError
from hybridss.model.limits import MAX_ORDER_PAIRS

T = TypeVar("T")

_MOST_ITEMS = MAX_ORDER_PAIRS  # no other collection may be longer


def wrong(what: str, expected: str, value: object) -> InputError:
    return InputError(f"{what} must be {expected}, not {reprlib.repr(value)}")


def whole(value: Any, what: str, least: int, most: int) -> int:
    """A Python int, from that or one of numpy's."""
    try:
        if not isinstance(value, bool) and least <= (number := operator.index(value)) <= most:
            return number
    except TypeError:
        pass
    raise wrong(what, f"a whole number from {least:,} to {most:,}", value)


def wholes(values: object, what: str, least: int, most: int) -> tuple[int, ...]:
    found = items(values, what)
    if set(map(type, found)) == {int} and least <= min(found) and max(found) <= most:
        return found
    return tuple(whole(value, f"{what}: each", least, most) for value in found)


def kind(value: object, what: str, expected: type[T]) -> T:
    if not isinstance(value, expected):
        raise wrong(what, "text" if expected is str else f"of type {expected.__name__}", value)
    return value


def name(value: object, what: str) -> str:
    if not isinstance(value, str) or not value:
        raise wrong(what, "text that is not empty", value)
    return str(value)


def path(value: object) -> Path:
    if not isinstance(value, str | os.PathLike) or not os.fspath(value):
        raise wrong("a path", "the name of a file or folder", value)
    return Path(value)


def items(values: object, what: str) -> tuple[Any, ...]:
    is_scalar = isinstance(values, str | bytes) or getattr(values, "ndim", 1) == 0
    if is_scalar or isinstance(values, Mapping) or not isinstance(values, Iterable):
        raise wrong(what, "a list or other collection", values)
    try:
        # An endless generator, or range(10**12), must not be taken in whole to be counted.
        if operator.length_hint(values) <= _MOST_ITEMS:
            found = tuple(islice(values, _MOST_ITEMS + 1))
            if len(found) <= _MOST_ITEMS:
                return found
    except OverflowError:
        pass
    raise InputError(f"{what}: there are more than the limit of {_MOST_ITEMS:,}")


def sequence(values: object, what: str, length: int | None = None) -> tuple[Any, ...]:
    """Items whose positions have a meaning, which rules out a set."""
    if isinstance(values, Set):
        raise wrong(what, "a list or tuple", values)
    found = items(values, what)
    if length is not None and len(found) != length:
        raise wrong(what, f"{length} values", values)
    return found


def names(values: object, what: str) -> tuple[str, ...]:
    """Each name once. A set is sorted, as its own order changes from one process to the next."""
    found = items(values, what)
    if set(map(type, found)) != {str} or not all(found):
        found = tuple(name(value, f"{what}: each") for value in found)
    return tuple(sorted(found) if isinstance(values, set | frozenset) else dict.fromkeys(found))


def named(values: object, what: str, expected: type[T]) -> tuple[T, ...]:
    """Things of one type with different names, sorted by name if they come as a set."""
    found = [kind(value, f"{what}: each", expected) for value in items(values, what)]
    name_of = operator.attrgetter("name")
    for repeated, times in Counter(map(name_of, found)).most_common(1):
        if times > 1:
            raise InputError(f"{what}: the name {repeated!r} is used {times} times")
    return tuple(sorted(found, key=name_of) if isinstance(values, set | frozenset) else found)


def count(found: int, what: str, least: int, most: int) -> None:
    if found < least:
        raise InputError(f"{what}: there must be at least {least}")
    if found > most:
        raise InputError(f"{what}: {found:,} is over the limit of {most:,}")


def known(value: str, what: str, choices: Collection[str]) -> None:
    if value not in choices:
        nearest = get_close_matches(value, choices, n=1)
        hint = f"; did you mean {nearest[0]!r}?" if nearest else ""
        raise InputError(f"{what} {value!r} is unknown{hint}")


def settle(frozen: object, **values: object) -> None:
    """Stores checked values in a frozen dataclass that is being built."""
    for attribute, value in values.items():
        object.__setattr__(frozen, attribute, value)


def settle_name(owner: Any) -> str:
    """Checks the owner's name, and returns it quoted for use in messages."""
    settle(owner, name=name(owner.name, f"{type(owner).__name__.lower()} name"))
    return repr(owner.name)
