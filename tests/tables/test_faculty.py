"""What the tables of a campus that is not plain mean, and the mistakes in them."""

import re
from dataclasses import replace

import pytest

import hybridss
import validator
from hybridss import InputError
from hybridss.formats import read
from hybridss.model import Closure, Cohort, Rule, Time
from hybridss.model import rules as model
from validator import limits
from validator.tables import lengths, rules, term
from validator.tables.mistakes import BadCell

ALL_WEEKS, ODD = 0b111111, 0b010101


def cut_down(faculty, events, enrolments, **others):
    """Leaves only the rooms, and the tables that are given."""
    for file in faculty.path.iterdir():
        if file.stem != "rooms":
            file.unlink()
    for table, text in {"events": events, "enrolments": enrolments, **others}.items():
        if text is not None:
            faculty.put(table, text)
    faculty.put("timetable", "event,day,start,room")


def small(faculty, events, enrolments="student,course\nAnn,A\n", **others):
    cut_down(faculty, events, enrolments, **others)
    faculty.answer()
    return faculty.instance()


def test_the_meaning_of_every_table(faculty):
    instance = read(faculty.path)
    lecture, first, second, lab, web, _ = instance.events
    assert (lecture.days, lecture.starts, lecture.day) == ((0b101, 0b010), (540, 600), None)
    assert (lecture.course, lecture.students) == ("ALG;MAT", ("Year 1", "Zoë", "Ann", "007", "Bo"))
    assert (first.rooms, first.weeks) == ((("Hut", 0), ("Lab", 0)), ("odd", "even"))
    assert (second.weeks, second.students, instance.weeks) == ((0b100111,), (), 6)
    assert (lab.day, lab.room, lab.periods, lab.days, lab.rooms) == ("Tue", "Lab", 2, (), ())
    assert (web.rooms, web.minutes, web.students) == (((None, 0),), 90, ("Year 1", "Year 2"))
    assert instance.cohorts == (Cohort("Year 1", 30), Cohort("Year 2", 12))
    (course,) = instance.courses
    assert (course.name, course.students) == ("ALG", ("Zoë", "Ann", "007"))
    groups = [(g.events, g.limit, g.students) for g in course.groups()]
    assert groups == [(("Tut1",), 2, ()), (("Tut2",), 2, ("Ann",)), (("Lab1",), 9, ())]
    assert [len(part.groups) for part in course.configurations[0].parts] == [2, 1]
    assert instance.closures == (
        Closure("lecturer", "Müller", Time(0b010, 0, 1440, ALL_WEEKS)),
        Closure("cohort", "Year 1", Time(0b100, 840, 890, ODD)),
        Closure("room", "Hall", Time(0b001, 555, 560, 0b10), weight=7),
    )
    assert instance.travel == (("Hall", "Lab", 15), ("Hut", "Lab", 5))
    assert instance.rules == (
        Rule("clash", students=("Zoë", "Year 2"), weight=3),
        Rule("idle hours", scope="students", values=(60,), weight=1),
        Rule("hours a day", students=("Year 1",), lecturers=("Quill",), values=(270,)),
        Rule("days a week", scope="lecturers", values=(2,), weight=4),
        Rule("lunch", scope="students", values=(720, 840), weight=2),
        Rule("different days", scope="each course", weight=5),
        Rule("days apart", ("Web", "Talk", "Lab1"), values=(1,), weight=6),
        Rule("unneeded feature", features=("bench",), weight=8),
    )
    assert (instance.rules_only, instance.usual_rules) == (True, False)
    faculty.answer()
    assert faculty.notices == []


def test_both_packages_give_one_verdict(faculty):
    instance = read(faculty.path)
    verdict = validator.validate(faculty.path, faculty.timetable)
    timetable = hybridss.read_timetable(faculty.timetable, instance)
    assert verdict == hybridss.validate(instance, timetable)
    assert verdict.feasible
    assert (verdict.soft["unavailable"], verdict.soft["days apart"]) == (7, 6)


def test_weights_are_for_a_campus_with_no_rules_table(faculty):
    with pytest.raises(validator.MalformedInput, match="its rules table has the weights"):
        validator.validate(faculty.path, faculty.timetable, weights=(1, 2, 3))
    (faculty.path / "rules.csv").unlink()
    verdict = validator.validate(faculty.path, faculty.timetable, weights=(2, 0, 3))
    soft = verdict.soft
    assert soft["S1"] and soft["S3"]
    assert verdict.penalty == 2 * soft["S1"] + 3 * soft["S3"] + soft["unavailable"]
    assert (read(faculty.path).rules_only, read(faculty.path).usual_rules) == (False, True)


def test_the_reader_and_the_model_agree_on_rules():
    counts = {"": 0, rules.HOURS: 1, rules.DAYS: 1, rules.SPAN: 2}
    assert rules.PEOPLE_RULES.keys() == model.PEOPLE_RULES.keys()
    for kind, value in (rules.PEOPLE_RULES | rules.EVENT_RULES).items():
        assert counts[value] == len((model.PEOPLE_RULES | model.PAIR_RULES)[kind])


def test_codes_buildings_and_one_period_leave_a_campus_plain(faculty):
    events = "event,course,duration,part,start,end\nL,A | B,1,talk,09:00,10:00\nM,B,,,,\n"
    instance = small(faculty, events, "student,course\nAnn,A\nBo,B\nCy,A;B\n")
    assert instance.is_plain and instance.usual_rules
    assert [event.students for event in instance.events] == [("Ann", "Bo", "Cy"), ("Bo",)]
    assert (instance.events[0].part, instance.rooms[0].building) == ("talk", "North")


@pytest.mark.parametrize(
    "columns, cells, expected",
    [
        ("duration", "12", (12, None)),
        ("duration", "14 periods", (14, None)),
        ("duration", "13", (1, 13)),
        ("hours", "2", (1, 120)),
        ("minutes", "10", (1, 10)),
        ("start,end", "09:00,10:20", (1, 80)),
        ("start,end,duration", "09:00,11:00,2", (2, None)),
        ("start,end,hours", "09:00,10:30,1.5", (1, 90)),
    ],
)
def test_the_length_of_an_event(faculty, columns, cells, expected):
    (event,) = small(faculty, f"event,course,{columns}\nL,A,{cells}\n").events
    assert (event.periods, event.minutes) == expected


@pytest.mark.parametrize(
    "text", ["1:30", "01:30:00", "90", "90.0", "90 min", "90 Minutes", "1.5 h", "1,5h", "1h30"]
)
def test_spellings_of_a_length(text):
    assert lengths.duration(text).minutes == 90


@pytest.mark.parametrize("text", ["0", "1.5", "0:00", "1.30 h", "1:75", "25 h", "-1", "two"])
def test_a_doubtful_length_is_refused(text):
    with pytest.raises(BadCell):
        lengths.duration(text)


def test_any_weeks_are_read_as_they_are_spelt():
    assert term.choices("1 \u2013 3,5 OR Even") == (0b10111, "even")
    assert all(term.pattern(term.spelt(bits)) == bits for bits in range(1, 2**9))


@pytest.mark.parametrize("weeks, length", [("odd", 2), ("even or 3", 3), ("8-14", 14), ("1", 1)])
def test_the_length_of_the_term(faculty, weeks, length):
    instance = small(faculty, f"event,course,weeks\nL,A,{weeks}\n")
    assert (instance.weeks, instance.is_plain) == (length, False)


def test_a_room_keeps_a_name_that_looks_like_something_else(faculty):
    faculty.put("rooms", "room,capacity\nOnline,9\nA;B,9\nThis or That,9\n")
    events = "event,course,room\na,A,Online\nb,A,A;B\nc,A,None\nd,A,This or That;Online or none\n"
    a, b, c, d = small(faculty, events).events
    assert (a.room, b.room, c.rooms) == ("Online", "A;B", ((None, 0),))
    assert [room for room, _ in d.rooms] == ["This or That", "Online", None]


def test_cohorts_need_no_enrolments_and_may_then_be_headed_group(faculty):
    instance = small(faculty, "event,group,size\nL,G1;G2,50\nM,G2,25\n", None)
    assert [event.students for event in instance.events] == [("G1", "G2"), ("G2",)]
    assert (instance.sizes, instance.courses, faculty.notices) == ({"G1": 1, "G2": 1}, (), [])


@pytest.mark.parametrize("heading", ["student", "cohort"])
def test_an_enrolment_with_a_size_is_a_cohort(faculty, heading):
    enrolments = f"{heading},course,size\nG1,A,40\nG2,A,35\nG1,B,\n"
    instance = small(faculty, "event,course\nL,A\nM,B\n", enrolments)
    assert instance.sizes == {"G1": 40, "G2": 35}
    assert [event.students for event in instance.events] == [("G1", "G2"), ("G1",)]


@pytest.mark.parametrize(
    "first, second, fixed, expected",
    [
        (",", ",", 0, [6, 6]),
        ("8,7", "9,", 0, [7, 9]),
        (",2", ",", 0, [2, 9]),
        (",10", ",", 0, [10, 6]),
        (",", ",", 8, [8, 6]),
    ],
)
def test_the_limit_of_a_group(faculty, first, second, fixed, expected):
    events = f"event,course,group,size,limit\nT1,A,1,{first}\nT2,A,2,{second}\nT2b,A,2,,\n"
    rows = [f"s{n},A,{'T1' * (n < fixed)}" for n in range(11)]
    (course,) = small(faculty, events, "\n".join(["student,course,event", *rows])).courses
    assert [group.limit for group in course.groups()] == expected
    assert [group.events for group in course.groups()] == [("T1",), ("T2", "T2b")]
    assert len(course.students) == 11


def test_groups_of_two_codes_take_the_students_of_both(faculty):
    events = "event,course,group,cohorts\nT1,A;B,1,G\nT2,B;A,2,\n"
    instance = small(
        faculty, events, "student,course\nAnn,A\nBo,B\n", cohorts="cohort,size\nG,10\n"
    )
    (course,) = instance.courses
    assert course.students == ("Ann", "Bo")
    assert [(g.limit, g.students) for g in course.groups()] == [(10, ("G",)), (6, ())]


def test_the_row_that_names_more_rooms_gives_the_walk(faculty):
    faculty.put("travel", "from,to,minutes\nHut,South,0\nSouth,North,20\nNorth,North,3\n")
    assert read(faculty.path).travel == (("Hall", "Hut", 3), ("Hall", "Lab", 20))


def test_an_empty_rules_table_is_the_whole_penalty(faculty):
    instance = small(faculty, "event,course\nL,A\n", rules="rule,weight\n")
    assert (instance.rules_only, instance.rules) == (True, ())


@pytest.mark.parametrize(
    "table, old, new, message",
    [
        ("events", "90 min", "1.5", "row 6, column duration: expected a whole number of periods"),
        ("events", "Mon+Wed", "Mon+Wdn", "row 2, column day: .* did you mean 'Wed'"),
        ("events", "Mon+Wed or Tue", "Mon/Wed", r"write 'Mon\+Wed' .* 'Mon or Wed'"),
        ("events", "or 10:00", "or 10:30", "column start: no period starts at 10:30"),
        ("events", "Hut;Lab", "Hut;Lap", "row 3, column room: .* did you mean 'Lab'"),
        ("events", "Online", "onlin", "did you mean 'online'"),
        ("events", "odd or", "od or", "row 3, column weeks: .* did you mean 'odd'"),
        ("events", "1-3, 6", "3-1", "run backwards"),
        ("events", "1-3, 6", "0-3", "numbered from 1 to 60"),
        ("events", "1-3, 6", "1;3", "could be all those weeks or a choice"),
        ("events", "Year 1;", "Yaer 1;", "row 6, column cohorts: .* did you mean 'Year 1'"),
        ("events", "Tut1,ALG", "Tut1,", "row 3, column course: it is empty, but a group"),
        ("events", "Tut2,ALG", "Tut2,ALG;MAT", "row 4, column course: .* the same codes"),
        ("events", "even,,,,\n", "even,,,,5\n", "row 7, column limit: a limit caps a group"),
        ("events", "Web,", "L2,ALG,,,,,,,,,,lab,1,8\nWeb,", "row 5 gives this group a limit of 9"),
        ("cohorts", "Year 2,12", "Year 2,", "cohorts.csv, row 3, column size: it is empty"),
        ("cohorts", "12\n", "12\nYear 1,3", "'Year 1' is already in row 2"),
        ("enrolments", "Bo,,,MAT", "Ann,,Tut1,", "row 6, column event: .* already in group '2'"),
        ("enrolments", "Bo,,,MAT", ",,,MAT", "row 6, column student: it is empty"),
        ("enrolments", "Year 2", "Year 22", "row 7, column cohort: .* did you mean 'Year 2'"),
        ("unavailable", "Year 1", "Zoë", "row 3, column cohort: there is no cohort 'Zoë'"),
        ("unavailable", "odd", "odd or even", "column weeks: .* is a choice of weeks"),
        ("unavailable", ",7", ",-7", "row 4, column weight: expected a whole number"),
        ("travel", "South", "Suoth", "row 2, column to: .* did you mean 'South'"),
        ("travel", "Lab,Hut", "Lab,Lab", "row 3, column to: it is the same room"),
        ("travel", "Lab,Hut", "South,North", "column minutes: row 2 gives 15"),
        ("travel", "15", "far", "column minutes: expected minutes"),
        ("rules", "idle hours", "idle hour", "row 3, column rule: .* did you mean 'idle hours'"),
        ("rules", "idle hours", "xyz", "there is no rule 'xyz'; the rules are clash, "),
        ("rules", "must", "msut", "row 4, column weight: .* did you mean 'must'"),
        ("rules", "must", "", "row 4, column weight: it is empty"),
        ("rules", "Quill;", "Quil;", "row 4, column for: .* did you mean 'Quill'"),
        ("rules", "Quill;Year 1", '"Quill, Year 1"', "separate a list with ';'"),
        ("rules", "Quill;Year 1", "Quill;students", "give it a row of its own"),
        ("rules", "Quill;Year 1", "Lec", "'hours a day' is for 'students', .* not 'Lec'"),
        ("rules", "Quill;Year 1", "", "row 4, column for: it is empty"),
        ("rules", "Zoë;", "Quill;", "lecturers never clash"),
        ("rules", "each course", "students", "'different days' is for 'each course'"),
        ("rules", "each course", "each corse", "did you mean 'each course'"),
        ("rules", "NET;Lab1", "Lab1", "needs two events"),
        ("rules", "4:30", "", "column value: it is empty; 'hours a day' needs hours"),
        ("rules", "4:30", "4.30", "could be minutes or a fraction"),
        ("rules", "4:30", "240", "longer than a day"),
        ("rules", "lecturers,2", "lecturers,9", "expected a number of days from 0 to 7"),
        ("rules", "12:00-14:00", "12:00", "expected a span"),
        ("rules", "12:00-14:00", "12:00-12:30", "does not hold the 45 minutes"),
        ("rules", "course,,", "course,2,", "'different days' takes no value"),
        ("rules", "bench", "bnech", "row 9, column value: .* did you mean 'bench'"),
        ("timetable", "Mon+Wed", "Mon+Sat", "row 2, column day: there is no day 'Sat'"),
        ("timetable", "Web,Wed,10:00", "Web,Wed,", "row 6, column start: it is empty"),
        ("timetable", "Hut,even", "Hat,even", "row 3, column room: .* did you mean"),
        ("timetable", "1-3, 6", "1-7", "column weeks: the term ends with week 6"),
        ("timetable", "Zoë; 007", "Zoë; 7", "row 3, column students: .* did you mean '007'"),
        ("timetable", "Talk", "Lec", "'Lec' is already in row 2"),
    ],
)
def test_a_mistake_is_named(faculty, table, old, new, message):
    faculty.swap(table, old, new)
    faculty.assert_refused(message)


@pytest.mark.parametrize(
    "events, enrolments, message",
    [
        ("event,end\nL,10:00", "student,event", "column end: an end needs one start"),
        ("event,start,end,duration\nL,9am,10am,2", "student,event", "not what the column duration"),
        ("event,hours,minutes\nL,1,30", "student,event", "the column hours gives another length"),
        ("event\nL\nM", "student,event,size\nG,L,4\nG,M,5", "row 3, column size: .* size of 4"),
        ("event\nL", None, "no enrolments table, and its events have no column 'cohorts'"),
    ],
)
def test_columns_that_do_not_go_together(faculty, events, enrolments, message):
    cut_down(faculty, events, enrolments)
    faculty.assert_refused(message)


@pytest.mark.parametrize(
    "events, enrolments, others, message",
    [
        ("event,cohorts\nL,G", None, {}, "cohort 'G' has no size"),
        ("event,course,group\nT,A,1", "student,event", {}, "nobody is enrolled in course 'A'"),
        (
            "event,course,part,group\nT,A,lab,1\nU,A,Lab,2",
            "student,course\nAnn,A",
            {},
            "'Lab' is taken as the part 'lab'",
        ),
        ("event\nL", "student,cohort,event\nAnn,G,L", {}, "row 2: .* not the cohort"),
        (
            "event,course\nL,A",
            "student,event",
            {"rules": "rule,for,weight\nsame room,A,1"},
            "row 2: it does nothing",
        ),
    ],
)
def test_a_doubt_is_noticed(faculty, events, enrolments, others, message):
    small(faculty, events, enrolments, **others)
    assert [bool(re.search(message, notice)) for notice in faculty.notices] == [True]


@pytest.mark.parametrize("limit", ["PARTS", "RULE_PAIRS", "DIFFERENT_WEEKS"])
def test_reading_stops_at_a_limit(faculty, monkeypatch, limit):
    monkeypatch.setattr(limits, f"MAX_{limit}", 1)
    faculty.assert_refused("campus.*the limit of 1$")


def test_a_timetable_may_leave_out_ends_and_settled_weeks(faculty):
    instance = read(faculty.path)
    whole = hybridss.read_timetable(faculty.timetable, instance)
    rows = ["event,day,start,room", "Tut2,Mon,2pm,Hut", "Lab1,Tue,9am,Lab", "Web,Wed,10am,online"]
    faculty.put("timetable", "\n".join(rows))
    short = hybridss.read_timetable(faculty.timetable, instance)
    assert (short.times[2:5], short.rooms[2:5]) == (whole.times[2:5], whole.rooms[2:5])
    faculty.put("timetable", "event,day,start,room\nTut1,Mon,2pm,Hut")
    with pytest.raises(InputError, match="column weeks: the event meets in weeks odd or even"):
        hybridss.read_timetable(faculty.timetable, instance)


def test_a_wrong_end_is_for_the_verdict(faculty):
    faculty.swap("timetable", "10:00,11:30", "10:00,10:50")
    assert validator.validate(faculty.path, faculty.timetable).hard["H4"] == 1


def test_an_old_timetable_keeps_what_it_can(faculty):
    old = hybridss.read_timetable(faculty.timetable, read(faculty.path))
    faculty.swap("events", "90 min", "50 min")
    faculty.swap("events", "40,,,,,even", "40,,,,,2-4")
    faculty.swap("timetable", "Hut,even,Zoë", "Shed,even,Gone; Zoë")
    faculty.swap("timetable", "Tut2,Mon", "Latin,Mon,09:00,,,,\nTut2,Sat")
    start = hybridss.formats.read_start(faculty.timetable, read(faculty.path))
    gone = [("Tut1", "room"), ("Tut1", "student"), ("Latin", "event"), ("Tut2", "slot")]
    assert [each[:2] for each in start.dropped] == gone
    assert start.dropped[1].message.endswith("row 3: event 'Tut1' has lost its student, 'Gone'")
    web, talk = old.times[4]._replace(end=650), old.times[5]._replace(weeks=0b1110)
    times = (*old.times[:2], None, old.times[3], web, talk)
    kept = replace(old, times=times, slots=start.timetable.slots, rooms=(0, -1, -1, 2, -1, 0))
    assert (start.timetable, start.roomless) == (kept, {1})
