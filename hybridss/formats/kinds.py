"""Which format a path stands for."""

import os
from pathlib import Path

from hybridss.errors import InputError
from hybridss.formats.tables.building import as_input_error
from hybridss.model import Instance
from validator.itc2019.source import opens_with_digit
from validator.tables import sources

# These raise InputError for a spreadsheet of another format, which is neither read nor text.
is_campus = as_input_error()(sources.is_campus)
is_table = as_input_error()(sources.is_table)
is_workbook = as_input_error()(sources.is_workbook)


def is_folder(path: str | os.PathLike[str]) -> bool:
    """Whether it is a folder, or is to be one: it ends in a slash, or is new and has no suffix."""
    if os.path.isdir(path) or os.fspath(path).endswith(("/", os.sep)):  # noqa: PTH112
        return True
    return not Path(path).suffix and not os.path.lexists(path)


def split_suffix(path: Path) -> tuple[str, str]:
    """Like the stem and the suffix, but .xml.gz is one suffix."""
    is_packed = path.name.lower().endswith(".xml.gz")
    cut = len(path.name) - len(".xml.gz" if is_packed else path.suffix)
    return path.name[:cut], path.name[cut:]


def is_xml(path: Path) -> bool:
    return split_suffix(path)[1].lower() in (".xml", ".xml.gz")


def is_problem(path: Path) -> bool:
    """Whether an instance's file is XML. One that opens with a digit is .tim, whatever its name."""
    return is_xml(path) and not opens_with_digit(path)


def is_solution(path: Path, instance: Instance) -> bool:
    """Whether a timetable at this path is XML. Refuses a format that cannot hold the instance's."""
    is_numbers = path.suffix.lower() in (".sln", ".tim")
    if instance.scoring is not None and (is_table(path) or is_numbers):
        raise InputError(
            f"{path}: a {path.suffix} file cannot hold this instance's timetable, which has times, "
            "weeks and groups of students; use .xml or .xml.gz"
        )
    if instance.scoring is None and not instance.is_plain and (is_numbers or is_xml(path)):
        raise InputError(
            f"{path}: the timetable of this campus is a table, which a {split_suffix(path)[1]} "
            "file cannot hold; use .csv or .xlsx"
        )
    return instance.scoring is not None


def is_timetable_table(path: Path, instance: Instance) -> bool:
    """A name of no known kind, such as a pipe's, is .sln for a plain instance, and else CSV."""
    return is_table(path) or (instance.scoring is None and not instance.is_plain)


def check_holds_timetable(path: Path, instance: Instance) -> None:
    if not is_solution(path, instance) and is_xml(path):
        raise InputError(
            f"{path}: XML is for the timetable of an ITC 2019 problem; use .sln, .csv or .xlsx"
        )
