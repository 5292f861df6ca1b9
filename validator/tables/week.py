"""The periods table, and finding a week's days and slots from the cells that name them."""

import re
from collections import defaultdict
from itertools import pairwise

from validator import limits
from validator.problem import Slot
from validator.schedule import clock
from validator.tables import cells
from validator.tables.lengths import Length
from validator.tables.mistakes import BadCell, Unknown, quote
from validator.tables.table import Row, Table

_SATURDAY = 5


class Week:
    def __init__(self, slots: tuple[Slot, ...]) -> None:
        self.slots = slots
        names = dict.fromkeys(slot.day for slot in slots)
        self._days = {name: 1 << number for number, name in enumerate(names)}
        self.every_day = sum(self._days.values())
        self._spellings = {cells.day_key(day): day for day in self._days}
        self._numbers = {(slot.day, slot.start): number for number, slot in enumerate(slots)}

    def day(self, text: str) -> str:
        """The day's name as the week spells it."""
        day = text if text in self._days else self._spellings.get(cells.day_key(text))
        if day is None:
            raise Unknown("day", text, self._days)
        return day

    def days(self, text: str) -> int:
        """As a set of bits, of one day or of several that are joined by +."""
        parts = [text] if cells.day_key(text) in self._spellings else text.split("+")
        try:
            return sum({self._days[self.day(part.strip())] for part in parts})
        except Unknown:
            words = re.split(r"\s*(?:[,/&;|]| and | or |\s)\s*", text)
            if len(words) > 1 and all(cells.day_key(word) in self._spellings for word in words):
                advice = f"write {quote('+'.join(words))} for all of them"
                cause = f"{advice}; only an event can have a choice, as {quote(' or '.join(words))}"
                raise BadCell(f"{quote(text)} names several days: {cause}") from None
            raise

    def names(self, days: int) -> list[str]:
        return [name for name, bit in self._days.items() if days & bit]

    def choice_of_days(self, text: str) -> tuple[int, ...]:
        options = [text] if cells.day_key(text) in self._spellings else cells.choices(text)
        return tuple(dict.fromkeys(map(self.days, options)))

    def choice_of_starts(self, text: str) -> tuple[int, ...]:
        """Times at which a period starts, each on one day at least."""
        starts = tuple(dict.fromkeys(map(cells.time, cells.choices(text))))
        for start in starts:
            if all(slot.start != start for slot in self.slots):
                raise BadCell(f"no period starts at {clock(start)}")
        return starts

    def has(self, day: str, start: int) -> bool:
        return (day, start) in self._numbers

    def end(self, day: str, start: int, length: Length) -> int:
        """When an event ends. Periods past the day's end are taken to be like its last."""
        first = self.slot(day, start)
        if length.minutes is not None:
            return start + length.minutes
        slots = [slot for slot in self.slots[first : first + length.periods] if slot.day == day]
        beyond = (length.periods - len(slots)) * (slots[-1].end - slots[-1].start)
        return min(slots[-1].end + beyond, 2 * cells.MINUTES_A_DAY)

    def slot(self, day: str, start: int) -> int:
        if (day, start) not in self._numbers:
            starts = (slot.start for slot in self.slots if slot.day == day)
            closest = min(starts, key=lambda other: abs(other - start))
            cause = f"no period starts at {clock(start)} on {day}"
            raise BadCell(f"{cause}; the nearest starts at {clock(closest)}")
        return self._numbers[day, start]

    def overlapping(self, days: int, start: int, end: int) -> list[int]:
        return [
            number
            for number, slot in enumerate(self.slots)
            if slot.start < end and start < slot.end and self._days[slot.day] & days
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
