"""The solver's readers and the validator's, held to the same answers."""

import random

import pytest

import validator
from hybridss.errors import InputError
from hybridss.formats import read, read_timetable
from hybridss.formats.tim import reader as tim_reader
from hybridss.judge import validate
from hybridss.model.limits import MAX_FILE_BYTES

SHORT = "2 1 1 2\n5\n1 1\n0 1\n1\n1\n0\n"
TIM = SHORT + "0" + " 1" * 44 + "\n" + "1 " * 45 + "\n0 1\n-1 0\n"
SLN = "1 0\n8 0\n"


@pytest.fixture
def outcome(tmp_path):
    """The verdict or the error message, on which both sets of readers have to agree."""
    tim_path, sln_path = tmp_path / "a.tim", tmp_path / "a.sln"

    def of(tim=TIM, sln=SLN, encoding="utf-8"):
        if tim is not None:
            tim_path.write_bytes(tim.encode(encoding))
        sln_path.write_bytes(sln.encode(encoding))
        try:
            instance = read(tim_path)
            ours = validate(instance, read_timetable(sln_path, instance))
        except InputError as error:
            ours = str(error)
        try:
            theirs = validator.validate(tim_path, sln_path)
        except validator.MalformedInput as error:
            theirs = str(error)
        assert ours == theirs
        return ours

    return of


@pytest.mark.parametrize("block_bytes", [1, 2, 3, 1000])
def test_what_the_numbers_mean(tmp_path, monkeypatch, block_bytes):
    monkeypatch.setattr(tim_reader, "_BLOCK_BYTES", block_bytes)
    (tmp_path / "tiny.tim").write_text(TIM)
    instance = read(tmp_path / "tiny.tim")
    assert (instance.name, instance.order) == ("tiny", (("0", "1"),))
    assert [(event.students, event.needs, event.unavailable) for event in instance.events] == [
        (("0",), {"0"}, {0}),
        (("0", "1"), set(), set()),
    ]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r", " \t\n\n", " ", "\u00a0\n"])
def test_files_as_people_save_them(outcome, encoding, mark, line_end):
    tim, sln = (mark + text.replace("\n", line_end) + "\x1a" for text in (TIM, SLN))
    if encoding == "utf-32-le" and not mark:
        assert "line 1, header" in outcome(tim, sln, encoding)
    else:
        assert outcome(tim, sln, encoding).soft == {"S1": 2, "S2": 0, "S3": 1}


@pytest.mark.parametrize(
    ("tim", "message"),
    [
        ("", "line 1, header: the file ends before the number of events"),
        ("<!DOCTYPE html>", "line 1, header: the number of events must be"),
        ("\x1b[2J", r"line 1, header: the number of events must be a whole number from 1 to 10,"),
        (SLN, "line 1, header: the number of rooms"),
        ("10001 1 1 1", "line 1, header: the number of events"),
        ("1 1 1 200001", "line 1, header: the number of students"),
        ("10000 1 0 200000\n5\n1", "line 3, student-event matrix: the file ends after 1 of"),
        ("2 1 1 2\n-5", "line 2, room sizes"),
        (SHORT.replace("0 1", "0 2"), "line 4, student-event matrix: expected 0 or 1, not '2'"),
        (SHORT.replace("0 1", "-1 1"), "line 4, student-event matrix: expected 0 or 1, not '-1'"),
        (SHORT[:-2] + "1x", "line 7, event-feature matrix: expected 0 or 1, not '1x'"),
        (SHORT + "1", "line 8, availability matrix: the file ends after 1 of"),
        (TIM.replace("-1", "1"), "line 10, precedence matrix: the entries for events 0 and 1"),
        (TIM.replace("-1 0", "-1 1"), "line 11, precedence matrix: event 1 is ordered against"),
        (TIM + "0", "line 12, after the precedence matrix"),
    ],
)
def test_wrong_instances(outcome, tim, message):
    assert f"a.tim, {message}" in outcome(tim)


@pytest.mark.parametrize(
    ("sln", "message"),
    [
        ("1 0\n", "line 1, timetable: the file ends after 1 of"),
        ("1 0\n\v\f", "line 1, timetable: the file ends after 1 of"),
        (SLN + "3 0", "line 3, timetable: more lines"),
        (TIM, "line 1, timetable: expected two numbers"),
        ("1 0 8\n0", "line 1, timetable: expected two numbers"),
        ("1 0\n8 o", "line 2, timetable: expected a slot or room number, not 'o'"),
        ("1 0\n8 o'\\", "line 2, timetable: expected a slot or room number, not \"o'"),
        ("1 0\n45 0", "line 2, event 1: slot 45 is outside 0 to 44"),
        ("1 1\n8 0", "line 1, event 0: room 1 is outside 0 to 0"),
        ("1 0\n-1 0", "line 2, event 1: '-1 0' is half placed"),
    ],
)
def test_wrong_timetables(outcome, sln, message):
    assert f"a.sln, {message}" in outcome(sln=sln)


def test_missing_and_oversized_files(outcome, tmp_path):
    assert "a.tim: cannot be read" in outcome(None)
    with (tmp_path / "a.tim").open("wb") as file:
        file.truncate(MAX_FILE_BYTES + 1)
    assert "a.tim: is larger than the limit" in outcome(None)


def test_no_students_and_no_features(outcome):
    assert outcome("1 1 0 0 0", "0 0").feasible


def test_damaged_files_get_the_same_answer_from_both(outcome):
    chance = random.Random(1)

    def damaged(text):
        at = chance.randrange(len(text))
        scrap = chance.choice(["", "0", "1", "-1", "-", " ", "\n", "2", "é", "\0"])
        return text[:at] + scrap + text[at + chance.randrange(3) :]

    results = [outcome(damaged(TIM)) for _ in range(150)]
    results += [outcome(sln=damaged(SLN)) for _ in range(50)]
    assert {type(result) for result in results} == {str, validator.Verdict}
