"""The sheets that follow a timetable in its workbook."""

import random
from dataclasses import replace

import pytest
from openpyxl import load_workbook

import hybridss
from hybridss import Event, Instance, Room, Timetable, Week
from hybridss.formats.destinations import check_timetable_path
from hybridss.formats.tables.week_grids import drawings
from hybridss.model import Time


@pytest.fixture
def book(tmp_path):
    def written(instance, timetable):
        hybridss.write(tmp_path / "t.xlsx", instance, timetable, allow_invalid=True)
        return load_workbook(tmp_path / "t.xlsx")

    return written


def blocks(sheet):
    return {
        merged.coord: text
        for merged in sheet.merged_cells.ranges
        if (text := sheet.cell(merged.min_row, merged.min_col).value)
    }


def test_a_plain_campus_has_only_its_table(book, campus, feasible):
    assert book(campus, feasible).sheetnames == ["timetable"]


def test_the_workbook_reads_back_and_can_be_written_again(book, faculty, tmp_path):
    titles = book(*faculty).sheetnames
    assert titles == ["timetable", "by room", "by lecturer", "by cohort", "by group"]
    assert hybridss.read_timetable(tmp_path / "t.xlsx", faculty[0]) == faculty[1]
    check_timetable_path(tmp_path / "t.xlsx", faculty[0])
    first = (tmp_path / "t.xlsx").read_bytes()
    book(*faculty)
    assert (tmp_path / "t.xlsx").read_bytes() == first


def test_long_events_are_merged_and_alternate_weeks_stand_side_by_side(book, faculty):
    sheet = book(*faculty)["by room"]
    lecture = "PHY, ENG · lecture\n09:00\u201311:00\nMeitner · Year 1"
    assert blocks(sheet) == {
        "A1:E1": "Hall",
        "C2:D2": "Tue",
        "B3:B4": lecture,
        "E3:E4": lecture,
        "A8:E8": "Lab",
        "C9:D9": "Tue",
        "C11:C12": "PHY-A\nlab A\n10:00\u201311:30\nodd weeks",
        "D11:D12": "PHY-B\nlab B\n10:00\u201311:30\neven weeks",
    }
    assert sheet["A11"].value == "10:00\u201311:00"
    assert [page.id for page in sheet.row_breaks.brk] == [7]
    assert sheet.sheet_properties.pageSetUpPr.fitToPage
    assert sheet.page_setup.fitToHeight == 0


def test_a_cohort_sees_its_weeks_and_an_event_with_no_room(book, faculty):
    text = book(*faculty)["by cohort"]["C6"].value
    assert text == "webinar\n12:00\u201313:00\nweeks 1\u20132, 4\nno room · Meitner"


def test_groups_are_listed_with_their_students(book, faculty):
    assert list(book(*faculty)["by group"].values)[1:] == [
        ("PHY", "lab", "A", "PHY-A: Tue 10:00\u201311:30, odd weeks, Lab", 1, 2, "Ada"),
        ("PHY", "lab", "B", "PHY-B: Tue 10:00\u201311:30, even weeks, Lab", 1, 2, "Bashir"),
    ]


def test_text_stays_text_and_no_title_stops_the_writing(book):
    event = Event("=1+1", periods=2, lecturers=["=A1"], title="bell\a" + "x" * 40_000)
    instance = Instance([event], [Room("=B2", 1)])
    written = book(instance, Timetable.of(instance, [Time(1, 540, 660)], [0]))
    assert written["by lecturer"]["A1"].value == "=A1"
    assert written["by room"]["B3"].value.startswith("=1+1\nbell\ufffdxxx")
    cells = [cell for sheet in written for row in sheet for cell in row if cell.value]
    assert {cell.data_type for cell in cells} == {"s"}


@pytest.mark.parametrize("seed", range(40))
def test_whatever_the_times_each_meeting_is_drawn_once_and_no_boxes_overlap(seed):
    chance = random.Random(seed)
    starts = [chance.randrange(480, 840, 10) for _ in range(chance.randint(1, 14))]
    times = [Time(chance.randint(1, 3), at, at + chance.randrange(10, 130, 10)) for at in starts]
    events = [Event(f"<{n}>", periods=2) for n in range(len(times))]
    instance = replace(Instance(events, [Room("r", 1)]), week=Week.regular(2, 4))
    boxes = drawings(instance, Timetable.of(instance, times, [0] * len(times)))["by room"].boxes
    cells = [
        (box.row + down, box.column + across)
        for box in boxes
        for down in range(box.rows)
        for across in range(box.columns)
    ]
    assert len(cells) == len(set(cells))
    text = "".join(box.text for box in boxes)
    assert [text.count(event.name) for event in events] == [t.days.bit_count() for t in times]
