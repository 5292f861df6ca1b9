import numpy as np
import pytest

from hybridss.errors import InputError
from hybridss.judge import Judge, validate
from hybridss.model import (
    Closure,
    Cohort,
    Configuration,
    Course,
    Day,
    Event,
    Group,
    Instance,
    Lecturer,
    Part,
    Room,
    Rule,
    Scoring,
    Time,
    Timetable,
    Week,
)
from hybridss.model.times import alike_weeks, week_bits

HALL = Room("hall", 9)


def build(**fields):
    return Instance(**{"events": [Event("a")], "rooms": [HALL]} | fields)


def test_collections_are_normalised():
    loose = Event("a", ["y", "x", "y"], needs=["sink"], lecturers={"q", "p"}, unavailable=range(2))
    assert (loose.students, loose.lecturers) == (("y", "x"), ("p", "q"))
    assert hash(build(events=[loose])) == hash(build(events=(loose,)))
    assert type(Timetable(np.array([1]), np.array([0])).slots[0]) is int


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Event("a", "ann"), "event 'a': students must be a list"),
        (lambda: Event("a", [1]), "must be text"),
        (lambda: Event(""), "event name"),
        (lambda: Event("a", unavailable=[-1]), "unavailable slots"),
        (lambda: Room("r", 2.5), "capacity"),
        (lambda: Day("Mon", [(60, 120), (90, 150)]), "not overlap"),
        (lambda: Day("Mon", [(60, 60)]), "end after"),
        (lambda: Week.regular(8), "days must be"),
        (lambda: Week.regular(5, 33), "periods must be"),
        (lambda: build(events=[]), "at least 1"),
        (lambda: build(events=["a"]), "of type Event"),
        (lambda: build(rooms=[HALL, HALL]), "'hall' is used 2 times"),
        (lambda: build(rooms=[Room(str(n), 1) for n in range(1001)]), "over the limit"),
        (lambda: build(order=[("a", "b")]), "event 'b' is unknown"),
        (lambda: build(order=["aa"]), "pair"),
        (lambda: build(weights=(1, 1, 1001)), "weights"),
        (lambda: build(lecturers=[Lecturer("li", unavailable=[45])]), "slot 45 is outside"),
        (lambda: build(events=[Event("a", room="hal")]), "did you mean 'hall'"),
        (lambda: build(events=[Event("a", day="Sun")]), "day 'Sun' is unknown"),
        (lambda: build(events=[Event("a", start=9)]), "no period starts then"),
        (lambda: Timetable([0.5], [0]), "whole number"),
        (lambda: validate(build(), Timetable([0, 1], [0, 0])), "1 events"),
        (lambda: validate(build(), Timetable([45], [0])), "slot 45"),
        (lambda: validate(build(), Timetable([0], [-1])), "half placed"),
    ],
)
def test_bad_input_is_refused(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_an_impossible_instance_is_no_input_error():
    events = [Event("a", needs=["moon"]), Event("b")]
    instance = build(events=events, order=[("a", "b"), ("b", "a")])
    hard = validate(instance, Timetable([0, 1], [0, 0])).hard
    assert (hard["H2"], hard["H5"]) == (1, 1)


def test_the_judge_sees_the_campus_rules():
    event = Event("a", ["ann"], lecturers=["li"], size=10, day="Mon", start=540, room="hall")
    judge = Judge(
        build(
            events=[event],
            rooms=[HALL, Room("attic", 10, unavailable=[10])],
            lecturers=[Lecturer("li", unavailable=[10])],
            weights=(1, 1, 7),
        )
    )
    pinned = judge(Timetable([0], [0]))
    assert (pinned.hard["H2"], pinned.hard["H4"], pinned.penalty) == (1, 0, 7)
    (fault,) = judge(Timetable([10], [1])).violations_of("H4")
    assert all(cause in fault.message for cause in ("li is", "shut", "to Mon", "09:00", "hall"))


NINE = Time(1, 540, 600)


def timed(name="a", **fields):
    return Event(name, **{"times": [(NINE, 0)]} | fields)


def university(**fields):
    return build(**{"events": [timed("a"), timed("b")], "scoring": Scoring()} | fields)


def course(*parts, students=()):
    named = [Part(f"part {number}", groups) for number, groups in enumerate(parts)]
    return Course("maths", [Configuration("taught", named)], students)


def test_choices_are_normalised_and_the_first_of_two_counts():
    times = [[np.array([1, 540, 600, 1]), np.int64(2)], (NINE, 5)]
    event = Event("a", times=times, rooms=[("hall", 1), (None, 0), ("hall", 3)])
    assert (event.times, event.rooms) == (((NINE, 2),), (("hall", 1), (None, 0)))
    assert set(map(type, event.times[0][0])) == {int}
    assert hash(university(events=[event])) == hash(university(events=(event,)))


def test_a_university_gathers_its_students_and_needs_no_room():
    instance = university(rooms=[], courses=[course([Group("A", ["a"], 1)], students=["ann"])])
    assert (instance.is_plain, build().is_plain, instance.students) == (False, True, ("ann",))


def test_parents_come_first():
    maths = course([Group("A", ["a"], 1, parent="B")], [Group("B", ["b"], 1)])
    assert [part.name for part in maths.configurations[0].parents_first()] == ["part 1", "part 0"]


def test_alike_weeks():
    assert alike_weeks([0b00111, 0b00101], 5) == [0b00101, 0b00010, 0b11000]


def test_a_timetables_slot_is_where_its_event_first_starts():
    timetable = Timetable.of(university(), [Time(0b110, 630, 700), None], [0, -1], [[], []])
    assert (timetable.slots, timetable.students) == ((10, -1), ())


def judged(times, rooms, students=()):
    return validate(university(), Timetable.of(university(), times, rooms, students))


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: timed(times=[(Time(0, 0, 5), 0)]), "times: days must be"),
        (lambda: timed(times=[(Time(1, 0, 5, 0), 0)]), "times: weeks must be"),
        (lambda: timed(times=[(Time(1, 5, 5), 0)]), "end after it starts"),
        (lambda: timed(times=[(Time(1, 1440, 1500), 0)]), "start must be"),
        (lambda: timed(times=[(Time(1.0, 540, 600), 0)]), "days must be"),
        (lambda: timed(times=[NINE]), "must be 2 values"),
        (lambda: timed(times=[(NINE, -1)]), "each cost"),
        (lambda: timed(rooms=[("", 0)]), "rooms must be text"),
        (lambda: Room("r", 1, closed=[(1, 2)]), "closed must be 4 values"),
        (lambda: Rule("same rooms"), "did you mean 'same room'"),
        (lambda: Rule("min gap", ["a"]), "values must be"),
        (lambda: Rule("min gap", ["a"], values=[100_001]), "values: each"),
        (lambda: Rule("in order", {"a", "b"}), "a list or tuple"),
        (lambda: Rule("overlap", ["a", "a"]), "listed twice"),
        (lambda: Rule("overlap", weight=-1), "weight must be"),
        (lambda: Group("A", [], 1), "events: there must be at least 1"),
        (lambda: Group("A", ["a"], -1), "limit must be"),
        (lambda: course([]), "groups: there must be at least 1"),
        (lambda: course(), "parts: there must be at least 1"),
        (lambda: Course("maths", []), "configurations: there must be at least 1"),
        (lambda: course([Group("A", ["a"], 1)], [Group("A", ["b"], 1)]), "'A' is used 2 times"),
        (lambda: course([Group("A", ["a"], 1, parent="Z")]), "parent 'Z' is unknown"),
        (lambda: course([Group("A", ["a"], 1, parent="A")]), "in a circle"),
        (lambda: build(events=[timed()]), "if there is a scoring, and not otherwise"),
        (lambda: university(weeks=61), "weeks must be"),
        (lambda: university(scoring=(1, 1, 1, 1001)), "scoring: each"),
        (lambda: university(events=[Event("a")]), "must list its times"),
        (lambda: university(events=[timed(times=[(Time(32, 0, 5), 0)])]), "outside 5 days"),
        (lambda: university(rooms=[Room("r", 1, closed=[(1, 0, 5, 2)])]), "'r': .* is outside"),
        (
            lambda: university(
                weeks=33, events=[timed(times=[((1, 0, 5, 2**n), 0) for n in range(33)])]
            ),
            "33 is over the limit of 32",
        ),
        (lambda: university(events=[timed(rooms=[("loft", 0)])]), "room 'loft' is unknown"),
        (lambda: university(travel=[("hall", "loft", 5)]), "room 'loft' is unknown"),
        (lambda: university(travel=[("hall", "hall", -5)]), "minutes must be"),
        (lambda: university(rules=["overlap"]), "of type Rule"),
        (lambda: university(rules=[Rule("overlap", ["a", "z"])]), "event 'z' is unknown"),
        (lambda: university(courses=[course([Group("A", ["z"], 1)])]), "event 'z' is unknown"),
        (
            lambda: university(courses=[course([Group("A", ["a"], 1), Group("B", ["a"], 1)])]),
            "more than one group",
        ),
        (
            lambda: university(
                events=[timed(students=["ann"])], courses=[course([Group("A", ["a"], 1)])]
            ),
            "lists no students",
        ),
        (lambda: validate(university(), Timetable([0, 0], [0, 0])), "has 0 times"),
        (lambda: judged([NINE, NINE], [0, 1]), "room 1 is outside"),
        (lambda: judged([NINE, None], [0, 0]), "a room but no time"),
        (lambda: judged([NINE, Time(1, 0, 5, 2)], [0, 0]), "is outside 5 days"),
        (lambda: judged([NINE, NINE], [0, 0], [["ann"]]), "1 lists of students"),
        (lambda: judged([NINE, NINE], [0, 0], [["ann"], []]), "student 'ann' is unknown"),
        (lambda: judged([NINE, (1, 540, 600)], [0, 0]), "times must be 4 values"),
        (lambda: judged([NINE, "Mon"], [0, 0]), "times must be a list"),
    ],
)
def test_a_bad_university_is_refused(make, message):
    with pytest.raises(InputError, match=message):
        make()


@pytest.mark.parametrize(
    "fields",
    [
        {"events": [Event("a", periods=2)]},
        {"events": [Event("a", minutes=60)]},
        {"events": [Event("a", days=[1, 2])]},
        {"events": [Event("a", starts=[540])]},
        {"events": [Event("a", weeks=["odd"])]},
        {"events": [Event("a", rooms=[(None, 0)])], "rooms": []},
        {"cohorts": [Cohort("year 1", 9)]},
        {"closures": [Closure("room", "hall", NINE)]},
        {"rules": [Rule("clash", scope="students", weight=1)]},
        {"rules_only": True},
        {"weeks": 2},
    ],
)
def test_what_makes_a_campus_not_plain(fields):
    assert not build(**fields).is_plain


def test_labels_and_the_usual_rules_leave_a_campus_plain_and_equal():
    events, rooms = [Event("a", part="lab", group="1")], [Room("hall", 9, building="north")]
    assert build(events=events, rooms=rooms, usual_rules=True).is_plain
    assert build(usual_rules=True) == build()


def test_an_events_choices_are_kept_once_each():
    event = Event("a", days=[2, 1, 2], starts=np.array([540, 540]), weeks=["odd", 3, "odd"])
    assert (event.days, event.starts, event.weeks) == ((2, 1), (540,), ("odd", 3))
    assert [week_bits(each, 5) for each in ("odd", "even", 3)] == [0b10101, 0b01010, 3]


def test_cohorts_and_those_with_a_fixed_group_stand_among_the_students():
    instance = build(
        events=[Event("a", ["ann"]), Event("b")],
        courses=[course([Group("A", ["b"], 1, students=["bo"])])],
        cohorts=[Cohort("year 1", 40)],
    )
    assert instance.students == ("ann", "bo", "year 1")
    assert instance.sizes == {"ann": 1, "bo": 1, "year 1": 40}


def with_groups(*parts, **fields):
    return build(events=[Event("a"), Event("b")], courses=[course(*parts)], **fields)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Event("a", periods=0), "periods must be"),
        (lambda: Event("a", minutes=0), "minutes must be"),
        (lambda: Event("a", minutes=1.5), "minutes must be"),
        (lambda: Event("a", days=[0]), "days: each must be"),
        (lambda: Event("a", days="Mon"), "days must be a list"),
        (lambda: Event("a", starts=[1441]), "starts: each must be"),
        (lambda: Event("a", weeks=["first"]), "weeks must be"),
        (lambda: Event("a", weeks="odd"), "weeks must be a list"),
        (lambda: Event("a", part=1), "part must be text"),
        (lambda: Event("a", group=None), "group must be text"),
        (lambda: Room("r", 1, building=3), "building must be text"),
        (lambda: Cohort("", 1), "cohort name must be"),
        (lambda: Cohort("year 1", -1), "size must be"),
        (lambda: Closure("rooms", "hall", NINE), "did you mean 'room'"),
        (lambda: Closure("room", "hall", (1, 600, 540, 1)), "end after it starts"),
        (lambda: Closure("room", "hall", NINE, weight=-1), "weight must be"),
        (lambda: Rule("lunch", values=[720], scope="students"), "must be 2 values"),
        (lambda: Rule("clash", scope="each course"), "scope 'each course' is unknown"),
        (lambda: Rule("same day", scope="students"), "scope 'students' is unknown"),
        (lambda: Rule("clash", ["a"]), "is for people"),
        (lambda: Rule("same day", lecturers=["li"]), "is for events"),
        (lambda: build(events=[Event("a", days=[32])]), "days is outside the week"),
        (lambda: build(events=[Event("a", weeks=[4])], weeks=2), "outside the term's 2"),
        (lambda: build(events=[Event("a", weeks=["even"])]), "outside the term's 1"),
        (lambda: build(cohorts=[Cohort("c", 1), Cohort("c", 2)]), "'c' is used 2 times"),
        (lambda: build(cohorts=["c"]), "of type Cohort"),
        (lambda: build(closures=[NINE]), "of type Closure"),
        (lambda: build(closures=[Closure("cohort", "c", NINE)]), "cohort 'c' is unknown"),
        (lambda: build(closures=[Closure("event", "a", (1, 0, 5, 2))]), "'a': .* is outside"),
        (lambda: build(rules=[Rule("clash", students=["ann"])]), "student 'ann' is unknown"),
        (lambda: build(rules=[Rule("clash", lecturers=["li"])]), "lecturer 'li' is unknown"),
        (lambda: university(cohorts=[Cohort("c", 1)]), "do not go with a scoring"),
        (lambda: university(rules=[Rule("clash", scope="students")]), "not go with a scoring"),
        (
            lambda: with_groups([Group(name, [name], 1, students=["ann"]) for name in "ab"]),
            "'ann' has two groups of one part",
        ),
        (
            lambda: with_groups(
                [Group("A", ["a"], 1, students=["ann"])], [Group("B", ["b"], 1, parent="A")]
            ),
            "need one configuration and no parents",
        ),
    ],
)
def test_a_bad_campus_is_refused(make, message):
    with pytest.raises(InputError, match=message):
        make()
