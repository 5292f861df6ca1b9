"""Scripts written against release 0.1.0 keep working. Flags, choices and keys may be added."""

import json
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from icalendar import Calendar

import hybridss
import validator

PARAMETERS = (
    "--population --max-iterations --stagnation --best --diverse --crossover --mutation --tries"
)
RUNS = "-o --output --methods --runs --time-limit --workers --scheduler --retry-failed"
EXPERIMENT = f"{RUNS} --first-seed --iterations --threads {PARAMETERS}"
FLAGS = {
    "validator": "--json --all --weights",
    "hybridss": "--version",
    "hybridss solve": "-o --output --method --time-limit --iterations --seed --workers --weights "
    f"--start --move-cost --report --no-students --json {PARAMETERS}",
    "hybridss validate": "--json --all --weights",
    "hybridss example": "",
    "hybridss convert": "-o --output --drop-names",
    "hybridss experiment": EXPERIMENT,
    "hybridss benchmark": f"{EXPERIMENT} --per-instance --markdown",
    "hybridss report": "-o --output --no-students --weights",
    "hybridss calendar": "-o --output --term --time-zone --holidays --for --name",
    "hybridss reproduce": f"{RUNS} --profile --dry-run --mirror --timeout",
    "hybridss fetch": "--mirror --timeout",
    "hybridss generate": "-o --output --timetable --events --rooms --students --features "
    "--classes --seed --form --perfect --no-perfect",
    "hybridss speed": "--seconds",
    "hybridss scale": "-o --output --days --periods --seed --time-limit",
}
VALIDATORS = ["validator", "hybridss validate"]
NUMBER = int | float
VERDICT = {
    "feasible": bool,
    "valid": bool,
    "hard": dict.fromkeys(["H1", "H2", "H3", "H4", "H5", "H6"], int),
    "soft": dict.fromkeys(["S1", "S2", "S3"], int),
    "distance_to_feasibility": int,
    "penalty": int,
}
VIOLATION = {"rule": str, "message": str, "events": [str], "people": list}
VIOLATION |= {"room": str | None, "slot": int | None, "amount": int}
EFFORT = {"calls": int, "successes": int, "seconds": NUMBER, "gain": int}
RUN = VERDICT | {"method": str, "seed": int, "workers": int, "iterations": int, "stopped": str}
RUN |= {"seconds": NUMBER, "compile_seconds": NUMBER, "output": str}
SEARCH = RUN | {
    "effort": dict.fromkeys(["construction", "crossover", "repair", "improvement"], EFFORT)
}
SOLVE = "hybridss solve --json --iterations 2 --workers 1"
TERM = "--term 2027-01-11..2027-04-30 --time-zone Europe/London"
CALENDAR = f"hybridss calendar campus feasible.csv {TERM}"
CALENDARS = {
    "rooms": {"Hall_A", "007", "Lab_1~91d940a6ea3f", "CON~a3dbc4b644a9"},
    "lecturers": {"Lecturer_A", "Lecturer_B", "Lecturer_É~71da21236852"},
    "students": {"S1", "S2", "S3", "s_4"},
}


def assert_holds(found, released, where="JSON"):
    """`released` has types or values. An object may have more keys; a list has some entries."""
    if isinstance(released, dict):
        for key, part in released.items():
            assert key in found, f"{where} lacks {key}"
            assert_holds(found[key], part, f"{where}.{key}")
    elif isinstance(released, list) and released:
        assert isinstance(found, list) and found, where
        for entry in found:
            assert_holds(entry, released[0], f"{where}[]")
    elif released is None or isinstance(released, str | int | list):
        assert found == released, where
    else:
        assert isinstance(found, released), where


def calendars_in(folder):
    return {
        kind.name: {file.stem for file in kind.glob("*.ics")} for kind in Path(folder).iterdir()
    }


def classes_in(path):
    return {str(one["UID"]): one for one in Calendar.from_ical(Path(path).read_bytes()).events}


@pytest.mark.parametrize("command", FLAGS)
def test_flags_remain(run, command):
    status, out, _ = run(command, "--help")
    # Only where a flag is defined: the help of another may mention it.
    definitions = " ".join(re.findall(r"^  (-\S+(?: \S+)*)", out, re.MULTILINE))
    assert status == 0
    assert {"-h", "--help", *FLAGS[command].split()} <= {*re.findall(r"-[\w-]+", definitions)}


def test_the_version_is_printed(run):
    status, out, _ = run("hybridss --version")
    assert (status, out.split()) == (0, ["hybridss", hybridss.__version__])


@pytest.mark.parametrize(
    ("line", "status"),
    [
        *((f"{command} campus feasible.csv", 0) for command in VALIDATORS),
        *((f"{command} campus infeasible.csv", 1) for command in VALIDATORS),
        *((f"{command} campus missing.csv", 2) for command in VALIDATORS),
        ("validator", 2),
        ("hybridss nonsense", 2),
        ("hybridss solve missing.tim", 2),
        ("hybridss solve campus --method nonsense", 2),
        ("hybridss report campus feasible.csv -o page.html --no-students --weights 1,2,3", 0),
        ("hybridss report campus infeasible.csv --output page.html", 1),
        ("hybridss report campus missing.csv -o page.html", 2),
        (f"hybridss calendar campus infeasible.csv -o new {TERM}", 1),
        (f"hybridss calendar campus missing.csv -o new {TERM}", 2),
        ("hybridss convert campus infeasible.csv -o new.xlsx", 0),
        ("hybridss convert campus -o new.tim --drop-names", 2),
        ("hybridss example new", 0),
        ("hybridss example new.xlsx", 0),
        ("hybridss example campus", 2),
        ("hybridss experiment missing.tim -o new", 2),
        ("hybridss speed itc2002.tim --seconds 0.01", 0),
        ("hybridss scale 7", 2),
        *(
            (f"hybridss reproduce --dry-run --profile {profile}", 0)
            for profile in ("scaled", "socha", "paper", "generated")
        ),
    ],
)
def test_exit_status(run, line, status):
    ended = run(line)
    assert ended.status == status, ended.err


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
@pytest.mark.parametrize("command", VALIDATORS)
def test_ctrl_c_exits_with_130(command):
    os.mkfifo("pipe.tim")
    line = [sys.executable, "-m", *command.split(), "pipe.tim", "itc2002.sln"]
    # A test run in the background would otherwise pass on that it ignores Ctrl-C.
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        process = subprocess.Popen(line)
    finally:
        signal.signal(signal.SIGINT, inherited)
    while process.poll() is None:
        try:
            pipe = os.open("pipe.tim", os.O_WRONLY | os.O_NONBLOCK)
        except OSError:  # the command has not opened it yet
            continue
        process.send_signal(signal.SIGINT)
        os.close(pipe)
        break
    assert process.wait() == 130


@pytest.mark.parametrize("command", VALIDATORS)
def test_a_verdicts_json(run, command):
    line = f"{command} campus infeasible.csv --json"
    assert_holds(json.loads(run(line).out), VERDICT)
    everything = json.loads(run(line, "--all", "--weights", "100,10,1").out)
    assert_holds(everything, VERDICT | {"violations": [VIOLATION], "penalty": 206})


@pytest.mark.parametrize(
    "method",
    ["hybrid", "ssv2", "ssv1", "ss", "one-cooling", "restarts", "no-crossover", "no-cpsat"],
)
def test_a_searchs_json(run, method):
    status, out, _ = run(f"{SOLVE} campus --method {method} --seed 7 --weights 3,2,1 -o new.csv")
    penalty = validator.validate("campus", "new.csv", weights=(3, 2, 1)).penalty
    asked = {"method": method, "seed": 7, "workers": 1, "output": "new.csv", "penalty": penalty}
    assert status == 0
    assert_holds(json.loads(out), SEARCH | asked | {"reasons": [], "unplaced": [], "moves": None})


def test_a_repairs_json(run):
    old = Path("feasible.csv").read_text().replace("11:00,12:00,Hall A", "11:00,12:00,CON")
    Path("old.csv").write_text(old)
    status, out, _ = run(f"{SOLVE} campus --start old.csv --report page.html --no-students")
    when = {"day": "Mon", "start": "11:00"}
    move = {"event": "A-L2", "change": "room"}
    move |= {"old": when | {"room": "CON"}, "new": when | {"room": "Hall A"}}
    repair = {"method": "repair", "stopped": "fewest-moves", "moves": [move], "report": "page.html"}
    assert status == 0
    assert_holds(json.loads(out), RUN | repair)
    assert Path("page.html").is_file()


def test_a_move_cost_lets_an_old_timetable_improve(run):
    result = json.loads(run(f"{SOLVE} campus --start feasible.csv --move-cost 0").out)
    assert result["penalty"] < validator.validate("campus", "feasible.csv").penalty
    assert "time" in {move["change"] for move in result["moves"]}


def test_an_impossible_instances_json(run):
    rooms = Path("campus/rooms.csv")
    rooms.write_text(rooms.read_text().replace("sinks", "taps"))
    status, out, _ = run(f"{SOLVE} campus -o new.csv")
    reason = {"kind": "no-room", "message": str, "events": ["B-P"]}
    unplaced = {"event": "B-P", "message": str, "blockers": list}
    impossible = {"stopped": "impossible", "reasons": [reason], "unplaced": [unplaced]}
    assert status == 1
    assert_holds(json.loads(out), RUN | impossible)
    assert validator.validate("campus", "new.csv").valid


@pytest.mark.parametrize(
    ("instance", "output"),
    [
        ("campus", "campus-timetable.csv"),
        ("campus.xlsx", "campus-timetable.xlsx"),
        ("itc2007.tim", "itc2007.2.sln"),
    ],
)
def test_the_default_output_keeps_its_name(run, instance, output):
    defaults = {"output": output, "method": "hybrid", "seed": 0}
    assert_holds(json.loads(run(SOLVE, instance).out), defaults)
    assert validator.validate(instance, output).feasible


@pytest.mark.parametrize("form", ["itc2002", "itc2007"])
def test_the_same_options_generate_the_same_files(run, form):
    sizes = "--events 12 --rooms 2 --students 8 --features 2 --classes 4 --seed 4"
    run(f"hybridss generate {sizes} --no-perfect --form {form} -o new.tim --timetable new.sln")
    for suffix in ("tim", "sln"):
        assert Path(f"new.{suffix}").read_bytes() == Path(f"{form}.{suffix}").read_bytes()


def test_calendars_keep_their_file_names(run):
    assert run(f"{CALENDAR} -o all --for rooms,lecturers,students").status == 0
    assert run(f"{CALENDAR} -o usual").status == 0
    assert calendars_in("all") == CALENDARS
    assert calendars_in("usual") == {kind: CALENDARS[kind] for kind in ("rooms", "lecturers")}


@pytest.mark.parametrize(
    ("naming", "uids"),
    [
        ([], {"a0be7b03-f80b-5e34-9fef-da92a310409e", "a7181f01-6f25-5b21-9125-08b5f3515cfa"}),
        (
            ["--name", "Term 1"],
            {"56385f96-8ca4-5311-911b-b0ae01b32102", "c6ec8d7c-eb28-5428-bb22-631982c941f7"},
        ),
    ],
)
def test_calendars_keep_their_uids(run, naming, uids):
    run(f"{CALENDAR} -o new", *naming)
    assert classes_in("new/rooms/Lab_1~91d940a6ea3f.ics").keys() == uids


def test_a_published_calendar_is_updated_in_place(run):
    path = "calendars/lecturers/Lecturer_A.ics"
    published = classes_in(path)
    ended = run(f"{CALENDAR} -o calendars --holidays 2027-02-15", "--name", "Term 1")
    updated = classes_in(path)
    assert ended.status == 0
    assert len(published) == 3
    assert updated.keys() == published.keys()
    for uid, old in published.items():
        new = updated[uid]
        for part in {"SUMMARY", "LOCATION", "DTSTART", "DTEND", "RRULE", "EXDATE"} & old.keys():
            assert new[part].to_ical() == old[part].to_ical()
        # Apps take an update only if its number is higher, so the count cannot start again.
        elapsed = new["DTSTAMP"].dt - old["DTSTAMP"].dt
        assert new["SEQUENCE"] - old["SEQUENCE"] >= elapsed.total_seconds()
