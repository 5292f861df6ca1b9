"""CSV tables, each read through hybridss and through the validator."""

import csv
import io
import unicodedata
import warnings

import pytest

from hybridss.errors import InputNotice
from hybridss.formats import read
from validator import limits
from validator.tables.campus import READERS
from validator.tables.layout import CAMPUS


def test_the_meaning_of_every_table(campus):
    problem, places = campus.answer()
    first, second, cafe, biology = problem.events
    assert problem.slots[2:4] == (("Mon", 810, 870), ("Tue", 540, 600))
    assert (first.students, second.students, cafe.students) == (("Zoë",), ("Zoë",), ("0042",))
    assert (first.lecturers, first.size) == (("Müller", "Dr Quill"), 1200)
    assert (first.pinned_day, first.pinned_start, first.pinned_room) == ("Mon", 540, "Great Hall")
    assert (cafe.name, cafe.needs) == ("007", {"lab", "projector"})
    assert biology.unavailable == {0, 1, 2}
    assert problem.lecturers_away == {"Müller": {4}, "Dr Quill": set()}
    assert problem.rooms[2] == ("012", 20, set(), {1, 2})
    assert problem.order == ((0, 1), (2, 3))
    assert places == [(0, 0), (2, 2), (4, 1), None]
    assert read(campus.path).events[0].title == "Algebra, part 1"
    assert campus.notices == []


def test_the_default_week_and_a_short_timetable(campus):
    for table in ("periods", "unavailable", "order"):
        (campus.path / f"{table}.csv").unlink()
    campus.put("timetable", "room,start,day,event\n012,5pm,friday,Bio\n")
    problem, places = campus.answer()
    assert (len(problem.slots), places) == (45, [None, None, None, (44, 2)])


def rewritten(text, change=lambda row: row, **dialect):
    stream = io.StringIO()
    csv.writer(stream, **dialect).writerows(map(change, csv.reader(text.splitlines())))
    return stream.getvalue()


WAYS_TO_SAVE = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16 with tabs": lambda text: rewritten(text, delimiter="\t").encode("utf-16"),
    "unmarked UTF-16": lambda text: text.encode("utf-16-be"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "split accents": lambda text: unicodedata.normalize("NFD", text),
    "hard spaces": lambda text: text.replace(" ", "\u00a0"),
    "old line ends": lambda text: text.replace("\n", "\r") + "\x1a",
    "semicolons": lambda text: "sep=;\n" + rewritten(text, delimiter=";"),
    "bars": lambda text: rewritten(text, delimiter="|"),
    "spaced quotes": lambda text: rewritten(text, quoting=csv.QUOTE_ALL).replace('","', '" , "'),
    "stray spaces": lambda text: rewritten(text, lambda row: [f" {cell} " for cell in row]),
    "reversed columns": lambda text: rewritten(text, reversed),
    "closing separators": lambda text: text.replace("\n", ",\n"),
    "empty rows": lambda text: text.replace("\n", "\n\n,,\n"),
    "a title": lambda text: "Event\nAutumn term, draft 2\n\n" + text,
    "capitals": lambda text: text.split("\n")[0].upper() + text[text.index("\n") :],
    "the header again": lambda text: text + text.split("\n")[0],
    "a code fence": lambda text: f"```csv\n{text}```\n",
}


@pytest.mark.parametrize("way", WAYS_TO_SAVE)
def test_ordinary_ways_to_save_give_the_same_answer(campus, way):
    clean = campus.answer()
    for table, text in campus.tables.items():
        campus.put(table, WAYS_TO_SAVE[way](text))
    assert campus.answer() == clean


@pytest.mark.parametrize(
    "table, old, spellings",
    [
        ("timetable", "09:00", ["9:00", "9am", "9 A.M.", "09:00:00", "0.375", "9h00", "9.00"]),
        ("timetable", "13:30", ["1:30 pm", "1.30PM", "0.5625", "1899-12-30 13:30:00"]),
        ("timetable", "Mon", ["Monday", "mon", "MON.", "\uff2d\uff4f\uff4e"]),
        ("rooms", "20", ["2.0E+01", "20 Seats"]),
        ("timetable", "007", ["'007", '"=""007"""']),
        ("rooms", "1500", ['"1,500"', "1 500", "1500.0", "1.500E+03", "\uff11\uff15\uff10\uff10"]),
    ],
)
def test_spellings_of_one_value(campus, table, old, spellings):
    clean = campus.answer()
    for spelling in spellings:
        campus.put(table, campus.tables[table].replace(old, spelling))
        assert campus.answer() == clean, spelling


@pytest.mark.parametrize(
    "listed, expected",
    [("Tue Wed Mon", "Mon Tue Wed"), ("Sun Mon Tue", "Sun Mon Tue"), ("Tue Z Mon", "Tue Z Mon")],
)
def test_the_order_of_days(campus, listed, expected):
    rows = [f"{day},{hours}" for day in listed.split() for hours in ("2pm,3pm", "9am,10am")]
    campus.put("periods", "\n".join(["day,start,end", *rows]))
    campus.put("timetable", "event,day,start,room")
    slots = campus.answer()[0].slots
    assert [slot[:2] for slot in slots] == [(d, t) for d in expected.split() for t in (540, 840)]


@pytest.mark.parametrize(
    "table, old, new, message",
    [
        ("enrolments", "0042,007", "0042,7", "enrolments.csv, row 3, column event: .* mean '007'"),
        ("enrolments", "Ann,Bio,", "Ann,,", "row 5: it names neither"),
        ("enrolments", "Zoë,,ALG", "Zoë,Alg-1,ALG", "the one event or the whole course"),
        ("enrolments", "Ann", "1.23457E+11", "row 5, column student: .* spoilt"),
        ("events", "Alg-2,", "Alg-1,", "row 3, column event: 'Alg-1' is already in row 2"),
        ("events", "size", "hours", "row 2, column hours: '1200' is longer than a day"),
        ("events", "09:00", "09:15", "column start: no period starts at 09:15"),
        ("events", "title", "Course", "the column 'course' appears twice"),
        ("events", "Biology", '"Biology', "row 5: a quotation mark is unpaired"),
        ("events", "Algebra,,", "Algebra, again,,", "row 3: more cells than the header's 9"),
        ("rooms", "capacity", "Plätze", "rooms.csv, row 1: the header has no column 'capacity'"),
        ("rooms", "1500", "1.500", "could be thousands or a fraction"),
        ("rooms", "1500", "1,500", "row 2: more cells"),
        ("rooms", "1500,projector", "1,500", "row 2, column capacity: it could be thousands"),
        ("rooms", "1500", "1.5E+03", "expected a whole number"),
        ("rooms", "20", "-20", "row 4, column capacity: expected a whole number"),
        ("rooms", "012,20,", "012,20,\nTotal,1550,all of them", "row 5: 'Total' looks like a sum"),
        ("periods", "13:30", "13.25", "could be minutes or a fraction"),
        ("periods", "13:30", "10:30", "row 4, column start: it overlaps the period in row 3"),
        ("periods", "14:30", "13:30", "column end: 13:30 is not after the start"),
        ("unavailable", ",Müller", ",Muller", "no lecturer 'Muller'; did you mean 'Müller'"),
        (
            "unavailable",
            "Bio,,",
            "Bio,Müller,",
            "give one of event, lecturer, room and cohort, not 2",
        ),
        ("unavailable", "14:00,", ",15:00", "column start: it is empty, though there is an end"),
        ("unavailable", "14:00,", "14:10,", "the nearest starts at 14:00"),
        ("order", "007,Bio", "007,", "order.csv, row 3, column after: it is empty"),
        ("timetable", "Bio,,,,", "Bio,Tue,09:00,,", "row 5, column room: it is empty"),
        ("timetable", "Bio,,,,", "007,,,,", "'007' is already in row 4"),
        ("timetable", "Bio,,,,", "Geo,,,,", "there is no event 'Geo'"),
        ("timetable", "10:00", "11:00", "ends at 10:00, not 11:00"),
        ("timetable", "Tue", "Sat", "there is no day 'Sat'"),
    ],
)
def test_a_mistake_is_named(campus, table, old, new, message):
    campus.swap(table, old, new)
    campus.assert_refused(message)


@pytest.mark.parametrize(
    "content, message",
    [
        (b"", "it is empty"),
        (b"room,capacity\n", "it has no rooms"),
        ("room,capacity\nÉ,5\n".encode() + b"\xc9,6", "line 3: .* save it as CSV UTF-8"),
        ("room,capacity".encode("utf-16")[:-1], "is damaged"),
        (b"PK\x03\x04", "is a workbook"),
        pytest.param(b"," * 1_000_001, "line 1: longer than the limit", id="long line"),
    ],
)
def test_a_wrong_file_is_named(campus, content, message):
    campus.put("rooms", content)
    campus.assert_refused(f"rooms.csv.*{message}")


def test_a_missing_or_doubled_table(campus):
    (campus.path / "Rooms.tsv").write_text("room\tcapacity")
    campus.assert_refused("both 'Rooms.tsv' and 'rooms.csv'")
    (campus.path / "Rooms.tsv").unlink()
    (campus.path / "rooms.csv").unlink()
    campus.assert_refused("it has no rooms.csv")


def test_one_mistake_in_many_rows_is_said_once_and_hides_no_other(campus):
    rows = "".join(f"s{n},Geo\n" for n in range(800))
    campus.put("enrolments", f"student,event\n{rows},Bio\n")
    campus.swap("order", "007,Bio", "007,Bi0")
    campus.assert_refused(
        r"^802 mistakes:\n.*row 2, column event: there is no event 'Geo' \(and 799 more like it\)"
        r"\n.*row 802, column student: it is empty\n.*order.csv, row 3.*'Bi0'.*$"
    )


def test_mistakes_of_one_kind_are_one_line_with_examples(campus):
    campus.put("enrolments", "student,event\n" + "".join(f"s,x{n}\n" for n in range(25)))
    campus.assert_refused(r"^[^\n]*'x0' \(and 24 more like it, such as 'x1' in row 3, [^\n]*$")


def test_a_wrong_header_hides_no_other(campus):
    campus.swap("rooms", "capacity", "Plätze")
    campus.swap("order", "before", "vorher")
    campus.assert_refused("^2 mistakes:\n.*no column 'capacity'.*\n.*no column 'before'")


@pytest.mark.parametrize(
    "table, old, new, message",
    [
        ("events", "needs", "neds", "'neds' (did you mean 'needs'?)"),
        ("events", "Bio,BIO", "Bio,alg.", "'ALG' and 'alg.' are taken as two courses"),
        ("events", "Müller;Dr Quill", '"Müller, Quill"', "separate lecturers with ';'"),
        ("enrolments", "Ann", "42", "'0042' and '42' are taken as two students"),
        ("unavailable", "10:00,14:00", "11:00,13:30", "row 4: it shuts nothing"),
        ("order", "before", "Bio,007\nbefore", "row 1: ignored, as it is above the header"),
    ],
)
def test_one_notice_and_nothing_printed(campus, capsys, table, old, new, message):
    campus.swap(table, old, new)
    campus.answer()
    assert [message in notice for notice in campus.notices] == [True]
    assert capsys.readouterr() == ("", "")


@pytest.mark.parametrize(
    "limit", ["EVENTS", "ROOMS", "STUDENTS", "LECTURERS", "ENROLMENTS", "DAYS", "ORDER_PAIRS"]
)
def test_reading_stops_at_a_limit(campus, monkeypatch, limit):
    monkeypatch.setattr(limits, f"MAX_{limit}", 1)
    campus.assert_refused(r"csv, row \d: more .* than the limit of 1$")


def test_an_oversized_file_is_refused(campus):
    with (campus.path / "rooms.csv").open("wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    campus.assert_refused("rooms.csv: is larger than the limit")


def test_every_declared_table_has_a_function():
    assert READERS.keys() == CAMPUS.keys()


def test_the_model_keeps_the_order_of_students_and_the_folders_name(campus):
    campus.put("enrolments", "student,event\nZoë,Bio\nAnn,Alg-1\n")
    instance = read(campus.path)
    assert (instance.students, instance.name) == (("Zoë", "Ann"), "campus")


def test_a_notice_that_is_made_an_error_keeps_its_category(campus):
    campus.swap("events", "title", "notes")
    with warnings.catch_warnings(action="error", category=InputNotice), pytest.raises(InputNotice):
        read(campus.path)
