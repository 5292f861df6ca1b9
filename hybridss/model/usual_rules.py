"""The rules that we recommend to any campus.

Where a campus has no rules of its own, they choose among timetables of equal penalty.
"""

from hybridss.model.rules import EACH_COURSE, LECTURERS, STUDENTS, UNNEEDED_FEATURE, Rule

HOUR = 60
LUNCH = (12 * HOUR, 14 * HOUR)

# A student's weights are small, since every student of a class pays them.
USUAL_RULES = (
    Rule("idle hours", scope=STUDENTS, values=(HOUR,), weight=1),
    Rule("hours in a row", scope=STUDENTS, values=(4 * HOUR,), weight=2),
    Rule("lunch", scope=STUDENTS, values=LUNCH, weight=2),
    Rule("idle hours", scope=LECTURERS, values=(2 * HOUR,), weight=5),
    Rule("hours in a row", scope=LECTURERS, values=(4 * HOUR,), weight=50),
    Rule("hours a day", scope=LECTURERS, values=(6 * HOUR,), weight=50),
    Rule("lunch", scope=LECTURERS, values=LUNCH, weight=10),
    Rule("different days", scope=EACH_COURSE, weight=100),
    Rule(UNNEEDED_FEATURE, weight=10),
)
