"""Enrolments that do not have a row each: lists in a cell, and a column for each choice."""

import re
from collections.abc import Container, Iterator

from validator.tables import cells
from validator.tables.draft import Draft
from validator.tables.mistakes import quote
from validator.tables.placeholders import is_placeholder
from validator.tables.table import Row, Table

_SEPARATORS = (r"[;|\n]", r"[;|\n,]", r"[;|\n,/+&]| and ", r"[;|,/+&\s]")
_MAY_BE_LIST = re.compile(r"[;|\n, ]")
_STUDENT_ID = re.compile(r"[^\W\d]{0,4}\d+[^\W\d]?|\S+@\S+")
_TAKEN = ("event", "course")


def single_enrolments(table: Table, draft: Draft) -> Iterator[Row]:
    """Rows of one student, and one event or course."""
    is_wide = any(len(places) > 1 for places in table.header.places.values())
    known: dict[str, Container[str]] = {"event": draft.events, "course": draft.courses}
    columns = [(table.places[column], known[column]) for column in _TAKEN if column in table.places]
    student_at = table.places.get("student")
    for row in table:
        texts, is_single = row.texts, not is_wide and len(row.texts) >= len(table.header.headings)
        if is_single:
            for place, names in columns:
                if texts[place] and texts[place] not in names:
                    is_single = False
            if student_at is not None and texts[student_at] not in draft.students:
                is_single &= not _MAY_BE_LIST.search(texts[student_at])
        if is_single:
            yield row
        else:
            yield from _spread(row, draft, is_wide)


def _spread(row: Row, draft: Draft, is_wide: bool) -> Iterator[Row]:
    students = [name for cell in row.pooled("student") for name in _students(row, cell, draft)]
    taken = [
        choice
        for column in _TAKEN
        for cell in row.pooled(column)
        for choice in _choices(row, column, cell, draft)
    ]
    # An event beside its course names the student's group.
    is_pair = [column for column, _ in taken] == list(_TAKEN) and all(map(row.has, _TAKEN))
    enrolments = [dict(taken)] if is_pair or not (taken or is_wide) else [dict([t]) for t in taken]
    for student in students or [""] * (not is_wide or bool(taken)):
        for enrolment in enrolments:
            yield row.with_cells(student=student, **{"event": "", "course": ""} | enrolment)


def _choices(row: Row, column: str, cell: str, draft: Draft) -> list[tuple[str, str]]:
    """Each with the column that it belongs in, as a heading such as "Choice" does not say."""
    draft.report.row = row
    if type(cell) in (cells.Unusable, cells.TimeOfDay):
        return [(column, cell)]
    text = cells.tidy(cell)
    if found := column_of(text, draft, column):
        if found != column:
            row.notice(f"{quote(text)} is taken as the {found} of that name", column)
        return [(found, text)]
    if column == "course" and ";".join(map(str.strip, re.split("[;|]", text))) in draft.courses:
        return [(column, text)]
    best = [text]
    for separator in _SEPARATORS:
        items = [item.strip() for item in re.split(separator, text) if item.strip()]
        known = [item for item in items if column_of(item, draft, column)]
        if len(known) > sum(bool(column_of(item, draft, column)) for item in best):
            best = [item for item in items if item in known or not is_placeholder(item, column)]
    if len(best) > 1:
        row.notice(f"{quote(text)} is taken as a list", column)
    return [(column_of(item, draft, column) or column, item) for item in best]


def column_of(name: str, draft: Draft, likelier: str = "course") -> str | None:
    """Whether it is an event or a course."""
    spellings = {"event": draft.spelt.event, "course": draft.spelt.course}
    order = sorted(spellings, key=lambda column: column != likelier)
    return next((column for column in order if spellings[column].twin(name)), None)


def _students(row: Row, cell: str, draft: Draft) -> list[str]:
    text, aliases = cells.tidy(cell), draft.report.aliases
    if type(cell) is not str or text in draft.students or text in aliases.kept:
        return [cell]
    items = [item.strip() for item in re.split(r"[;|\n]", text) if item.strip()]
    if len(items) == 1:
        parts = [part.strip() for part in text.split(",")]
        words = text.replace(",", " ").split()
        if all(map(_STUDENT_ID.fullmatch, words)) and ("," in text or _are_alike(words)):
            items = words
        elif len(parts) > 2 and all(parts) and row.heading("student").casefold().endswith("s"):
            items = parts
        elif len(parts) == 2 and row.heading("student").casefold() == "students":
            doubt = f"{quote(text)} is taken as one student; separate two with ';'"
            draft.report.warning(row.at("student"), doubt)
    if len(items) < 2:
        return [cell]
    aliases.changed.add(text)
    row.notice(f"{quote(text)} is taken as a list", "student")
    return items


def _are_alike(words: list[str]) -> bool:
    """As against the parts of one number, such as 2024 0042."""
    prefixes = {word.rstrip("0123456789") for word in words}
    return len(prefixes) == 1 and (prefixes != {""} or min(map(len, words)) > 5)
