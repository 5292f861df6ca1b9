"""Refuses, before any work is done, an output path that would fail or destroy other data."""

from collections.abc import Iterable
from pathlib import Path

from hybridss.errors import InputError
from hybridss.formats.atomic import AnyPath, check_writable
from hybridss.formats.itc2019.packing import root_in
from hybridss.formats.kinds import (
    check_holds_timetable,
    is_table,
    is_timetable_table,
    is_workbook,
    is_xml,
)
from hybridss.formats.tables.timetable_writer import timetable_names
from hybridss.model import Instance
from validator import MalformedInput
from validator.tables.layout import CAMPUS
from validator.tables.sources import is_campus_file, open_workbook, table_name


def check_timetable_path(path: AnyPath, instance: Instance, inputs: Iterable[AnyPath] = ()) -> None:
    """`solve -o term.tim`, with the instance forgotten, must not cost anyone their instance."""
    check_writable(path, inputs=inputs)
    target = Path(path)
    if root_in(target) == "problem":
        raise InputError(f"{path}: cannot be written: it holds a problem; name another file")
    check_holds_timetable(target, instance)
    if target.suffix.lower() == ".tim":
        raise InputError(f"{path}: .tim is for an instance; a timetable is .sln, .csv or .xlsx")
    if target.is_file() and (is_campus_file(target) or _is_campus_workbook(target)):
        raise InputError(f"{path}: cannot be written: it holds a campus's data; name another file")
    names = timetable_names(target, instance) if is_timetable_table(target, instance) else []
    if is_workbook(target):
        from hybridss.formats.tables.workbook_writer import check_fits

        check_fits(target, "names", [names])


def check_instance_path(path: AnyPath, inputs: Iterable[AnyPath]) -> None:
    """A problem and its solution share a suffix, so the name cannot show a slip."""
    check_writable(path, inputs=inputs)
    if root_in(Path(path)) == "solution":
        raise InputError(f"{path}: cannot be written: it holds a timetable; name another file")


def check_page_path(path: AnyPath, inputs: Iterable[AnyPath]) -> None:
    check_writable(path, inputs=inputs)
    target = Path(path)
    if target.suffix.lower() in (".tim", ".sln") or is_table(target) or is_xml(target):
        raise InputError(f"{path}: a page is HTML, and this is a name for data; end it in .html")


def _is_campus_workbook(path: Path) -> bool:
    if not is_workbook(path):
        return False
    try:
        return any(table_name(title) in CAMPUS for title in open_workbook(path).titles)
    except MalformedInput:
        return False
