"""The four ways in and out, each of which picks the format for its path."""

from pathlib import Path

from hybridss.errors import InputError
from hybridss.formats.atomic import AnyPath, write_atomically
from hybridss.formats.itc2019.packing import root_in
from hybridss.formats.itc2019.problem_reader import read_problem
from hybridss.formats.itc2019.problem_writer import format_problem
from hybridss.formats.itc2019.solution import Credits, format_solution, read_solution
from hybridss.formats.kinds import (
    check_holds_timetable,
    is_campus,
    is_folder,
    is_problem,
    is_solution,
    is_timetable_table,
    is_workbook,
    is_xml,
)
from hybridss.formats.tables.building import campus_at, reading, timetable_from
from hybridss.formats.tables.campus_writer import campus_tables
from hybridss.formats.tables.csv_writer import format_csv, write_folder
from hybridss.formats.tables.timetable_writer import timetable_rows
from hybridss.formats.tables.week_grids import drawings
from hybridss.formats.tim.reader import read_tim
from hybridss.formats.tim.sln import format_sln, read_sln
from hybridss.formats.tim.writer import format_tim
from hybridss.judge import validate
from hybridss.model import Instance, Timetable, checks
from validator import Verdict
from validator.tables.layout import TIMETABLE
from validator.tables.sources import is_csv


def read(path: AnyPath, *, encoding: str | None = None, mapping: AnyPath | None = None) -> Instance:
    """Read a folder of tables, a workbook, an ITC 2019 problem (.xml or .xml.gz) or else .tim.

    The instance is named after the file or folder, unless it is a problem that states its name.
    `encoding` is that of CSV files that are not UTF-8. `mapping` says what other headings mean.
    """
    source = checks.path(path)
    if is_campus(source):
        return campus_at(source, reading(encoding, mapping))[0]
    return (read_problem if is_problem(source) else read_tim)(source)


def read_timetable(
    path: AnyPath,
    instance: Instance,
    *,
    encoding: str | None = None,
    mapping: AnyPath | None = None,
) -> Timetable:
    """Read a table, .sln or a solution's XML. It must fit the instance, but may break rules."""
    source, instance = checks.path(path), checks.kind(instance, "the instance", Instance)
    if is_solution(source, instance):
        return read_solution(source, instance).timetable
    if root_in(source):  # not the name alone: a .sln file may have been given any
        check_holds_timetable(source, instance)
    if is_timetable_table(source, instance):
        return timetable_from(source, instance, reading(encoding, mapping))
    return read_sln(source, instance)


def write(
    path: AnyPath, instance: Instance, timetable: Timetable, *, allow_invalid: bool = False
) -> Verdict:
    """Validate a timetable, write it as .csv, .xlsx or else .sln, and return the verdict.

    That of an ITC 2019 problem is written as XML, which a name ending in .gz packs. That of a
    campus that is not plain is always a table.
    Events may be unplaced. A timetable that breaks another hard rule needs `allow_invalid`.
    """
    return write_with_credits(path, instance, timetable, Credits(), allow_invalid=allow_invalid)


def write_with_credits(
    path: AnyPath,
    instance: Instance,
    timetable: Timetable,
    credits: Credits,
    *,
    allow_invalid: bool = False,
) -> Verdict:
    """Like `write`. Only XML has a place for the credits."""
    target, instance = checks.path(path), checks.kind(instance, "the instance", Instance)
    check_holds_timetable(target, instance)
    verdict = validate(instance, checks.kind(timetable, "the timetable", Timetable))
    if not (verdict.valid or allow_invalid):
        rule = next(rule for rule, count in verdict.hard.items() if count)
        example = next(verdict.violations_of(rule)).message
        raise InputError(f"{path}: not written, as the timetable breaks {rule}: {example}")
    write_atomically(path, _format_timetable(target, instance, timetable, credits))
    return verdict


def write_instance(
    path: AnyPath, instance: Instance, *, extended: bool | None = None, drop_names: bool = False
) -> None:
    """Write a folder of CSV tables, .xlsx, a problem's .xml or .xml.gz, or else .tim.

    Raises InputError rather than lose a rule.

    For .tim, `extended` chooses ITC2007's form, with availability and precedence; by default it
    is used where the instance has either. `drop_names` lets numbers replace names and clock times.
    """
    target, instance = checks.path(path), checks.kind(instance, "the instance", Instance)
    if is_xml(target) and not is_folder(path):
        write_atomically(path, format_problem(target, instance, drop_names))
    elif instance.scoring is not None:
        raise InputError(
            f"{path}: not written, as only .xml or .xml.gz can hold listed times and rooms "
            "with their costs, and the rest of an ITC 2019 problem"
        )
    elif is_folder(path):
        write_folder(target, campus_tables(target, instance))
    elif is_workbook(target):
        from hybridss.formats.tables.workbook_writer import format_workbook

        write_atomically(path, format_workbook(target, campus_tables(target, instance)))
    elif is_csv(target):
        raise InputError(f"{path}: not written, as an instance is several tables; name a folder")
    else:
        write_atomically(path, format_tim(target, instance, extended, drop_names))


def _format_timetable(
    path: Path, instance: Instance, timetable: Timetable, credits: Credits
) -> str | bytes:
    if is_solution(path, instance):
        return format_solution(path, instance, timetable, credits)
    if not is_timetable_table(path, instance):
        return format_sln(timetable)
    rows = timetable_rows(path, instance, timetable)
    if not is_workbook(path):
        return format_csv(rows, "\t" if path.suffix.lower() == ".tsv" else ",")
    from hybridss.formats.tables.workbook_writer import format_workbook

    return format_workbook(path, {TIMETABLE.name: rows}, drawings(instance, timetable))
