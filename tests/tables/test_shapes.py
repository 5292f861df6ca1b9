"""Enrolments of every shape, totals and footers, and groups that nobody marked."""

import pytest

from tests.tables.office import SMALL

SHAPES = {
    "a column for each choice": "student,course,course 2\nAnn,ART,LAW\nBo,LAW,\nCy,,\n",
    "choices": "Student ID,1st Choice,2nd Choice\nAnn,ART,LAW\nBo,-,LAW\n",
    "an elective": "student,course,Elective\nAnn,ART,LAW\nBo,LAW,\n",
    "one heading twice": "student,course,course\nAnn,ART,LAW\nBo,LAW,\n",
    "events as choices": "student,Option 1,Option 2\nAnn,Art-1,Law-1\nBo,LAW,n/a\n",
    "other headings": "student,Autumn,Spring\nAnn,ART,LAW\nBo,,LAW\n",
    "no headings": "student,courses\nAnn,ART,LAW\nBo,LAW\n",
    "a list": "student,course\nAnn,ART; LAW\nBo,LAW\n",
    "a list with commas": 'student,Modules\nAnn,"ART, LAW"\nBo,LAW\n',
    "a list with spaces": "student,course\nAnn,ART LAW\nBo,LAW\n",
    "a list of students": "course,students\nART,Ann\nLAW,Ann; Bo\n",
    "students across": "course,Student 1,Student 2\nART,Ann,\nLAW,Ann,Bo\n",
    "ticks": "student,ART,LAW\nAnn,x,X\nBo,,x\n",
    "ones, with totals": "Name;ART;LAW;Total\nAnn;1;1;2\nBo;0;1;1\nTotal;1;2;3\n",
    "ticks and crosses": "Autumn term\n,ART,Law-1\nAnn,✓,✓\nBo,x,✓\n",
    "ticks by course": "course,Ann,Bo\nART,yes,no\nLAW,yes,yes\n",
    "a roll for each course": "ART,LAW\nAnn,Ann\n,Bo\n",
}


@pytest.mark.parametrize("shape", SHAPES)
def test_enrolments_of_any_shape(office, shape):
    clean = office.read()
    assert office.read(enrolments=SHAPES[shape]) == clean
    assert office.notices
    assert not office.warnings


@pytest.mark.parametrize(
    "table, message",
    [
        ("student,course\nAnn,ART;LAV\n", "row 2, column course: .* 'LAV'; did you mean 'LAW'"),
        ("student,course 1,course 2\nAnn,ART,LAV\n", "row 2, column course: .* 'LAV'"),
        ("student,ART,LAW\nAnn,x,x\nBo,maybe,x\n", "row 3, column 'ART': expected a tick"),
        ("student,ART,LAW\n,x,\n", "row 2, column student: it is empty"),
    ],
)
def test_a_mistake_in_any_shape(office, table, message):
    office.refuses(message, enrolments=table)


@pytest.mark.parametrize(
    "table, message",
    [
        ("student,ART,LAV\nAnn,x,x\n", "'LAV', though it has ticks"),
        ("student,course,Resit\nAnn,ART,LAW\n", "'Resit', though it holds the names of courses"),
        ("First name,Surname,ART\nAnn,Moss,x\nAnn,Reed,x\n", "'Ann' has several rows"),
        ("student,course,Status\nAnn,ART,Withdrawn\n", "marks some rows as 'Withdrawn'"),
        ("student,course,Tutorial\nAnn,ART,2\n", "'Tutorial', though it looks like enrolments"),
    ],
)
def test_enrolments_that_are_not_read_are_a_warning(office, table, message):
    office.read(enrolments=table)
    assert office.warned(message)


def test_a_name_with_a_comma_is_one_student(office):
    instance = office.read(enrolments='student,course\n"Quill, Ann",ART\n"S1, S2",LAW\n')
    assert instance.students == ("Quill, Ann", "S1", "S2")


@pytest.mark.parametrize(
    "table, last",
    [
        *(("rooms", f"{word},70") for word in ("Total seats", "Summe", "Итого:", "合計", "")),
        ("rooms", "Yhteensä paikkoja,70"),
        ("rooms", "Grand Total,70\n\nSeite 1 von 1"),
        ("rooms", "2 rooms listed"),
        ("rooms", "All rooms,70\nAverage,35"),
        ("rooms", "Nombre total de places,70"),
        ("events", "Erstellt am 21.12.2026,,Seite 1"),
        ("events", "Report generated 21/12/2026"),
        ("events", "Vytištěno 21.12.2026,,"),
        ("events", "Printed:,2026-12-21 09:14"),
        ("events", "Ende des Berichts"),
        ("events", "*** confidential ***"),
        ("events", "Celkem,2"),
        ("enrolments", "Total,3"),
        ("enrolments", "Exported by the registry on 21 December 2026"),
    ],
)
def test_totals_and_footers_are_no_rows(office, table, last):
    clean = office.read()
    assert office.read(**{table: f"{SMALL[table]}{last}\n"}) == clean
    assert any("ignored, as" in said for said in office.notices + office.warnings)


@pytest.mark.parametrize("row", [",(seats)", ",-", "-----,-----"])
def test_a_row_of_units_or_dashes_is_no_room(office, row):
    clean = office.read()
    assert office.read(rooms=SMALL["rooms"].replace("\n", f"\n{row}\n", 1)) == clean


def test_a_student_with_the_name_of_a_sum_is_kept(office):
    instance = office.read(events="event,course\nA,101\n", enrolments="student,course\nSoma,101\n")
    assert instance.students == ("Soma",)


def test_a_total_in_an_unknown_language_is_told_by_its_sum(office):
    rooms = "room,capacity\n" + "".join(f"R{n},{n}0\n" for n in range(1, 6))
    assert len(office.read(rooms=f"{rooms}Iyonke,150\n").rooms) == 5
    assert office.warned("'Iyonke' looks like a total")
    assert len(office.read(mapping="name,means\nIyonke,itself\n").rooms) == 6
    assert len(office.read(rooms=f"{SMALL['rooms']}Aula,70\n").rooms) == 3
    assert office.warned("'Aula' is kept")


@pytest.mark.parametrize(
    "row", ["Total Quality Management,TQM,Moss", "Summa,THE,Moss", "Staff meeting"]
)
def test_an_event_is_not_taken_for_one(office, row):
    assert office.read(events=f"{SMALL['events']}{row}\n").events[2].name == row.split(",")[0]
    assert office.notices + office.warnings == []


def test_pages_and_subtotals_within_a_table(office):
    clean = office.read()
    header, art, law = SMALL["events"].split()
    events = f"{header}\n{art}\nPage 1 of 2\n{header}\n{law}\nPage 2 of 2\n"
    rooms = "Wing,room,capacity\nA,Hall,50\nA Total,,50\nB,Hut,20\nB Total,,20\nGrand Total,,70\n"
    assert office.read(events=events, rooms=rooms) == clean


def test_an_event_that_is_only_a_name_is_kept_with_a_warning(office):
    assert len(office.read(events=SMALL["events"].replace("\n", "\nYear 1\n", 1)).events) == 3
    assert office.warned("'Year 1' will be placed, with no course, lecturer or student")


def test_a_row_that_another_table_refers_to_is_no_footer(office):
    events = f"{SMALL['events']}Field trip 12/05/2027\n"
    instance = office.read(events=events, order="before,after\nArt-1,Field trip 12/05/2027\n")
    assert len(instance.events) == 3
    assert office.notices + office.warnings == []


def test_a_room_without_seats_is_a_mistake_and_no_footer(office):
    office.refuses("row 4, column capacity: it is empty", rooms=f"{SMALL['rooms']}Lab 3\n")


@pytest.mark.parametrize(
    "names, sizes, is_warned",
    [
        (("ART-T1", "ART-T2"), "", True),
        (("Art lab A", "Art lab B"), "", True),
        (("ART/Grp/01", "ART/Grp/02"), "", True),
        (("Early", "Late"), "1", True),
        (("ART-L1", "ART-L2"), "", False),
        (("ART-T1", "ART-Lab1"), "2", False),
    ],
)
def test_events_that_look_like_parallel_groups(office, names, sizes, is_warned):
    events = "event,course,size\n" + "".join(f"{name},ART,{sizes}\n" for name in names)
    office.read(events=events, enrolments="student,course\nAnn,ART\nBo,ART\n")
    assert office.warned("fill in the column 'group'") == is_warned
    office.read(mapping="name,means\nART,itself\n")
    assert not office.warnings


def test_students_who_name_one_of_their_courses_events(office):
    rows = "student,course,event\nAnn,ART,\nAnn,,Early\nBo,ART,\nBo,,Late\n"
    office.read(events="event,course\nEarly,ART\nLate,ART\n", enrolments=rows)
    assert office.warned("'Early' and 'Late' look like parallel groups")
