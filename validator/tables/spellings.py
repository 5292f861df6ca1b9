"""Names that differ only in case or spacing, and those that only look alike."""

import re
from collections.abc import Callable, Collection, Iterable
from itertools import islice

from validator.tables import cells
from validator.tables.mistakes import BadCell, Unknown, quote
from validator.tables.report import Report

_LOOSE_SPACE = re.compile(r"(?<![^\W\d]) | (?![^\W\d])")


def personal_likeness(name: str) -> str:
    """Among thousands of students, Li Na and Lina are two."""
    word = cells.narrow(name).casefold()
    return _LOOSE_SPACE.sub("", " ".join(word.split())) if " " in word else word


class Names:
    """Finds a name among `names`, which may grow, however it is cased and spaced."""

    def __init__(
        self,
        kind: str,
        names: Collection[str],
        report: Report,
        likeness: Callable[[str], str] = cells.likeness,
    ) -> None:
        self.kind, self.names, self._report, self._likeness = kind, names, report, likeness
        self._alike: dict[str, str | None] = {}  # None where several are
        self._indexed = 0
        self.splits_at_commas = False  # even where the items are not known

    def twin(self, text: str) -> str | None:
        """The one name that it could be."""
        if text in self.names:
            return text
        if new := len(self.names) - self._indexed:
            latest = reversed(self.names) if isinstance(self.names, dict) else self.names
            for name in islice(latest, new if isinstance(self.names, dict) else None):
                key = self._likeness(name)
                self._alike[key] = name if self._alike.get(key, name) == name else None
            self._indexed += new
        return self._alike.get(self._likeness(text))

    def spelt(self, text: str) -> str:
        """The known name that it stands for, with a notice, or else itself."""
        if text in self.names or text in self._report.aliases.kept:
            return text
        if (name := self.twin(text)) is None:
            return text
        self._report.aliases.changed.add(text)
        taken = f"{quote(text)} is taken as the {self.kind} {quote(name)}"
        self._report.notice(self._report.here(text), taken)
        return name

    def listed(self, text: str) -> list[str]:
        """The items of a list. Commas separate them too, if that makes known names of them."""
        found = []
        for item in cells.names(text):
            parts = [part.strip() for part in re.split("[,/+&]", item)]
            is_whole = item in self._report.aliases.kept or self.twin(item) is not None
            is_list = all(map(self.twin, parts))
            if self.splits_at_commas and not is_list:
                parts, is_list = [part.strip() for part in item.split(",") if part.strip()], True
            if len(parts) > 1 and not is_whole and is_list:
                self._report.aliases.changed.add(item)
                self._report.notice(self._report.here(item), f"{quote(item)} is taken as a list")
                found += parts
            else:
                found.append(item)
        return found

    def known(self, text: str) -> str:
        if text in self.names or (text := self.spelt(text)) in self.names:
            return text
        raise Unknown(self.kind, text, self.names)


class GrowingNames(Names):
    """Those that exist by being named. The first spelling is kept."""

    names: dict[str, None]

    def __init__(self, kind: str, report: Report) -> None:
        super().__init__(kind, {}, report)
        self._merged: dict[str, str] = {}

    def add(self, text: str) -> str:
        self.names.setdefault(name := self.spelt(text))
        if name != text:
            self._merged[text] = name
        return name

    def both_in_use(self, cited: Collection[str]) -> set[str]:
        """Spellings that were taken for another, though another table tells the two apart."""
        return {text for text, name in self._merged.items() if text in cited and name in cited}

    def add_all(self, texts: Iterable[str]) -> tuple[str, ...]:
        return tuple(dict.fromkeys(map(self.add, texts)))


def room_called(text: str, rooms: Names) -> str | None:
    """None is no room."""
    if (name := rooms.spelt(text)) in rooms.names:
        return name
    word = text.casefold()
    if word in cells.NO_ROOM and all(other.casefold() != word for other in rooms.names):
        return None
    if "," in text and text.split(",")[0].strip() in rooms.names:
        raise BadCell(f"there is no room {quote(text)}; separate a choice of rooms with ';'")
    raise Unknown("room", text, [*cells.NO_ROOM, *rooms.names])


def lookalike(kind: str, names: Iterable[str], kept: Collection[str] = ()) -> str | None:
    """Tells of the first name that may be a slip for another, or a list of others."""
    seen: dict[str, str] = {}
    for name in names:
        if name not in kept and (twin := seen.setdefault(_looks(name), name)) != name:
            return f"{quote(twin)} and {quote(name)} are taken as two {kind}"
    for name in seen.values():
        if "," in name and not seen.keys().isdisjoint(map(_looks, name.split(","))):
            return f"{quote(name)} is taken as one name; separate {kind} with ';'"
    return None


def _looks(name: str) -> str:
    return re.sub(r"\.(?!\d)", "", cells.likeness(name)).lstrip("0")
