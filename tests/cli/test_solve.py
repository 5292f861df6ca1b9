import itertools
import json
import signal
from dataclasses import fields
from types import SimpleNamespace

import pytest

from hybridss import Parameters, Progress, Timetable
from hybridss.cli import interrupts, main, solve


def snapshot(seconds, slots=None, phase="improving"):
    timetable = slots and Timetable(slots, (0, 0))
    limits = {"time_limit": 60, "iterations": 0, "iteration_limit": None}
    return Progress(phase=phase, seconds=seconds, timetable=timetable, **limits)


def test_json_is_alone_on_standard_output(search, capsys):
    search.during = lambda options: options["progress"](snapshot(1, (0, 1)))
    assert main(["solve", "term.tim", "--json", "--seed", "4"]) == 0
    out, err = capsys.readouterr()
    report = json.loads(out)
    assert report["soft"] == {"S1": 0, "S2": 0, "S3": 0}
    assert (report["feasible"], report["seed"], report["stopped"]) == (True, 4, "time-limit")
    assert "improving" in err


def test_a_partial_timetable_is_written_with_exit_1(search, folder, capsys):
    search.timetable = Timetable((0, -1), (0, -1))
    assert main(["solve", "term.tim"]) == 1
    assert (folder / "term.sln").read_text() == "0 0\n-1 -1\n"
    out = capsys.readouterr().out
    assert "not found in the time" in out
    assert "the time limit was reached" in out


def test_only_a_named_file_is_replaced(search, folder):
    (folder / "term.sln").write_text("precious")
    search.during = lambda options: (folder / "term.2.sln").write_text("another run's")
    assert main(["solve", "term.tim"]) == 0
    texts = [(folder / name).read_text() for name in ("term.sln", "term.2.sln", "term.3.sln")]
    assert texts == ["precious", "another run's", "0 0\n1 0\n"]
    assert main(["solve", "term.tim", "-o", "term.sln"]) == 0
    assert (folder / "term.sln").read_text() == "0 0\n1 0\n"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("absent.tim", "absent.tim"),
        ("medium03", "HYBRIDSS_DATA"),
        ("term.tim -o term.tim", "also an input"),
        ("term.tim --start old.sln -o old.sln", "also an input"),
        ("term.tim -o nowhere/out.sln", "no folder"),
        ("term.tim -o .", "a folder"),
        ("term.tim --start term.tim", "term.tim"),
        ("term.tim --time-limit nan", "seconds above 0"),
        ("term.tim --time-limit -1", "seconds above 0"),
        ("term.tim --crossover 2", "between 0 and 1"),
        ("term.tim --method best", "invalid choice"),
        ("term.tim --move-cost 1", "needs --start"),
        ("term.tim --weights 1,1", "three whole numbers"),
        ("term.tim --weights 1,-1,1", "weights"),
        ("term.tim --no-students", "needs --report"),
        ("term.tim --report nowhere/page.html", "no folder"),
        ("term.tim --report term.tim", "also an input"),
        ("term.tim --report term.sln", "the timetable goes there"),
    ],
)
def test_unusable_arguments_are_refused_before_the_search(arguments, cause, search, folder, capsys):
    (folder / "old.sln").write_text("0 0\n1 0\n")
    assert main(["solve", *arguments.split()]) == 2
    out, err = capsys.readouterr()
    assert cause in err
    assert not out
    assert not search.calls
    assert sorted(path.name for path in folder.iterdir()) == ["old.sln", "term.tim"]


@pytest.mark.parametrize(
    ("budget", "left"),
    [("", 57), ("--time-limit 10", 7), ("--time-limit 1", 0.001), ("--iterations 5", None)],
)
def test_reading_counts_against_the_time_limit(budget, left, search, monkeypatch):
    monkeypatch.setattr(solve, "time", SimpleNamespace(monotonic=itertools.count(0, 3).__next__))
    main(["solve", "term.tim", *budget.split()])
    assert search.calls[0]["time_limit"] == left


@pytest.mark.parametrize("spec", fields(Parameters), ids=lambda spec: spec.name)
def test_every_parameter_has_a_flag(spec, search):
    value = 0.5 if isinstance(spec.default, float) else spec.default + 1
    main(["solve", "term.tim", "--" + spec.name.replace("_", "-"), str(value)])
    assert search.calls[0]["parameters"] == Parameters(**{spec.name: value})


def test_the_best_is_saved_during_the_search_if_it_is_valid(search, folder, capsys):
    saved = []

    def during(options):
        for seconds, slots in [(6, (2, 5)), (7, (2, 4)), (12, (2, 3)), (18, (2, 2))]:
            options["progress"](snapshot(seconds, slots))
            saved.append((folder / "term.sln").read_text().split()[2])

    search.during = during
    assert main(["solve", "term.tim"]) == 0
    assert saved == ["5", "5", "3", "3"]
    assert "breaks H1" in capsys.readouterr().err
    assert [path.name for path in folder.glob("*.sln")] == ["term.sln"]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_stops_the_search_and_saves(number, search, folder, capsys):
    handler = signal.getsignal(number)

    def during(options):
        options["progress"](snapshot(1))
        signal.raise_signal(number)

    search.during = during
    assert main(["solve", "term.tim", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["stopped"] == "interrupted"
    assert (folder / "term.sln").exists()
    assert signal.getsignal(number) == handler


def test_only_a_later_signal_insists(monkeypatch):
    monkeypatch.setattr(interrupts, "time", SimpleNamespace(monotonic=iter([0, 0.1, 9]).__next__))
    with interrupts.Interrupts() as interrupted:
        signal.raise_signal(signal.SIGINT)
        signal.raise_signal(signal.SIGINT)
        assert interrupted()
        with pytest.raises(KeyboardInterrupt):
            signal.raise_signal(signal.SIGINT)


def campus(folder, rooms, events="Art\n[bold]Law"):
    (folder / "uni").mkdir()
    (folder / "uni/events.csv").write_text(f"event\n{events}\n")
    (folder / "uni/rooms.csv").write_text(f"room,capacity\n{rooms}\n")
    (folder / "uni/enrolments.csv").write_text("student,event\nAnneke,Art\nAnneke,[bold]Law\n")


def test_an_impossible_campus_is_explained_with_exit_1(folder, capsys):
    campus(folder, "Cupboard,0")
    assert main(["solve", "uni", "-o", "new.csv"]) == 1
    out = capsys.readouterr().out
    assert "Impossible." in out
    assert "No room fits event '[bold]Law'" in out
    assert main(["solve", "uni", "-o", "new.csv", "--json"]) == 1
    report = json.loads(capsys.readouterr().out)
    assert (report["stopped"], report["reasons"][0]["events"]) == ("impossible", ["Art"])
    assert [left["event"] for left in report["unplaced"]] == ["Art", "[bold]Law"]


def test_a_start_may_name_what_has_gone(folder, capsys):
    campus(folder, "Hall,9")
    rows = ["Art,Mon,09:00,Annex", "[bold]Law,Tue,10:00,Hall", "Latin,Wed,09:00,Hall"]
    (folder / "old.csv").write_text("\n".join(["event,day,start,room", *rows]))
    assert main(["solve", "uni", "--start", "old.csv", "-o", "new.csv"]) == 0
    out, err = capsys.readouterr()
    assert "Moved: 1 to another room only." in out
    assert "Art: Mon 09:00 in a room that has gone -> Mon 09:00 in room Hall" in out
    assert "Latin" in err
    assert main(["solve", "uni", "--start", "new.csv", "-o", "same.csv"]) == 0
    assert "--move-cost 0" in capsys.readouterr().out
    assert (folder / "same.csv").read_bytes() == (folder / "new.csv").read_bytes()


@pytest.mark.parametrize("flags", [[], ["--no-students"]])
def test_weights_and_the_page(flags, search, folder, capsys):
    campus(folder, "Hall,9")
    search.timetable = Timetable((0, 9), (0, 0))
    assert main(["solve", "uni", "--weights", "1,1,7", "--report", "p.html", "--json", *flags]) == 0
    report = json.loads(capsys.readouterr().out)
    assert (report["penalty"], report["report"]) == (14, "p.html")
    assert ("Anneke" in (folder / "p.html").read_text(encoding="utf-8")) == (not flags)
