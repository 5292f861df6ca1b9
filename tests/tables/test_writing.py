import csv
import random
import zipfile
from dataclasses import replace

import openpyxl
import pytest

from hybridss import Event, InputError, Instance, Room, Timetable, Weights
from hybridss.formats import atomic, read, read_timetable, write, write_instance
from hybridss.formats.tables.csv_writer import format_csv
from tests.shapes import SHAPES, random_instance
from validator.tables.aliases import Aliases
from validator.tables.decoding import Decoder
from validator.tables.layout import CAMPUS
from validator.tables.sources import csv_source

FRAGILE = ["=1+1", "@SUM(A1)", "-2", "+44", "007", "1-2", "1.10", "1e5", "MAR1", "TRUE", "'=x"]
STURDY = ["<script>", "[bold]", "../x", "Müller, 李", 'a "b" , c', "'t Hooft", "12", "B1.10"]
NAMES = FRAGILE + STURDY


@pytest.mark.parametrize("folder, file", [("out", "out.csv"), ("out.xlsx", "times.xlsx")])
def test_awkward_names_read_back_the_same(campus, tmp_path, folder, file):
    events = [Event(name, [name], course=name, title=name, lecturers=[name]) for name in NAMES]
    instance = Instance(events, [Room(name, 1, features=[name]) for name in NAMES])
    timetable = Timetable(range(len(NAMES)), range(len(NAMES)))
    campus.path, campus.timetable = tmp_path / folder, tmp_path / file
    write_instance(campus.path, instance)
    write(campus.timetable, instance, timetable)
    assert read(campus.path) == instance
    assert read_timetable(campus.timetable, instance) == timetable
    assert [event.name for event in campus.answer()[0].events] == NAMES


def test_awkward_names_are_text_to_a_spreadsheet(tmp_path):
    instance = Instance([Event(name) for name in NAMES], [Room("r", 1)])
    unplaced = Timetable([-1] * len(NAMES), [-1] * len(NAMES))
    for file in ("t.csv", "t.xlsx"):
        write(tmp_path / file, instance, unplaced)
    rows = list(csv.reader((tmp_path / "t.csv").read_text("utf-8").splitlines()))
    assert rows[0] == ["\ufeffevent", "day", "start", "end", "room"]
    assert rows[1] == ["'=1+1", "", "", "", ""]
    assert [row[0] for row in rows[1:]] == [f"'{name}" for name in FRAGILE] + STURDY
    cells = openpyxl.load_workbook(tmp_path / "t.xlsx").active["A"][1:]
    assert [(c.value, c.data_type, c.number_format) for c in cells] == [
        (n, "s", "@") for n in NAMES
    ]


def test_any_text_survives_csv(tmp_path):
    rng = random.Random(0)
    scraps = [*"'\"=+-,;| .:/e01x李", "may", "true"]
    texts = ["".join(rng.choices(scraps, k=rng.randint(1, 6))).strip() for _ in range(3000)]
    rows = [["event", "title"], *([text, text] for text in texts)]
    (file := tmp_path / "events.csv").write_bytes(format_csv(rows))
    sheet = csv_source(file, Decoder(None)).read(CAMPUS["events"], Aliases())
    assert [row for _, row in sheet.rows] == rows


@pytest.mark.parametrize("shape", ["uneven days", "one day", "no students"])
@pytest.mark.parametrize("target", ["out", "out.xlsx"])
def test_random_instances_keep_every_rule(campus, tmp_path, shape, target):
    instance = replace(random_instance(1, **SHAPES[shape]), weights=Weights())
    campus.path = tmp_path / target
    campus.put("timetable", "event,day,start,room")
    write_instance(campus.path, instance)
    copy = read(campus.path)
    assert (copy.rooms, copy.week, copy.order) == (instance.rooms, instance.week, instance.order)
    for ours, theirs in zip(instance.events, copy.events, strict=True):
        assert replace(theirs, students=ours.students) == ours
        assert set(theirs.students) == set(ours.students)
    assert set(copy.lecturers) <= set(instance.lecturers)
    campus.answer()


@pytest.mark.parametrize(
    "event, weights, target, message",
    [
        (Event("e"), Weights(2, 1, 1), "out", "cannot hold weights"),
        (Event("e", lecturers=["A; B"]), Weights(), "out", "a name in event 'e'"),
        (Event("e", [" s"]), Weights(), "out.xlsx", "a name in event 'e'"),
        (Event("a\nb"), Weights(), "out", "line break"),
        (Event("_x0041_"), Weights(), "out.xlsx", "a sheet cannot hold"),
        (Event("e", title="x" * 40_000), Weights(), "out.xlsx", "a sheet cannot hold"),
        (Event("e"), Weights(), "out.csv", "name a folder"),
        (Event("e"), Weights(), "out.ods", "read, but not written"),
    ],
)
def test_what_tables_cannot_hold_is_refused(tmp_path, event, weights, target, message):
    with pytest.raises(InputError, match=message):
        write_instance(tmp_path / target, Instance([event], [Room("r", 1)], weights=weights))
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("target", ["", "new"])
def test_a_full_disk_leaves_no_half_campus(tmp_path, monkeypatch, target):
    calls = []

    def fail_later(descriptor):
        calls.append(descriptor)
        if len(calls) == 3:
            raise OSError(28, "No space left on device")

    monkeypatch.setattr(atomic.os, "fsync", fail_later)
    with pytest.raises(InputError, match="No space left"):
        write_instance(tmp_path / target, Instance([Event("e")], [Room("r", 1)]))
    assert not list(tmp_path.iterdir())


def test_a_workbook_holds_no_date_of_writing(tmp_path):
    write_instance(tmp_path / "a.xlsx", Instance([Event("e")], [Room("r", 1)]))
    with zipfile.ZipFile(tmp_path / "a.xlsx") as archive:
        assert {part.date_time[0] for part in archive.infolist()} == {1980}
        assert b"dcterms:modified" not in archive.read("docProps/core.xml")
