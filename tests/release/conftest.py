"""These tests hold release 0.1.0. They use only its public surface, so internals may move."""

import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

import hybridss


class Ended(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture(autouse=True)
def stored(tmp_path, monkeypatch):
    """Each test works in its own copy of the stored files."""
    folder = shutil.copytree(Path(__file__).parent / "data", tmp_path / "stored")
    monkeypatch.chdir(folder)
    monkeypatch.setenv("PYTHONPATH", str(Path(hybridss.__file__).parents[1]), prepend=os.pathsep)
    return folder


@pytest.fixture
def run(monkeypatch, capsys):
    """`python -m ...` within this process, which saves loading the libraries each time."""

    def run_module(line, *more):
        module, *arguments = *line.split(), *more
        monkeypatch.setattr(sys, "argv", [module, *arguments])
        capsys.readouterr()
        try:
            runpy.run_module(module, run_name="__main__")
            status = 0
        except SystemExit as stop:
            status = stop.code or 0
        return Ended(status, *capsys.readouterr())

    return run_module


@pytest.fixture
def run_apart():
    """`python -m ...` as a process, for the commands that start processes of their own."""

    def run_process(line):
        command = [sys.executable, "-m", *line.split()]
        done = subprocess.run(command, capture_output=True, text=True, timeout=600)
        return Ended(done.returncode, done.stdout, done.stderr)

    return run_process
