"""From two files to a verdict."""

from collections.abc import Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path

from validator.general import problem as general
from validator.itc2019 import problem as itc2019
from validator.itc2019.solution import read_solution
from validator.itc2019.source import is_xml, opens_with_digit
from validator.limits import MAX_WEIGHT
from validator.problem import MalformedInput, Problem, Timetable
from validator.sln import read_sln
from validator.tables.campus import read_campus
from validator.tables.meetings import frame_of, read_meetings
from validator.tables.report import USUAL, Reading
from validator.tables.sources import is_campus, is_table
from validator.tables.timetable import read_timetable
from validator.text import printable
from validator.tim import read_tim
from validator.verdict import Verdict, judge, judge_general


def validate(
    instance_path: str | PathLike[str],
    timetable_path: str | PathLike[str],
    *,
    weights: Sequence[int] = (1, 1, 1),
    encoding: str | None = None,
    mapping: str | PathLike[str] | None = None,
) -> Verdict:
    """Judge a timetable file against an instance file. Raises MalformedInput if that can't be.

    `encoding` is that of CSV files that are not UTF-8. `mapping` says what other headings mean.
    """
    if not (
        isinstance(weights, Sequence)
        and len(weights) == 3
        and all(isinstance(weight, int) and 0 <= weight <= MAX_WEIGHT for weight in weights)
    ):
        cause = f"expected three whole numbers from 0 to {MAX_WEIGHT}, not {weights!r}"
        raise MalformedInput(f"weights: {cause}")
    instance, timetable = Path(instance_path), Path(timetable_path)
    if is_xml(instance) and not is_campus(instance) and not opens_with_digit(instance):
        return _validate_itc2019(instance, timetable, weights)
    reading = Reading(encoding, None if mapping is None else Path(mapping))
    problem = read_problem(instance, reading)
    if isinstance(problem, general.Problem):
        return _validate_campus(_weighted(instance, problem, weights), timetable, reading)
    problem = replace(problem, weights=tuple(weights))
    return judge(problem, read_places(timetable, problem, reading))


def _weighted(path: Path, problem: general.Problem, weights: Sequence[int]) -> general.Problem:
    if problem.weights:
        return replace(problem, weights=dict(zip(problem.weights, weights, strict=True)))
    if tuple(weights) != (1, 1, 1):
        cause = "its rules table has the weights, so those of S1 to S3 cannot be given"
        raise MalformedInput(f"{printable(str(path))}: {cause}")
    return problem


def _validate_campus(problem: general.Problem, timetable: Path, reading: Reading) -> Verdict:
    if is_xml(timetable) or timetable.suffix.lower() in (".sln", ".tim"):
        cause = "the timetable of this campus is a table; use .csv or .xlsx"
        raise MalformedInput(f"{printable(str(timetable))}: {cause}")
    return judge_general(problem, read_meetings(timetable, frame_of(problem), reading))


def _validate_itc2019(instance: Path, timetable: Path, weights: Sequence[int]) -> Verdict:
    if tuple(weights) != (1, 1, 1):
        cause = "an ITC 2019 problem has its own weights, so those of S1 to S3 cannot be given"
        raise MalformedInput(f"{printable(str(instance))}: {cause}")
    if is_table(timetable):
        cause = "is a table, but the timetable of an ITC 2019 problem is a solution in XML"
        raise MalformedInput(f"{printable(str(timetable))}: {cause}")
    problem = itc2019.read_problem(instance)
    return judge_general(problem, read_solution(timetable, problem))


def read_problem(path: Path, reading: Reading = USUAL) -> Problem | general.Problem:
    return read_campus(path, reading).problem if is_campus(path) else read_tim(path)


def read_places(path: Path, problem: Problem, reading: Reading = USUAL) -> Timetable:
    return read_timetable(path, problem, reading) if is_table(path) else read_sln(path, problem)
