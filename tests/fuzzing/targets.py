"""The files to fuzz, and what has to hold of each.

A file is read, or refused by name. Both readers of .tim and .sln give the same answer. Tables have
one reader, so what it reads is written again, and has to be read back the same.
Both readers of ITC 2019's XML refuse the same files, and lead to the same verdict on the others.
"""

import gzip
import io
import tempfile
import warnings
import zipfile
from contextlib import suppress
from dataclasses import replace
from itertools import count
from pathlib import Path
from xml.sax.saxutils import escape

import validator
from hybridss.errors import InputError, InputNotice
from hybridss.formats import read, read_start, read_timetable, write, write_instance
from tests.formats.university import PROBLEM, SOLUTION
from tests.tables.conftest import TABLES, Campus
from tests.tables.faculty import FACULTY

_MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"

# As a spreadsheet saves them: shared and inline text, numbers, times, a formula and a merge.
_SHARED = ["event", "day", "start", "room", "Art", "Law", "Hall"]
_TIME, _PADDED = ' s="1"><v>0.375</v>', ' s="2"><v>7</v>'
_FORMULA = ' t="str"><f>"Ha"&amp;"ll"</f><v>Hall</v>'
_RICH = ' t="inlineStr"><is><r><t>An</t></r><r><t>n</t></r></is>'
_SHEETS = {
    "events": [["event", "size", "day", "start"], ["Art", "><v>12</v>", "Mon", _TIME], ["Law"]],
    "rooms": [["room", "capacity"], ["Hall", "><f>3*10</f><v>30</v>"], [_PADDED, "><v>9</v>"]],
    "enrolments": [["student", "event"], [_RICH, "Art"], [' s="0">', "Law"], [_PADDED, "Law"]],
    "timetable": [
        ["event", "day", "start", "room"],
        ["Art", "Mon", _TIME, _FORMULA],
        ["Law", "Tue", "10:00", _PADDED],
    ],
}
_MERGES = {"enrolments": '<mergeCells><mergeCell ref="A2:A3"/></mergeCells>'}


def _cell(place, content):
    if content in _SHARED:
        content = f' t="s"><v>{_SHARED.index(content)}</v>'
    elif ">" not in content:
        content = f' t="inlineStr"><is><t>{escape(content)}</t></is>'
    return f'<c r="{place}"{content}</c>'


def _sheet(title):
    rows = ""
    for number, row in enumerate(_SHEETS[title], 1):
        cells = (
            _cell(f"{letter}{number}", cell) for letter, cell in zip("ABCD", row, strict=False)
        )
        rows += f'<row r="{number}">{"".join(cells)}</row>'
    merges = _MERGES.get(title, "")
    return f"<worksheet {_MAIN}><sheetData>{rows}</sheetData>{merges}</worksheet>"


def _workbook_parts():
    kinds = {"workbook": "sheet.main", "sharedStrings": "sharedStrings"}
    types = "".join(
        f'<Override PartName="/xl/{part}.xml" ContentType="{_TYPE}.{kind}+xml"/>'
        for part, kind in kinds.items()
    )
    sheets = "".join(
        f'<sheet name="{title}" sheetId="{number}" r:id="{title}"/>'
        for number, title in zip(count(1), _SHEETS)
    )
    links = "".join(
        f'<Relationship Id="{title}" Type="{_RELATIONS}/worksheet" Target="{title}.xml"/>'
        for title in _SHEETS
    )
    strings = "".join(f"<si><t>{text}</t></si>" for text in _SHARED)
    return {f"xl/{title}.xml": _sheet(title) for title in _SHEETS} | {
        "[Content_Types].xml": f'<Types xmlns="{_PACKAGE}/content-types">{types}</Types>',
        "xl/workbook.xml": f'<workbook {_MAIN} xmlns:r="{_RELATIONS}"><sheets>{sheets}</sheets>'
        "</workbook>",
        "xl/_rels/workbook.xml.rels": f'<Relationships xmlns="{_PACKAGE}/relationships">{links}'
        "</Relationships>",
        "xl/sharedStrings.xml": f"<sst {_MAIN}>{strings}</sst>",
        "xl/styles.xml": f'<styleSheet {_MAIN}><numFmts><numFmt numFmtId="164" formatCode="000"/>'
        '</numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="20"/><xf numFmtId="164"/></cellXfs>'
        "</styleSheet>",
    }


PARTS = {name: text.encode() for name, text in _workbook_parts().items()}


def packed(parts):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in parts.items():
            archive.writestr(zipfile.ZipInfo(name), content)
    return stream.getvalue()


_TIM = "2 1 1 2\n5\n1 1\n0 1\n1\n1\n0\n0" + " 1" * 44 + "\n" + "1 " * 45 + "\n0 1\n-1 0\n"
NUMBERS = {"a.tim": _TIM.encode(), "a.sln": b"1 0\n8 0\n"}
CSV = {table: text.encode() for table, text in TABLES.items()}
FULL_CSV = {f"full {table}": text.encode() for table, text in FACULTY.items()}
XML = {"problem.xml": PROBLEM.encode(), "solution.xml": SOLUTION.encode()}
GZIP = {f"{name}.gz": gzip.compress(content, mtime=0) for name, content in XML.items()}
SAMPLES = NUMBERS | CSV | PARTS | {"book.xlsx": packed(PARTS)} | XML | GZIP | FULL_CSV

SCRAPS = [
    *(text.encode() for text in " \t\n\r\v\0\x1a\x1c,;|\"'=-.:012é\ufeff\u00a0\u200b\u2028\uff11²"),
    *(b"-1", b"\xff", b"\xff\xfe", b"\xe9", b"\r\n", b'""', b'" ', b"```", b"9" * 25),
]
VALUES = """Mon mon. Tuesday Sat Sun 9 9am 12pm 1:00 09:00 10:00 14.00 9h30 24:00 00:00 0.375 0,5
    1.200 1,200 1.5E+1 30.0 1000001 -3 1e999 nan 007 '007 ="007" #N/A Total TRUE event day room
    course duration Bio Alg-1 ALG Müller 012 a;b Art Hall 2026-01-02 60 1.5""".split()  # noqa: SIM905
FULL_VALUES = """0 1 2 13 1:30 2h 24:00 09:00 14:00 9:00-10:00 Mon Mon+Tue Mon;Wed Mon+Mon + ;
    odd even odd;even 1-60 61 all none online Hall Hut;Lab North South Lec Tut1 Lec;Web ALG NET
    Ann;Bo Quill students lecturers must clash lunch bench lab tutorial group hours end size
    MAT;ALG Zoë cohort 100000 1000000""".split()  # noqa: SIM905
ATTRIBUTES = """s n b d e str inlineStr 0 1 2 99 A1 B2 A0 a2 AA2 $A$2 XFD9 A1:B1 A2:B3 A1:A9 B2:B4
    C2:D2 events rooms timetable 0.00 h:mm [h]:mm d-mmm""".split()  # noqa: SIM905
XML_VALUES = """0 1 2 3 4 12 96 108 110 287 288 289 480 1001 100001 -1 +1 01 1.0 1e1 1_0 \uff11
    A B Art Ann Bo Cy s1 term true false True 000 100 110 111 00000 10000 01000 10100 &#49; &#32;1
    SameRoom Precedence SameAttendees MinGap(3) WorkDay(9) MaxDays(1) MaxDayLoad(7) MaxBreaks(0,1)
    MaxBlock(1) Overlap() latin-1 UTF-16 Shift_JIS idna &x;""".split()  # noqa: SIM905


class Bench:
    """A folder of sound files, in which one at a time is replaced."""

    def __init__(self, folder: Path):
        self._folder, self._campus = folder, Campus(folder)
        self._tables = self._campus.path, self._campus.timetable
        (folder / "full").mkdir()
        self._full = Campus(folder / "full", FACULTY)
        self.copies = 0  # how many instances were written and read back
        for name, content in (NUMBERS | XML).items():
            (folder / name).write_bytes(content)

    def is_read(self, target, content):
        """Fails if a property does not hold, or on anything but its error for bad input."""
        campus, folder = self._campus, self._folder
        if target in XML | GZIP:
            return self._xml_is_read(target, content)
        if target in CSV:
            campus.path, campus.timetable = self._tables
            file = campus.timetable if target == "timetable" else campus.path / f"{target}.csv"
        elif target in FULL_CSV:
            campus.path, campus.timetable = self._full.path, self._full.timetable
            table = target.removeprefix("full ")
            file = campus.timetable if table == "timetable" else campus.path / f"{table}.csv"
        elif target in NUMBERS:
            campus.path, campus.timetable, file = (folder / name for name in (*NUMBERS, target))
        else:
            campus.path = campus.timetable = file = folder / "book.xlsx"
            content = packed(PARTS | {target: content}) if target in PARTS else content
        file.write_bytes(content)
        try:
            with warnings.catch_warnings(action="ignore", category=InputNotice):
                if "timetable" in target or target == "a.sln":
                    with suppress(InputError):
                        read_start(campus.timetable, read(campus.path))
                return self._numbers_are_read() if target in NUMBERS else self._tables_are_read()
        finally:
            file.write_bytes(SAMPLES[target])

    def _xml_is_read(self, target, content):
        paths = [self._folder / (target if target.startswith(name) else name) for name in XML]
        (self._folder / target).write_bytes(content)
        try:
            return self._readers_agree(*paths)
        finally:
            (self._folder / target).write_bytes(SAMPLES[target])

    def _readers_agree(self, problem, solution):
        try:
            expected = validator.validate(problem, solution)
        except validator.MalformedInput as error:
            expected = error
        with suppress(InputError):
            read_start(solution, read(problem))
        try:
            instance = read(problem)
            timetable = read_timetable(solution, instance)
        except InputError as error:
            assert str(self._folder) in str(error), "the file is not named"
            assert isinstance(expected, validator.MalformedInput), error
            return False
        copies = self._folder / "copy.xml", self._folder / "copy-solution.xml"
        write_instance(copies[0], instance)
        assert write(copies[1], instance, timetable, allow_invalid=True) == expected, expected
        assert (read(copies[0]), read_timetable(copies[1], instance)) == (instance, timetable)
        assert validator.validate(*copies) == expected
        self.copies += 1
        return True

    def _numbers_are_read(self):
        solver, validator = self._campus.outcomes()
        assert solver == validator, (solver, validator)
        return not isinstance(solver, str)

    def _tables_are_read(self):
        campus = self._campus
        try:
            instance = read(campus.path)
            timetable = read_timetable(campus.timetable, instance)
        except InputError as error:
            assert str(self._folder) in str(error), "the file is not named"
            return False
        if not instance.is_plain:
            campus.answer()
        with tempfile.TemporaryDirectory(dir=self._folder) as scratch:
            tables = Path(scratch, f"campus{campus.path.suffix}")
            table = Path(scratch, f"timetable{campus.timetable.suffix}")
            try:
                write_instance(tables, instance)
                write(table, instance, timetable, allow_invalid=True)
            except InputError as error:
                assert "not written, as" in str(error)
                return True
            copy = read(tables)
            assert _comparable(copy) == _comparable(instance)
            assert read_timetable(table, copy) == timetable
        self.copies += 1
        return True


def _comparable(instance):
    """Enrolments are written student by student, which reorders an event's students."""
    events = [replace(event, students=sorted(event.students)) for event in instance.events]
    return replace(instance, events=events)
