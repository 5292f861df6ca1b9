"""From two files to a verdict."""

from collections.abc import Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path

from validator.itc2019 import problem as itc2019
from validator.itc2019.solution import read_solution
from validator.itc2019.source import is_xml
from validator.limits import MAX_WEIGHT
from validator.problem import MalformedInput, Problem, Timetable
from validator.sln import read_sln
from validator.tables.campus import read_campus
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
) -> Verdict:
    """Judge a timetable file against an instance file. Raises MalformedInput if that can't be."""
    if not (
        isinstance(weights, Sequence)
        and len(weights) == 3
        and all(isinstance(weight, int) and 0 <= weight <= MAX_WEIGHT for weight in weights)
    ):
        cause = f"expected three whole numbers from 0 to {MAX_WEIGHT}, not {weights!r}"
        raise MalformedInput(f"weights: {cause}")
    if is_xml(Path(instance_path)) and not is_campus(Path(instance_path)):
        return _validate_itc2019(Path(instance_path), Path(timetable_path), weights)
    problem = replace(read_problem(Path(instance_path)), weights=tuple(weights))
    return judge(problem, read_places(Path(timetable_path), problem))


def _validate_itc2019(instance: Path, timetable: Path, weights: Sequence[int]) -> Verdict:
    if tuple(weights) != (1, 1, 1):
        cause = "an ITC 2019 problem has its own weights, so those of S1 to S3 cannot be given"
        raise MalformedInput(f"{printable(str(instance))}: {cause}")
    if is_table(timetable):
        cause = "is a table, but the timetable of an ITC 2019 problem is a solution in XML"
        raise MalformedInput(f"{printable(str(timetable))}: {cause}")
    problem = itc2019.read_problem(instance)
    return judge_general(problem, read_solution(timetable, problem))


def read_problem(path: Path) -> Problem:
    return read_campus(path).problem if is_campus(path) else read_tim(path)


def read_places(path: Path, problem: Problem) -> Timetable:
    return read_timetable(path, problem) if is_table(path) else read_sln(path, problem)
