"""Code pages, other kinds of workbook, and what is never replaced."""

import csv
import io
import re
import shutil
import subprocess
import sys
import zipfile
from dataclasses import replace
from datetime import time
from pathlib import Path

import openpyxl
import pytest
import xlwt

import validator
from hybridss import InputError, read, read_timetable, write
from hybridss.cli import main
from hybridss.formats import write_instance
from tests.fuzzing.targets import PARTS, packed

ROOMS = {
    "cp1252": ("Salle É", "Muñoz García", "Müller"),
    "cp1250": ("Učebna č. 1", "Velká posluchárna", "Přednášková síň"),
    "cp1251": ("Большая аудитория", "Лаборатория"),
    "cp1253": ("Αμφιθέατρο", "Αίθουσα διδασκαλίας"),
    "cp1254": ("Büyük Toplantı Salonu", "Öğrenci sınıfı", "Çalışma odası"),  # noqa: RUF001
    "cp1256": ("قاعة المحاضرات", "مختبر الحاسوب"),
    "cp932": ("大講義室", "コンピュータ室"),
    "gb18030": ("第一教学楼", "计算机实验室"),
    "cp949": ("대강당", "컴퓨터 실습실"),
}


def rooms_in(page, names=None):
    return "".join(["room,capacity\n", *(f"{n},50\n" for n in names or ROOMS[page])]).encode(page)


@pytest.mark.parametrize("page", ROOMS)
def test_a_code_page_is_detected_and_said(office, page):
    assert tuple(room.name for room in office.read(rooms=rooms_in(page)).rooms) == ROOMS[page]
    assert office.noticed("--encoding")


def test_other_files_show_the_code_page(office):
    events = "event,course,room\nArt-1,ART,Sál Č\nLaw-1,LAW,\n"
    assert office.read(events=events, rooms=rooms_in("cp1250", ["Sál Č"])).rooms[0].name == "Sál Č"


def test_a_given_encoding_settles_it_but_leaves_unicode_alone(office):
    events = "event,course,title\nArt-1,ART,Čtení\nLaw-1,LAW,\n"
    office.put(rooms=rooms_in("cp1250", ["Č"]), events=events)
    instance = office.read({"encoding": "windows-1250"})
    assert (instance.rooms[0].name, instance.events[0].title, office.notices) == ("Č", "Čtení", [])
    office.refuses("rooms.csv: is damaged utf-8", {"encoding": "utf-8"})
    for wrong in ("klingon", "base64"):
        office.refuses(f"there is no encoding '{wrong}'", {"encoding": wrong})


def test_plain_csv_needs_no_library(campus):
    script = "import sys, validator; print(validator.validate(*sys.argv[1:]).hard['H6'])"
    campus.put("rooms", campus.tables["rooms"].encode("cp1252"))
    command = [sys.executable, "-S", "-c", script, campus.path, campus.timetable]
    root = Path(validator.__file__).parents[1]
    assert subprocess.run(command, cwd=root, capture_output=True, text=True).stdout == "1\n"


def changed(**swaps):
    def swapped(part):
        for old, new in swaps.values():
            part = re.sub(old, new, part)
        return part

    parts = {name: swapped(part) for name, part in PARTS.items()}
    assert parts != PARTS
    return packed(parts)


STRICT = changed(
    main=(rb"schemas.openxmlformats.org/spreadsheetml/2006", b"purl.oclc.org/ooxml/spreadsheetml"),
    links=(
        rb"schemas.openxmlformats.org/officeDocument/2006",
        b"purl.oclc.org/ooxml/officeDocument",
    ),
    times=(rb's="1"><v>0.375', b's="1" t="d"><v>09:00:00'),
)
ODD_STYLES = changed(fills=(b"<cellXfs>", b'<fills><fill/></fills><font family="99"/><cellXfs>'))


@pytest.mark.parametrize("content", [STRICT, ODD_STYLES], ids=["strict", "odd styles"])
def test_other_kinds_of_xlsx(tmp_path, content):
    (path := tmp_path / "book.xlsx").write_bytes(packed(PARTS))
    usual = read(path)
    path.write_bytes(content)
    assert read(path) == usual


def test_entities_are_refused(tmp_path):
    content = changed(entity=(b"<sst", b'<!DOCTYPE sst [<!ENTITY a "b">]><sst'))
    (path := tmp_path / "book.xlsx").write_bytes(content)
    with pytest.raises(InputError, match="declares entities"):
        read(path)


def ods(rooms):
    def cell(text):
        return f'<t:table-cell o:value-type="string"><x:p>{text}</x:p></t:table-cell>'

    def sheet(name, *rows):
        filler = '<t:table-row t:number-rows-repeated="1048000"><t:table-cell/></t:table-row>'
        body = "".join(f"<t:table-row>{row}</t:table-row>" for row in rows)
        return f'<t:table t:name="{name}">{body}{filler}</t:table>'

    nine = '<t:table-cell o:value-type="time" o:time-value="PT09H00M00S"/>'
    merged = cell("Y1").replace(" o:", ' t:number-rows-spanned="2" o:')
    events = sheet(
        "events",
        cell("event") + cell("cohorts") + cell("start"),
        cell('Art<x:s x:c="1"/><x:span>1</x:span>') + merged + nine,
        cell("Law") + "<t:covered-table-cell/>",
    )
    spaces = " ".join(f'xmlns:{prefix}="urn:{prefix}"' for prefix in "otxc")
    content = (
        f"<o:document {spaces}>{events}{sheet('rooms', cell('room') + cell('capacity'), rooms)}"
    )
    return packed({"content.xml": f"{content}</o:document>".encode()})


def test_an_open_document(tmp_path):
    seven = '<t:table-cell o:value-type="float" o:value="7" %s><x:p>007</x:p></t:table-cell>'
    (path := tmp_path / "book.ods").write_bytes(ods(seven % 't:number-columns-repeated="2"'))
    with pytest.warns(match="no size"):
        instance = read(path)
    art, law = instance.events
    assert (art.name, art.start, law.students) == ("Art 1", 540, ("Y1",))
    assert (instance.rooms[0].name, instance.rooms[0].capacity) == ("007", 7)
    for cell, message in (
        ('<t:table-cell t:formula="of:=1+1"/>', "a formula with no saved result"),
        ('<t:table-cell c:value-type="error"><x:p>#REF!</x:p></t:table-cell>', "the error #REF!"),
    ):
        path.write_bytes(ods(seven % "" + cell))
        with pytest.raises(InputError, match=f"sheet rooms, row 2, column capacity: .*{message}"):
            read(path)


def test_an_old_excel_workbook(campus):
    clean, book = campus.answer(), xlwt.Workbook()
    for table, text in campus.tables.items():
        sheet = book.add_sheet(table, cell_overwrite_ok=True)
        for row, cells in enumerate(csv.reader(io.StringIO(text))):
            for column, cell in enumerate(cells):
                sheet.write(row, column, cell or None)
    periods = book.get_sheet("periods")
    periods.write(3, 1, time(13, 30), xlwt.easyxf(num_format_str="h:mm"))
    periods.write_merge(1, 3, 0, 0, "Mon")
    book.get_sheet("events").write(3, 0, 7, xlwt.easyxf(num_format_str="000"))
    campus.path = campus.timetable = campus.path.with_suffix(".xls")
    book.save(campus.path)
    assert (campus.answer(), campus.notices) == (clean, [])
    book.get_sheet("events").write(2, 5, xlwt.Formula("2*3"))
    book.save(campus.path)
    campus.answer()
    assert re.match("warning: .*sheet events: cell F3 is a formula", campus.notices[0])


def test_our_apostrophes_come_off_in_a_workbook_too(campus):
    clean, book = campus.answer(), openpyxl.Workbook()
    for row in csv.reader(io.StringIO(campus.tables["timetable"].replace("007", "'007"))):
        book.active.append(row)
    campus.timetable = campus.timetable.with_suffix(".xlsx")
    book.save(campus.timetable)
    assert campus.answer() == clean


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
@pytest.mark.parametrize("suffix", ["xlsx", "ods", "xls"])
def test_what_libreoffice_saves_again(faculty, tmp_path, tmp_path_factory, suffix):
    instance = replace(faculty.instance(), name="ours")
    verdict = write(tmp_path / "t.csv", instance, read_timetable(faculty.timetable, instance))
    write_instance(tmp_path / "ours.xlsx", instance)
    profile = f"-env:UserInstallation={(tmp_path_factory.getbasetemp() / 'office').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", suffix, "--outdir", "again"]
    subprocess.run([*command, "ours.xlsx"], cwd=tmp_path, check=True, capture_output=True)
    command += ["--infilter=CSV:44,34,76,1,,0,false,true", "t.csv"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    saved = tmp_path / "again" / f"ours.{suffix}"
    assert read(saved) == read(tmp_path / "ours.xlsx")
    assert validator.validate(saved, saved.with_stem("t")) == verdict


@pytest.mark.parametrize(
    "name, content",
    [
        ("old.xlsx", STRICT),
        ("old.xlsx", packed(PARTS)[:-30]),
        ("old.xlsx", b"\xd0\xcf\x11\xe0 locked with a password"),
        ("old.xlsx", changed(names=(b'name="(events|rooms|enrolments)"', rb'name="\1 2027"'))),
        ("old.ods", b"PK"),
    ],
    ids=["strict", "cut", "locked", "other names", "ods"],
)
@pytest.mark.parametrize("command", ["convert", "convert timetable", "solve"])
def test_a_campus_or_what_cannot_be_read_is_never_replaced(campus, capsys, command, name, content):
    (target := campus.path.with_name(name)).write_bytes(content)
    timetable = [str(campus.timetable)] * command.endswith("timetable")
    assert main([command.split()[0], str(campus.path), *timetable, "-o", str(target)]) == 2
    assert "name another file" in capsys.readouterr().err
    assert target.read_bytes() == content


def test_convert_replaces_its_own_workbook_until_someone_saves_it(campus):
    arguments = ["convert", str(campus.path), "-o", str(book := campus.path.with_suffix(".xlsx"))]
    assert [main(arguments), main(arguments)] == [0, 0]
    assert zipfile.is_zipfile(book)
    openpyxl.load_workbook(book).save(book)
    assert main(arguments) == 2
