import re
from pathlib import Path

import numpy as np

import hybridss
from hybridss.cli import main
from hybridss.experiment.catalogue import PAPER_SETS, paper_instances
from hybridss.experiment.profiles import profiles
from hybridss.experiment.report.document import Heading
from hybridss.experiment.report.paper_tables import spread
from hybridss.experiment.report.plots import median_curve
from hybridss.experiment.report.publish import publish
from hybridss.experiment.report.ratios import ratios
from hybridss.experiment.report.study import study
from hybridss.experiment.report.totals import totals
from hybridss.experiment.samples import Samples
from hybridss.solving import choices


def total_rows(experiment):
    return {label: cells for label, *cells in next(totals(Samples(experiment))).rows}


def test_the_published_totals(made_up):
    names = [name for each in PAPER_SETS for name in paper_instances(each)]
    rows = total_rows(made_up({(name, "ss"): [1, 3] for name in names}))
    assert list(rows.values())[:4] == [
        ["948", "616", "8,892"],
        ["226", "434", "2,662"],
        ["171", "247", "480"],
        ["22", "40", "48"],
    ]


def test_infeasible_runs_are_counted_and_never_averaged(made_up):
    experiment = made_up(
        {
            ("easy01", "ss"): [0, 4, 0, 0],
            ("hard01", "ss"): [None, 100, 200, 600],
            ("big_1", "ss"): [None],
            ("big_3", "ss"): [7],
        }
    )
    rows = total_rows(experiment)
    assert rows["ss: total penalty"] == ["301 (1 infeasible)", "7 on 1 of 2 (1 infeasible)"]
    assert rows["ss: feasible runs"] == ["7 of 8", "1 of 2"]
    assert rows["ss: instances at 0"] == ["0.8", "0"]
    hard = next(spread(Samples(experiment), "socha")).rows[1]
    assert hard[:8] == ["hard01", "ss", "3 of 4", "100", "264.58", "200", "600", "909"]


def test_itc2019_is_set_beside_its_lowest_published_costs(made_up):
    results = {
        ("lums-spr18", "hybrid"): [94, 666],
        ("yach-fal17", "hybrid"): [1074, None],
        ("wbg-fal10", "hybrid"): [0],
        ("lums-spr18", "ss"): [190],
        ("yach-fal17", "ss"): [None],
    }
    _, table, _, caution = ratios(Samples(made_up(results)))
    assert table.rows == [
        ["lums-spr18", "95", "380", "4.000", "190", "2.000"],
        ["yach-fal17", "1,074", "1,074 (1 infeasible)", "1.000", "- (1 infeasible)", "-"],
        ["wbg-fal10", "-", "0", "-", "-", "-"],
        ["geometric mean", "", "", "2.000", "", "2.000 on 1 of 2"],
    ]
    assert "only our validator has confirmed it" in caution
    assert caution.endswith("That applies to hybrid on lums-spr18 (94).")
    assert table in study(made_up(results))
    assert not list(ratios(Samples(made_up({("easy01", "ss"): [1]}))))


def test_only_the_whole_protocol_goes_unlabelled(made_up):
    def is_labelled(runs, limit):
        blocks = study(made_up({("competition01", "ssv2"): [5] * runs}, limit))
        return Heading("Totals (scaled down)") in blocks

    assert [is_labelled(25, 474), is_labelled(24, 474), is_labelled(25, 60)] == [False, True, True]


def test_the_report_has_its_parts_and_keeps_names_as_text(made_up):
    name, methods = "<script>|$x^$\x1b[2J", ("ssv1", "ssv2", "hybrid")
    results = {("medium01", method): [3, 9, 4, None] for method in methods}
    lines = publish(made_up(results | {(name, "ssv2"): [None, None]}))
    page, markdown = (Path(f"report.{kind}").read_text("utf-8") for kind in ("html", "md"))
    for text in (page, markdown, "\n".join(lines)):
        assert all(part in text for part in ("Table 2", "Table 3", "Table 4", "against hybrid"))
        assert "Penalties over the runs (not the paper" in text
        assert "\x1b" not in text
    assert "<script" not in page
    assert r"\<script\>\|" in markdown
    assert re.findall(r'(?:src|href)="([^#].{13})', page) == ["data:image/png"] * 4
    pictures = [Path(path).read_bytes() for path in re.findall(r"\]\((plots/.*)\)", markdown)]
    assert [picture[1:4] for picture in pictures] == [b"PNG"] * 4


def test_a_curve_starts_once_most_runs_are_feasible(made_up):
    runs = list(made_up({("a", "ss"): [10, None, 30]}).runs.values())
    assert median_curve(runs, np.array([0.0, 1.0, 9.0])).tolist() == [np.inf, 80, 30]


def test_a_folder_that_is_no_experiment(capsys):
    assert main(["report", "."]) == 2
    assert "no experiment.json" in capsys.readouterr().err


def test_every_profile_of_whole_sets_takes_in_the_default_method(monkeypatch):
    monkeypatch.setattr(choices, "METHODS", ("hybrid", "ssv2", "ssv1", "ss"))
    parts = [part for profile in profiles().values() for part in profile if not part.instances]
    assert len(parts) == 8
    assert all(part.methods[-2:] == ("ssv2", "hybrid") for part in parts)


def test_generated_instances_are_not_passed_off_as_the_papers(capsys):
    options = "--profile generated --methods ss --runs 1 --time-limit 0.05 --workers 1 -o out"
    assert main(["reproduce", *options.split()]) == 0
    printed = capsys.readouterr().out
    assert "The paper's claims (not the paper's instances)" in printed
    assert "Table" not in printed


def test_the_generate_command_repeats_itself_and_plants_a_zero():
    for name in ("one", "two"):
        options = f"--events 60 --form itc2007 --seed 3 -o {name}.tim --timetable {name}.sln"
        assert main(["generate", *options.split()]) == 0
    assert Path("one.tim").read_bytes() == Path("two.tim").read_bytes()
    instance = hybridss.read("one.tim")
    verdict = hybridss.validate(instance, hybridss.read_timetable("one.sln", instance))
    assert (verdict.feasible, verdict.penalty, bool(instance.order)) == (True, 0, True)
    assert main(["generate", "-o", "three.tim", "--timetable", "nowhere/three.sln"]) == 2
    assert not Path("three.tim").exists()
