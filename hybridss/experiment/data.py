"""Where the benchmark instances and the bundled example are found."""

import os
import re
from pathlib import Path

from platformdirs import user_cache_path

from hybridss.errors import InputError
from hybridss.experiment.catalogue import (
    ITC2019,
    PAPER_SETS,
    itc2019_instances,
    manifest,
    paper_instances,
    published,
)
from hybridss.formats.itc2019.packing import root_in
from validator.tables.finding import campus_files
from validator.tables.sources import is_campus_file

EXAMPLE = Path(__file__).parents[1] / "data" / "example.tim"

XML_SUFFIXES = (".xml", ".xml.gz")

# The folder of each set of .tim files, and the form of its instances' names.
SETS = {
    "socha": r"(easy|medium|hard)\d\d",
    "itc2002": r"competition\d\d",
    "itc2007": r"comp-2007-2-\d\d?",
    "lewis": r"(small|med|big)_\d\d?",
}


def data_folder() -> Path:
    chosen = os.environ.get("HYBRIDSS_DATA")
    return Path(chosen).expanduser() if chosen else user_cache_path("hybridss", appauthor=False)


def locate(name: str) -> str:
    """The file that a benchmark's name or `example` stands for. Any other name is a path."""
    if os.path.lexists(name):
        return name
    if name == EXAMPLE.stem:
        return str(EXAMPLE)
    if (folder := _set_by_name(name)) is None:
        return name
    path = benchmark_path(folder, name)
    if not path.is_file():
        can_fetch = name in manifest() and manifest()[name].url
        advice = f"Run 'hybridss fetch {folder}', put" if can_fetch else "Put"
        raise InputError(
            f"{name}: there is no such file, and no benchmark at {path}. {advice} it there, "
            f"or set HYBRIDSS_DATA to a folder that holds {folder}/{path.name}"
        )
    return str(path)


def download_path(set_name: str, name: str) -> Path:
    return data_folder() / set_name / f"{name}.{'xml' if set_name == ITC2019 else 'tim'}"


def benchmark_path(set_name: str, name: str) -> Path:
    """Where the local copy is, or else where a download would put it."""
    if set_name == ITC2019:
        for folder in (data_folder(), data_folder().resolve().parent):
            for suffix in XML_SUFFIXES:
                if os.path.isfile(path := folder / ITC2019 / f"{name}{suffix}"):  # noqa: PTH113
                    return path
    return download_path(set_name, name)


def locate_all(names: list[str]) -> list[str]:
    """Like `locate`, but a set's name stands for its instances.

    A folder stands for its .tim files, or else its XML files. A folder of tables is one instance.
    """
    paths: list[str] = []
    for name in names:
        if name in PAPER_SETS:
            paths += map(locate, paper_instances(name))
        elif name == ITC2019:
            paths += map(locate, itc2019_instances())
        elif name in SETS:
            paths += _files_in(data_folder() / name)
        elif Path(name).is_dir() and not _is_campus(Path(name)):
            paths += _files_in(Path(name))
        else:
            paths.append(locate(name))
    return paths


def set_of(name: str, sha256: str) -> str | None:
    """The set that an instance counts in. A name alone never earns it published figures."""
    if name in manifest() and manifest()[name].sha256 != sha256:
        return None
    found = _set_by_name(name)
    if found == ITC2019 and name not in manifest():
        return None
    return None if found in PAPER_SETS and name not in paper_instances(found) else found


def _set_by_name(name: str) -> str | None:
    if name in manifest():
        return manifest()[name].set
    if name in published(ITC2019):
        return ITC2019
    return next((folder for folder, form in SETS.items() if re.fullmatch(form, name)), None)


def _is_campus(folder: Path) -> bool:
    has_tables = any(map(is_campus_file, folder.iterdir()))
    if has_tables and any(folder.glob("*.tim")):
        raise InputError(f"{folder}: holds both a campus's tables and .tim files; move either out")
    return has_tables or (not any(folder.glob("*.tim")) and len(campus_files(folder)) > 1)


def _files_in(folder: Path) -> list[str]:
    def with_numbers_padded(path: Path) -> str:
        return re.sub(r"\d+", lambda number: number[0].zfill(20), path.name)

    problems = (path for suffix in XML_SUFFIXES for path in folder.glob(f"*{suffix}"))
    paths = list(folder.glob("*.tim")) or [path for path in problems if root_in(path) != "solution"]
    if not paths:
        raise InputError(f"{folder}: there are no .tim files in this folder, and no XML problems")
    return list(map(str, sorted(paths, key=with_numbers_padded)))
