"""Instances and timetables as plain immutable data.

Things refer to each other by name. Slots are numbered through the week from 0, and times are
minutes after midnight. Any collection will do where a tuple or frozenset is declared. Everything
is checked as it is built, and raises InputError, because the kernels check nothing.
"""

from hybridss.model.courses import Configuration, Course, Group, Part
from hybridss.model.instance import Event, Instance, Lecturer, Room, Weights
from hybridss.model.people import Closure, Cohort
from hybridss.model.rules import Rule, Scoring
from hybridss.model.times import Time
from hybridss.model.timetable import UNPLACED, Timetable, place_fault
from hybridss.model.week import BREAK_MINUTES, MINUTES_A_DAY, WEEKDAYS, Day, Period, Slot, Week

__all__ = [
    "BREAK_MINUTES",
    "MINUTES_A_DAY",
    "UNPLACED",
    "WEEKDAYS",
    "Closure",
    "Cohort",
    "Configuration",
    "Course",
    "Day",
    "Event",
    "Group",
    "Instance",
    "Lecturer",
    "Part",
    "Period",
    "Room",
    "Rule",
    "Scoring",
    "Slot",
    "Time",
    "Timetable",
    "Week",
    "Weights",
    "place_fault",
]
