"""The rules table."""

import re
from collections.abc import Callable, Sequence
from functools import partial

from validator import limits
from validator.general.problem import Rule
from validator.problem import Slot
from validator.tables import cells, lengths
from validator.tables.draft import Draft
from validator.tables.mistakes import BadCell, Unknown, nearest, quote
from validator.tables.spellings import Names
from validator.tables.table import Row, Table
from validator.tables.times import Clock, split_span

STUDENTS, LECTURERS, EACH_COURSE = "students", "lecturers", "each course"
UNNEEDED_FEATURE = "unneeded feature"
HOURS, DAYS, SPAN = "hours, such as 4 or 4:30", "a number of days", "a span such as 12:00-14:00"

# Each rule, with the kind of its value.
PEOPLE_RULES = {
    "clash": "",
    "last period": "",
    "three in a row": "",
    "single class": "",
    "idle hours": HOURS,
    "hours a day": HOURS,
    "hours in a row": HOURS,
    "days a week": DAYS,
    "lunch": SPAN,
}
EVENT_RULES = {
    "same start": "",
    "same room": "",
    "same weeks": "",
    "same day": "",
    "different days": "",
    "different rooms": "",
    "no overlap": "",
    "days apart": DAYS,
    "in order": "",
    "back to back": "",
}
RULES = PEOPLE_RULES | EVENT_RULES | {UNNEEDED_FEATURE: ""}

_LUNCH_MINUTES = 45


def read_rules(table: Table, draft: Draft) -> None:
    pairs = 0
    for row in table:
        if (kind := row.get("rule", _kind)) is None:
            continue
        rule = _with_value(row, _with_subjects(row, Rule(kind, ()), draft), draft)
        weight = row.get("weight")
        if not row.is_sound:
            continue
        if kind in EVENT_RULES and len(rule.events) == 1:
            if row.text("for").strip(";| ") in draft.events:
                row.fault("for", f"{kind!r} is about pairs, so it needs two events or more")
            else:
                row.notice("it does nothing, as it is for only one event")
            continue
        draft.rules.append(rule._replace(weight=None if weight == cells.MUST else weight))
        if kind in EVENT_RULES:
            pairs += len(rule.events) * (len(rule.events) - 1) // 2
            row.check_limit(pairs, limits.MAX_RULE_PAIRS, "pairs of events under rules")


def _words(text: str) -> str:
    return " ".join(cells.narrow(text).casefold().split())


def _kind(text: str) -> str:
    if (kind := _words(text)) in RULES:
        return kind
    if nearest(text, RULES):
        raise Unknown("rule", text, RULES)
    raise BadCell(f"there is no rule {quote(text)}; the rules are {', '.join(RULES)}")


def _with_subjects(row: Row, rule: Rule, draft: Draft) -> Rule:
    if row.has("for"):
        read = _people if rule.kind in PEOPLE_RULES else partial(_events, row)
        found: Rule | None = row.get("for", lambda text: read(text, rule, draft))
        return found or rule
    if rule.kind == "clash":
        return rule._replace(scope=STUDENTS)
    if rule.kind != UNNEEDED_FEATURE:
        row.fault("for", f"it is empty; {_is_for(rule.kind)}")
    return rule


def _is_for(kind: str) -> str:
    if kind == "clash":
        return "'clash' is for 'students', or a list of students or cohorts"
    if kind in PEOPLE_RULES:
        return f"{kind!r} is for 'students', 'lecturers', or a list of people or cohorts"
    if kind in EVENT_RULES:
        return f"{kind!r} is for 'each course', or a list of events or courses"
    return f"{kind!r} is for a list of events or courses, or for all if this is empty"


def _people(text: str, rule: Rule, draft: Draft) -> Rule:
    if (scope := _words(text)) in (STUDENTS, LECTURERS):
        rule = rule._replace(scope=scope)
    else:
        names = _listed(text, draft.spelt.student, draft.spelt.lecturer)
        for name in names:
            if name in draft.students and name in draft.lecturers and rule.kind != "clash":
                raise BadCell(f"{quote(name)} is both a student and a lecturer; rename one")
            if name not in draft.students and name not in draft.lecturers:
                if _words(name) in (STUDENTS, LECTURERS):
                    raise BadCell(f"{quote(name)} cannot be in a list; give it a row of its own")
                if name in draft.events or name in draft.courses or _words(name) == EACH_COURSE:
                    raise BadCell(f"{_is_for(rule.kind)}, not {quote(name)}")
                known = [STUDENTS, LECTURERS, *draft.lecturers, *draft.students]
                raise _unknown("student, cohort or lecturer", name, known)
        rule = rule._replace(
            students=tuple(name for name in names if name in draft.students),
            lecturers=tuple(name for name in names if name not in draft.students),
        )
    if rule.kind == "clash" and (rule.lecturers or rule.scope == LECTURERS):
        raise BadCell(f"lecturers never clash; {_is_for(rule.kind)}")
    return rule


def _events(row: Row, text: str, rule: Rule, draft: Draft) -> Rule:
    if _words(text) == EACH_COURSE and rule.kind in EVENT_RULES:
        return rule._replace(scope=EACH_COURSE)
    events: list[str] = []
    for name in _listed(text, draft.spelt.event, draft.spelt.course):
        if name in draft.events:
            events.append(name)
            if draft.courses.get(name, [name]) != [name]:
                row.notice(f"{quote(name)} is taken as the event, not the course")
        elif name in draft.courses:
            events += draft.courses[name]
        elif (
            name in draft.students
            or name in draft.lecturers
            or _words(name) in (STUDENTS, LECTURERS, EACH_COURSE)
        ):
            raise BadCell(f"{_is_for(rule.kind)}, not {quote(name)}")
        else:
            raise _unknown("event or course", name, [EACH_COURSE, *draft.events, *draft.courses])
    return rule._replace(events=tuple(dict.fromkeys(events)))


def _listed(text: str, *known: Names) -> tuple[str, ...]:
    def spelt(name: str) -> str:
        if any(name in kind.names for kind in known):
            return name
        return next((kind.spelt(name) for kind in known if kind.twin(name)), name)

    if any(text in kind.names for kind in known if kind.kind != "course"):
        return (text,)
    if not (names := cells.names(text)):
        raise BadCell(f"{quote(text)} names nothing")
    return tuple(dict.fromkeys(map(spelt, names)))


def _unknown(kind: str, name: str, known: list[str]) -> BadCell:
    if "," in name and name.split(",")[0].strip() in known:
        return BadCell(f"there is no {kind} {quote(name)}; separate a list with ';'")
    return Unknown(kind, name, known)


def _with_value(row: Row, rule: Rule, draft: Draft) -> Rule:
    expected = RULES[rule.kind]
    if rule.kind == UNNEEDED_FEATURE:
        known = draft.spelt.feature.known
        features = row.get("value", lambda text: tuple(map(known, _listed(text))))
        return rule._replace(features=features or ())
    if not row.has("value"):
        if rule.kind == "idle hours":
            return rule._replace(values=(0,))
        if expected:
            row.fault("value", f"it is empty; {rule.kind!r} needs {expected}")
    elif expected:
        read = partial(_span, draft.week.slots) if expected == SPAN else _VALUES[expected]
        return rule._replace(values=row.get("value", read) or ())
    else:
        row.fault("value", f"{rule.kind!r} takes no value, so leave it empty")
    return rule


def _days(text: str) -> tuple[int, ...]:
    match = re.fullmatch(r"(\d)(?:[.,]0+| days?)?", cells.narrow(text), re.ASCII)
    if not match or int(match[1]) > limits.MAX_DAYS:
        raise BadCell(f"expected {DAYS} from 0 to {limits.MAX_DAYS}, not {quote(text)}")
    return (int(match[1]),)


def _span(slots: Sequence[Slot], text: str) -> tuple[int, ...]:
    if not (ends := split_span(text)):
        raise BadCell(f"expected {SPAN}, not {quote(text)}")
    start, end = Clock([("", *ends)], slots).settle("", *ends)
    if start is None or end is None:
        start, end = cells.time(ends[0]), cells.end_time(ends[1])
    end = end or cells.MINUTES_A_DAY
    if end - start < _LUNCH_MINUTES:
        raise BadCell(f"{quote(text)} does not hold the {_LUNCH_MINUTES} minutes of a lunch")
    return start, end


_VALUES: dict[str, Callable[[str], tuple[int, ...]]] = {
    HOURS: lambda text: (lengths.hours(text),),
    DAYS: _days,
}
