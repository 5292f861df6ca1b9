import re
import warnings
from pathlib import Path

import openpyxl
import pytest

from hybridss.errors import InputError, InputNotice
from hybridss.formats import read, read_timetable
from hybridss.judge import plain_problem, validate
from tests.tables.faculty import FACULTY
from tests.tables.office import Office
from validator import MalformedInput
from validator.files import read_places, read_problem
from validator.problem import Notice, Problem
from validator.tables.meetings import frame_of, read_meetings
from validator.verdict import judge_general

TABLES = {
    "events": """event,course,title,needs,lecturers,size,day,start,room
Alg-1,ALG,"Algebra, part 1",projector,Müller;Dr Quill,1200,Mon,09:00,Great Hall
Alg-2,ALG,Algebra,,Müller,,,,
007,,Café culture,lab|projector,Dr Quill,25,,,Salle É
Bio,BIO,Biology,,,,Tue,,
""",
    "rooms": "room,capacity,features\nGreat Hall,1500,projector\nSalle É,30,lab\n012,20,\n",
    "enrolments": "student,event,course\nZoë,,ALG\n0042,007,\nZoë,Bio,\nAnn,Bio,\nZoë,Alg-1,\n",
    "periods": """day,start,end
Mon,09:00,10:00
Mon,10:00,11:00
Mon,13:30,14:30
Tue,09:00,10:00
Tue,14:00,15:00
""",
    "unavailable": """event,lecturer,room,day,start,end
Bio,,,Mon,,
,Müller,,Tue,14:00,
,,012,Mon,10:00,14:00
""",
    "order": "before,after\nAlg-1,Alg-2\n007,Bio\n",
    "timetable": """event,day,start,end,room
Alg-1,Mon,09:00,10:00,Great Hall
Alg-2,Mon,13:30,14:30,012
007,Tue,14:00,15:00,Salle É
Bio,,,,
""",
}


class Campus:
    """A small campus with a timetable, to alter and then read as each package's users do."""

    def __init__(self, folder: Path, tables=TABLES):
        self.path, self.timetable = folder / "campus", folder / "timetable.csv"
        self.tables = dict(tables)
        self.notices = []
        self.path.mkdir()
        for table, text in tables.items():
            self.put(table, text)

    def put(self, table, content):
        file = self.timetable if table == "timetable" else self.path / f"{table}.csv"
        file.write_bytes(content.encode() if isinstance(content, str) else content)

    def swap(self, table, old, new):
        assert old in self.tables[table]
        self.tables[table] = self.tables[table].replace(old, new, 1)
        self.put(table, self.tables[table])

    def edit_workbook(self, change):
        book = openpyxl.load_workbook(self.path)
        change(book)
        book.save(self.path)

    def outcomes(self):
        """Through hybridss and the validator: the problem and the places, or the error's text.

        Where the campus is not plain, the verdict stands for both.
        """
        solver, self.notices = _outcome(self._as_solver, InputError, InputNotice)
        validator, notices = _outcome(self._as_validator, MalformedInput, Notice)
        assert notices == self.notices
        return solver, validator

    def answer(self):
        solver, validator = self.outcomes()
        assert not isinstance(solver, str), solver
        assert solver == validator
        return solver

    def assert_refused(self, pattern):
        for outcome in self.outcomes():
            assert isinstance(outcome, str)
            assert re.search(pattern, outcome), outcome

    def instance(self):
        with warnings.catch_warnings(action="ignore"):
            return read(self.path)

    def _as_solver(self):
        instance = read(self.path)
        timetable = read_timetable(self.timetable, instance)
        if not instance.is_plain:
            return validate(instance, timetable)
        places = zip(timetable.slots, timetable.rooms, strict=True)
        return plain_problem(instance), [place if place[0] >= 0 else None for place in places]

    def _as_validator(self):
        problem = read_problem(self.path)
        if not isinstance(problem, Problem):
            return judge_general(problem, read_meetings(self.timetable, frame_of(problem)))
        return problem, read_places(self.timetable, problem)


def _outcome(reader, error_type, notice_type):
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            outcome = reader()
        except error_type as error:
            outcome = str(error)
    assert all(issubclass(each.category, notice_type) for each in caught)
    labels = ("" if each.category is notice_type else "warning: " for each in caught)
    return outcome, [f"{label}{each.message}" for label, each in zip(labels, caught, strict=True)]


@pytest.fixture
def campus(tmp_path):
    return Campus(tmp_path)


@pytest.fixture
def faculty(tmp_path):
    return Campus(tmp_path, FACULTY)


@pytest.fixture
def office(tmp_path):
    (folder := tmp_path / "office").mkdir()
    return Office(folder)
