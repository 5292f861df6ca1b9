"""Names that exist by being named, where a slip would make two of one."""

from collections.abc import Iterable

from validator.tables.cells import narrow
from validator.tables.mistakes import quote


def lookalike(kind: str, names: Iterable[str]) -> str | None:
    """Tells of the first name that may be a slip for another, or a list of others."""
    seen: dict[str, str] = {}
    for name in names:
        if (twin := seen.setdefault(_likeness(name), name)) != name:
            return f"{quote(twin)} and {quote(name)} are taken as two {kind}"
    for name in seen.values():
        if "," in name and not seen.keys().isdisjoint(map(_likeness, name.split(","))):
            return f"{quote(name)} is taken as one name; separate {kind} with ';'"
    return None


def _likeness(name: str) -> str:
    return "".join(narrow(name).casefold().split()).rstrip(".").lstrip("0")
