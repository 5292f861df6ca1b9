"""Containers, Windows, damaged caches and Pythons that do not fit, each played by a stand-in."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from hybridss import InputError
from hybridss.formats.atomic import check_writable, write_atomically
from hybridss.workers import cores

ROOT = Path(__file__).parents[1]


@pytest.mark.parametrize(
    "membership, files, expected",
    [
        ("0::/", {"cpu.max": "150000 100000"}, 2),
        ("0::/", {"cpu.max": "max 100000"}, 8),
        ("0::/pod/app", {"pod/cpu.max": "300000 100000", "pod/app/cpu.max": "max 100000"}, 3),
        ("0::/", {"cpu.max": "1600000 100000"}, 8),
        (
            "4:cpu:/docker/1",
            {"cpu/cpu.cfs_quota_us": "50000", "cpu/cpu.cfs_period_us": "100000"},
            1,
        ),
        ("4:cpu:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, 8),
    ],
)
def test_a_containers_quota_bounds_the_workers(tmp_path, monkeypatch, membership, files, expected):
    for name, text in {"membership": membership, **files}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{text}\n")
    monkeypatch.setattr(cores, "_MEMBERSHIP", tmp_path / "membership")
    monkeypatch.setattr(cores, "_CGROUPS", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(8), raising=False)
    assert cores.usable_cores() == expected


def deny(*_, **__):
    raise PermissionError(13, "Permission denied")


def test_a_folder_that_denies_writing_is_tried_once(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "_get_candidate_names", lambda: pytest.fail("it would spin"))
    monkeypatch.setattr(os, "access", lambda *_: True)
    monkeypatch.setattr(os, "open", deny)
    with pytest.raises(InputError, match="Permission denied"):
        check_writable(tmp_path / "new.csv")


@pytest.mark.parametrize("call", ["os.open", "pathlib.Path.replace"], ids=["before", "during"])
def test_a_file_that_is_open_in_excel(tmp_path, monkeypatch, call):
    (file := tmp_path / "week.csv").write_text("old")
    with monkeypatch.context() as patch, pytest.raises(InputError, match="Excel; close it"):
        patch.setattr(call, deny)
        check_writable(file)
        write_atomically(file, "new")
    assert [each.read_text() for each in tmp_path.iterdir()] == ["old"]


KERNEL = """
from hybridss.engines.native.compiling import entry_point, load_kernels

@entry_point
def double(number):
    return 2 * number

print(load_kernels([lambda: double(1)], lambda: None), double(21))
"""


def test_a_cut_cache_file_is_compiled_again(tmp_path):
    (tmp_path / "kernel.py").write_text(KERNEL)
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path), "PYTHONPATH": str(ROOT)}

    def run():
        command = [sys.executable, tmp_path / "kernel.py"]
        return subprocess.run(command, env=environment, capture_output=True, text=True).stdout

    assert run() == "True 42\n"
    for suffix in ("nbi", "nbc"):
        (file,) = tmp_path.rglob(f"*.{suffix}")
        file.write_bytes(file.read_bytes()[:40])
        assert run() == "True 42\n"
    assert run() == "False 42\n"


@pytest.mark.skipif(not shutil.which("make"), reason="make is not installed")
def test_make_finds_a_python_that_fits_or_says_what_to_install(tmp_path):
    def make(*options):
        command = [shutil.which("make"), "install", f"VENV={tmp_path / 'venv'}", *options]
        path = {"PATH": str(tmp_path)}
        return subprocess.run(command, cwd=ROOT, env=path, capture_output=True, text=True)

    too_new = "import sys; sys.version_info = (3, 15, 0); exec(sys.argv[2])"
    (tmp_path / "python3").write_text(f'#!/bin/sh\nexec "{sys.executable}" -c "{too_new}" "$@"\n')
    (tmp_path / "python3").chmod(0o755)
    assert "Python 3.11 to 3.14 is needed" in make().stderr
    assert not (tmp_path / "venv").exists()
    (tmp_path / "python3.12").symlink_to(sys.executable)
    assert "python3.12 -m venv" in make("--dry-run").stdout
