"""The periods table, and finding a week's days and slots from the cells that name them."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import chain, islice, pairwise

from validator import limits
from validator.problem import Slot
from validator.schedule import clock
from validator.tables import cells, weekdays
from validator.tables.days import DayNames, is_range, named_days, words_in
from validator.tables.lengths import Length
from validator.tables.mistakes import BadCell, Unknown, quote
from validator.tables.report import Report
from validator.tables.table import Row, Table
from validator.tables.times import EVIDENCE_ROWS, settled

_SATURDAY = 5
_EVERY_DAY = re.compile(r"all( days| week)?|every ?day|daily", re.IGNORECASE)
_ALL_OF_THEM = re.compile(r"[+&]| and |every|daily", re.IGNORECASE)


class Week:
    def __init__(self, slots: tuple[Slot, ...], report: Report) -> None:
        self.slots, self._report = slots, report
        names = dict.fromkeys(slot.day for slot in slots)
        self._days = {name: 1 << number for number, name in enumerate(names)}
        self.day_names, self.every_day = names.keys(), sum(self._days.values())
        self._spellings = DayNames(names)
        self._by_key = {self._spellings.key(day): day for day in names}
        self._numbers = {(slot.day, slot.start): number for number, slot in enumerate(slots)}

    def rows_of(self, table: Table) -> Iterator[Row]:
        """With their times settled, and the language of their days known."""
        rows = settled(table, self.slots)
        first = list(islice(rows, EVIDENCE_ROWS))
        texts = {row.text("day") for row in first} - {"", *self._days}
        if language := self._spellings.learn(text for text in texts if not self._has(text)):
            self._report.notice(table.place, f"took its days for {language.name}")
        return chain(first, rows)

    def _has(self, text: str) -> bool:
        return self._spellings.key(text) in self._by_key

    def day(self, text: str) -> str:
        """The day's name as the week spells it."""
        day = text if text in self._days else self._by_key.get(self._spellings.key(text))
        if day is None:
            raise Unknown("day", text, self._days)
        return day

    def days(self, text: str) -> int:
        """As a set of bits, of one day, or of a list or range of them."""
        if text in self._days or self._has(text):
            return self._days[self.day(text)]
        if _EVERY_DAY.fullmatch(text):
            return self.every_day
        if cells.OR.search(text):
            raise BadCell(f"{quote(text)} is a choice of days, which only an event can have")
        bits = 0
        for name, is_implied in named_days(text, self._spellings, [*self._by_key]):
            if self._has(name) or not is_implied:
                bits |= self._days[self.day(name)]
        if not bits:
            raise Unknown("day", text, self._days)
        return bits

    def names(self, days: int) -> list[str]:
        return [name for name, bit in self._days.items() if days & bit]

    def choice_of_days(self, text: str) -> tuple[int, ...]:
        options = [text] if self._has(text) else cells.choices(text)
        return tuple(dict.fromkeys(bits for option in options for bits in self._option(option)))

    def _option(self, text: str) -> list[int]:
        days = self.days(text)
        names = self.names(days)
        if len(names) == 1 or weekdays.pattern(text) or _ALL_OF_THEM.search(text):
            return [days]
        advice = f"write {quote('+'.join(names))} for all, or {quote(' or '.join(names))} for one"
        if len(names) <= len(words_in(text)) and not is_range(text):
            raise BadCell(f"{quote(text)} names several days: {advice}")
        doubt = f"{quote(text)} is taken as a choice of one day; {advice}"
        self._report.warning(self._report.here(text), doubt)
        return [self._days[name] for name in names]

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
    rows = settled(table)
    first = list(islice(rows, EVIDENCE_ROWS))
    spellings = _spellings(table, dict.fromkeys(row.text("day") for row in first if row.has("day")))
    names: dict[int | str, str] = {}
    days: dict[int | str, dict[Slot, Row]] = defaultdict(dict)
    for row in chain(first, rows):
        day, start, end = row.get("day"), row.get("start"), row.get("end")
        if end is None and row.is_sound:
            row.fault("end", "there is none; give it a column, or write a span such as 09:00-10:00")
        check_span(row, start, end)
        for name in _days_of(row, day, spellings, table.report) if row.is_sound else ():
            key = spellings.key(name)
            days[key].setdefault(Slot(names.setdefault(key, name), start, end), row)
            row.check_limit(len(days), limits.MAX_DAYS, "days")
            row.check_limit(len(days[key]), limits.MAX_PERIODS, "periods in a day")
    for own in days.values():
        for earlier, later in pairwise(sorted(own)):
            if later.start < earlier.end:
                own[later].fault("start", f"it overlaps the period in row {own[earlier].number}")
    table.report.raise_any()  # a wrong week would make sound rows of other tables look wrong
    if not days:
        raise table.report.fatal(table.place, "it has no periods")
    slots = tuple(slot for key in _in_order([*days]) for slot in sorted(days[key]))
    return Week(slots, table.report)


def _spellings(table: Table, texts: Collection[str]) -> DayNames:
    spellings = DayNames(texts)
    spellings.learn(texts)
    strange = [text for text in texts if isinstance(spellings.key(text), str)]
    if strange and weekdays.could_be_weekdays(texts) and not weekdays.knows_other_languages():
        doubt = (
            f"{quote(strange[0])} is no English weekday, so the days are kept as they are listed"
        )
        table.report.warning(table.place, f"{doubt}; other languages need the Babel package")
    return spellings


def _days_of(row: Row, text: str, spellings: DayNames, report: Report) -> list[str]:
    """Several, if it is a list or range of weekdays. Any other text is one day's name."""
    names = [name for name, _ in named_days(text, spellings, ())]
    is_list = len(names) > 1 and all(isinstance(spellings.key(name), int) for name in names)
    if not is_list or text in report.aliases.kept:
        return [text]
    report.aliases.changed.add(text)
    row.notice(f"{quote(text)} is taken as {', '.join(names)}", "day")
    return names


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
