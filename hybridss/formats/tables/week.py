"""The periods table, and finding a week's days and slots from the cells that name them."""

from collections import defaultdict
from itertools import pairwise

from hybridss.formats.tables import cells
from hybridss.formats.tables.mistakes import BadCell, Unknown
from hybridss.formats.tables.table import Row, Table
from hybridss.model import Day, Period, Week, limits

_SATURDAY = 5


def read_week(table: Table) -> Week:
    names: dict[int | str, str] = {}
    periods: dict[int | str, dict[Period, Row]] = defaultdict(dict)
    for row in table:
        day = row.need("day", cells.name)
        start, end = row.need("start", cells.time), row.need("end", cells.end_time)
        if day is None or start is None or end is None:
            continue
        if end <= start:
            row.fault("end", f"{cells.clock(end)} is not after the start, {cells.clock(start)}")
            continue
        names.setdefault(key := cells.day_key(day), day)
        periods[key].setdefault(Period(start, end), row)
        row.check_limit(len(names), limits.MAX_DAYS, "days")
        row.check_limit(len(periods[key]), limits.MAX_PERIODS, "periods in a day")
    for rows in periods.values():
        for earlier, later in pairwise(sorted(rows)):
            if later.start < earlier.end:
                rows[later].fault("start", f"it overlaps the period in row {rows[earlier].number}")
    table.mistakes.raise_any()  # a wrong week would make sound rows of other tables look wrong
    if not names:
        raise table.mistakes.fatal(table.source, "it has no periods")
    return Week(tuple(Day(names[key], tuple(sorted(periods[key]))) for key in _in_order([*names])))


def _in_order(days: list[int | str]) -> list[int | str]:
    """Weekdays run from Monday, or from the weekend if so listed. Other days stay as listed."""
    weekdays = [day for day in days if isinstance(day, int)]
    if len(weekdays) < len(days):
        return days
    first = weekdays[0]
    if first >= _SATURDAY and weekdays == sorted(weekdays, key=lambda day: (day - first) % 7):
        return days
    return [*sorted(weekdays)]


class SlotFinder:
    def __init__(self, week: Week) -> None:
        self.week = week
        self._names = {day.name: number for number, day in enumerate(week.days)}
        self._keys = {cells.day_key(name): number for name, number in self._names.items()}
        self._slots = {(slot.day, slot.start): number for number, slot in enumerate(week.slots)}

    def day(self, text: str) -> int:
        number = self._names.get(text, self._keys.get(cells.day_key(text)))
        if number is None:
            raise Unknown("day", text, self._names)
        return number

    def start(self, text: str) -> int:
        """A time at which a period starts, on one day at least."""
        minutes = cells.time(text)
        if all(start != minutes for _, start in self._slots):
            raise BadCell(f"no period starts at {cells.clock(minutes)}")
        return minutes

    def slot(self, day: int, start: int) -> int:
        if (day, start) not in self._slots:
            named = self.week.days[day]
            closest = min((period.start for period in named.periods), key=lambda t: abs(t - start))
            raise BadCell(
                f"no period starts at {cells.clock(start)} on {named.name}; "
                f"the nearest starts at {cells.clock(closest)}"
            )
        return self._slots[day, start]

    def overlapping(self, day: int, start: int, end: int) -> list[int]:
        return [
            number
            for number, slot in enumerate(self.week.slots)
            if slot.day == day and slot.start < end and start < slot.end
        ]
