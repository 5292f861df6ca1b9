"""The cohorts and enrolments tables."""

from typing import Any

from validator import limits
from validator.tables.aliases import NOTHING, advice
from validator.tables.draft import Draft
from validator.tables.mistakes import Unknown, quote
from validator.tables.rosters import single_enrolments
from validator.tables.table import Row, Table


def read_cohorts(table: Table, draft: Draft) -> None:
    first_rows: dict[str, int] = {}
    for row in table:
        name, size = row.get("cohort"), row.get("size")
        if name is not None and row.is_first_with("cohort", name, first_rows):
            draft.add_cohort(row, name)
            draft.cohorts[name] = size


def read_enrolments(table: Table, draft: Draft) -> None:
    may_have_cohorts = not table.places.keys().isdisjoint(("cohort", "size"))
    grouped, total, doubled = draft.groups.homes, 0, None
    for row in single_enrolments(table, draft):
        # Most cells are known names as they stand, and there may be millions.
        student: Any = row.cell("student")
        if student not in draft.students:
            student = (text := row.get("student")) and draft.spelt.student.spelt(text)
        if (event := row.cell("event")) not in draft.events:
            event = event and row.get("event")
        course = row.get("course")
        if may_have_cohorts:
            if student and row.has("cohort"):
                doubled = doubled or row.at()
            student = _student_or_cohort(row, student, draft)
        if not student and row.is_sound:
            row.fault("student" if "student" in table.places else "cohort", "it is empty")
        if event and course and not _go_together(event, course, draft):
            cause = "it could mean the one event or the whole course; give one, or"
            row.fault("course", f"{cause} {advice(row.heading('course'), NOTHING)},enrolments")
        elif not (event or course or row.has("event") or row.has("course")):
            row.fault(None, "it names neither an event nor a course")
        if not row.is_sound:
            continue
        student = draft.students.setdefault(student, student)
        for name in draft.courses[course] if course else (event,):
            if name not in grouped:
                enrolled = draft.enrolled[name]
                total += student not in enrolled
                if not course and student in enrolled:
                    draft.singled_out.add(name)
                enrolled[student] = None
        if grouped and course:
            draft.groups.enrol(student, course)
        if event in grouped:
            draft.groups.fix(row, "event", student, event)
        row.check_limit(len(draft.students), limits.MAX_STUDENTS, "students")
        row.check_limit(total, limits.MAX_ENROLMENTS, "enrolments")
    if doubled:
        table.report.notice(doubled, "a row with a student enrols that student, not the cohort")


def _go_together(event: str, course: str, draft: Draft) -> bool:
    """The event is all of the course, or says which of its groups the student has."""
    events = draft.courses[course]
    return events == [event] or (event in draft.groups.homes and event in events)


def _student_or_cohort(row: Row, student: str | None, draft: Draft) -> str | None:
    cohort, size = None if student else row.get("cohort"), row.get("size")
    cohort = cohort and draft.spelt.cohort.spelt(cohort)
    if (name := student or cohort) is None or (student and size is None):
        return name
    if student and row.has("cohort"):
        row.fault("size", "it could be of the student or of the cohort; name only one of them")
    elif size is None and "cohorts" in draft.tables and name not in draft.cohorts:
        row.fault("cohort", Unknown("cohort", name, draft.cohorts))
    else:
        draft.add_cohort(row, name)
        if (known := draft.cohorts[name]) is None:
            draft.cohorts[name] = size
        elif size not in (None, known):
            row.fault("size", f"{quote(name)} already has a size of {known}, and stays together")
    return name
