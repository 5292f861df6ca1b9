"""How much of a time limit the usual rules get. Asking does not load the general engine."""

from __future__ import annotations

from hybridss.hybrid import constants
from hybridss.model import Instance


def usual_seconds(instance: Instance, limit: float) -> float:
    """None of it, if their share is too short to prepare for them."""
    seconds = limit * (constants.LARGE_USUAL_SHARE if is_large(instance) else constants.USUAL_SHARE)
    return 0 if seconds < 2 * constants.SECONDS_AN_ENROLMENT * enrolments(instance) else seconds


def is_large(instance: Instance) -> bool:
    return enrolments(instance) >= constants.LARGE_CAMPUS


def enrolments(instance: Instance) -> int:
    return sum(len(each.students) for each in instance.events) + sum(
        len(each.students) for each in instance.courses
    )
