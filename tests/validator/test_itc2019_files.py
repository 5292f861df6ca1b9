"""Reading ITC 2019's XML: the small problem and its solution, changed in one way at a time."""

import csv
import gzip
import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

import hybridss.cli
from validator import MalformedInput, limits, validate
from validator.cli import main

HERE = Path(__file__).parent
TEXTS = {kind: (HERE / f"small_{kind}.xml").read_text("utf-8") for kind in ("problem", "solution")}
VERDICT = {
    "feasible": True,
    "valid": True,
    "hard": {f"H{n}": 0 for n in range(1, 9)},
    "distance_to_feasibility": 0,
    "soft": {"time": 4, "room": 1, "distribution": 3, "student": 1},
    "penalty": 2 * 4 + 3 * 1 + 5 * 3 + 7 * 1,
}
TIME_OF_3 = '<time days="010" start="120" length="6" weeks="01" penalty="0"/>'


@pytest.fixture
def files(tmp_path):
    """Writes both files, and replaces the first `old` in one of them."""

    def write(kind="problem", old="", new=""):
        assert old in TEXTS[kind]
        for name, text in (TEXTS | {kind: TEXTS[kind].replace(old, new, 1)}).items():
            (tmp_path / f"{name}.xml").write_text(text, "utf-8")
        return tmp_path / "problem.xml", tmp_path / "solution.xml"

    return write


@pytest.fixture
def refusal(capsys):
    def run(*arguments):
        assert main(list(map(str, arguments))) == 2
        out, err = capsys.readouterr()
        assert out == ""
        return err

    return run


def test_other_solvers_timetables(itc2019_data):
    folder = itc2019_data / "timetables"
    rows = list(csv.DictReader((folder / "expected.csv").read_text("utf-8").splitlines()))
    assert len(rows) >= 24
    for row in rows:
        verdict = validate(itc2019_data / f"{row['instance']}.xml.gz", folder / row["file"])
        broken = {rule for rule, count in verdict.hard.items() if count}
        assert verdict.feasible == (row["feasible"] == "true"), row
        if verdict.feasible:
            assert verdict.soft == {cost: int(row[cost]) for cost in VERDICT["soft"]}, row
            assert verdict.penalty == int(row["penalty"]), row
        else:
            assert broken == {{"sectioning": "H8", "unplaced": "H6"}[row["broken"]]}, row


def test_runs_without_any_installed_package(files):
    command = [sys.executable, "-S", "-m", "validator", *files(), "--json"]
    run = subprocess.run(command, cwd=HERE.parents[1], capture_output=True)
    assert (run.returncode, json.loads(run.stdout)) == (0, VERDICT)


def test_the_solvers_command_names_the_culprits(files, capsys):
    assert hybridss.cli.main(["validate", *map(str, files())]) == 0
    out = capsys.readouterr().out
    pair = "1 (Mon 08:00-09:00, room hall) and 2 (Mon 09:05-10:05 in week 1, room lab)"
    assert out.startswith("Feasible, with penalty 33.")
    assert f"events {pair} break WorkDay(24)" in out
    assert f"student ann has events {pair} with no time to travel" in out


def test_packed_files(files):
    paths = [path.with_suffix(".XML.GZ") for path in files()]
    for path, text in zip(paths, TEXTS.values(), strict=True):
        path.write_bytes(gzip.compress(text.encode()))
    assert validate(*paths).as_dict() == VERDICT


@pytest.mark.parametrize(
    ("declared", "codec", "name"),
    [
        ("UTF-8", "utf-8-sig", "Zoë"),
        ("ISO-8859-1", "utf-8-sig", "Zoë"),
        ("UTF-16", "utf-8", "Zoë"),
        ("UTF-16", "utf-16", "Zoë"),
        ("UTF-16BE", "utf-16-be", "Zoë"),
        ("UTF-32", "utf-32", "Zoë"),
        ("UTF-32LE", "utf-32-le", "Zoë"),
        ("UTF-32BE", "utf-32-be", "Zoë"),
        ("windows-1250", "cp1250", "Jiří"),
        ("Shift_JIS", "shift_jis", "表子"),
        ("GB18030", "gb18030", "小明"),
        ("ISO-2022-JP", "iso2022_jp", "表子"),
        ("IBM500", "cp500", "Zoë"),
    ],
)
def test_encodings(files, declared, codec, name):
    problem, solution = files()
    text = TEXTS["problem"].replace("UTF-8", declared).replace("ann", name)
    problem.write_bytes(text.encode(codec))
    solution.write_text(TEXTS["solution"].replace("ann", name), "utf-8")
    assert validate(problem, solution).as_dict() == VERDICT


def test_attributes_and_sections_in_any_order(files):
    def reversed_attributes(text):
        return re.sub(r'( \w+="[^"]*")+(?=/?>)', lambda m: " " + " ".join(m[0].split()[::-1]), text)

    problem, solution = files()
    sections = re.findall(r"^  <optim.*?>|^  <\w+>.*?^  </\w+>", TEXTS["problem"], re.M | re.S)
    assert len(sections) == 5
    text = f'<problem nrDays="3" nrWeeks="2">{"".join(sections[::-1])}</problem>'
    problem.write_text(reversed_attributes(text))
    solution.write_text(reversed_attributes(TEXTS["solution"]))
    assert validate(problem, solution).as_dict() == VERDICT


def test_the_dtd_is_not_loaded(files, tmp_path):
    dtd = tmp_path / "broken.dtd"
    dtd.write_text("<!this would be refused")
    assert validate(*files("problem", "competition-format.dtd", str(dtd))).as_dict() == VERDICT


@pytest.mark.parametrize(
    "change",
    [
        ("problem", 'slotsPerDay="288"', 'slotsPerDay="144"'),
        ("problem", TIME_OF_3, TIME_OF_3 + TIME_OF_3.replace('"6"', '"9"').replace('"0"', '"8"')),
        ("problem", '<class id="2"/>', '<class id="2"/><class id="1"/><class id="2"/>'),
        ("problem", '<course id="art"/>', '<course id="art"/><course id="art"/>'),
        ("problem", '"001" start="96" length="24"', '"100" start="99" length="0"'),
        ("problem", 'days="001" start="96"', 'days="000" start="96"'),
        ("problem", 'length="24" weeks="01"', 'length="24" weeks="00"'),
        ("problem", 'capacity="2"/>', 'capacity="2"><travel room="hall" value="1"/></room>'),
        ("problem", 'capacity="2"', 'capacity="0"'),
        ("problem", ' penalty="0"', ""),
        ("problem", "WorkDay(24)", "WorkDay( 24 )"),
        ("solution", ' name="small"', ""),
        ("solution", 'start="96"', 'start="96" length="99"'),
        ("solution", 'weeks="01"', 'weeks="01" room=""'),
    ],
)  # fmt: skip
def test_changes_that_make_no_difference(files, change):
    assert validate(*files(*change)).as_dict() == VERDICT


@pytest.mark.parametrize(
    ("change", "broken", "valid", "distance"),
    [
        (("solution", 'room="hall"', 'room="lab"'), {"H2": 1}, False, 0),
        (("solution", ' room="hall"', ""), {"H2": 1}, False, 0),
        (("solution", 'weeks="01"', 'weeks="01" room="lab"'), {"H2": 1}, False, 0),
        (("solution", 'start="96"', 'start="97"'), {"H4": 1}, False, 0),
        (("solution", '"100" start="96"', '"001" start="108"'), {"H4": 1}, False, 0),
        (("solution", '109" weeks="10" room="lab', '107" weeks="10" room="hall'),
         {"H3": 1, "H4": 1}, False, 0),
        (("solution", ' days="010" start="120" weeks="01"', ""), {"H6": 1}, True, 2),
        (("solution", ' days="100" start="96" weeks="11"', ""), {"H6": 1}, True, 1),
        (("solution", re.search(r'(?s)<class id="3".*</class>', TEXTS["solution"])[0], ""),
         {"H6": 1, "H8": 2}, True, 0),
        (("solution", '<student id="bo"/>', ""), {"H8": 1}, True, 0),
        (("solution", '<student id="ann"/>', ""), {"H8": 1}, False, 0),
        (("solution", '<student id="ann"/>', '<student id="ann"/><student id="bo"/>'),
         {"H8": 1}, False, 0),
        (("problem", 'limit="5"', 'limit="1"'), {"H8": 1}, False, 0),
        (("problem", "Precedence", "SameDays"), {"H7": 1}, False, 0),
    ],
)  # fmt: skip
def test_changes_that_break_a_rule(files, change, broken, valid, distance, capsys):
    paths = files(*change)
    verdict = validate(*paths)
    assert {rule: count for rule, count in verdict.hard.items() if count} == broken
    assert (verdict.valid, verdict.distance_to_feasibility) == (valid, distance)
    assert main([*map(str, paths), "--all"]) == 1
    assert ("what is placed is in order" in capsys.readouterr().out) == valid


@pytest.mark.parametrize(
    ("kind", "old", "new", "line", "cause"),
    [
        ("problem", "<problem ", "<solution ", 3, "expected <problem> as the root, not 'solution'"),
        ("solution", "<solution ", "<problem ", 2, "expected <solution> as the root"),
        ("problem", "<unavailable", "<unavailble", 8, "<unavailable> in <room>, not 'unavailble'"),
        ("problem", "</rooms>", "</room>", 11, "mismatched tag"),
        ("problem", '.dtd">', '.dtd" [<!ENTITY a "b">]>', 2, "entity declarations"),
        ("problem", '.dtd">', '.dtd" [<!ENTITY % a SYSTEM "b">]>', 2, "entity declarations"),
        ("solution", "?>", '?><!DOCTYPE s [<!ENTITY a "b">]>', 1, "entity declarations"),
        ("problem", "UTF-8", "runes", 1, "the encoding 'runes' is unknown"),
        ("problem", "UTF-8", "hex", 1, "the encoding 'hex' is unknown"),
        ("problem", '"288"', '"289"', 3, "slotsPerDay must be a whole number from 1 to 288"),
        ("problem", 'nrDays="3"', 'nrDays="8"', 3, "nrDays must be .* to 7, not '8'"),
        ("problem", 'nrWeeks="2"', 'nrWeeks="61"', 3, "nrWeeks must be .* to 60"),
        ("problem", ' nrWeeks="2"', "", 3, "nrWeeks is missing"),
        ("problem", 'time="2"', 'time="1001"', 4, "time must be .* to 1,000"),
        ("problem", re.search("<optim.*", TEXTS["problem"])[0], "", 3, "no <optimization>"),
        ("problem", "<rooms>", "<optimization/><rooms>", 5, "given twice"),
        ("problem", 'id="lab" cap', 'id="hall" cap', 10, "'hall': .* already used on line 6"),
        ("problem", 'id="3" limit', 'id="1" limit', 34, "already used on line 16"),
        ("problem", 'course id="art">', 'course id="maths">', 31, "already used on line 13"),
        ("problem", '"tutorial"', '"lecture"', 22, "already used on line 15"),
        ("problem", '"bo"', '"ann"', 56, "already used on line 52"),
        ("problem", 'room="lab"', 'room="loft"', 7, "there is no room 'loft'"),
        ("problem", '"hall" penalty', '"loft" penalty', 17, "there is no room 'loft'"),
        ("problem", '<class id="3"/>', '<class id="4"/>', 44, "there is no class '4'"),
        ("problem", '"art"/>', '"law"/>', 54, "there is no course 'law'"),
        ("problem", 'parent="1"', 'parent="9"', 23, "parent '9' is no class of its config"),
        ("problem", 'parent="1"', 'parent="3"', 23, "parent '3' is no class of its config"),
        ("problem", 'parent="1"', 'parent="2"', 23, "cycle, through subparts 'tutorial'"),
        ("problem", 'limit="2"', 'limit="2" parent="2"', "(16|23)", "parents go in a cycle"),
        ("problem", "Precedence", "Precedense", 42, "unknown; did you mean 'Precedence'"),
        ("problem", "Precedence", "Precedence(1)", 42, "takes no parameters"),
        ("problem", "WorkDay(24)", "WorkDay", 46, "takes one whole number"),
        ("problem", "WorkDay(24)", "WorkDay(-1)", 46, "takes one whole number"),
        ("problem", "WorkDay(24)", "MaxBlock(24)", 46, "takes two whole numbers"),
        ("problem", "WorkDay(24)", "WorkDay(20001)", 46, "over the limit of 20,000"),
        ("problem", ' required="true"', "", 42, "either required"),
        ("problem", '"true"', '"yes"', 42, "required must be true or false"),
        ("problem", 'penalty="3"', 'penalty="100001"', 46, "penalty must be .* to 100,000"),
        ("problem", 'penalty="4"', 'penalty="-4"', 18, "penalty must be"),
        ("problem", 'days="100"', 'days="1000"', 18, "days must be 3 digits"),
        ("problem", 'weeks="11"', 'weeks="12"', 18, "weeks must be 2 digits, each 0 or 1"),
        ("problem", 'weeks="01"', 'weeks="0"', 8, "weeks must be 2 digits"),
        ("problem", 'days="100"', 'days="000"', 18, "days is all zeros"),
        ("problem", 'weeks="11"', 'weeks="00"', 18, "weeks is all zeros"),
        ("problem", 'length="12"', 'length="0"', 18, "length must be .* 1 to 480"),
        ("problem", 'start="109"', 'start="288"', 26, "start must be .* to 287"),
        ("problem", 'start="109"', f'start="{"9" * 5000}"', 26, "start must be"),
        ("problem", TIME_OF_3, "", 34, "class '3': it lists no time"),
        ("problem", ' room="false"', "", 34, "it lists no room"),
        ("problem", "</config>", '<subpart id="x"/></config>', 29, "it has no class"),
        ("solution", '"small"', '"large"', 2, "is for the problem 'large', not 'small'"),
        ("solution", 'id="2"', 'id="9"', 6, "class '9': the problem has no such class"),
        ("solution", 'id="2"', 'id="1"', 6, "already used on line 3"),
        ("solution", '"lab"', '"loft"', 6, "the problem has no room 'loft'"),
        ("solution", '"bo"', '"cy"', 11, "student 'cy': the problem has no such student"),
        ("solution", '"bo"', '"ann"', 11, "already used on line 10"),
        ("solution", ' start="109"', "", 6, "start is missing"),
        ("solution", 'days="010"', 'days="01"', 9, "days must be 3 digits"),
        ("solution", 'days="010"', 'days="000"', 9, "days is all zeros"),
    ],
    ids=lambda value: str(value)[:30],
)  # fmt: skip
def test_bad_input(files, refusal, kind, old, new, line, cause):
    assert re.search(rf"{kind}\.xml, line {line}, .*{cause}", refusal(*files(kind, old, new)))


@pytest.mark.parametrize("side", [0, 1])
def test_a_file_cut_anywhere(files, side):
    paths = files()
    whole = paths[side].read_bytes().rstrip()
    for data in (whole, gzip.compress(whole)):
        for length in (*range(2, len(data), 13), len(data) - 1):
            paths[side].write_bytes(data[:length])
            with pytest.raises(MalformedInput, match=rf"{paths[side].name}, line \d+, ") as error:
                validate(*paths)
            assert length < 130 or "cut short" in str(error.value)  # 130 is past the DOCTYPE


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "line 1, XML: the file is empty"),
        (b"<solution>\n<class id='\xe9'/></solution>", "line 2, XML: this is not utf-8 text"),
        (gzip.compress(b"<solution/>")[:-8] + bytes(8), "line 1, gzip: the file is damaged"),
        (b"8 0\n", "line 1, XML: "),
    ],
    ids=["empty", "undeclared", "checksum", "sln"],
)
def test_what_is_not_xml(files, refusal, data, cause):
    problem, solution = files()
    solution.write_bytes(data)
    assert f"solution.xml, {cause}" in refusal(problem, solution)


def test_the_size_limit_applies_to_the_unpacked_file(files, refusal, monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 2**20)
    problem, solution = files()
    for size in (2**20, 2**20 + 1):
        solution.write_bytes(gzip.compress(TEXTS["solution"].encode().ljust(size)))
        if size == 2**20:
            assert validate(problem, solution).feasible
    assert "unpacks to more than the limit of 1 MiB" in refusal(problem, solution)


@pytest.mark.parametrize(
    ("limit", "needed"),
    {
        "EVENTS": 3, "ROOMS": 2, "STUDENTS": 2, "ENROLMENTS": 4, "PARTS": 2, "TIMES": 2,
        "TIME_CHOICES": 4, "RULE_PAIRS": 2, "DIFFERENT_WEEKS": 2,
    }.items(),
)  # fmt: skip
def test_limits(files, refusal, monkeypatch, limit, needed):
    monkeypatch.setattr(limits, f"MAX_{limit}", needed)
    assert validate(*files()).feasible
    monkeypatch.setattr(limits, f"MAX_{limit}", needed - 1)
    assert re.search(rf"problem.xml, line \d+, .* the limit of {needed - 1}\n", refusal(*files()))


def test_weights_and_tables_are_refused(files, refusal):
    problem, solution = files()
    assert "has its own weights" in refusal(problem, solution, "--weights", "1,1,2")
    assert "t.csv: is a table" in refusal(problem, "t.csv")
    assert validate(problem, solution, weights=[1, 1, 1]).feasible
