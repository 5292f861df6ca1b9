"""Calendars hold exactly a timetable's meetings, whatever its lengths, days, weeks and groups."""

import random
import re
from collections import defaultdict
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

import pytest

from hybridss import Day, Event, Instance, Room, Time, Timetable, Week
from hybridss.formats.calendar.export import KINDS, write_calendars
from hybridss.formats.calendar.term import Span, Term
from hybridss.model import Cohort, Configuration, Course, Group, Part
from tests.publishing.expanding import Meeting, meetings_in
from tests.universities import random_university

# Each with the day on which its weeks begin.
WEEKS = [
    ("Mon Tue Wed Thu Fri", "Mon"),
    ("Sun Mon Tue Wed Thu", "Sun"),
    ("Sat Sun Mon Wed", "Sat"),
    ("Wed Sat Sun", "Mon"),
]
# Each changes its clocks between 14 March and 4 April 2027.
ZONES = ["Europe/London", "America/New_York", "Australia/Lord_Howe", "Pacific/Auckland"]
NAMED = 8
BITS = {"": 0b11111111, "odd": 0b01010101, "even": 0b10101010}
SPRING = Term(Span(date(2027, 3, 10), date(2027, 4, 16)), ZoneInfo("Europe/London"))


def random_term(rng):
    def day(first, last):
        return date(2027, 3, 1) + timedelta(rng.randint(first, last))

    break_start = day(0, 50)
    holidays = (
        Span(break_start, break_start + timedelta(rng.randint(0, 11))),
        Span(*[day(0, 50)] * 2),
    )
    return Term(Span(day(0, 9), day(38, 80)), ZoneInfo(rng.choice(ZONES)), holidays)


def random_campus(rng, days):
    """An instance, a timetable that may break rules, and what each event's weeks are called."""
    people, events, times, patterns = ["Ann", "Bo", "Cy", "Year1"], [], [], []
    for number in range(12):
        weeks = rng.choice(["", "odd", "even", 255, 0b00010101, rng.randrange(1, 255)])
        choices = ["odd", "even"] if weeks in ("odd", "even") else [weeks] * bool(weeks)
        start, minutes = 60 * rng.randint(9, 15), rng.choice([50, 90, 180])
        meets = sum(1 << day for day in rng.sample(range(len(days)), rng.choice([1, 1, 2, 3])))
        events.append(
            Event(
                f"e{number}",
                rng.sample(people, 2) if number > 3 else (),
                lecturers=rng.sample(["Kay", "Lu"], rng.randint(0, 2)),
                minutes=minutes,
                days=[meets],
                weeks=choices,
            )
        )
        placed = Time(meets, start, start + minutes, BITS.get(weeks, weeks))
        times.append(placed if rng.random() < 0.9 else None)
        patterns.append(weeks)
    groups = [Group("A", ["e0", "e1"], 30), Group("B", ["e2", "e3"], 30)]
    instance = Instance(
        events,
        [Room("Hall", 50), Room("Lab", 50)],
        week=Week([Day(day, Week.regular().days[0].periods) for day in days]),
        weeks=NAMED,
        cohorts=[Cohort("Year1", 20)],
        courses=[Course("c", [Configuration("k", [Part("lab", groups)])], people)],
    )
    rng.shuffle(people)
    members = [people[:2]] * 2 + [people[2:]] * 2 + [()] * 8
    rooms = [rng.randint(-1, 1) if placed else -1 for placed in times]
    return instance, Timetable.of(instance, times, rooms, members), patterns


def expected_files(instance, timetable, patterns, term, week_start):
    """Found by walking through the term, a day at a time."""
    files, day, week = defaultdict(list), term.span.first, 1
    names = [each.name for each in instance.week.days]
    while day <= term.span.last:
        is_taught = f"{day:%a}" in names and not any(day in span for span in term.holidays)
        for number, (event, when) in enumerate(zip(instance.events, timetable.times, strict=True)):
            if not (is_taught and when and when.days >> names.index(f"{day:%a}") & 1):
                continue
            endless = {"": True, "odd": week % 2 == 1, "even": week % 2 == 0}
            if not endless.get(patterns[number], when.weeks >> week - 1 & 1):
                continue
            place = timetable.rooms[number]
            room = instance.rooms[place].name if place >= 0 else None
            midnight = datetime.combine(day, time(), term.zone)
            span = ((midnight + timedelta(minutes=m)).astimezone(UTC) for m in when[1:3])
            meeting = Meeting(*span, event.name, room)
            students = {*event.students, *timetable.students[number]}
            owners = {
                "rooms": {room} - {None},
                "lecturers": event.lecturers,
                "students": students,
                "cohorts": students & {cohort.name for cohort in instance.cohorts},
            }
            for kind, owned in owners.items():
                for name in owned:
                    files[f"{kind}/{name}.ics"].append(meeting)
        day += timedelta(1)
        week += f"{day:%a}" == week_start
    return {file: sorted(meetings) for file, meetings in files.items()}


def written_files(folder):
    found = {path.relative_to(folder).as_posix(): meetings_in(path) for path in folder.glob("*/*")}
    return {file: meetings for file, meetings in found.items() if meetings}


@pytest.mark.parametrize("seed", range(16))
def test_a_campus_expands_to_its_meetings(tmp_path, seed):
    rng = random.Random(seed)
    days, week_start = WEEKS[seed % len(WEEKS)]
    instance, timetable, patterns = random_campus(rng, days.split())
    term = random_term(rng)
    write_calendars(tmp_path, instance, timetable, term, KINDS)
    expected = expected_files(instance, timetable, patterns, term, week_start)
    assert "cohorts/Year1.ics" in expected
    assert written_files(tmp_path) == expected


@pytest.mark.parametrize("seed", range(4))
def test_an_itc2019_problem_expands_to_its_meetings(tmp_path, seed):
    rng, instance = random.Random(seed), random_university(seed, ["overlap"], courses=3, students=6)
    numbers = {None: -1} | {room.name: number for number, room in enumerate(instance.rooms)}
    timetable = Timetable.of(
        instance,
        [rng.choice(event.times)[0] for event in instance.events],
        [numbers[rng.choice(event.rooms)[0]] for event in instance.events],
        [() if event.students else rng.sample(instance.students, 1) for event in instance.events],
    )
    term = random_term(rng)
    write_calendars(tmp_path, instance, timetable, term, KINDS)
    expected = expected_files(instance, timetable, [None] * len(instance.events), term, "Mon")
    assert expected and written_files(tmp_path) == expected


def publish(folder, event, when, room=0):
    instance = Instance([event], [Room("Lab", 9, building="Annex")], weeks=NAMED)
    timetable = Timetable.of(instance, [when], [room])
    published = write_calendars(folder, instance, timetable, SPRING, ["students"])
    return published, (folder / "students/Ann.ics").read_text(encoding="utf-8")


def test_a_fortnightly_class_on_two_days_is_one_entry(tmp_path):
    event = Event("e", ["Ann"], days=[0b101], weeks=["odd"], part="lab", group="A")
    _, text = publish(tmp_path, event, Time(0b101, 540, 600, BITS["odd"]))
    assert "RRULE:FREQ=WEEKLY;UNTIL=20270407T225959Z;INTERVAL=2;BYDAY=MO,WE;WKST=MO\n" in text
    assert "DESCRIPTION:Group: lab A\\nBuilding: Annex\n" in text
    assert "EXDATE" not in text
    dates = [f"{each.start:%m-%d}" for each in meetings_in(tmp_path / "students/Ann.ics")]
    assert dates == ["03-10", "03-22", "03-24", "04-05", "04-07"]


def test_a_uid_stays_when_days_weeks_length_and_room_change(tmp_path):
    _, before = publish(tmp_path, Event("e", ["Ann"]), Time(1, 540, 600, BITS[""]))
    event = Event("e", ["Ann"], days=[0b1010], minutes=90, weeks=["even"], rooms=[(None, 0)])
    _, after = publish(tmp_path, event, Time(0b1010, 600, 690, BITS["even"]), -1)
    (uid,) = re.findall("^UID.*", before, re.M)
    assert re.findall("^UID.*", after, re.M) == [uid]
    assert "LOCATION" in before and "LOCATION" not in after


@pytest.mark.parametrize(
    ("weeks", "cut_short", "dateless"),
    [("even", [], []), (0b111111, [], []), (0b1100000, ["e"], []), (0b1000000, ["e"], ["e"])],
)
def test_only_weeks_named_by_number_can_outlast_the_term(tmp_path, weeks, cut_short, dateless):
    when = Time(0b100, 540, 600, BITS.get(weeks, weeks))
    published, _ = publish(tmp_path, Event("e", ["Ann"], weeks=[weeks]), when)
    assert (published.weeks, published.cut_short, published.dateless) == (6, cut_short, dateless)
