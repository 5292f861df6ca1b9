"""Imports go one way, as the map of the code has them, and only to what pyproject.toml declares."""

import ast
import re
import sys
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
# A part may import those of later rows. `__init__` is the public interface.
LAYERS = (
    "__main__",
    "cli",
    "__init__",
    "experiment",
    "report",
    "formats",
    "solving",
    "hybrid revise",
    "diagnosis",
    "scatter",
    "workers",
    "engines",
    "judge example",
    "model",
    "errors",
)
DEPTH = {part: depth for depth, layer in enumerate(LAYERS) for part in layer.split()}
ENGINES = ("slots", "general")
DISTRIBUTIONS = {"PIL": "pillow", "distributed": "dask"}


def imports(package):
    """(file, dotted name) of each import, those within functions too."""
    for path in sorted((ROOT / package).rglob("*.py")):
        file = path.relative_to(ROOT)
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                yield from ((file, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, f"{file}: a relative import would escape these tests"
                yield from ((file, f"{node.module}.{alias.name}") for alias in node.names)


def part_of(file):
    return Path(file.parts[1]).stem


def libraries(package):
    return {name.split(".")[0] for _, name in imports(package)} - sys.stdlib_module_names


def test_every_part_has_a_layer_and_is_on_the_map():
    parts = {part_of(path.relative_to(ROOT)) for path in (ROOT / "hybridss").rglob("*.py")}
    assert parts == set(DEPTH)
    page = (ROOT / "docs" / "internals" / "code.md").read_text(encoding="utf-8")
    assert not [part for part in parts if not re.search(rf"`{part}(/|\.py)`", page)]


def test_imports_go_down_the_layers():
    upward = []
    for file, name in imports("hybridss"):
        top, first, *_ = *name.split("."), ""
        if top == "hybridss" and first not in ("__version__", part_of(file)):
            imported = first if first in DEPTH else "__init__"
            if DEPTH[imported] <= DEPTH[part_of(file)]:
                upward.append(f"{file} imports {name}")
    assert not upward


def test_the_validator_imports_nothing_of_the_solver():
    assert libraries("validator") == {"validator", "babel", "chardet", "xlrd"}


def importers(prefix):
    return {file for file, name in imports("hybridss") if f"{name}.".startswith(f"{prefix}.")}


@pytest.mark.parametrize("library", ["numba", "llvmlite", "ortools"])
def test_only_the_engines_import_a_solving_library(library):
    assert set(map(part_of, importers(library))) == {"engines"}


@pytest.mark.parametrize("engine", ENGINES)
def test_only_an_engine_knows_its_kernels_and_arrays(engine):
    users = importers(f"hybridss.engines.{engine}.kernels")
    assert {file.parts[1:3] for file in users} == {("engines", engine)}
    outside = (path for path in (ROOT / "hybridss").rglob("*.py") if "engines" not in path.parts)
    arrays = re.compile(rb"\.(board|fixed)\b")
    assert not [path for path in outside if arrays.search(path.read_bytes())]


@pytest.mark.parametrize("engine", ENGINES)
def test_the_loop_the_workers_and_progress_know_only_the_interface(engine):
    users = importers(f"hybridss.engines.{engine}")
    assert not {"scatter", "workers"} & set(map(part_of, users))
    assert not {"supervisor.py", "snapshots.py", "output.py"} & {file.name for file in users}


def test_each_imported_library_is_declared_with_a_lower_bound():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    required = project["dependencies"] + project["optional-dependencies"]["dask"]
    assert all(">=" in requirement for requirement in required)
    declared = {re.match(r"[\w-]+", requirement)[0] for requirement in required}
    used = {
        DISTRIBUTIONS.get(name, name) for name in libraries("hybridss") | libraries("validator")
    }
    assert used - {"hybridss", "validator"} == declared - {"tzdata"}  # zoneinfo loads that one
