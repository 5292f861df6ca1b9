"""An office's own names for tables and columns, and the columns that are left over."""

import json

import openpyxl
import pytest

from hybridss.cli import main
from tests.tables.office import SMALL


def test_an_export_is_read_as_it_is(office):
    instance = office.read(
        events="Activity Name,Module Code,Module Name,Staff,Length (mins),Planned Size,Room Type\n"
        'Art-1,ART,Drawing,"Quill, A.",90,30,Studio\nLaw-1,LAW,Torts,Reed,60,,\n',
        rooms="Room Name,Max Capacity,Room Type,Equipment\nHall,50,Studio,Easels\n",
        enrolments="Student ID,Student Name,Module Code,Module Title\n07,Ann,ART,Drawing\n",
        unavailable="Instructor,Day of Week,From,To\nReed,Mon,10:00,11:00\n",
    )
    art, _ = instance.events
    assert (art.name, art.course, art.title, art.minutes) == ("Art-1", "ART", "Drawing", 90)
    assert (art.lecturers, art.size, art.students) == (("Quill, A.",), 30, ("07",))
    assert (art.needs, instance.rooms[0].features) == ({"Studio"}, {"Studio", "Easels"})
    assert [(c.name, c.time.start, c.time.end) for c in instance.closures] == [("Reed", 600, 660)]
    assert office.noticed("'Staff' for lecturers")
    assert not office.warnings


@pytest.mark.parametrize(
    "heading", ["Lecturer", "Teacher(s)", "STAFF_NAME", "instructorId", "Taught by", "Tutors*"]
)
def test_spellings_of_a_heading(office, heading):
    clean = office.read()
    assert office.read(events=SMALL["events"].replace("lecturers", heading)) == clean


def test_a_name_where_the_id_is_missing_is_a_warning(office):
    office.read(events="event,course,Staff ID,Staff Name\nArt-1,ART,7,Quill\nLaw-1,LAW,8,Reed\n")
    assert not office.warnings
    office.read(events="event,course,Staff ID,Staff Name\nArt-1,ART,7,Quill\nLaw-1,LAW,,Reed\n")
    assert office.warned("'Staff Name'")


def test_a_whole_day_is_not_shut_in_silence_beside_an_unknown_column(office):
    office.read(unavailable="lecturer,day,Vormittag,Reason\nReed,Mon,x,court\n")
    assert [("'Vormittag'" in text) for text in office.warnings] == [True]


def test_an_exports_features_may_have_commas(office):
    instance = office.read(rooms='room,capacity,Equipment\nHall,50,"PC, A/V desk"\n')
    assert instance.rooms[0].features == {"PC", "A/V desk"}


def test_numbered_columns_are_one_list(office):
    events = "event,course,Lecturer 1,Lecturer 2\nArt-1,ART,Quill,Reed\nLaw-1,LAW,,Reed\n"
    assert [e.lecturers for e in office.read(events=events).events] == [
        ("Quill", "Reed"),
        ("Reed",),
    ]


def test_events_without_names_are_named_by_course(office):
    instance = office.read(events="Module,Staff\nART,Quill\nART,Quill\nLAW,Reed\n")
    assert [event.name for event in instance.events] == ["ART", "ART (2)", "LAW"]


def test_where_two_could_be_meant_it_asks_and_the_answer_works(office):
    events = "event,course,Staff,Tutor\nArt-1,ART,Quill,Moss\nLaw-1,LAW,Reed,Moss\n"
    office.refuses("both 'Staff' and 'Tutor' could be .* row Staff,lecturers", events=events)
    assert office.read(mapping="name,means\nStaff,lecturers\n").events[0].lecturers == ("Quill",)
    assert office.warned("'Tutor'")
    both = office.read(mapping="name,means\nStaff,lecturers\nTutor,lecturers\n")
    assert both.events[0].lecturers == ("Quill", "Moss")


def test_a_vague_heading_needs_values_that_fit(office):
    assert office.read(events="event,course,Time\nA,ART,10:00\nB,LAW,\n").events[0].start == 600
    assert office.read(events="event,course,Time\nA,ART,2\nB,LAW,3\n").events[0].start is None
    assert office.warned("'Time', though it looks like times")


def test_a_mapping_names_files_and_headings(office, tmp_path):
    clean = office.read()
    office.put(rooms=None, Räume="Raum,Plätze,Zeit\nHall,50,9:00\nHut,20,9:00\n")
    office.refuses("no rooms.csv. If, say, 'Räume.csv' is meant")
    rows = "name,means,table\nRäume,rooms,\nRaum,room,\nPlätze,capacity,rooms\nZeit,nothing,\n"
    (elsewhere := tmp_path / "ours.csv").write_text(rows, encoding="utf-8")
    assert office.read({"mapping": elsewhere}) == clean
    assert office.read(mapping=rows + "Dozent,lecturer,\n") == clean
    assert office.noticed("row 6: nothing is called 'Dozent'")
    assert not office.warnings


@pytest.mark.parametrize(
    "rows, message",
    [
        ("Dozent,lectures,", "row 2, column means: .* did you mean 'lecturers?'"),
        ("Dozent,capacity,events", "no column of events called 'capacity'"),
        ("Dozent,lecturers,evens", "no table 'evens'; did you mean 'events'"),
        ("Dozent,lecturers,\ndozent,title,", "row 3, column means: row 2 says 'lecturers'"),
    ],
)
def test_a_mistake_in_the_mapping(office, rows, message):
    office.refuses(message, mapping=f"name,means,table\n{rows}\n")


@pytest.mark.parametrize(
    "table, name",
    [
        ("events", "Activities"),
        ("rooms", "Room list 2027"),
        ("enrolments", "student_choices"),
        ("rooms", "Sheet2"),
        ("enrolments", "download (3)"),
    ],
)
def test_a_table_under_another_name(office, table, name):
    clean = office.read()
    assert office.read(**{table: None, name: SMALL[table]}) == clean
    assert office.noticed(f"took '{name}.csv' for {table}")


def test_two_files_for_one_table(office):
    office.put(rooms=None, **{"rooms 2026": SMALL["rooms"], "rooms 2027": SMALL["rooms"]})
    office.refuses("both 'rooms 2026.csv' and 'rooms 2027.csv' could be its rooms")
    office.put(mapping="name,means\nrooms 2026,nothing\n", staff_absences="Staff,Day\nReed,Mon\n")
    instance = office.read(room_closures="Room,Day\nHut,Tue\n")
    assert instance.rooms[1].unavailable
    assert instance.lecturers[1].unavailable


def test_times_that_may_be_free_are_never_taken_as_shut(office):
    clean = office.read()
    assert office.read(availability="lecturer,day\nReed,Mon\n") == clean
    assert office.warned("ignored 'availability.csv', though it looks like a table of unavailable")


def test_our_timetable_beside_the_tables_is_no_table(office):
    clean = office.read()
    assert office.read(classes="event,day,start,end,room\nArt-1,Mon,09:00,10:00,Hall\n") == clean
    assert office.notices + office.warnings == []


def test_a_workbook_for_one_table(office):
    clean, book = office.read(), openpyxl.Workbook()
    for row in (("room", "capacity"), ("Hall", 50), ("Hut", 20)):
        book.active.append(row)
    book.save(office.folder / "rooms.xlsx")
    assert office.read(rooms=None) == clean


@pytest.mark.parametrize(
    "heading, value, why",
    [
        ("Preferred day", "3", "looks like times"),
        ("Wann", "Tuesday", "looks like times"),
        ("Beginn", "9:30", "looks like times"),
        ("Notes", "not before 11:00", "seems to speak of times"),
        ("Assistant", "Moss", "looks like people"),
        ("Faculty", "Ann Moss", "looks like people"),
        ("Staff email", "moss@example.org", "looks like people"),
        ("Instructor Last Name", "Moss", "looks like people"),
        ("Wer", "Dr Moss", "looks like people"),
        ("Wo", "Hut", "holds the names of rooms"),
        ("Status", "Cancelled", "marks some rows as 'Cancelled'"),
    ],
)
def test_an_ignored_column_that_matters_is_a_warning(office, heading, value, why):
    office.read(events=f"event,course,{heading}\nArt-1,ART,\nLaw-1,LAW,{value}\n")
    assert office.warned(f"ignored the column '{heading}', though it {why}")


@pytest.mark.parametrize(
    "heading, value", [("Credits", "15"), ("Last modified", "2026-12-01 09:00"), ("Assistant", "")]
)
def test_any_other_is_a_notice(office, heading, value):
    office.read(events=f"event,course,{heading}\nArt-1,ART,\nLaw-1,LAW,{value}\n")
    assert office.noticed(f"ignored columns: '{heading}'")
    assert not office.warnings


@pytest.mark.parametrize("command", ["solve", "validate", "check"])
def test_a_warning_is_in_the_summary_and_the_json(office, capsys, command):
    office.put(events="event,course,Assistant\nArt-1,ART,Moss\nLaw-1,LAW,Moss\n")
    timetable = office.folder.with_name("t.csv")
    timetable.write_text("event,day,start,room\nArt-1,Mon,09:00,Hall\nLaw-1,Mon,10:00,Hall\n")
    more = {"solve": ["--iterations", "1", "-o", str(timetable)], "validate": [str(timetable)]}
    arguments = [command, str(office.folder), *more.get(command, ())]
    assert main(arguments) == 0
    out, err = capsys.readouterr()
    assert "Warning: this may not be" in out
    assert "'Assistant'" in out
    assert err.count("warning: ") == 1
    assert main([*arguments, "--json"]) == 0
    assert ["'Assistant'" in text for text in json.loads(capsys.readouterr().out)["warnings"]] == [
        1
    ]


def test_check_shows_what_was_understood_and_why_it_is_impossible(office, capsys):
    office.put(events="event,course,Headcount,Colour\nArt-1,ART,60,red\nLaw-1,LAW,,\n", todo="x")
    assert main(["check", str(office.folder)]) == 1
    out = capsys.readouterr().out
    for line in ("from 'Headcount'", "ignored: 'Colour'", "Not read: 'todo.csv'", "needs 60 seats"):
        assert line in out
    assert main(["check", str(office.folder), "--json"]) == 1
    found = json.loads(capsys.readouterr().out)
    events = next(table for table in found["tables"] if table["table"] == "events")
    assert (events["rows"], events["columns"]["size"]) == (2, ["Headcount"])
    assert (found["counts"]["students"], len(found["reasons"])) == (2, 1)
    office.put(events="event,course,duration\nArt-1,ART,11\nLaw-1,LAW,\n")
    assert main(["check", str(office.folder)]) == 1
    office.put(rooms="room\nHall\n")
    assert main(["check", str(office.folder)]) == 2
