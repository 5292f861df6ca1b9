import json
import os

import pytest

import hybridss
from hybridss.cli import main


def test_version(capsys):
    assert main(["--version"]) == 0
    assert capsys.readouterr().out == f"hybridss {hybridss.__version__}\n"


@pytest.mark.parametrize("arguments", [[], ["resolve"]])
def test_a_command_is_needed(arguments, capsys):
    assert main(arguments) == 2
    assert "COMMAND" in capsys.readouterr().err


@pytest.mark.parametrize(
    "arguments", ["--help", "solve --help", "speed --help", "validate term.tim term.sln"]
)
def test_light_commands_load_no_solver(arguments, python, folder):
    (folder / "term.sln").write_text("0 0\n1 0\n")
    done = python("-X", "importtime", "-m", "hybridss", *arguments.split())
    loaded = {line.split("|")[-1].strip().split(".")[0] for line in done.stderr.splitlines()}
    assert done.returncode == 0
    assert "hybridss" in loaded
    assert not loaded & {"numba", "ortools"}


def test_numpy_loads_only_once_blas_can_be_configured(python):
    done = python("-c", "import sys, hybridss.cli; print('numpy' in sys.modules)")
    assert done.stdout == "False\n"


def test_validate_takes_a_benchmarks_name(folder, capsys):
    (folder / "data/socha").mkdir(parents=True)
    (folder / "term.tim").rename(folder / "data/socha/medium03.tim")
    (folder / "clash.sln").write_text("0 0\n0 0\n")
    assert main(["validate", "--json", "medium03", "clash.sln"]) == 1
    assert json.loads(capsys.readouterr().out)["hard"]["H1"] == 1


def test_a_file_goes_before_a_benchmark_of_its_name(folder):
    (folder / "term.tim").rename(folder / "medium03")
    (folder / "term.sln").write_text("0 0\n1 0\n")
    assert main(["validate", "medium03", "term.sln"]) == 0


def test_errors_carry_no_control_codes(capsys):
    assert main(["solve", "\x1b[2J.tim"]) == 2
    assert "\\x1b[2J.tim" in capsys.readouterr().err


def test_closed_pipes_are_no_error(python):
    reader, writer = os.pipe()
    os.close(reader)
    script = (
        "from hybridss.cli.terminal.streams import *; say('a'); emit(['b']); say('c'); emit(['d'])"
    )
    done = python("-c", script, stdout=writer, stderr=writer)
    heard = python("-c", script, stdout=writer)
    os.close(writer)
    assert done.returncode == heard.returncode == 0
    assert heard.stderr.count("standard output was closed") == 1
