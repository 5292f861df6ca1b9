"""The mapping table, in which a user says what an export's headings and sheets mean."""

from validator.tables.aliases import ITSELF, NOTHING, Alias, Aliases
from validator.tables.cells import likeness
from validator.tables.layout import CAMPUS, FULL_TIMETABLE, MAPPING, Sheet
from validator.tables.mistakes import Unknown, quote
from validator.tables.report import Reading, Report
from validator.tables.table import Table
from validator.tables.vocabulary import column_called, exact_table

_LAYOUTS = CAMPUS | {FULL_TIMETABLE.name: FULL_TIMETABLE}


def read_mapping(sheet: Sheet, reading: Reading) -> Aliases:
    rows: dict[tuple[str, str, bool], Alias] = {}
    with Report(reading) as report:
        for row in Table(sheet, MAPPING, report):
            name, means = row.get("name"), exact_table(row.get("means") or "")
            table = exact_table(row.get("table") or "")
            if table and table not in _LAYOUTS:
                row.fault("table", Unknown("table", table, _LAYOUTS))
            if not row.is_sound:
                continue
            layouts = [_LAYOUTS[table]] if table else list(_LAYOUTS.values())
            words = [NOTHING, ITSELF, *(() if table else CAMPUS)]
            if means not in words and not any(column_called(means, each) for each in layouts):
                words += (column for layout in layouts for column in layout.columns)
                kind = f"column of {table} called" if table else "table or column"
                row.fault("means", Unknown(kind, means, words))
            key = (name, "", True) if means == ITSELF else (likeness(name), table, False)
            first = rows.setdefault(key, Alias(name, means, table, row.number))
            if first.means != means:
                row.fault("means", f"row {first.row} says {quote(first.means)}")
        report.raise_any()
    return Aliases(rows.values(), sheet.source)
