"""Calendars are read back with a plain parser and dateutil, never with what wrote them."""

import io
import re
import unicodedata
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest
from dateutil.rrule import rrulestr
from dateutil.tz import tzical

from hybridss import Day, Event, InputError, Instance, Room, Timetable, Week
from hybridss.formats.calendar.export import write_calendars
from hybridss.formats.calendar.folder import file_names
from hybridss.formats.calendar.term import Span, Term, time_zone
from hybridss.formats.calendar.zone import vtimezone

EVERYONE = ("rooms", "lecturers", "students")
NOW = datetime(2027, 1, 4, tzinfo=UTC)


def span(first, last=None):
    return Span(date.fromisoformat(first), date.fromisoformat(last or first))


SPRING = Term(span("2027-03-10", "2027-04-12"), ZoneInfo("Europe/London"))


def unfolded(path):
    lines = path.read_bytes().split(b"\r\n")
    assert lines.pop() == b""
    assert all(len(line) <= 75 and not re.search(rb"[\0-\x08\x0a-\x1f]", line) for line in lines)
    return "\n".join(line.decode() for line in lines).replace("\n ", "")


def entries(path):
    blocks = re.findall(r"^BEGIN:VEVENT\n(.*?)\nEND:VEVENT$", unfolded(path), re.S | re.M)
    return [{re.split("[;:]", line)[0]: line for line in block.split("\n")} for block in blocks]


def value(line):
    text = line.partition(":")[2]
    assert not re.search("[;,]", re.sub(r"\\.", "", text))
    return re.sub(r"\\(.)", lambda found: "\n" if found[1] in "nN" else found[1], text)


def starts(path):
    """Each occurrence of the file's first event, by the file's own VTIMEZONE."""
    zones = tzical(io.StringIO(unfolded(path)))
    entry = entries(path)[0]
    lines = [entry[name] for name in ("DTSTART", "RRULE", "EXDATE") if name in entry]
    return list(rrulestr("\n".join(lines), tzids=zones.get, forceset=True))


def in_utc(moments):
    return [f"{moment.astimezone(UTC):%m-%d %H:%M}" for moment in moments]


def one_event(day, start=540, end=600, **details):
    week = Week([Day(day, [(start, end)])])
    return Instance([Event("e", **details)], [Room("r", 1)], week=week), Timetable([0], [0])


def test_everyone_gets_their_own_events(tmp_path, campus, feasible):
    write_calendars(tmp_path, campus, feasible, SPRING, EVERYONE)
    found = {
        path.relative_to(tmp_path).as_posix(): [value(e["SUMMARY"])[:5] for e in entries(path)]
        for path in tmp_path.rglob("*.ics")
    }
    assert len(found) == 8
    assert found["rooms/Hall_A.ics"] == ["ALG-1", "ALG-2", "BIO-2"]
    assert found["rooms/Attic.ics"] == []
    assert found["lecturers/Franklin.ics"] == ["BIO-1", "BIO-2"]
    assert found["students/Ada.ics"] == ["ALG-1", "ALG-2", "BIO-1"]
    assert "Bashir" not in unfolded(tmp_path / "students/Ada.ics")
    entry = entries(tmp_path / "lecturers/Franklin.ics")[1]
    assert entry["DTSTART"] == "DTSTART;TZID=Europe/London:20270310T110000"
    assert entry["DTEND"] == "DTEND;TZID=Europe/London:20270310T123000"
    assert entry["RRULE"] == "RRULE:FREQ=WEEKLY;UNTIL=20270407T225959Z;BYDAY=WE"
    assert value(entry["LOCATION"]) == "Hall A"
    assert value(entry["DESCRIPTION"]) == "Course: BIO\nTaught by: Franklin"


def test_the_wall_clock_time_holds_across_daylight_saving(tmp_path):
    write_calendars(tmp_path, *one_event("Mon"), SPRING, ["rooms"])
    expected = ["03-15 09:00", "03-22 09:00", "03-29 08:00", "04-05 08:00", "04-12 08:00"]
    assert in_utc(starts(tmp_path / "rooms/r.ics")) == expected


@pytest.mark.parametrize("zone", ["America/Los_Angeles", "Pacific/Auckland", "UTC", "Etc/GMT"])
@pytest.mark.parametrize(("start", "end"), [(0, 60), (1380, 1440)])
def test_it_repeats_to_the_last_day_less_holidays(tmp_path, zone, start, end):
    holidays = (span("2027-03-01"), span("2027-03-15", "2027-03-22"), span("2027-04-05"))
    term = Term(span("2027-03-01", "2027-04-12"), ZoneInfo(zone), holidays)
    write_calendars(tmp_path, *one_event("monday", start, end), term, ["rooms"])
    dates = [(3, 8), (3, 29), (4, 12)]
    expected = [datetime(2027, *day, start // 60, tzinfo=term.zone) for day in dates]
    assert in_utc(starts(tmp_path / "rooms/r.ics")) == in_utc(expected)
    entry = entries(tmp_path / "rooms/r.ics")[0]
    forms = {re.sub(r"^\w+|\d", "", entry[name].split(",")[0]) for name in ("DTSTART", "EXDATE")}
    assert len(forms) == 1


def test_a_first_class_that_the_clocks_change_in_does_not_shorten_the_rest(tmp_path):
    term = replace(SPRING, span=span("2027-03-28", "2027-04-12"))
    write_calendars(tmp_path, *one_event("Sun", 30, 150), term, ["rooms"])
    entry = entries(tmp_path / "rooms/r.ics")[0]
    assert (entry["DURATION"], entry.get("DTEND")) == ("DURATION:PT2H", None)


@pytest.mark.parametrize(
    ("name", "rules"),
    [
        ("Europe/London", 2),
        ("Europe/Dublin", 2),
        ("America/New_York", 2),
        ("Australia/Lord_Howe", 2),
        ("Africa/Casablanca", 0),
        ("America/Asuncion", 0),
        ("Asia/Kolkata", 0),
    ],
)
def test_the_vtimezone_agrees_with_the_database(name, rules):
    text = vtimezone(ZoneInfo(name), 2024, 2025).to_ical().decode()
    assert text.count("RRULE") == rules
    ours = tzical(io.StringIO(text)).get()
    for days in range(731):
        noon = datetime(2024, 1, 1, 12) + timedelta(days=days)
        assert noon.replace(tzinfo=ours).utcoffset() == ZoneInfo(name).utcoffset(noon), noon


def test_a_change_is_timed_by_the_clock_before_it():
    text = vtimezone(ZoneInfo("Europe/London"), 2027, 2027).to_ical().decode()
    assert re.findall(r"DTSTART:(\w+)", text) == ["20260329T010000", "20261025T020000"]


def test_a_new_solve_keeps_uids_and_raises_the_sequence(tmp_path, campus, feasible):
    def publish(instance, timetable, term, now):
        write_calendars(tmp_path, instance, timetable, term, ["lecturers"], now=now)
        return {entry["UID"]: entry for entry in entries(tmp_path / "lecturers/Noether.ics")}

    before = publish(campus, feasible, SPRING, NOW)
    edited = replace(campus, events=campus.events[::-1], name="renamed")
    after = publish(edited, Timetable((0, 1, 5, 4), (1, 1, 0, 1)), SPRING, NOW + timedelta(0, 1))
    assert before.keys() == after.keys() and len(after) == 2
    for uid, old in before.items():
        assert after[uid]["SUMMARY"] == old["SUMMARY"]
        assert after[uid]["DTSTART"] != old["DTSTART"]
        assert after[uid]["DTSTAMP"] > old["DTSTAMP"] == "DTSTAMP:20270104T000000Z"
        assert int(value(after[uid]["SEQUENCE"])) > int(value(old["SEQUENCE"]))

    autumn = replace(SPRING, span=span("2027-10-04", "2027-12-10"))
    assert not publish(campus, feasible, autumn, NOW).keys() & before.keys()
    named = [publish(campus, feasible, replace(term, name="T"), NOW) for term in (SPRING, autumn)]
    assert named[0].keys() == named[1].keys()


def test_awkward_names_stay_text_in_safe_and_distinct_files(tmp_path, awkward):
    instance, timetable = awkward
    write_calendars(tmp_path / "out", instance, timetable, SPRING, EVERYONE)
    assert len(list(tmp_path.rglob("*.ics"))) == 3 * len(instance.students)
    files = file_names(instance.students)
    assert len({unicodedata.normalize("NFD", file).casefold() for file in files}) == len(files)
    assert {"007.ics", "1-2.ics"} <= set(files)
    for name, file in zip(instance.students, files, strict=True):
        assert re.fullmatch(r"\w[\w.~-]*\.ics", file) and len(file.encode()) < 200
        assert file.split(".")[0].upper() not in ("CON", "NUL")
        for kind in EVERYONE:
            path = tmp_path / "out" / kind / file
            (entry,) = entries(path)
            assert (value(entry["LOCATION"]), value(entry["SUMMARY"])) == (name, f"{name}: {name}")
            assert value(re.search("^X-WR-CALNAME.*", unfolded(path), re.M)[0]) == name


def test_a_title_cannot_add_lines_or_control_characters(tmp_path):
    instance, timetable = one_event("Mon", title="a\r\nEND:VEVENT\x07\udc80b")
    write_calendars(tmp_path, instance, timetable, SPRING, ["rooms"])
    assert value(entries(tmp_path / "rooms/r.ics")[0]["SUMMARY"]) == "e: a\nEND:VEVENT  b"


@pytest.mark.parametrize(
    ("days", "message"),
    [
        (["Day 1"], "'Day 1' is not a weekday"),
        (["T"], "'T' is not a weekday"),
        (["Thurs.", "thursday"], "are the same weekday"),
    ],
)
def test_days_must_be_weekdays(tmp_path, days, message):
    instance, timetable = one_event("Mon")
    instance = replace(instance, week=Week([Day(name, [(540, 600)]) for name in days]))
    with pytest.raises(InputError, match=message):
        write_calendars(tmp_path / "out", instance, timetable, SPRING, ["rooms"])
    assert not (tmp_path / "out").exists()


def test_zones_are_found_in_any_case_or_suggested():
    assert time_zone("europe/london").key == "Europe/London"
    with pytest.raises(InputError, match="did you mean America/New_York"):
        time_zone("New York")
    with pytest.raises(InputError, match="unknown"):
        time_zone("localtime")


def test_it_reports_what_is_left_out_and_left_over(tmp_path, campus, feasible):
    write_calendars(tmp_path, *one_event("Mon"), SPRING, ["rooms"])
    (tmp_path / "rooms/mine.ics").write_text("BEGIN:VCALENDAR")
    monday = replace(SPRING, span=span("2027-03-15"))
    published = write_calendars(tmp_path, campus, feasible, monday, ["rooms"])
    assert published.dateless == ["BIO-2"]
    assert published.stale == [tmp_path / "rooms/r.ics"]
    assert in_utc(starts(tmp_path / "rooms/Lab.ics")) == ["03-15 11:00"]


def test_somebody_elses_file_is_never_replaced(tmp_path, campus, feasible):
    (tmp_path / "rooms").mkdir()
    (tmp_path / "rooms/Lab.ics").write_text("bookings")
    with pytest.raises(InputError, match=r"Lab\.ics is in the way"):
        write_calendars(tmp_path, campus, feasible, SPRING, EVERYONE)
    assert [path.read_text() for path in tmp_path.rglob("*.ics")] == ["bookings"]


def test_a_full_disk_leaves_every_old_calendar(tmp_path, campus, feasible, broken, monkeypatch):
    def files():
        return {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}

    def fill_up(path, content, write=Path.write_bytes):
        write(path, content[:50])
        if b"NAME:Ada" in content:
            raise OSError(28, "No space left on device")

    write_calendars(tmp_path, campus, feasible, SPRING, EVERYONE)
    before = files()
    monkeypatch.setattr(Path, "write_bytes", fill_up)
    with pytest.raises(InputError, match="No space left"):
        write_calendars(tmp_path, campus, broken, SPRING, EVERYONE)
    assert files() == before
