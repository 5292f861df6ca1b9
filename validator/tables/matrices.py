"""Enrolments whose headings do not say what the columns are, though the cells do.

Each shape is turned into rows of a student and a course, with their own row numbers.
"""

from collections.abc import Iterator, Sequence
from itertools import chain, islice

from validator.tables import cells
from validator.tables.draft import Draft
from validator.tables.footers import has_sum_word
from validator.tables.header import (
    HEADER_ROWS,
    Header,
    Rows,
    cell_at,
    filled,
    header_score,
    understand,
)
from validator.tables.layout import CAMPUS, Sheet
from validator.tables.mistakes import quote
from validator.tables.placeholders import is_placeholder
from validator.tables.report import Place
from validator.tables.rosters import column_of

_LAYOUT = CAMPUS["enrolments"]
_SAMPLE_ROWS = 500
_CHECKS = frozenset("✓✔☑✅√")
_TICKS = _CHECKS | {
    *"x\u00d71yj*+•●○◯\u3007☒✗✘",
    "yes",
    "true",
    "ja",
    "oui",
    "si",
    "sí",
    "enrolled",
}
_BLANKS = frozenset(("", "0", "n", "no", "false", "nein", "non", "☐", "."))
_CROSSES = frozenset("x\u00d7✗✘")  # beside ticks, they mean no


def as_list(sheet: Sheet, draft: Draft) -> Sheet:
    """The sheet as it is, unless it has one of those shapes."""
    rows = filled(sheet.rows)
    first = list(islice(rows, _SAMPLE_ROWS))
    aliases = draft.report.aliases

    def score(at: int) -> tuple[int, ...]:
        own = header_score(texts := first[at][1], _LAYOUT, aliases)
        return own.is_complete, own.columns, not own.columns and _are_taken(texts, draft)

    at = max(range(min(len(first), HEADER_ROWS)), key=score, default=None)
    if at is not None:
        sample = [texts for _, texts in first[at + 1 :]]
        header = understand(first[at][1], _LAYOUT, aliases, sample)
        shape = _Shape(Place(sheet.source, first[at][0]), header, sample, draft)
        if reshaped := shape.rows(chain(first[at + 1 :], rows)):
            return sheet._replace(rows=reshaped)
    return sheet._replace(rows=chain(first, rows))


def _are_taken(texts: Sequence[str], draft: Draft) -> bool:
    names = [text for text in map(cells.tidy, texts[1:] or texts) if text]
    return 2 * sum(bool(column_of(name, draft)) for name in names) > len(names)


def _mark(cell: str) -> str:
    text = cells.narrow(cells.tidy(cell)).casefold().removesuffix("\ufe0f").removesuffix(".0")
    return "" if is_placeholder(text) and text != "?" else text


class _Shape:
    def __init__(
        self, place: Place, header: Header, sample: list[Sequence[str]], draft: Draft
    ) -> None:
        self._place, self._header, self._sample, self._draft = place, header, sample, draft
        self._free = [at for at in header.ignored() if at not in header.harmless]
        self._who = [at for c in ("student", "cohort", "size") for at in header.places.get(c, ())]
        self._ticks = _TICKS
        self._what = [at for c in ("course", "event") for at in header.places.get(c, ())]

    def rows(self, body: Rows) -> Rows | None:
        headings, draft = self._header.headings, self._draft
        named = [at for at in self._free if column_of(headings[at], draft)]
        if named and not self._what:
            is_matrix = 2 * sum(map(self._has_ticks, named)) >= len(named)
            if self._who or (is_matrix and named[0] > 0):
                self._who = self._who or [0]
                return self._by_student(body, named)
            return self._rolls(body, named)
        if not self._who and self._is_filled_with_names(key := (self._what or [0])[0]):
            people = [at for at in self._free if at != key and headings[at]]
            people = [at for at in people if self._has_ticks(at) and not has_sum_word(headings[at])]
            return self._by_course(body, key, people) if people else None
        width = max(map(len, self._sample), default=0)
        # Beside a column of courses, another with a heading may be last year's.
        spare = [at for at in self._free if not (self._what and headings[at])]
        spare = [
            at for at in (*spare, *range(len(headings), width)) if self._is_filled_with_names(at)
        ]
        return self._wide(body, spare) if spare and self._who else None

    def _values(self, place: int) -> list[str]:
        texts = (cells.tidy(cell_at(texts, place)) for texts in self._sample)
        return [text for text in texts if text and not is_placeholder(text)]

    def _has_ticks(self, place: int) -> bool:
        marks = [_mark(text) for text in self._values(place)]
        return 2 * sum(mark in _TICKS or mark in _BLANKS for mark in marks) >= len(marks)

    def _is_filled_with_names(self, place: int) -> bool:
        values = self._values(place)
        return 2 * sum(bool(column_of(text, self._draft)) for text in values) > len(values)

    def _tell(self, shape: str, used: Sequence[int]) -> None:
        report, header = self._draft.report, self._header
        report.notice(Place(self._place.source), f"read as {shape}")
        others = [at for at in self._free if at not in used and self._values(at)]
        for at in others:
            if self._has_ticks(at) and not has_sum_word(header.headings[at]):
                doubt = "though it has ticks, as no course or event has that name"
                report.warning(self._place, f"ignored the column {header.label(at)}, {doubt}")
        if others:
            labels = ", ".join(map(header.label, others))
            report.notice(Place(self._place.source), f"ignored columns: {labels}")

    def _ticked(self, number: int, texts: Sequence[str], places: Sequence[int]) -> Iterator[int]:
        for at in places:
            mark = _mark(cell := cell_at(texts, at))
            if mark in self._ticks and type(cell) is not cells.Unusable:
                yield at
            elif mark not in _BLANKS and mark not in _CROSSES:
                cause = f"expected a tick, such as x or 1, or nothing, not {quote(cell)}"
                place = Place(self._place.source, number, self._header.label(at), cell)
                self._draft.report.mistake(place, cell if type(cell) is cells.Unusable else cause)

    def _learn_ticks(self, places: Sequence[int]) -> None:
        marks = {_mark(text) for at in places for text in self._values(at)}
        self._ticks = _TICKS - _CROSSES if marks & {*_CHECKS, *"○◯\u3007"} else _TICKS

    def _is_heading(self, texts: Sequence[str]) -> bool:
        headings = self._header.headings
        return list(map(cells.tidy, texts[: len(headings)])) == headings

    def _own_headings(self, places: Sequence[int]) -> list[str]:
        columns = {at: column for column, ats in self._header.places.items() for at in ats}
        return [columns.get(at, "student") for at in places]

    def _by_student(self, body: Rows, named: list[int]) -> Rows:
        self._tell("a matrix of ticks, with a row for each student", [*named, *self._who])
        self._learn_ticks(named)
        headings, who = self._header.headings, self._who
        yield self._place.row, [*self._own_headings(who), "course", "event"]
        seen: set[tuple[str, ...]] = set()
        for number, texts in body:
            person = [cell_at(texts, at) for at in who]
            if tuple(person) in seen and person[0].strip():
                doubt = f"{quote(person[0])} has several rows, which are taken as one student's"
                self._draft.report.warning(self._place._replace(row=number), doubt)
            seen.add(tuple(person))
            if has_sum_word(texts[0]) or has_sum_word(person[0]):
                self._draft.report.notice(self._place._replace(row=number), "ignored, as a total")
            elif not self._is_heading(texts):
                ticked = self._ticked(number, texts, named)
                yield from ((number, [*person, *self._taken(headings[at])]) for at in ticked)

    def _by_course(self, body: Rows, key: int, people: list[int]) -> Rows:
        self._tell("a matrix of ticks, with a column for each student", [key, *people])
        self._learn_ticks(people)
        yield self._place.row, ["student", "course", "event"]
        for number, texts in body:
            name = cells.tidy(cell_at(texts, key))
            if column_of(name, self._draft) or not (has_sum_word(name) or self._is_heading(texts)):
                for at in self._ticked(number, texts, people):
                    yield number, [self._header.headings[at], *self._taken(name)]

    def _rolls(self, body: Rows, named: list[int]) -> Rows:
        self._tell("a column of students for each course", named)
        headings = self._header.headings
        for at in self._free:
            if at not in named and self._values(at) and not self._values(at)[0].isdigit():
                doubt = f"ignored the column {self._header.label(at)}, which is no course or event"
                self._draft.report.warning(self._place, doubt)
        yield self._place.row, ["student", "course", "event"]
        for number, texts in body:
            for at in named:
                if cells.tidy(student := cell_at(texts, at)) and not is_placeholder(student):
                    yield number, [student, *self._taken(headings[at])]

    def _wide(self, body: Rows, spare: list[int]) -> Rows:
        """The spare columns get headings, and any beyond the last are joined to it."""
        headings = [*self._header.headings]
        headings += [""] * (spare[-1] + 1 - len(headings))
        for at in spare:
            headings[at] = f"course {at + 1}"
        numbers = ", ".join(str(at + 1) for at in spare)
        self._draft.report.notice(Place(self._place.source), f"columns {numbers} hold courses")
        yield self._place.row, headings
        for number, texts in body:
            row, last = [*texts, *[""] * (len(headings) - len(texts))], len(headings) - 1
            if last == spare[-1] and len(row) > len(headings):
                row[last:] = [";".join(filter(cells.tidy, row[last:]))]
            if not self._is_heading(texts):
                yield number, row

    def _taken(self, name: str) -> tuple[str, str]:
        return ("", name) if column_of(name, self._draft) == "event" else (name, "")
