"""The example faculty shows what a campus can say, and has a timetable."""

import warnings

import pytest

import hybridss
from hybridss.cli import main
from hybridss.example import example_tables
from hybridss.model.usual_rules import USUAL_RULES
from validator.tables.layout import CAMPUS


def written(path):
    assert main(["example", str(path)]) == 0
    with warnings.catch_warnings(action="error"):
        return hybridss.read(path)


@pytest.fixture(scope="module")
def faculty(tmp_path_factory):
    return written(tmp_path_factory.mktemp("example"))


def test_it_has_every_table_and_reads_alike_from_a_workbook(faculty, tmp_path):
    assert example_tables().keys() == CAMPUS.keys()
    assert written(tmp_path / "faculty.xlsx") == faculty


def test_its_rules_are_s1_to_s3_and_the_usual_ones_and_its_own(faculty):
    wishes = [rule for rule in faculty.rules if rule.weight]
    assert [rule.kind for rule in wishes[:3]] == ["last period", "three in a row", "single class"]
    assert tuple(wishes[3:]) == USUAL_RULES
    assert faculty.rules_only and len(wishes) < len(faculty.rules)


def test_its_timetable_is_feasible_and_has_each_kind_of_class(faculty):
    result = hybridss.solve(faculty, iterations=1, workers=1)
    assert result.feasible
    times, rooms = result.timetable.times, result.timetable.rooms
    assert {time.end - time.start for time in times} == {60, 90, 120, 180}
    assert {time.weeks.bit_count() for time in times} == {6, 12}
    assert 0b101 in {time.days for time in times}
    assert rooms.count(-1) == 1
    assert {"Biology 1", "S001"} <= set().union(*result.timetable.students)
    assert faculty.travel and any(closure.weight for closure in faculty.closures)


@pytest.mark.parametrize(
    ("name", "cause"), [("a.csv", "name a folder"), ("a.ods", "read, but not written")]
)
def test_a_name_that_cannot_hold_it_is_refused(tmp_path, capsys, name, cause):
    assert main(["example", str(tmp_path / name)]) == 2
    assert cause in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
