import re
import shutil
from collections import Counter
from pathlib import Path

import pytest

from hybridss import Event, Instance, Room
from hybridss.cli import main
from hybridss.formats import read, read_timetable, write_instance
from tests.publishing.expanding import meetings_in

CALENDAR = "calendar term.tim good.sln -o out --term 2027-01-11..2027-03-19 --time-zone Asia/Tokyo"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_instance("term.tim", Instance([Event("0", ["0"]), Event("1", ["0"])], [Room("0", 5)]))
    for name, places in {"good": "0 0\n8 0", "clash": "0 0\n0 0", "part": "0 0\n-1 -1"}.items():
        Path(f"{name}.sln").write_text(places)


def run(command):
    return main(command.split())


def test_report_writes_a_page_with_its_options():
    assert run("report term.tim good.sln -o page.html") == 0
    assert "Worst-off students" in Path("page.html").read_text(encoding="utf-8")
    assert run("report term.tim -o page.html good.sln --weights 7,1,1 --no-students") == 0
    page = Path("page.html").read_text(encoding="utf-8")
    assert '<dd id="penalty">7</dd>' in page
    assert "Worst-off students" not in page


def test_calendar_writes_students_only_when_asked(capsys):
    assert run(CALENDAR) == 0
    assert list(Path("out").rglob("*.ics")) == [Path("out/rooms/0.ics")]
    assert run(f"{CALENDAR} --for students --holidays 2027-01-18,2026-02-01 --name Spring") == 0
    text = Path("out/students/0.ics").read_text(encoding="utf-8")
    assert "EXDATE;TZID=Asia/Tokyo:20270118T090000" in text
    assert "X-WR-CALNAME:0 (Spring)" in text
    assert "the holiday 2026-02-01 is outside the term" in capsys.readouterr().err


def test_a_timetable_that_is_not_feasible_is_published_with_a_warning(capsys):
    assert run("report term.tim clash.sln -o page.html") == 1
    assert Path("page.html").exists()
    assert run(CALENDAR.replace("good", "clash")) == 1
    assert "the timetable breaks H1" in capsys.readouterr().err
    assert run(CALENDAR.replace("good", "part")) == 1
    assert "unplaced events are in no calendar: 1" in capsys.readouterr().err
    assert Path("out/rooms/0.ics").read_bytes().count(b"BEGIN:VEVENT") == 1


def half_terms():
    tables = {
        "campus/events": "event,cohorts,weeks\nA,Year 1,1-7\nB,Year 1,8-14",
        "campus/rooms": "room,capacity\nHall,30",
        "campus/cohorts": "cohort,size\nYear 1,10",
        "week": "event,day,start,end,room,weeks\n"
        "A,Tue,10:00,11:00,Hall,1-7\nB,Tue,10:00,11:00,Hall,8-14",
    }
    Path("campus").mkdir()
    for name, text in tables.items():
        Path(f"{name}.csv").write_text(text)
    return "calendar campus week.csv -o out --time-zone Europe/Paris --for cohorts --term"


@pytest.mark.parametrize(
    ("term", "counts", "notice"),
    [
        ("2027-01-11..2027-04-16", {"A": 7, "B": 7}, ""),
        ("2027-01-11..2027-06-30", {"A": 7, "B": 7}, ""),
        ("2027-01-11..2027-04-02", {"A": 7, "B": 5}, "notice: the term ends in week 12, .*: B\n"),
        ("2027-01-10..2027-04-16", {"A": 6, "B": 7}, "notice: week 1 is the week of .*\n"),
    ],
)
def test_classes_of_half_a_term_meet_in_their_own_weeks(term, counts, notice, capsys):
    assert run(f"{half_terms()} {term}") == 0
    assert Counter(each.event for each in meetings_in(Path("out/cohorts/Year_1.ics"))) == counts
    assert re.fullmatch(notice, capsys.readouterr().err)


def test_an_itc2019_solution_has_calendars():
    for name in ("problem", "solution"):
        shutil.copy(Path(__file__).parents[1] / f"validator/small_{name}.xml", f"{name}.xml")
    options = "--term 2027-01-11..2027-12-31 --time-zone UTC --for rooms,students"
    assert run(f"calendar problem.xml solution.xml -o out {options}") == 0
    timetable = read_timetable("solution.xml", read("problem.xml"))
    found = {each for path in Path("out").rglob("*.ics") for each in meetings_in(path)}
    assert len(found) == sum(t.days.bit_count() * t.weeks.bit_count() for t in timetable.times)


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("report term.tim good.sln", "-o page.html"),
        ("report term.tim", "both an INSTANCE and a TIMETABLE"),
        ("report term.tim good.sln -o good.sln", "also an input"),
        ("report term.tim good.sln -o nowhere/page.html", "there is no folder"),
        ("report term.tim good.sln -o page.html --weights 1,1", "three whole numbers"),
        ("report term.tim good.sln -o page.html --weights 1,-1,1", "from 0 to 1,000"),
        (f"{CALENDAR} -o good.sln", "not a folder"),
        (f"{CALENDAR} --for lecturers", "has no lecturers"),
        (f"{CALENDAR} --for cohorts", "has no cohorts"),
        (f"{CALENDAR} --for pets", "rooms,lecturers,students"),
        (f"{CALENDAR} --term 11/01/2027", "expected dates such as"),
        (f"{CALENDAR} --term 2027-01-11..2027-02-30", "2027-02-30"),
        (f"{CALENDAR} --term 2027-03-19..2027-01-11", "ends before it starts"),
        (f"{CALENDAR} --term 2027-01-11..2072-03-19", "longer than two years"),
        (f"{CALENDAR} --term 9999-12-01..9999-12-31", "outside the years"),
        (f"{CALENDAR} --holidays 2027-01-01..2027-12-31", "no teaching day"),
        (f"{CALENDAR} --time-zone Europe/Londn", "did you mean Europe/London"),
    ],
)
def test_unusable_input_is_named_and_changes_nothing(command, message, capsys):
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert run(command) == 2
    assert message in capsys.readouterr().err
    assert {path: path.read_bytes() for path in Path().iterdir()} == before
