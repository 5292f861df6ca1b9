import codecs
import csv
import gzip
import hashlib
import json
from pathlib import Path

import pytest

import hybridss
from hybridss.cli import main
from hybridss.experiment import worker
from hybridss.experiment.catalogue import itc2019_instances, manifest
from hybridss.experiment.data import locate_all, set_of
from hybridss.experiment.plan import Settings, jobs_for, read_subjects
from hybridss.experiment.university import generate_university

pytestmark = pytest.mark.usefixtures("in_process")
SHORT = ["-o", "out", "--iterations", "1", "--runs", "1"]


def unpacked(path):
    return gzip.decompress(Path(path).read_bytes())


def test_a_run_is_stored_as_a_solution_beside_those_of_other_instances(university, in_process):
    assert main(["experiment", university, *SHORT]) == 0
    assert main(["experiment", "spring.tim", *SHORT]) == 0
    with Path("out/runs.csv").open(newline="") as file:
        rows = list(csv.DictReader(file))
    stored = ["runs/uni/hybrid-1.xml", "runs/spring/hybrid-1.sln"]
    assert [row["timetable"] for row in rows] == stored
    instance = hybridss.read(university)
    verdict = hybridss.validate(instance, hybridss.read_timetable(f"out/{stored[0]}", instance))
    assert (verdict.feasible, str(verdict.penalty)) == (True, rows[0]["penalty"])

    Path("uni.xml").write_bytes(unpacked(university))
    assert main(["experiment", "uni.xml", *SHORT]) == 0
    assert len(in_process) == 2
    assert main(["report", "out"]) == 0


def test_a_checksum_is_of_the_unpacked_bytes_with_their_byte_order_mark(university):
    marked = codecs.BOM_UTF8 + unpacked(university)
    Path("marked.xml").write_bytes(marked)
    Path("packed.xml.gz").write_bytes(gzip.compress(marked))
    sums = [subject.sha256 for subject in read_subjects(["marked.xml", "packed.xml.gz"], 1)]
    assert sums == [hashlib.sha256(marked).hexdigest()] * 2


def test_a_folder_cannot_send_a_timetable_elsewhere(university, capsys):
    assert main(["experiment", university, *SHORT]) == 0
    description = json.loads(Path("out/experiment.json").read_text())
    description["instances"]["uni"]["timetables"] = "x/../../y"
    Path("out/experiment.json").write_text(json.dumps(description))
    assert main(["experiment", university, *SHORT]) == 2
    assert "timetables must be" in capsys.readouterr().err


def test_the_benchmark_runs_the_set_and_prints_its_ratios(university, monkeypatch, capsys):
    assert main(["benchmark", "itc2019", *SHORT]) == 2
    assert "hybridss fetch itc2019" in capsys.readouterr().err
    Path("data/itc2019").mkdir(parents=True)
    sha256 = hashlib.sha256(unpacked(university)).hexdigest()
    for name in itc2019_instances():
        Path(f"data/itc2019/{name}.xml.gz").write_bytes(Path(university).read_bytes())
        monkeypatch.setitem(manifest(), name, manifest()[name]._replace(sha256=sha256))
    assert main(["benchmark", "itc2019", *SHORT, "--markdown"]) == 0
    printed = capsys.readouterr().out
    cost = json.loads(Path("out/runs/lums-spr18/hybrid-1.json").read_text())["penalty"]
    assert "ITC 2019 (9)" in printed
    assert f"| lums-spr18 | 95 | {cost:,} | {cost / 95:.3f} |" in printed


def test_a_folder_stands_for_its_problems_and_not_their_solutions(university):
    Path("term").mkdir()
    Path(university).rename("term/uni.xml.gz")
    hybridss.write("term/uni-timetable.xml", *generate_university(30))
    assert locate_all(["term"]) == [str(Path("term/uni.xml.gz"))]


def test_a_worker_warms_up_only_the_engine_that_it_needs(university, monkeypatch):
    solve, kinds = worker.solve, []

    def watched(instance, *arguments, **options):
        kinds.append(instance.is_plain)
        return solve(instance, *arguments, **options)

    monkeypatch.setattr(worker, "solve", watched)
    worker._warm_up.cache_clear()
    for path in (university, "spring.tim"):
        for job in jobs_for(read_subjects([path], None), ["hybrid"], 1, 2, Settings(iterations=1)):
            assert not worker.perform(job).run.error
    assert kinds == [False] * 3 + [True] * 3


def test_a_real_instance_is_known_by_its_name_and_checksum(shared_data, monkeypatch):
    monkeypatch.setenv("HYBRIDSS_DATA", str(shared_data))
    try:
        (subject,) = read_subjects(locate_all(["lums-sum17"]), 1)
    except hybridss.InputError as error:
        if "no such file" not in str(error):
            raise
        pytest.skip("the ITC 2019 set has not been fetched")
    assert set_of(subject.name, subject.sha256) == "itc2019"
