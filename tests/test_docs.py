"""The examples in the README and docs/ work, with the searches cut short."""

import argparse
import re
import shlex
import shutil
from dataclasses import fields
from pathlib import Path

import pytest

import hybridss
from hybridss.cli import COMMANDS, main
from hybridss.experiment.catalogue import PAPER_SETS, manifest, paper_instances, published
from hybridss.experiment.data import EXAMPLE, benchmark_path
from hybridss.experiment.generate import generate
from hybridss.formats import write_instance

ROOT = Path(__file__).parents[1]
FILES = [ROOT / "README.md", ROOT / "instances/README.md", *sorted((ROOT / "docs").rglob("*.md"))]
PAGES = {path.relative_to(ROOT).as_posix(): path for path in FILES}
COMMANDS_PAGE = "docs/reference/commands.md"
RESULTS = "docs/results.md"  # its examples are measurements, which are parsed but not run
NEED_A_CAMPUS = (COMMANDS_PAGE, "docs/guides/publishing.md")
# A block of CSV under a line with only a path on it is that file.
BLOCK = re.compile(r"(?:^`([^`\n]+)`\n)?^```(\w*)\n(.*?)^```", re.M | re.S)
SHORT = "--iterations 1 --workers 1 --population 2 --best 1 --diverse 1 --stagnation 1"
SHORTENED = {
    "solve": SHORT,
    "experiment": f"{SHORT} --runs 1",
    "benchmark": f"{SHORT} --runs 1",
    "speed": "--seconds 0.01",
}
LEFT_OUT = ("fetch", "reproduce", "scale")  # they download or take long; each has its own tests


def text_of(page):
    return PAGES[page].read_text(encoding="utf-8")


def commands_in(block):
    for line in block.replace("\\\n", " ").splitlines():
        if found := re.match(r"(?:\S*/)?hybridss ([a-z]+(?: .*)?)$", line):
            words = shlex.split(found[1], comments=True)
            if not {"INSTANCE", "DIR"} & set(words):  # a synopsis
                yield words


def has_examples(page):
    blocks = BLOCK.findall(text_of(page))
    return any(language == "python" or any(commands_in(block)) for _, language, block in blocks)


def prose_of(path):
    return BLOCK.sub("", path.read_text(encoding="utf-8"))


def anchors_of(path):
    headings = re.findall(r"^#+ (.*)", prose_of(path), re.M)
    return {re.sub(r"[^\w\- ]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.fixture
def desk(tmp_path, monkeypatch):
    """A current folder with the files that examples take for granted, and tiny benchmarks."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HYBRIDSS_DATA", str(tmp_path / "data"))
    instance, timetable = generate(20, students=10, classes=4)
    for name in ("term", "a"):
        write_instance(f"{name}.tim", instance)
        hybridss.write(f"{name}.sln", instance, timetable)
    hybridss.write("medium03.sln", instance, timetable)
    for benchmark in manifest().values():
        path = benchmark_path(benchmark.set, benchmark.name)
        path.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy("term.tim", path)
    shutil.copytree(EXAMPLE.parent, "hybridss/data")
    return {"instance": instance, "timetable": timetable}


@pytest.mark.parametrize("page", [page for page in PAGES if page != RESULTS and has_examples(page)])
def test_the_examples_run(page, desk, capsys):
    if page in NEED_A_CAMPUS:
        assert main(["example", "campus"]) == 0
        campus = hybridss.read("campus")
        timetable = hybridss.solve(campus, iterations=1, workers=1).timetable
        hybridss.write("timetable.csv", campus, timetable)
    examples = 0
    for file, language, block in BLOCK.findall(text_of(page)):
        if file and language == "csv":
            Path(file).parent.mkdir(exist_ok=True)
            Path(file).write_text(block, encoding="utf-8")
        elif language == "python":
            exec(re.sub(r"time_limit=[\d.]+", "iterations=1", block), desk)
            examples += 1
        for command, *words in commands_in(block):
            if command not in LEFT_OUT:
                words = shlex.split(re.sub(r"--time-limit \S+", "", shlex.join(words)))
                status = main([command, *words, *SHORTENED.get(command, "").split()])
                assert status == 0, (command, words, capsys.readouterr().err)
                examples += 1
    assert examples


def test_every_command_on_every_page_parses(desk, monkeypatch):
    class Parsed(BaseException):
        pass

    def stopping(parse):
        def parse_and_stop(parser, *arguments):
            options = parse(parser, *arguments)
            if parser.prog == "hybridss":  # it has only chosen the command
                return options
            raise Parsed

        return parse_and_stop

    for name in ("parse_args", "parse_intermixed_args"):
        original = getattr(argparse.ArgumentParser, name)
        monkeypatch.setattr(argparse.ArgumentParser, name, stopping(original))
    for page in PAGES:
        for _, _, block in BLOCK.findall(text_of(page)):
            for words in commands_in(block):
                with pytest.raises(Parsed):
                    main(words)
                    print(page, words)


@pytest.mark.parametrize("page", PAGES)
def test_the_links_lead_somewhere(page):
    broken = []
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", prose_of(PAGES[page])):
        file, _, anchor = link.partition("#")
        target = PAGES[page].parent / file if file else PAGES[page]
        if not target.exists() or (anchor and anchor not in anchors_of(target)):
            broken.append(link)
    assert not broken


def test_the_readme_leads_to_every_page():
    readme = text_of("README.md")
    assert not [page for page in PAGES if page.startswith("docs/") and f"]({page})" not in readme]


@pytest.mark.parametrize("page", ["README.md", RESULTS])
def test_the_totals_of_lowest_bests_are_those_of_the_data(page):
    lowest = published("lowest")
    totals = [sum(int(lowest[n]["best"]) for n in paper_instances(each)) for each in PAPER_SETS]
    assert "lowest best in the cited tables | {:,} | {:,} | {:,} |".format(*totals) in text_of(page)


def test_the_commands_page_has_each_command_and_each_parameters_default():
    page = text_of(COMMANDS_PAGE)
    assert not [command for command in COMMANDS if f"\nhybridss {command}" not in page]
    for spec in fields(hybridss.Parameters):
        flag = spec.name.replace("_", "-")
        assert re.search(rf"^\| `--{flag} .*\| {spec.default} \|$", page, re.M), flag
