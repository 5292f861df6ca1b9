import csv
import gzip
import re
from dataclasses import replace

import pytest

import validator
from hybridss import (
    Event,
    InputError,
    Instance,
    Room,
    Time,
    Timetable,
    read,
    read_timetable,
    validate,
    write,
)
from hybridss.formats import read_start, write_instance
from tests.formats.university import PENALTY, PROBLEM, SOFT, SOLUTION, saved

TIMES = Time(0b101, 480, 540, 0b111), Time(1, 550, 600, 1), Time(0b10, 540, 630, 0b011)
SECOND = '<class id="2" days="10000" start="110" weeks="100" room="B"><student id="Ann"/></class>'


@pytest.fixture
def instance(tmp_path):
    return read(saved(tmp_path / "p.xml", PROBLEM))


@pytest.fixture
def solution(tmp_path, instance):
    return lambda *swaps: read_timetable(saved(tmp_path / "s.xml", SOLUTION, *swaps), instance)


@pytest.fixture
def start(tmp_path, instance):
    return lambda *swaps: read_start(saved(tmp_path / "s.xml", SOLUTION, *swaps), instance)


def test_a_solution_gives_times_rooms_and_students(solution, instance):
    students = ("Ann", "Bo"), ("Ann",), ("Bo",)
    assert solution() == Timetable((8, 9, 33), (0, 1, -1), times=TIMES, students=students)
    verdict = validate(instance, solution())
    assert (verdict.feasible, verdict.soft, verdict.penalty) == (True, SOFT, PENALTY)


def test_a_class_without_a_time_is_unplaced(solution):
    omitted = solution((SECOND, ""))
    assert (omitted.times[1], omitted.rooms[1], omitted.students[1]) == (None, -1, ())
    bare = solution((' days="10000" start="110" weeks="100"', ""))
    assert (bare.times[1], bare.rooms[1], bare.students[1]) == (None, -1, ("Ann",))


def test_a_time_that_is_not_listed_is_left_to_the_validator(solution, instance):
    timetable = solution(('start="96"', 'start="12" length="3"'))
    assert timetable.times[0] == Time(0b101, 60, 120, 0b111)
    assert not validate(instance, timetable).valid


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ('"term"', '"other"', 2, "a solution of 'other', but this problem is 'term'"),
        ("<solution ", "<problem ", 2, "expected <solution> here, not <problem>"),
        ('"10100"', '"1010"', 3, "days must be 5 digits"),
        ('"111"', '"000"', 3, "weeks is all zeros"),
        (' start="96"', "", 3, "start is missing"),
        ('"96"', '"288"', 3, "start must be a whole number from 0 to 287"),
        ('"A"', '"C"', 3, "no room 'C'"),
        ('"Ann"', '"Di"', 4, "no student 'Di'"),
        ('"Bo"', '"Ann"', 5, "'Ann' is used twice"),
        ('id="2"', 'id="1"', 7, "'1' is used twice"),
        ('id="2"', 'id="9"', 7, "no class '9'"),
        ("</solution>\n", "", 9, "the file ends before </solution>"),
    ],
)
def test_a_fault_is_named_with_its_line(solution, old, new, line, cause):
    with pytest.raises(InputError, match=rf"s\.xml, line {line}: .*{re.escape(cause)}"):
        solution((old, new))


def test_an_old_timetable_keeps_what_is_still_there(start, solution):
    assert start() == (solution(), (), frozenset())
    old, dropped, roomless = start(
        ('room="A"', 'room="Gone"'),
        ('<student id="Ann"/>', '<student id="Di"/><student id="Cy"/><student id="Ann"/>'),
        ('start="110"', 'start="111"'),
        ('weeks="110"', 'weeks="1100"'),
        ("</solution>", '<class id="9" days="10000" start="1" weeks="100"/></solution>'),
    )
    assert (old.times, old.rooms, roomless) == ((TIMES[0], None, TIMES[2]), (-1, -1, -1), {0})
    assert old.students == solution().students
    losses = [("1", "room"), ("2", "slot"), ("9", "event"), ("1", "student"), ("1", "student")]
    assert [loss[:2] for loss in dropped] == losses
    assert dropped[0].message.endswith("s.xml, line 3: class '1' has lost its room, 'Gone'")


def test_a_problem_without_a_name_has_its_files_and_takes_any_solution(tmp_path, solution):
    nameless = read(saved(tmp_path / "spring.xml", PROBLEM, (' name="term"', "")))
    assert nameless.name == "spring"
    assert read_timetable(saved(tmp_path / "s.xml", SOLUTION), nameless) == solution()


def test_another_problems_solution_is_no_start(start):
    with pytest.raises(InputError, match="a solution of 'other'"):
        start(('"term"', '"other"'))


@pytest.mark.parametrize("swaps", [(), [(SECOND, '<class id="2"><student id="Ann"/></class>')]])
def test_a_written_solution_is_read_back_the_same(solution, instance, tmp_path, swaps):
    timetable, plain, packed = solution(*swaps), tmp_path / "a.xml", tmp_path / "b.xml.gz"
    for path in (plain, packed):
        verdict = write(path, instance, timetable)
        assert read_timetable(path, instance) == timetable
        assert validator.validate(tmp_path / "p.xml", path) == verdict
    assert gzip.decompress(packed.read_bytes()) == plain.read_bytes()
    assert packed.read_bytes()[3:8] == bytes(5), "gzip's header holds a name or a time"


def test_a_time_that_would_be_read_back_otherwise_is_not_written(solution, instance, tmp_path):
    longer = replace(solution(), times=(TIMES[0]._replace(end=545), *TIMES[1:]))
    with pytest.raises(InputError, match="cannot hold the time of '1'"):
        write(tmp_path / "a.xml", instance, longer, allow_invalid=True)


@pytest.mark.parametrize("name", ["a.sln", "a.csv", "a.xlsx"])
def test_no_other_format_takes_a_problems_timetable(solution, instance, tmp_path, name):
    path = tmp_path / name
    with pytest.raises(InputError, match="cannot hold this instance's timetable"):
        write(path, instance, solution())
    for reader in (read_timetable, read_start):
        with pytest.raises(InputError, match="cannot hold this instance's timetable"):
            reader(path, instance)
    assert not path.exists()


def test_xml_takes_no_plain_timetable(tmp_path):
    plain, path = Instance((Event("a"),), (Room("r", 1),)), tmp_path / "s.xml"
    with pytest.raises(InputError, match="XML is for the timetable of an ITC 2019 problem"):
        write(path, plain, Timetable((0,), (0,)))
    with pytest.raises(InputError, match="XML is for the timetable of an ITC 2019 problem"):
        read_timetable(saved(path, SOLUTION), plain)
    assert read_timetable(saved(path, "0 0\n"), plain) == Timetable((0,), (0,))


def test_real_files_get_the_validators_verdict_and_survive_being_written(itc2019_data, tmp_path):
    folder = itc2019_data
    with (folder / "timetables" / "expected.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    checked = 0
    for problem in sorted(folder.glob("*.xml.gz")):
        instance = read(problem)
        write_instance(tmp_path / "p.xml", instance)
        assert read(tmp_path / "p.xml") == instance, problem
        for row in (row for row in rows if row["instance"] == instance.name):
            timetable = read_timetable(path := folder / "timetables" / row["file"], instance)
            verdict = write(tmp_path / "s.xml", instance, timetable, allow_invalid=True)
            assert verdict == validator.validate(problem, path), path
            assert read_timetable(tmp_path / "s.xml", instance) == timetable, path
            checked += 1
    assert checked == len(rows)
