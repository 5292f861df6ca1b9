"""Lecturers, placeholders, days, times and names, as people type them."""

import pytest
from babel.dates import get_day_names

from hybridss import Event, Instance, Room, read
from hybridss.formats import write_instance
from hybridss.formats.calendar.term import weekdays
from validator.schedule import clock

LANGUAGES = "de fr es pt it nl pl cs tr fi hu el ru ar he hi id vi ja zh ko"


def lecturers(office, cell):
    events = f'event,course,lecturers\nArt-1,ART,"{cell}"\nLaw-1,LAW,Reed\n'
    return office.read(events=events).events[0].lecturers


@pytest.mark.parametrize(
    "cell, names",
    [
        *((f"Quill{joint}Reed", "Quill|Reed") for joint in (" / ", "/", " & ", " and ", "\n")),
        ("Quill, A. and Moss, B.", "Quill, A.|Moss, B."),
        ("Quill, A., Moss, B.", "Quill, A.|Moss, B."),
        ("Dr Quill, Dr Moss & Reed", "Dr Quill|Dr Moss|Reed"),
        ("Quill / TBA", "Quill"),
        *((one, one) for one in ("Quill, A.", "Quill, Ann", "A/Prof Moss", "EMP/041", "Sandy")),
        *((one, one) for one in ("Raj s/o Kumar", "R&D team", "Quill (Art and Design)", "TBA 2")),
    ],
)
def test_the_lecturers_in_a_cell(office, cell, names):
    assert lecturers(office, cell) == tuple(names.split("|"))


@pytest.mark.parametrize("cell", ["TBA", "t.b.c.", "Staff", "-", "N/A", "N.N.", "?", "\u2014"])
def test_a_placeholder_is_nobody(office, cell):
    assert lecturers(office, cell) == ()
    assert office.noticed("is taken as nobody")


def test_names_that_change_places_around_a_comma(office):
    events = 'event,course,lecturers\nA,ART,"Al Moss, Jo Reed"\nB,LAW,"Jo Reed, Cy Quill"\n'
    assert office.read(events=events).events[1].lecturers == ("Jo Reed", "Cy Quill")
    office.read(events='event,course,lecturers\nA,ART,"Moss, Reed"\nB,LAW,"Reed, Quill"\n')
    assert office.warned("'Moss, Reed' is taken as one name")


def test_a_name_that_another_table_uses_is_a_name(office):
    office.put(unavailable="lecturer,day\nWords and Music,Mon\n")
    assert lecturers(office, "Words and Music") == ("Words and Music",)
    instance = office.read(
        events="event,course,lecturers\nArt-1,ART,Quill & Reed\nLaw-1,LAW,Reed\n",
        unavailable="lecturer,day\nQuill & Reed,Mon\n",
    )
    assert [bool(each.unavailable) for each in instance.lecturers] == [True, True]


def test_placeholders_leave_an_event_free_unless_they_are_names(office):
    events = "event,course,needs,day,start,room\nArt-1,ART,none,TBC,-,TBA\nLaw-1,LAW,,,,\n"
    art = office.read(events=events).events[0]
    assert (art.needs, art.day, art.start, art.room) == (set(), None, None, None)
    assert office.read(rooms="room,capacity\nTBA,5\n").events[0].room == "TBA"
    office.refuses("column start: expected a time", unavailable="room,day,start\nTBA,Mon,TBC\n")


def shut(office, row, header="lecturer,day,start,end"):
    instance = office.read(unavailable=f"{header}\nQuill,{row}\n")
    slots = [instance.week.slots[slot] for slot in instance.lecturers[0].unavailable]
    days = [instance.week.days[day].name for day in sorted({slot.day for slot in slots})]
    return " ".join(days), clock(min(s.start for s in slots)), clock(max(s.end for s in slots))


@pytest.mark.parametrize(
    "cell, days",
    [
        *(
            (text, "Tue Wed Thu")
            for text in ("Tue-Thu", "Tuesday to Thursday", "Di\u2013Do", "TWR")
        ),
        *((text, "Mon Wed") for text in ('"Mon, Wed"', "Mon/Wed", "Mon & Wed", "MW", "Mon Wed")),
        ("Fri-Mon", "Mon Fri"),
        ("Mon-Tue; Fri", "Mon Tue Fri"),
        ("mercredi", "Wed"),
        *((text, "Mon Tue Wed Thu Fri") for text in ("Mon-Sat", "every day", "Weekdays")),
    ],
)
def test_ranges_and_lists_of_days(office, cell, days):
    assert shut(office, f"{cell},,")[0] == days


@pytest.mark.parametrize(
    "times",
    [
        *("1100,1500", "11,15", "11,3", "11:00,3:00", "11.30,14.30", "11.5,14.75", "11h,15h"),
        *("11:00-15:00,", "11 to 3,", "11am\u20133pm,", "11-3pm,", "1100-1500,"),
    ],
)
def test_times_that_the_table_or_the_week_settles(office, times):
    assert shut(office, f"Mon,{times}") == ("Mon", "11:00", "15:00")


@pytest.mark.parametrize(
    "row, header, expected",
    [
        ("Mon,1:00,3:00", "lecturer,day,start,end", ("13:00", "15:00")),
        ("Mon,6:00,10:00", "lecturer,day,start,end", ("09:00", "10:00")),
        ("Mon,2-4pm", "lecturer,day,time", ("14:00", "16:00")),
        ("Mon 14:00-16:00", "lecturer,when", ("14:00", "16:00")),
        ("Mon,All day", "lecturer,day,start", ("09:00", "18:00")),
    ],
)
def test_other_ways_to_give_a_span(office, row, header, expected):
    assert shut(office, row, header)[1:] == expected


@pytest.mark.parametrize(
    "table, rows, message",
    [
        ("unavailable", "lecturer,day,start,end\nQuill,Mon,2,4", "expected a time"),
        ("unavailable", "lecturer,day,start,end\nQuill,Mon,9.25,10.25", "minutes or a fraction"),
        ("unavailable", "lecturer,day,start,end\nQuill,Mon,9-11,12:00", "not the end of '9-11'"),
        ("unavailable", "lecturer,day\nQuill,Mon or Tue", "a choice of days"),
        ("unavailable", "lecturer,day\nQuill,Mon-Fry", "there is no day"),
        ("periods", "day,start,end\nMon,1:00,2:00", "could be 01:00 or 13:00"),
        ("periods", "day,start,end\n" + "".join(f"Mon,{n},{n + 1}\n" for n in range(1, 9)), "time"),
    ],
)
def test_what_nothing_settles_is_refused(office, table, rows, message):
    office.refuses(message, **{table: rows})


@pytest.mark.parametrize(
    "rows, starts",
    [
        ("9,10 10,11 12,1 1,2", "09:00 10:00 12:00 13:00"),
        ("9.30,10.30 1.30,2.30", "09:30 13:30"),
        ("9.00,9.50 10.00,10.50", "09:00 10:00"),
        ("8.5,9.75 9.75,11", "08:30 09:45"),
        ("6:00,7:00 11:00,12:00 5:00,6:00 6:00,7:00 7:00,8:00", "06:00 11:00 17:00 18:00 19:00"),
        ("01:00,02:00 09:00-10:00,", "01:00 09:00"),
    ],
)
def test_periods_settle_each_other(office, rows, starts):
    periods = "day,start,end\n" + "".join(f"Mon-Wed,{row}\n" for row in rows.split())
    days = office.read(periods=periods).week.days
    assert [day.name for day in days] == ["Mon", "Tue", "Wed"]
    assert " ".join(clock(period.start) for period in days[1].periods) == starts
    assert all(30 < period.end - period.start < 80 for period in days[1].periods)


def test_a_length_with_an_exponent(office):
    instance = office.read(events="event,course,duration\nA,ART,2E+00\nB,LAW,9.0E+01\n")
    assert [(event.periods, event.minutes) for event in instance.events] == [(2, None), (1, 90)]


def test_a_range_of_days_for_an_event_is_a_choice_with_a_warning(office):
    events = "event,course,day,start\nArt-1,ART,Mon-Wed,\nLaw-1,LAW,MWF,10:00-11:30\n"
    art, law = office.read(events=events).events
    assert (art.days, law.days, law.start, law.minutes) == ((1, 2, 4), (0b10101,), 600, 90)
    assert office.warned("'Mon-Wed' is taken as a choice of one day")


@pytest.mark.parametrize("width", ["wide", "abbreviated"])
@pytest.mark.parametrize(
    "code",
    [
        "de",
        "fr",
        "es",
        "pt",
        "it",
        "nl",
        "pl",
        "cs",
        "tr",
        "fi",
        "hu",
        "el",
        "ru",
        "ar",
        "he",
        "hi",
        "id",
        "vi",
        "ja",
        "zh",
        "ko",
    ],
)
def test_days_in_other_languages_keep_their_order_and_their_dates(office, code, width):
    names = [get_day_names(width, locale=code)[day] for day in range(5)]
    periods = "day,start,end\n" + "".join(f"{name},09:00,10:00\n" for name in sorted(names))
    instance = office.read(periods=periods, unavailable="lecturer,day\nQuill,Wed\n")
    assert [day.name for day in instance.week.days] == names
    assert weekdays(instance.week) == [0, 1, 2, 3, 4]
    assert instance.lecturers[0].unavailable == {2}


@pytest.mark.parametrize("names", ["Red Green Blue", "B A C", "2 1", "Early Late"])
def test_days_of_other_names_stay_as_listed(office, names):
    periods = "day,start,end\n" + "".join(f"{name},09:00,10:00\n" for name in names.split())
    assert [day.name for day in office.read(periods=periods).week.days] == names.split()


def test_a_name_in_another_case_or_spacing_is_that_name(office):
    instance = office.read(
        events="event,course,lecturers,needs,room\nArt-1,ART 1,Dr Quill,PC lab,hall\n"
        "Law-1,LAW,dr  quill,,\n",
        rooms="room,capacity,features\nHall,50,PC Lab\n",
        enrolments="student,course\nS 01,art1\ns01,law\nLi Na,LAW\nLina,LAW\n",
        order="before,after\nart-1,LAW-1\n",
    )
    art, law = instance.events
    assert (art.room, art.needs, law.lecturers) == ("Hall", {"PC Lab"}, ("Dr Quill",))
    assert (art.students, law.students) == (("S 01",), ("S 01", "Li Na", "Lina"))
    assert instance.order == (("Art-1", "Law-1"),)
    assert office.noticed("'hall' is taken as the room 'Hall'")


def test_unless_both_exist(office):
    instance = office.read(
        events="event,course,room\nA,bio,lab\na,Bio,Lab\n",
        rooms="room,capacity\nLab,5\nlab,6\n",
        enrolments="student,course\nAnn,bio\nBo,Bio\n",
    )
    assert [(e.room, e.students) for e in instance.events] == [("lab", ("Ann",)), ("Lab", ("Bo",))]
    office.refuses("there is no room 'LAB'", unavailable="room,day\nLAB,Mon\n")


@pytest.mark.parametrize("name", ["copy", "copy.xlsx"])
def test_names_that_would_be_read_otherwise_survive_writing(tmp_path, name):
    events = (
        Event("A", ("s1", "S1", "x;y"), lecturers=("TBA", "Quill & Reed"), needs=frozenset("-")),
        Event("Total", lecturers=("Reed", "reed")),
        Event("Printed 1/2/2027"),
    )
    instance = Instance(events, (Room("Hall", 5, features=frozenset("-")), Room("Summe", 9)))
    write_instance(tmp_path / name, instance)
    copy = read(tmp_path / name)
    assert (copy.events, copy.rooms) == (instance.events, instance.rooms)
