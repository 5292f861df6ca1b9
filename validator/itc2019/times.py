"""The competition's times, which count slots of five minutes."""

from validator.general.problem import Time
from validator.itc2019.elements import Element

SLOT_MINUTES = 5
SLOTS_A_DAY = 24 * 60 // SLOT_MINUTES
WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


def read_start(element: Element, day_count: int, week_count: int) -> tuple[int, int, int]:
    """Days, start in minutes, and weeks: all that a solution says of a time."""
    days, weeks = element.bits("days", day_count), element.bits("weeks", week_count)
    if not (days and weeks):
        raise element.error(f"{'weeks' if days else 'days'} is all zeros, so it never meets")
    return days, element.number("start", 0, SLOTS_A_DAY - 1) * SLOT_MINUTES, weeks


def read_time(element: Element, day_count: int, week_count: int) -> Time:
    days, start, weeks = read_start(element, day_count, week_count)
    length = element.number("length", 1, 2 * SLOTS_A_DAY - start // SLOT_MINUTES)
    return Time(days, start, start + length * SLOT_MINUTES, weeks)


def is_never(element: Element, day_count: int, week_count: int) -> bool:
    days, weeks = element.bits("days", day_count), element.bits("weeks", week_count)
    return not (days and weeks and element.number("length", 0, 2 * SLOTS_A_DAY))
