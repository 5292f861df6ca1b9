"""The periods table, and finding a week's days and slots from the cells that name them."""

from collections import defaultdict
from itertools import pairwise

from validator import limits
from validator.problem import Slot
from validator.schedule import clock
from validator.tables import cells
from validator.tables.mistakes import BadCell, Unknown
from validator.tables.table import Row, Table

_SATURDAY = 5


class Week:
    def __init__(self, slots: tuple[Slot, ...]) -> None:
        self.slots = slots
        self._days = dict.fromkeys(slot.day for slot in slots)
        self._spellings = {cells.day_key(day): day for day in self._days}
        self._numbers = {(slot.day, slot.start): number for number, slot in enumerate(slots)}

    def day(self, text: str) -> str:
        """The day's name as the week spells it."""
        day = text if text in self._days else self._spellings.get(cells.day_key(text))
        if day is None:
            raise Unknown("day", text, self._days)
        return day

    def start(self, text: str) -> int:
        """A time at which a period starts, on one day at least."""
        minutes = cells.time(text)
        if all(slot.start != minutes for slot in self.slots):
            raise BadCell(f"no period starts at {clock(minutes)}")
        return minutes

    def slot(self, day: str, start: int) -> int:
        if (day, start) not in self._numbers:
            starts = (slot.start for slot in self.slots if slot.day == day)
            closest = min(starts, key=lambda other: abs(other - start))
            cause = f"no period starts at {clock(start)} on {day}"
            raise BadCell(f"{cause}; the nearest starts at {clock(closest)}")
        return self._numbers[day, start]

    def overlapping(self, day: str, start: int, end: int) -> list[int]:
        return [
            number
            for number, slot in enumerate(self.slots)
            if slot.day == day and slot.start < end and start < slot.end
        ]


def read_week(table: Table) -> Week:
    names: dict[int | str, str] = {}
    days: dict[int | str, dict[Slot, Row]] = defaultdict(dict)
    for row in table:
        day, start, end = row.get("day"), row.get("start"), row.get("end")
        check_span(row, start, end)
        if row.is_sound:
            key = cells.day_key(day)
            days[key].setdefault(Slot(names.setdefault(key, day), start, end), row)
            row.check_limit(len(days), limits.MAX_DAYS, "days")
            row.check_limit(len(days[key]), limits.MAX_PERIODS, "periods in a day")
    for rows in days.values():
        for earlier, later in pairwise(sorted(rows)):
            if later.start < earlier.end:
                rows[later].fault("start", f"it overlaps the period in row {rows[earlier].number}")
    table.report.raise_any()  # a wrong week would make sound rows of other tables look wrong
    if not days:
        raise table.report.fatal(table.source, "it has no periods")
    return Week(tuple(slot for key in _in_order([*days]) for slot in sorted(days[key])))


def check_span(row: Row, start: int | None, end: int | None) -> None:
    if start is not None and end is not None and end <= start:
        row.fault("end", f"{clock(end)} is not after the start, {clock(start)}")


def _in_order(days: list[int | str]) -> list[int | str]:
    """Weekdays run from Monday, or from the weekend if so listed. Other days stay as listed."""
    weekdays = [day for day in days if isinstance(day, int)]
    if len(weekdays) < len(days):
        return days
    first = weekdays[0]
    if first >= _SATURDAY and weekdays == sorted(weekdays, key=lambda day: (day - first) % 7):
        return days
    return [*sorted(weekdays)]
