"""The other names that offices give to our tables and columns.

In each entry, the names before a `|` are taken at their word. Those after it are vague, and are
taken only if nothing else claims the place and the values fit.
"""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from validator.tables.layout import Layout

_EVENT = "event, activity, class, session, lesson, teaching activity, teaching event"
_COURSE = "course, module, subject, unit, course unit, paper"
_LECTURER = (
    "lecturer, staff, instructor, teacher, tutor, professor, prof, teaching staff, staff member, "
    "member of staff, faculty member, academic, academic staff, taught by, allocated staff"
)
_ROOM = "room, location, venue, classroom, allocated room, allocated location, fixed room"
_COHORT = "cohort, student group, student set, year group, class group"
_SIZE = (
    "size, planned size, expected size, real size, class size, group size, cohort size, headcount, "
    "head count, number of students, student count, student numbers, total students, num students, "
    "expected students, expected enrolment, expected attendance, seats needed, seats required"
)
_KIT = "features, equipment, facilities, room type, room features, location type, suitabilities"
_DAY = "day, weekday, day of week, week day, day name, scheduled days, meeting days | when"
_START = (
    "start, start time, starting time, from, from time, time from, begin, begin time, starts at, "
    "start hour, scheduled start time | time, slot, time slot, timeslot, period, hours, time range"
)
_END = (
    "end, end time, ending time, to, to time, time to, until, till, finish, finish time, ends at, "
    "end hour, stop, scheduled end time"
)
_WEEKS = "weeks, week pattern, teaching weeks, week numbers, week range, teaching week pattern"
_WEIGHT = "weight, weighting, penalty, cost"


def _in_units(*units: str) -> str:
    nouns = ("duration", "length", "time")
    return ", ".join(f"{noun} {unit}" for noun in nouns for unit in units)


_COLUMNS = {
    "events": {
        "event": f"{_EVENT} | name, id, code, crn",
        "course": _COURSE,
        "title": "| title, event title, activity title, class title, course title, module title, "
        "subject title, unit title, event name, activity name, course name, module name, "
        "subject name, unit name, description",
        "needs": f"needs, requirements, requires, room requirements, required features, {_KIT}, "
        "required equipment, equipment needed, room needs, required room type",
        "lecturers": f"{_LECTURER} | presenter, speaker",
        "size": f"{_SIZE} | students, enrolment, enrollment, enrolled, attendance, seats, "
        "capacity, max capacity, max students, max size, max enrolment, max enrollment, places",
        "day": _DAY,
        "start": _START,
        "room": _ROOM,
        "duration": f"duration, length, {_in_units('periods', 'slots', 'hh mm', 'h mm')}",
        "hours": f"hrs, {_in_units('hours', 'hrs', 'h')}",
        "minutes": f"{_in_units('minutes', 'mins', 'm')} | mins",
        "end": _END,
        "weeks": _WEEKS,
        "cohorts": f"{_COHORT} | students, attendees",
        "part": "part, component | activity type, event type, class type, session type, type",
        "group": "group, section, tutorial group, lab group, seminar group",
        "limit": "limit, group limit, section limit, max group size",
    },
    "rooms": {
        "room": f"{_ROOM}, space | name, id, code",
        "capacity": "capacity, seats, max capacity, maximum capacity, room capacity, seat count, "
        "seating capacity, teaching capacity, number of seats, max seats, max occupancy, seating "
        "| size, room size, places, cap, occupancy, max students",
        "features": f"{_KIT}, attributes, amenities, resources | type",
        "building": "building, bldg | block, site, campus, zone",
    },
    "enrolments": {
        "student": "student, learner, pupil, candidate, matric, matriculation, roll, registration, "
        "participant, attendee | id, name, full name, username, email",
        "cohort": f"{_COHORT} | group",
        "size": "size, group size, cohort size, headcount, head count, number of students",
        "event": _EVENT,
        "course": f"{_COURSE}, choice, option, elective, course choice, module choice, "
        "enrolled courses, enrolled modules, courses taken, modules taken",
    },
    "periods": {"day": _DAY, "start": _START, "end": _END},
    "unavailable": {
        "event": _EVENT,
        "lecturer": f"{_LECTURER} | name, who, person",
        "room": _ROOM,
        "cohort": f"{_COHORT} | group",
        "day": _DAY,
        "start": _START,
        "end": _END,
        "weeks": _WEEKS,
        "weight": _WEIGHT,
    },
    "order": {
        "before": "before, first, earlier, predecessor, first event, earlier event, before event",
        "after": "after, second, later, then, successor, second event, later event, after event",
    },
    "cohorts": {
        "cohort": f"{_COHORT} | group, class, programme, program, name, id, code",
        "size": f"{_SIZE} | students, number, count, enrolment, enrollment",
    },
    "travel": {
        "from": "from, origin, from room, from building, from location",
        "to": "to, destination, to room, to building, to location",
        "minutes": f"minutes, mins, travel time, walking time, {_in_units('minutes', 'mins')}, "
        "travel minutes, walking minutes | time, duration, walk",
    },
    "rules": {
        "rule": "rule, constraint | type",
        "for": "for, applies to, scope, who",
        "value": "value, parameter | limit",
        "weight": _WEIGHT,
    },
    "timetable": {
        "event": f"{_EVENT} | name, id",
        "day": _DAY,
        "start": _START,
        "end": _END,
        "room": _ROOM,
        "weeks": _WEEKS,
        "students": "students",
    },
}
_TABLES = {
    "events": "events, activities, classes, lessons, lectures, sessions, teaching activities "
    "| courses, modules, teaching",
    "rooms": "rooms, locations, venues, classrooms, teaching rooms, spaces",
    "enrolments": "enrolments, enrollments, registrations, choices, student enrolments, "
    "student enrollments, student choices, module choices, course choices, student modules, "
    "student courses, module enrolments, course enrolments, course enrollments | students, roster",
    "periods": "periods, time slots, timeslots, slots, time periods | times",
    "unavailable": "unavailable, unavailability, unavailable times, not available, absences, "
    "closures, blocked times, staff unavailability, lecturer unavailability, room unavailability, "
    "teacher unavailability, instructor unavailability, room closures, staff absences",
    "order": "order, ordering, precedence | sequence",
    "cohorts": "cohorts, student groups, student sets | groups",
    "travel": "travel, travel times, walking times",
    "rules": "rules | constraints",
}
_DECORATION = re.compile(
    r"\b(v?\d+|list|export|report|table|sheet|data|all|final|term|semester|autumn|fall|spring|"
    r"summer|winter)\b"
)
_ID = r"id|code|number|ref|reference|key"
_NUMBERING = re.compile(
    r"^(?:\d+ (?:st|nd|rd|th)|first|second|third|fourth|fifth|co|other|additional|main) | \d+\b"
)
_FURTHER = ("choice", "option", "elective")  # they add to a column, as if they were numbered
_SPELLINGS = {"no": "number", "nr": "number", "#": "number"}
_FILLERS = ("of", "the", "in")


class Claim(NamedTuple):
    """That a heading may be a column. Of two with one noun, the lower rank is the better."""

    column: str
    noun: str
    rank: int
    is_vague: bool
    is_numbered: bool


@lru_cache(4096)
def words(text: str) -> str:
    """Lower-case singular words, however they were joined."""
    text = unicodedata.normalize("NFKC", text[:200]).replace("(s)", "")
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).casefold()
    found = (_singular(word) for word in re.findall(r"[^\W\d_]+|\d+|#", text))
    return " ".join(_SPELLINGS.get(word, word) for word in found if word not in _FILLERS)


def _singular(word: str) -> str:
    if word.endswith("ies"):
        return f"{word[:-3]}y"
    if word.endswith("sses"):
        return word[:-2]
    return word if len(word) < 3 or word.endswith(("ss", "us")) else word.removesuffix("s")


def _phrases(entry: str) -> Iterator[tuple[str, bool]]:
    for is_vague, names in enumerate(entry.split("|")):
        yield from ((words(name), bool(is_vague)) for name in names.split(",") if name.strip())


@cache
def _index(table: str) -> dict[str, list[tuple[str, bool, int]]]:
    index: dict[str, list[tuple[str, bool, int]]] = {}
    for column, entry in _COLUMNS.get(table, {}).items():
        for place, (phrase, is_vague) in enumerate(_phrases(entry)):
            index.setdefault(phrase, []).append((column, is_vague, place))
    return index


def claims(heading: str, layout: Layout) -> list[Claim]:
    if found := _claims(words(heading), layout):
        return found
    # What is in brackets may be a remark, or a unit that changes everything.
    found = _claims(words(re.sub(r"\(.*\)|\[.*\]", "", heading[:200])), layout)
    return [claim._replace(is_vague=True) for claim in found if claim.column != "duration"]


def _claims(phrase: str, layout: Layout) -> list[Claim]:
    plain = _NUMBERING.sub("", phrase)
    found = []
    for text in dict.fromkeys((phrase, plain)):
        nouns = [(text, 1)]
        if named := re.fullmatch(rf"(.+?) (?:({_ID})|(?:full )?name)", text):
            nouns.append((named[1], 0 if named[2] else 2))
        for noun, rank in nouns:
            for name, is_vague, place in _index(layout.name).get(noun, ()):
                column, is_numbered = layout.columns.get(name), text != phrase or noun in _FURTHER
                if column and (rank == 1 or column.is_name) and (column.pooled or not is_numbered):
                    order = place if is_vague else rank
                    found.append(Claim(name, noun, order, is_vague, is_numbered))
    return found


def column_called(name: str, layout: Layout) -> str | None:
    if name in layout.columns:
        return name
    return next((claim.column for claim in claims(name, layout) if not claim.is_vague), None)


def exact_table(label: str) -> str:
    """The table that a file's stem or a sheet's title names in our own words, if any."""
    name = label.strip().casefold()
    return "enrolments" if name == "enrollments" else name


def table_claim(label: str) -> Claim | None:
    """Its `column` is a table. A date, or a word such as "export", makes no difference."""
    noun = " ".join(_DECORATION.sub("", re.sub(r"\bv (?=\d)", "", words(label))).split())
    for table, entry in _TABLES.items():
        for phrase, is_vague in _phrases(entry):
            if phrase == noun:
                return Claim(table, noun, 0, is_vague, False)
    return None
