"""These download the dependencies, so only `make test-install` runs them."""

import json
import zipfile

import pytest

import hybridss

pytestmark = pytest.mark.install

SOLVE = ("hybridss", "solve", "--iterations", "2", "--workers", "1", "--json")


def contents(wheel):
    with zipfile.ZipFile(wheel) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.fixture(scope="module")
def first_runs(installed):
    """Two processes, started together with nothing compiled."""
    processes = [installed.start(*SOLVE, "-o", name) for name in ("one.sln", "other.sln")]
    return [json.loads(installed.finish(process)) for process in processes]


@pytest.mark.parametrize("source", ["folder", "git"])
def test_every_source_installs_the_same_files(wheels, source):
    assert contents(wheels[source]) == contents(wheels["sdist"])


def test_the_wheel_has_every_file_of_the_packages_and_no_other(repository, wheels):
    places = {"hybridss": "", "validator": "", "instances": "hybridss/"}
    expected = {
        prefix + path.relative_to(repository).as_posix()
        for folder, prefix in places.items()
        for path in (repository / folder).rglob("*")
        if path.is_file() and "__pycache__" not in path.parts
    }
    assert {name for name in contents(wheels["sdist"]) if ".dist-info/" not in name} == expected
    assert {"hybridss/py.typed", "validator/py.typed"} <= expected


def test_the_command_and_the_metadata_give_one_version(installed, wheels):
    assert installed.run("hybridss", "--version") == f"hybridss {hybridss.__version__}\n"
    assert wheels["sdist"].name == f"hybridss-{hybridss.__version__}-py3-none-any.whl"


def test_two_processes_compile_at_once_and_agree(installed, first_runs):
    assert all(run["feasible"] and run["compile_seconds"] > 0 for run in first_runs)
    assert (installed.home / "one.sln").read_bytes() == (installed.home / "other.sln").read_bytes()


def test_a_read_only_install_caches_its_kernels_at_home(installed, first_runs):
    assert not list(installed.environment.rglob("*.nbi"))
    assert list(installed.home.rglob("*.nbi"))
    later = json.loads(installed.run(*SOLVE, "-o", "later.sln"))
    assert (later["compile_seconds"], later["penalty"]) == (0, first_runs[0]["penalty"])


def test_the_engine_loads_with_no_writable_folder(installed):
    script = (
        "from hybridss.engines.slots.kernels.visits import anneal; print(anneal.stats.cache_path)"
    )
    assert installed.run("python", "-c", script, HOME=str(installed.environment)) == "None\n"


def test_the_commands_find_their_data_and_never_use_the_default_encoding(installed, first_runs):
    strict = {
        "LC_ALL": "C",
        "PYTHONUTF8": "0",
        "PYTHONWARNDEFAULTENCODING": "1",
    }
    for command in (
        "example campus.xlsx",
        "solve campus.xlsx --iterations 1 --workers 1 -o week.csv --report week.html",
        "validate campus.xlsx week.csv",
        "calendar campus.xlsx week.csv -o ics --term 2027-01-11..2027-04-30 --time-zone Asia/Tokyo",
        "experiment example -o trial --runs 1 --iterations 1 --workers 1",
        "report trial",
    ):
        process = installed.start("hybridss", *command.split(), PYTHONTZPATH="", **strict)
        _, errors = process.communicate(timeout=600)
        assert process.returncode == 0, errors
        ours = [
            line for line in errors.splitlines() if "/hybridss/" in line or "/validator/" in line
        ]
        assert not [line for line in ours if "EncodingWarning" in line]
    assert (installed.home / "trial" / "report.html").is_file()
