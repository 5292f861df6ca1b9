import pytest

import hybridss
from hybridss import Week
from hybridss.cli import main
from hybridss.experiment.scale import measure
from hybridss.experiment.scale.campus import write_campus
from hybridss.model.indexed import index


@pytest.mark.parametrize("week", [Week.regular(), Week.regular(7, 32)])
def test_the_planted_timetable_is_feasible(tmp_path, week):
    planted = write_campus(tmp_path / "campus", 100, week, seed=1)
    campus = hybridss.read(tmp_path / "campus")
    assert (len(campus.events), len(campus.students), len(campus.rooms)) == (100, 2000, 10)
    assert campus.week == week
    assert hybridss.validate(campus, planted).feasible


def test_an_event_has_no_more_conflicts_on_a_larger_campus(tmp_path):
    def mean_conflicts(events):
        write_campus(tmp_path / str(events), events, Week.regular(), seed=0)
        return index(hybridss.read(tmp_path / str(events))).conflicts.sum(1).mean()

    assert mean_conflicts(300) < 1.2 * mean_conflicts(100)


def test_the_command_measures_and_keeps_a_campus(tmp_path, capsys):
    assert main(["scale", "100", "-o", str(tmp_path)]) == 0
    cells = capsys.readouterr().out.splitlines()[-1].split()
    assert cells[:3] == ["100", "2,000", "10"]
    assert all(float(seconds) >= 0 for seconds in cells[3:7])
    assert (tmp_path / "campus-100" / "enrolments.csv").is_file()

    assert main(["scale", "100", "-o", str(tmp_path)]) == 2
    assert "is there already" in capsys.readouterr().err


def test_the_command_measures_and_keeps_a_university(monkeypatch, capsys):
    monkeypatch.setattr(measure, "_in_new_process", lambda function, *given: function(*given))
    assert main(["scale", "45", "--form", "itc2019", "-o", "kept"]) == 0
    header, row = capsys.readouterr().out.splitlines()
    assert "prepare s" in header
    events, students, _, _, preparing, feasible, *_ = row.split()
    assert (events, students) == ("45", "200")
    assert 0 <= float(preparing) <= float(feasible)
    assert len(hybridss.read("kept/university-45.xml").events) == 45
    assert main(["scale", "45", "--form", "itc2019", "-o", "kept"]) == 2


@pytest.mark.parametrize("arguments", ["9", "10001", "50 --days 5", "50 -o spring.tim"])
def test_a_university_that_cannot_be_made_is_refused(arguments):
    assert main(["scale", "--form", "itc2019", *arguments.split()]) == 2


@pytest.mark.parametrize("arguments", ["110", "20", "10020", "400 --days 1", "100 --seed -1"])
def test_a_campus_that_cannot_be_made_is_refused(arguments):
    assert main(["scale", *arguments.split()]) == 2
