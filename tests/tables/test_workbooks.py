"""What only a workbook can hold."""

import re
import zipfile
from datetime import datetime, time, timedelta

import pytest

from hybridss.formats import read, read_timetable, write, write_instance
from tests.fuzzing.targets import PARTS, packed
from validator import limits


@pytest.fixture
def book(campus):
    instance = read(campus.path)
    timetable = read_timetable(campus.timetable, instance)
    campus.clean = campus.answer()
    campus.path = campus.path.with_suffix(".xlsx")
    campus.timetable = campus.timetable.with_suffix(".xlsx")
    write_instance(campus.path, instance)
    write(campus.timetable, instance, timetable, allow_invalid=True)
    return campus


def set_cell(book, sheet, place, value, style="General"):
    def change(workbook):
        workbook[sheet][place] = value
        workbook[sheet][place].number_format = style

    book.edit_workbook(change)


def edit_xml(book, pattern, replacement):
    with zipfile.ZipFile(book.path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert any(re.search(pattern, part) for part in parts.values())
    with zipfile.ZipFile(book.path, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, re.sub(pattern, replacement, part))


def test_a_workbook_says_what_the_folder_does(book):
    assert book.answer() == book.clean


@pytest.mark.parametrize(
    "sheet, place, value, style",
    [
        ("periods", "B4", time(13, 30), "h:mm"),
        ("periods", "B4", timedelta(hours=13.5), "[h]:mm"),
        ("periods", "B4", 0.56249999, "h:mm AM/PM"),
        ("periods", "B4", 0.5625, "General"),
        ("events", "A4", 7, "000"),
        ("rooms", "B2", 1500.0, "#,##0"),
    ],
)
def test_times_and_numbers(book, sheet, place, value, style):
    set_cell(book, sheet, place, value, style)
    assert book.answer() == book.clean


@pytest.mark.parametrize(
    "value, style, message",
    [
        ("=A2", "General", "it is a formula with no saved result"),
        ("#REF!", "General", "it holds the error #REF!"),
        (datetime(2026, 1, 2), "d-mmm", "it holds the date 2026-01-02"),
        (time(1, 2), "h:mm", "it holds the time 01:02"),
        (12345678901234567, "0", "it holds a number too long"),
    ],
)
def test_a_name_that_the_spreadsheet_changed(book, value, style, message):
    set_cell(book, "enrolments", "A3", value, style)
    book.assert_refused(f"sheet enrolments, row 3, column student: {message}")


def test_a_formula_counts_as_its_saved_result(book):
    set_cell(book, "rooms", "B2", "=3*500")
    set_cell(book, "rooms", "C4", '=""')
    edit_xml(book, rb"(<f>3\*500</f>)<v ?/>", rb"\1<v>1500</v>")
    edit_xml(book, rb'(<c r="C4"[^>]*)(><f>)', rb'\1 t="str"\2')
    assert book.answer() == book.clean


def test_an_ignored_column_may_hold_anything(book):
    set_cell(book, "rooms", "D1", "notes")
    set_cell(book, "rooms", "D2", "=1/0")
    assert book.answer() == book.clean


def test_merged_cells_hold_downwards_but_not_sideways(book):
    book.edit_workbook(lambda workbook: workbook["periods"].merge_cells("A2:A4"))
    assert book.answer() == book.clean
    book.edit_workbook(lambda workbook: workbook["rooms"].merge_cells("B2:C2"))
    book.assert_refused("sheet rooms, row 2, column features: it is merged")


def test_a_merged_title(book):
    def add_title(workbook):
        workbook["rooms"].insert_rows(1)
        workbook["rooms"]["A1"] = "Our rooms"
        workbook["rooms"].merge_cells("A1:E1")

    book.edit_workbook(add_title)
    assert book.answer() == book.clean
    assert book.notices == []


@pytest.mark.parametrize("claim", [b"A1:A1", b"A1:XFD1048576"])
def test_the_size_that_a_sheet_claims_is_ignored(book, claim):
    book.edit_workbook(lambda workbook: None)
    edit_xml(book, rb'<dimension ref="[^"]*"', b'<dimension ref="%s"' % claim)
    assert book.answer() == book.clean


def test_a_vast_merged_range_is_refused(book):
    merged = b'<mergeCells><mergeCell ref="A1:XFD1048576"/></mergeCells>'
    edit_xml(book, b"</sheetData>", b"</sheetData>" + merged)
    book.assert_refused("spans more than")


def test_a_workbook_that_unpacks_past_the_limit_is_refused(book):
    with zipfile.ZipFile(book.path, "a") as archive:
        archive.writestr("padding", b"")
        archive.getinfo("padding").file_size = limits.MAX_UNPACKED_BYTES
    book.assert_refused("unpacks to more than the limit")


def test_a_damaged_workbook_is_refused(book):
    edit_xml(book, b"</sheetData>", b"")
    book.assert_refused("is not a readable .xlsx workbook")
    book.path.write_text("room,capacity")
    book.assert_refused("is not a readable .xlsx workbook")


def test_two_sheets_of_one_name_are_refused(book):
    edit_xml(book, b'name="order"', b'name="periods"')
    book.assert_refused("two of its sheets have the same name")


def test_a_campus_is_no_timetable(book):
    book.timetable = book.path
    book.assert_refused("one named 'timetable', but found 6")


def test_shared_and_rich_text_as_a_spreadsheet_saves_it(campus):
    campus.path = campus.timetable = campus.path.with_suffix(".xlsx")
    campus.path.write_bytes(packed(PARTS))
    problem, places = campus.answer()
    assert [event[:2] for event in problem.events] == [("Art", ("Ann",)), ("Law", ("Ann", "007"))]
    assert places == [(0, 0), (10, 1)]
