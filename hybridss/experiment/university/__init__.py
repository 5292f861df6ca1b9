"""Universities of any size, like those of ITC 2019, built around a feasible timetable."""

from hybridss.experiment.university.generate import FEWEST_EVENTS, check_size, generate_university

__all__ = ["FEWEST_EVENTS", "check_size", "generate_university"]
