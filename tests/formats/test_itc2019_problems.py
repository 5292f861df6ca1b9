import gzip
import re
from dataclasses import replace

import pytest

import validator
from hybridss import Event, InputError, Instance, Lecturer, Room, Time, read
from hybridss.formats import write_instance
from hybridss.formats.itc2019 import packing
from hybridss.formats.itc2019.spelling import DISTRIBUTIONS
from hybridss.model import Configuration, Course, Group, Part, Rule, Scoring
from hybridss.model.rules import LIST_RULES, PAIR_RULES
from tests.formats.university import PROBLEM, saved
from validator.itc2019.problem import read_problem

EARLY, LATE = Time(0b101, 480, 540, 0b111), Time(0b10, 540, 630, 0b011)
FIRST_TIME = '<time days="10100" start="96" length="12" weeks="111" penalty="2"/>'
ROOM_B = '<room id="B" capacity="9"/>'


@pytest.fixture
def problem(tmp_path):
    return lambda *swaps: read(saved(tmp_path / "p.xml", PROBLEM, *swaps))


def test_each_part_of_a_problem_has_its_place_in_the_model(problem):
    instance = problem()
    assert instance.events == (
        Event("1", course="Art", times=((EARLY, 2), (LATE, 0)), rooms=(("A", 1), ("B", 4))),
        Event("2", course="Art", times=((Time(1, 550, 600, 1), 0),), rooms=(("B", 0),)),
        Event("3", course="Art", times=((LATE, 6),), rooms=((None, 0),)),
    )
    assert instance.events[0].times[1][0] is instance.events[2].times[0][0]
    assert instance.rooms == (Room("A", 30, closed=(Time(16, 720, 1440, 5),)), Room("B", 9))
    assert instance.travel == (("A", "B", 15),)
    assert instance.rules == (
        Rule("no overlap", ("1", "3")),
        Rule("max block", ("2", "1"), values=(100, 30), weight=3),
    )
    labs = [Group(name, (name,), 1, parent="1") for name in "23"]
    parts = Part("s1", (Group("1", ("1",), 2),)), Part("s2", labs)
    assert instance.courses == (Course("Art", (Configuration("c1", parts),), ("Ann", "Bo")),)
    assert (instance.name, instance.weeks, instance.scoring) == ("term", 3, Scoring(2, 3, 5, 7))
    assert instance.students == ("Ann", "Bo", "Cy")
    assert [len(day.periods) for day in instance.week.days] == [24] * 5


def test_every_rule_has_one_type():
    kinds = sorted((kind, len(units)) for kind, units in DISTRIBUTIONS.values())
    rules = {(kind, len(each)) for kind, each in (PAIR_RULES | LIST_RULES).items()}
    assert kinds == sorted(rules - {("days apart", 1), ("back to back", 0)})  # a campus's own


@pytest.mark.parametrize(
    ("spelt", "kind", "values"),
    [
        ("WorkDay(96)", "work day", (480,)),
        ("MinGap(0)", "min gap", (0,)),
        ("MaxDays(2)", "max days", (2,)),
        ("MaxDayLoad(72)", "max day load", (360,)),
        ("MaxBreaks(1, 6)", "max breaks", (1, 30)),
    ],
)
def test_only_a_rules_lengths_become_minutes(problem, spelt, kind, values):
    rule = problem(("NotOverlap", spelt)).rules[0]
    assert (rule.kind, rule.values) == (kind, values)


@pytest.mark.parametrize(
    "swap",
    [
        (FIRST_TIME, FIRST_TIME + FIRST_TIME.replace('"12"', '"6"').replace('"2"', '"0"')),
        (FIRST_TIME, '<time penalty="2" weeks="111" length="12" start="96" days="10100"/>'),
        ('<class id="3"/>', '<class id="3"/><class id="1"/>'),
        ('<course id="Art"/>', '<course id="Art"/><course id="Art"/>'),
        ("</room>", '<unavailable days="00000" start="1" length="1" weeks="111"/></room>'),
        ("</room>", '<unavailable days="11111" start="1" length="0" weeks="111"/></room>'),
        (ROOM_B, '<room id="B" capacity="9"><travel room="A" value="2"/></room>'),
        ('slotsPerDay="288"', 'slotsPerDay="200"'),
        ('penalty="3"', 'required="false" penalty="3"'),
        ('required="true"', 'required="true" penalty="9"'),
        ('<room id="B" penalty="0"/>', '<room id="B"/>'),
        ("</room>", '<travel room="A" value="9"/></room>'),
        ('<class id="3"/>', '<class id=" 3 "/>'),
    ],
)
def test_what_the_format_leaves_open_changes_nothing(problem, swap):
    assert problem(swap) == problem()


def test_the_longer_of_two_walks_counts(problem):
    back = '<room id="B" capacity="9"><travel room="A" value="4"/></room>'
    assert problem((ROOM_B, back)).travel == (("A", "B", 20),)


def test_sections_come_in_any_order(problem):
    rooms = re.search(r"(?s)<optimization.*</rooms>", PROBLEM)[0]
    assert problem((rooms, ""), ("</problem>", f"{rooms}</problem>")) == problem()


@pytest.mark.parametrize(
    ("declared", "codec", "name"),
    [
        ("UTF-8", "utf-8-sig", "Zoë"),
        ("UTF-16", "utf-16", "李"),
        ("UTF-16", "utf-16-be", "李"),
        ("UTF-16", "utf-8", "李"),
        ("UTF-8", "utf-16", "李"),
        ("UTF-32", "utf-32", "李"),
        ("UTF-32LE", "utf-32-le", "李"),
        ("UTF-32BE", "utf-32-be", "李"),
        ("Shift_JIS", "shift_jis", "表"),
        ("GB18030", "gb18030", "李"),
        ("windows-1250", "cp1250", "Jiří"),
        ("IBM500", "cp500", "Zoë"),
    ],
)
def test_any_encoding_is_read(tmp_path, declared, codec, name):
    path = tmp_path / "p.XML.GZ"
    text = PROBLEM.replace("UTF-8", declared).replace("Ann", name)
    path.write_bytes(gzip.compress(text.encode(codec)))
    assert read(path).students == (name, "Bo", "Cy")
    assert packing.root_in(path) == "problem"


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("UTF-8", "Klingon", 1, "encoding 'Klingon' is unknown"),
        ("UTF-8", "zlib", 1, "encoding 'zlib' is unknown"),
        ('"absent.dtd"', '"absent.dtd" [<!ENTITY a "b">]', 2, "entity declarations"),
        ('"absent.dtd"', '"absent.dtd" [<!ENTITY % a SYSTEM "b">]', 2, "entity declarations"),
        ("<problem ", "<solution ", 3, "expected <problem> here, not <solution>"),
        ('"288"', '"289"', 3, "slotsPerDay must be a whole number from 1 to 288"),
        (' nrWeeks="3"', "", 3, "nrWeeks is missing"),
        ("<optimization", "<optimisation", 4, "not <optimisation>"),
        ('room="B"', 'room="C"', 7, "there is no room 'C'"),
        ('"00001"', '"000010"', 8, "days must be 5 digits"),
        (ROOM_B, '<room id="A"/>', 10, "the id 'A' is used twice"),
        ('limit="2"', 'limit="2" parent="2"', 14, "go in a circle"),
        ('limit="2"', 'limit="2.5"', 16, "limit must be a whole number"),
        ('<room id="B" penalty="4"', '<room id="C" penalty="4"', 18, "there is no room 'C'"),
        ('penalty="4"', 'penalty="-4"', 18, "penalty must be a whole number from 0"),
        ('"10100"', '"00000"', 19, "days is all zeros"),
        ('"111"', '"1x1"', 19, "weeks must be 3 digits"),
        ('length="12"', 'length="0"', 19, "length must be a whole number from 1"),
        ("</class>", "</clas>", 21, "mismatched tag"),
        ('parent="1"', 'parent="9"', 24, "'9', is no class of its config"),
        ('<time days="10000" start="110" length="10" weeks="100" penalty="0"/>', "", 24, "no time"),
        ('<class id="3" l', '<class id="1" l', 28, "the id '1' is used twice"),
        ('"false"', '"no"', 28, "room must be true or false"),
        (' room="false"', "", 28, "lists no room"),
        (' required="true"', "", 36, "must be required or have a penalty"),
        ("NotOverlap", "NoOverlap", 36, "did you mean 'NotOverlap'"),
        ("NotOverlap", "NotOverlap(2)", 36, "takes no parameters"),
        ('<class id="3"/>', '<class id="4"/>', 36, "there is no class '4'"),
        ("(20,6)", "(20)", 37, "takes two parameters"),
        ("(20,6)", "(20,x)", 37, "a parameter of MaxBlock must be"),
        ('<course id="Art"/>', '<course id="Law"/>', 40, "there is no course 'Law'"),
        ('"Cy"', '"Bo"', 42, "the id 'Bo' is used twice"),
        ("</problem>\n", "</prob", 44, "the file ends before </problem>"),
    ],
)
def test_a_fault_is_named_with_its_line(problem, old, new, line, cause):
    with pytest.raises(InputError, match=rf"p\.xml, line {line}: .*{re.escape(cause)}"):
        problem((old, new))


def test_bytes_of_another_encoding_are_refused_with_their_line(tmp_path):
    (path := tmp_path / "p.xml").write_bytes(PROBLEM.replace("Ann", "Zoë").encode("cp1252"))
    with pytest.raises(InputError, match="line 40: this is not UTF-8 text"):
        read(path)


def test_a_gzip_file_is_refused_wherever_it_is_cut(tmp_path):
    whole, path = gzip.compress(PROBLEM.encode()), tmp_path / "p.xml.gz"
    for length in (*range(0, len(whole), 17), len(whole) - 1):
        path.write_bytes(whole[:length])
        with pytest.raises(InputError, match=r"p\.xml\.gz, line \d+: .*(cut short|ends before)"):
            read(path)


def test_the_size_limit_is_on_the_unpacked_file(tmp_path, monkeypatch):
    (path := tmp_path / "p.xml.gz").write_bytes(gzip.compress(PROBLEM.encode()))
    monkeypatch.setattr(packing, "MAX_FILE_BYTES", len(PROBLEM))
    read(path)
    monkeypatch.setattr(packing, "MAX_FILE_BYTES", len(PROBLEM) - 1)
    with pytest.raises(InputError, match="unpacks to more than the limit"):
        read(path)


def test_the_dtd_is_not_loaded(problem, tmp_path):
    (dtd := tmp_path / "here.dtd").write_text('<!ATTLIST class room CDATA "false">')
    assert problem(("absent.dtd", str(dtd))) == problem()


@pytest.mark.parametrize(
    ("stated", "name"),
    [
        ("Jaro 2027 č. 1, 100%", "Jaro 2027 č. 1, 100%"),
        ("../up", "%2E.%2Fup"),
        ("C:\\x", "C%3A%5Cx"),
        ("-o&#10;%2F", "%2Do%0A%252F"),
    ],
)
def test_a_name_cannot_steer_a_path_and_is_written_as_it_was(problem, tmp_path, stated, name):
    instance = problem(('"term"', f'"{stated}"'))
    assert instance.name == name
    write_instance(copy := tmp_path / "copy.xml", instance)
    assert f'name="{stated}"' in copy.read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["copy.xml", "copy.xml.gz"])
def test_a_written_problem_is_read_back_the_same(problem, tmp_path, name):
    instance = problem(('"Cy"', '"&lt;C&amp;y&quot;&#9;李"'))
    write_instance(tmp_path / name, instance)
    assert read(tmp_path / name) == instance


def test_an_event_outside_courses_gets_one_that_nobody_takes(problem, tmp_path):
    instance = problem()
    lone = Event("talk", times=((EARLY, 0),), rooms=(("B", 0),))
    write_instance(tmp_path / "copy.xml", replace(instance, events=(*instance.events, lone)))
    copy = read(tmp_path / "copy.xml")
    assert replace(copy.events[-1], course="") == lone
    assert copy.courses[-1].students == ()


def first_event(**changes):
    return lambda old: replace(old, events=(replace(old.events[0], **changes), *old.events[1:]))


@pytest.mark.parametrize(
    ("change", "loss"),
    [
        (lambda old: Instance((Event("a"),), old.rooms[1:]), "S1 to S3"),
        (lambda old: replace(old, lecturers=(Lecturer("L"),)), "lecturers"),
        (lambda old: replace(old, order=(("1", "2"),)), "ordered pairs"),
        (lambda old: replace(old, travel=(("A", "B", 7),)), "steps of 5"),
        (lambda old: replace(old, rules=(Rule("min gap", values=(7,)),)), "steps of 5"),
        (lambda old: replace(old, students=("\x01",)), "a name with"),
        (first_event(times=((Time(1, 481, 540), 0),)), "steps of 5"),
        (first_event(times=((EARLY, 0), (EARLY._replace(end=600), 0))), "only in length"),
        (lambda old: replace(old, students=("Di ",)), "a name with"),
        (first_event(rooms=()), "does not list its rooms"),
        (first_event(rooms=((None, 0), ("A", 0))), "no room as one choice"),
        (first_event(needs={"lab"}), "features"),
        (first_event(unavailable={3}), "unavailable slots"),
        (first_event(room="A"), "pins"),
        (first_event(size=3), "sizes"),
        (first_event(title="Drawing"), "titles"),
    ],
)
def test_xml_refuses_what_it_would_lose(problem, tmp_path, change, loss):
    with pytest.raises(InputError, match=f"not written, as .*{loss}"):
        write_instance(tmp_path / "copy.xml", change(problem()))
    assert not (tmp_path / "copy.xml").exists()


@pytest.mark.parametrize("name", ["copy.tim", "copy.xlsx", "tables/", "tables"])
def test_no_other_format_takes_a_problem(problem, tmp_path, name):
    with pytest.raises(InputError, match=r"only \.xml or \.xml\.gz can hold listed times"):
        write_instance(f"{tmp_path}/{name}", problem(), drop_names=True)
    assert [path.name for path in tmp_path.iterdir()] == ["p.xml"]


def test_a_class_with_no_limit_is_unlimited(tmp_path):
    (path := tmp_path / "open.xml").write_text(PROBLEM.replace(' limit="2"', "", 1))
    assert next(read(path).courses[0].groups()).limit == 1_000_000
    (course,) = read_problem(path).courses
    assert course.configurations[0].parts[0].groups[0].limit == 1_000_000


@pytest.mark.parametrize("encoding", ["ascii", "utf-8-sig", "utf-16"])
def test_a_tim_file_may_be_named_xml(tmp_path, encoding):
    (path := tmp_path / "old.xml").write_text("\n 1 1 0 1\n5\n1\n", encoding)
    (timetable := tmp_path / "old.sln").write_text("0 0\n")
    assert read(path).is_plain
    assert validator.validate(path, timetable).soft == {"S1": 0, "S2": 0, "S3": 1}
