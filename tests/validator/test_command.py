import json
import subprocess
import sys
from pathlib import Path

import pytest

import validator
from hybridss.model import limits
from validator.cli import main


@pytest.fixture
def files(tmp_path):
    """One event with five students, in the last period of a day."""
    (tmp_path / "a.tim").write_text("1 1 0 5\n5\n1 1 1 1 1\n")
    (tmp_path / "a.sln").write_text("8 0\n")
    return [str(tmp_path / "a.tim"), str(tmp_path / "a.sln")]


def test_runs_without_any_installed_package(files):
    command = [sys.executable, "-S", "-m", "validator", *files, "--json", "--weights", "2,0,1"]
    run = subprocess.run(command, cwd=Path(validator.__file__).parents[1], capture_output=True)
    assert (run.returncode, json.loads(run.stdout)["penalty"]) == (0, 15)


def test_lists_a_few_violations_or_all(files, capsys):
    main(files)
    assert capsys.readouterr().out.count("and 2 more") == 2
    main([*files, "--all"])
    assert capsys.readouterr().out.count("- student") == 10
    main([*files, "--all", "--json"])
    assert len(json.loads(capsys.readouterr().out)["violations"]) == 10


def test_unplaced_is_exit_1(files):
    Path(files[1]).write_text("-1 -1")
    assert main(files) == 1


@pytest.mark.parametrize("weights", ["1,1", "a,b,c", "1,1,1001"])
def test_bad_weights_are_exit_2(files, weights, capsys):
    assert main([*files, "--weights", weights]) == 2
    assert "three whole numbers" in capsys.readouterr().err


def test_the_two_copies_of_the_limits_agree():
    copied = {name: value for name, value in vars(limits).items() if name.startswith("MAX_")}
    assert copied == {name: getattr(validator.limits, name) for name in copied}
