"""The lecturers in a cell, however they are joined."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable

from validator.tables import cells
from validator.tables.mistakes import quote
from validator.tables.placeholders import is_placeholder
from validator.tables.report import Report

_JOINT = re.compile(r",? (?:and|und|et) |\s*[/&+]\s*", re.IGNORECASE)
# Titles and parts of names that have a stroke in them.
_ONE_WORD = re.compile(r"\b(?:A/Prof|[sdwc]/o|a/[lp]|n/a)\b", re.IGNORECASE)
_TITLE = re.compile(r"(?:Dr|Prof|Professor|Mr|Mrs|Ms|Mx|Lecturer|(?:[A-Z]\. ?)+)\.? ?\b\w")
_INITIALS = re.compile(r"(?:[^\W\d]\.[ -]?){1,3}|[A-Z]{1,2}")


class Staff:
    """`texts` are all the cells of the column, which show what is a name by itself."""

    def __init__(self, texts: Iterable[str], report: Report) -> None:
        self._report = report
        self._doubtful: set[str] = set()
        items = {item.strip() for text in texts for item in re.split("[;|\n]", cells.tidy(text))}
        self._alone = set(map(cells.likeness, items))
        self._places: dict[str, set[int]] = defaultdict(set)  # of each part, between commas
        for item in items:
            for place, part in enumerate(item.split(",")):
                self._places[cells.likeness(part)].add(place)
        pieces = (piece for item in items for piece in set(self._pieces(item)))
        self._uses = Counter(map(cells.likeness, pieces))

    def __call__(self, text: str) -> list[str]:
        aliases, found = self._report.aliases, []
        for item in cells.names(text):
            pieces = [item] if item in aliases.kept else self._pieces(item)
            if len(pieces) > 1:
                aliases.changed.add(item)
                if all(self._uses[cells.likeness(piece)] == 1 for piece in pieces):
                    aliases.drop(item)  # it may be one name after all
                taken = f"{quote(item)} is taken as {' and '.join(map(quote, pieces))}"
                self._report.notice(self._report.here(item), taken)
            for piece in pieces:
                if piece in self._doubtful and piece not in aliases.kept:
                    doubt = f"{quote(piece)} is taken as one name; separate lecturers with ';'"
                    self._report.warning(self._report.here(piece), doubt)
                if piece in aliases.kept or not is_placeholder(piece, "lecturers"):
                    found.append(piece)
                else:
                    aliases.drop(piece)
                    nobody = f"{quote(piece)} is taken as nobody"
                    self._report.notice(self._report.here(piece), nobody)
        return found

    def _pieces(self, item: str) -> list[str]:
        masked = _ONE_WORD.sub(lambda word: "x" * len(word[0]), item)
        masked = re.sub(r"\([^()]*\)", lambda remark: "x" * len(remark[0]), masked)
        joints = list(_JOINT.finditer(masked))
        starts, ends = (0, *(j.end() for j in joints)), (*(j.start() for j in joints), len(item))
        pieces = [item[start:end].strip() for start, end in zip(starts, ends, strict=True)]
        is_tight = any(" " not in joint[0] for joint in joints)
        # Such as EMP/041 and R&D.
        is_code = any(len(piece) < 2 or piece.isdigit() for piece in pieces)
        if not all(pieces) or (is_tight and is_code and not any(map(self._is_alone, pieces))):
            pieces = [item]
        return [name for piece in pieces for name in self._at_commas(piece)]

    def _at_commas(self, text: str) -> list[str]:
        parts = [part.strip() for part in text.split(",")]
        if len(parts) == 1 or not all(parts):
            return [text]
        if all(map(self._is_alone, parts)) or all(map(_TITLE.match, parts)):
            return parts
        if len(parts) % 2 == 0 and len(parts) > 2:
            pairs = [f"{a}, {b}" for a, b in zip(parts[::2], parts[1::2], strict=True)]
            if all(map(_INITIALS.fullmatch, parts[1::2])) or any(map(self._is_alone, pairs)):
                return pairs
        # A surname stays before the comma, but one of a list may be anywhere.
        moves = any(len(self._places[cells.likeness(part)]) > 1 for part in parts)
        are_whole = all(" " in part and not _INITIALS.fullmatch(part) for part in parts)
        if are_whole and (moves or len(parts) > 2 or any(map(self._is_alone, parts))):
            return parts
        if (moves or are_whole or len(parts) > 2) and not _INITIALS.fullmatch(parts[1]):
            self._doubtful.add(text)
        return [text]

    def _is_alone(self, name: str) -> bool:
        return cells.likeness(name) in self._alone
