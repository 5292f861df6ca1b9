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
from validator.itc2019.source import opens_with_digit
from validator.tables.finding import holds_campus
from validator.tables.sources import is_campus_file
from validator.tables.workbooks import Workbook


def check_timetable_path(path: AnyPath, instance: Instance, inputs: Iterable[AnyPath] = ()) -> None:
    """`solve -o term.tim`, with the instance forgotten, must not cost anyone their instance."""
    check_writable(path, inputs=inputs)
    target = Path(path)
    if root_in(target) == "problem":
        raise InputError(f"{path}: cannot be written: it holds a problem; name another file")
    check_holds_timetable(target, instance)
    _check_readable(target)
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
    _check_readable(target := Path(path))
    if _is_filled(target) and is_workbook(target):
        from hybridss.formats.tables.workbook_writer import is_as_written

        if _is_campus_workbook(target) and not is_as_written(target):
            cause = "it holds a campus that another program saved; name another file, or delete it"
            raise InputError(f"{path}: cannot be written: {cause}")


def check_page_path(path: AnyPath, inputs: Iterable[AnyPath]) -> None:
    check_writable(path, inputs=inputs)
    target = Path(path)
    if target.suffix.lower() in (".tim", ".sln") or is_table(target) or is_xml(target):
        raise InputError(f"{path}: a page is HTML, and this is a name for data; end it in .html")


def _is_filled(path: Path) -> bool:
    return path.is_file() and path.stat().st_size > 0


def _check_readable(path: Path) -> None:
    """What cannot be read may hold anything, so it is never replaced."""
    if not _is_filled(path):
        return
    try:
        path.open("rb").close()
        if is_workbook(path):
            Workbook(path)
        elif is_xml(path) and root_in(path) is None and not opens_with_digit(path):
            raise MalformedInput("it is neither a problem nor a solution")
    except (MalformedInput, OSError) as error:
        cause = str(getattr(error, "strerror", None) or error).removeprefix(f"{path}: ")
        refusal = f"{path}: is not replaced, as it cannot be read ({cause})"
        raise InputError(f"{refusal}; name another file, or delete it") from None


def _is_campus_workbook(path: Path) -> bool:
    try:
        return _is_filled(path) and is_workbook(path) and holds_campus(path)
    except MalformedInput:  # such as two sheets that could be its events
        return True
