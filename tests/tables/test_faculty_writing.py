"""A campus that is not plain, and its timetable, on their way out and back."""

import csv
import random
from dataclasses import replace

import pytest

import validator
from hybridss import InputError, Timetable
from hybridss.cli import main
from hybridss.experiment import store
from hybridss.experiment.plan import Settings, jobs_for, read_subjects
from hybridss.experiment.record import Outcome, Run
from hybridss.formats import read, read_timetable, write, write_instance
from hybridss.formats.tables.csv_writer import write_folder
from hybridss.model import Closure, Event, Instance, Room, Rule, Time
from validator.tables import rules

AWKWARD = ["=1+1", "007", "1-2", "MAR1", 'a "b", c', "李", "12", "x or y", "9:00"]
VALUES = {"": [""], rules.HOURS: [0, 4, "4:05"], rules.DAYS: [1, 3], rules.SPAN: ["11:30-14:00"]}


def random_tables(seed):
    rng = random.Random(seed)

    def some(names, least=0):
        return ";".join(rng.sample(names, rng.randint(least, 3)))

    def maybe(*values):
        return rng.choice(["", rng.choice(values)])

    rooms, people = rng.sample(AWKWARD, 4), rng.sample(AWKWARD, 9)
    students, cohorts, lecturers = people[:3], people[3:6], people[6:]
    weeks = "odd", "even", "1-6, 8", "2"
    events = [
        {
            "event": f"e{n}",
            "course": rng.choice(["A", "B", "A;C"]) if n > 2 else "ABC"[n],
            "needs": maybe("=f"),
            "lecturers": some(lecturers) if n else ";".join(lecturers),
            "size": maybe(5),
            "day": maybe("Mon", "Mon+Wed", "Tue or Thu+Fri"),
            "start": maybe("09:00", "09:00;14:00"),
            "room": maybe("none", some(rooms, 1), f"{rooms[0]};online"),
            "duration": maybe(2, "1:30", "5 min", "13 periods"),
            "weeks": maybe(*weeks, "odd or even", "1-3 or 4-9"),
            "cohorts": some(cohorts),
            "part": maybe("talk"),
            "group": "",
            "limit": "",
        }
        for n in range(8)
    ]
    for course, part in rng.sample([("A", ""), ("A", "lab"), ("B;C", "1-2")], rng.randint(0, 3)):
        for group in "112":
            details = {"course": course, "part": part, "group": group, "limit": maybe(group)}
            fixed = maybe(cohorts[int(group)])
            events.append(events[1] | details | {"event": f"e{len(events)}", "cohorts": fixed})
    names = [event["event"] for event in events]
    owners = {"event": names, "lecturer": lecturers, "room": rooms, "cohort": cohorts}
    closed = [
        (
            *(rng.choice(owners[kind]) if kind == owner else "" for kind in owners),
            rng.choice(["Mon", "Tue+Wed"]),
            *rng.choice([("", ""), ("10:00", ""), ("09:10", "12:05")]),
            *(maybe(*weeks, "1-12"), maybe(0, 9, "must")),
        )
        for owner in rng.choices([*owners], k=4)
    ]
    subjects = {
        kind: rng.choice(["students", some(people[: 6 if kind == "clash" else 9], 1)])
        if kind in rules.PEOPLE_RULES
        else rng.choice(["each course", some(names, 2), "A;e1"])
        for kind in rules.PEOPLE_RULES | rules.EVENT_RULES
    }
    tables = {
        "events": [[*events[0]], *([*event.values()] for event in events)],
        "rooms": [
            ("room", "capacity", "features", "building"),
            *((room, 50, "=f", "NS"[n % 2]) for n, room in enumerate(rooms)),
        ],
        "cohorts": [("cohort", "size"), *((name, rng.randint(0, 30)) for name in cohorts)],
        "enrolments": [
            ("student", "course", "event"),
            *((name, rng.choice("ABC"), "") for name in [*students, *rng.choices(people[:6], k=4)]),
            *((name, "", rng.choice(names)) for name in students),
        ],
        "unavailable": [(*owners, "day", "start", "end", "weeks", "weight"), *closed],
        "travel": [("from", "to", "minutes"), ("N", "S", 10), (*rng.sample(rooms, 2), seed % 3)],
        "rules": [
            ("rule", "for", "value", "weight"),
            *(
                (kind, who, rng.choice(VALUES[rules.RULES[kind]]), rng.choice([0, 7, "must"]))
                for kind, who in subjects.items()
            ),
            ("unneeded feature", maybe("A"), maybe("=f"), 1),
        ],
    }
    return {name: rows for name, rows in tables.items() if name != "rules" or seed % 4}


def random_timetable(instance, rng):
    def time():
        start = rng.choice([540, 600, 840])
        return Time(rng.randint(1, 31), start, start + 75, rng.randrange(1, 2**instance.weeks))

    times = [rng.choice([None, time(), time()]) for _ in instance.events]
    rooms = [rng.randrange(-1, len(instance.rooms)) if each else -1 for each in times]
    students = [rng.sample(instance.students, rng.randint(0, 3)) for _ in times]
    return Timetable.of(instance, times, rooms, students)


@pytest.mark.filterwarnings("ignore::hybridss.errors.InputNotice")
@pytest.mark.parametrize("seed", range(40))
def test_a_random_campus_and_timetable_read_back_equal(tmp_path, seed):
    write_folder(tmp_path / "typed", random_tables(seed))
    instance = read(tmp_path / "typed")
    timetable = random_timetable(instance, random.Random(seed))
    campus, table = ("copy", "t.csv") if seed % 5 else ("copy.xlsx", "t.xlsx")
    write_instance(tmp_path / campus, instance)
    write(tmp_path / table, instance, timetable, allow_invalid=True)
    assert read(tmp_path / campus) == instance
    assert read_timetable(tmp_path / table, instance) == timetable


def test_the_written_tables_are_as_a_person_would_type_them(faculty, tmp_path):
    instance = read(faculty.path)
    write(tmp_path / "t.csv", instance, read_timetable(faculty.timetable, instance))
    expected = faculty.tables["timetable"].replace('"1-3, 6"', '"\'1-3, 6"')
    assert (tmp_path / "t.csv").read_text("utf-8-sig") == expected
    write_instance(tmp_path / "copy", replace(instance, travel=[("Hall", "Hut", 2)]))
    assert (tmp_path / "copy/travel.csv").read_text() == "from,to,minutes\nNorth,North,2\n"
    assert "\nlunch,students,12:00-14:00,2\n" in (tmp_path / "copy/rules.csv").read_text("utf-8")


def test_a_timetable_has_only_the_columns_that_it_needs(tmp_path):
    instance = Instance([Event("e", periods=2)], [Room("r", 1)])
    write(tmp_path / "t.csv", instance, Timetable.of(instance, [Time(1, 540, 660)], [0]))
    assert (tmp_path / "t.csv").read_text() == "event,day,start,end,room\ne,Mon,09:00,11:00,r\n"


@pytest.mark.parametrize("weeks", [1, 5])
def test_a_closure_alone_keeps_its_exact_times_and_the_term(tmp_path, weeks):
    closure = Closure("room", "r", Time(1, 550, 560, 2**weeks - 1))
    instance = Instance([Event("e")], [Room("r", 1)], closures=[closure], weeks=weeks)
    write_instance(tmp_path / "copy", instance)
    assert read(tmp_path / "copy") == instance


def first_event(**changes):
    return lambda it: {"events": (replace(it.events[0], **changes), *it.events[1:])}


@pytest.mark.parametrize(
    "change, target, message",
    [
        (lambda it: {}, "a.tim", "cannot hold lengths"),
        (lambda it: {}, "a.xml", "cannot hold S1 to S3 or a campus's rules"),
        (lambda it: {"rules_only": False}, "a", "rules beside S1 to S3"),
        (lambda it: {"rules": [Rule("overlap", ["Lec", "Web"])]}, "a", "the rule 'overlap'"),
        (lambda it: {"weeks": 9, "closures": ()}, "a.xlsx", "a term of 9 weeks"),
        (lambda it: {"courses": ()}, "a", "an event's group that is in none"),
        (first_event(rooms=[("Hall", 3)]), "a", "the costs of rooms"),
        (first_event(day="Tue"), "a", "both a pin and a choice"),
    ],
)
def test_what_a_format_would_lose_is_refused(faculty, tmp_path, change, target, message):
    instance = read(faculty.path)
    with pytest.raises(InputError, match=message):
        write_instance(tmp_path / target, replace(instance, **change(instance)))
    assert not (tmp_path / target).exists()


def test_convert_keeps_the_verdict(faculty, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for step in ("campus -o a.xlsx", "a.xlsx -o b", "b timetable.csv -o t.xlsx"):
        assert main(["convert", *step.split()]) == 0
    assert validator.validate("a.xlsx", "t.xlsx") == validator.validate("b", "timetable.csv")
    assert read("b") == read("campus")


@pytest.mark.parametrize(
    "options, message",
    [
        ("-o t.sln", "which a .sln file cannot hold"),
        ("-o t.xml.gz", "which a .xml.gz file cannot hold"),
        ("-o campus/rules.csv", "it is also an input"),
        ("--weights 1,2,3", "in its rules table"),
        ("-o t.csv", "a list of a group's students cannot hold 'A;B'"),
    ],
)
def test_solve_refuses_before_the_search(faculty, tmp_path, monkeypatch, capsys, options, message):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("hybridss.solve", lambda *_, **__: pytest.fail("it searched"))
    faculty.swap("enrolments", "007", "A;B")
    faculty.put("mapping", "name,means\nA;B,itself\n")
    assert main(["solve", "campus", *options.split()]) == 2
    assert message in capsys.readouterr().err


def test_the_validator_refuses_numbers_for_such_a_campus(faculty, tmp_path):
    (tmp_path / "t.sln").write_text("-1 -1\n" * 6)
    with pytest.raises(validator.MalformedInput, match="the timetable of this campus is a table"):
        validator.validate(faculty.path, tmp_path / "t.sln")


def test_an_experiment_stores_the_timetable_as_a_table(faculty, tmp_path):
    (subject,) = read_subjects([faculty.path], 1)
    timetable = read_timetable(faculty.timetable, subject.instance)
    run = Run(instance="campus", method="hybrid", seed=1, penalty=0, seconds=1.0)
    with store.opened(tmp_path / "out", jobs_for([subject], ["hybrid"], 1, 1, Settings())) as it:
        it.add(Outcome(run, timetable))
    (row,) = csv.DictReader((tmp_path / "out/runs.csv").read_text().splitlines())
    assert row["timetable"] == "runs/campus/hybrid-1.csv"
    assert read_timetable(tmp_path / "out" / row["timetable"], subject.instance) == timetable
    assert store.load(tmp_path / "out").instances["campus"].timetables == "csv"


def test_the_checksum_covers_every_table(faculty):
    sums = {read_subjects([faculty.path], 1)[0].sha256}
    for table in ("cohorts", "travel", "rules"):
        faculty.put(table, faculty.tables[table] + "\n")
        sums.add(read_subjects([faculty.path], 1)[0].sha256)
    assert len(sums) == 4
