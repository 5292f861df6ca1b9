"""Which file or sheet is which table: by the mapping, by its name, or else by its header."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from validator.problem import MalformedInput
from validator.tables import cells
from validator.tables.aliases import NOTHING, Aliases, advice
from validator.tables.decoding import Decoder
from validator.tables.header import HEADER_ROWS, Score, filled, header_score
from validator.tables.layout import CAMPUS, MAPPING, TIMETABLE, Layout, Sheet
from validator.tables.mapping import read_mapping
from validator.tables.mistakes import nearest, quote
from validator.tables.report import QUIET, Place, Reading, Report
from validator.tables.sources import (
    Source,
    csv_source,
    file_source,
    files_in,
    is_csv,
    sheet_sources,
)
from validator.tables.vocabulary import exact_table, table_claim

# By table name. Each is opened when its turn comes.
Sheets = Mapping[str, Sequence[Callable[[], Sheet]]]

_MAY_BE_SEVERAL = ("enrolments", "unavailable", "order", "rules")
_KNOWN_BY_HEADER = ("events", "rooms", "enrolments")  # times could as well be those that are free


class Found(NamedTuple):
    sheets: Sheets
    aliases: Aliases
    ignored: list[str]


def find_tables(path: Path, reading: Reading) -> Found:
    with Report(reading) as report:
        search = _Search(path, report)
        search.check_complete()
    search.decoder.neighbours = [source.file for source in search.used() if is_csv(source.file)]
    sheets = {
        name: [partial(source.read, CAMPUS[name], search.aliases) for source in sources]
        for name, sources in search.chosen.items()
    }
    return Found(sheets, search.aliases, [source.label for source in search.ignored])


def campus_files(folder: Path) -> list[Path]:
    """Those that would be read, and none if that is in doubt."""
    with suppress(MalformedInput):
        if os.path.isdir(folder):  # noqa: PTH112
            return [source.file for source in _Search(folder, Report(QUIET)).used()]
    return []


def holds_campus(workbook: Path) -> bool:
    """Raises MalformedInput if that cannot be told."""
    search = _Search(workbook, Report(QUIET))
    # One sheet that only has the columns of a table may be a timetable's.
    is_named = any(table_claim(source.stem) for source in search.used())
    return is_named or search.chosen.keys() >= {"events", "rooms"}


def given_mapping(reading: Reading) -> Aliases:
    if reading.mapping is None:
        return Aliases()
    if not (source := file_source(reading.mapping, Decoder(reading.encoding))):
        raise MalformedInput(f"{reading.mapping}: a mapping is a CSV file or a workbook")
    return read_mapping(source.read(MAPPING, Aliases()), reading)


def timetable_sheet(
    path: Path, layout: Layout, reading: Reading, aliases: Aliases, names: Iterable[str]
) -> Sheet:
    """`names` are those of the campus, which show its encoding. Any suffix may be CSV."""
    decoder = Decoder(reading.encoding, names)
    return (file_source(path, decoder) or csv_source(path, decoder)).read(layout, aliases)


class _Search:
    def __init__(self, path: Path, report: Report) -> None:
        self._path, self._report, self._place = path, report, Place(str(path))
        self._is_folder = os.path.isdir(path)  # noqa: PTH112
        self._wording = "{}.csv" if self._is_folder else "sheet {!r}"
        self.decoder = Decoder(report.reading.encoding)
        self.chosen: dict[str, list[Source]] = {}
        self.ignored: list[Source] = []
        self._mapping: Source | None = None
        self._free = self._sources()
        self.aliases = self._aliases()
        self._take_mapped_and_exact()
        self._take_by_usual_name()
        self._take_by_header()
        for source in self._free:
            self._tell_of(source)
        self.ignored += self._free

    def used(self) -> list[Source]:
        tables = (source for sources in self.chosen.values() for source in sources)
        return [*tables, *filter(None, [self._mapping])]

    def check_complete(self) -> None:
        absent = [name for name in self._absent() if CAMPUS[name].required]
        if absent:
            cause = f"it has no {' and no '.join(map(self._wording.format, absent))}"
            if self._free:
                label = self._free[0].label
                cause += f". If, say, {quote(label)} is meant, {advice(label, absent[0])}"
            raise MalformedInput(f"{self._path}: is not a campus, as {cause}")

    def _absent(self) -> list[str]:
        return [name for name in CAMPUS if name not in self.chosen]

    def _sources(self) -> list[Source]:
        if not self._is_folder:
            return sheet_sources(self._path)
        sources = []
        for file in files_in(self._path):
            if source := file_source(file, self.decoder):
                sources.append(source)
            elif (meant := exact_table(file.name.partition(".")[0])) in CAMPUS:
                is_there = any(file.with_name(meant + end).exists() for end in (".csv", ".tsv"))
                if not is_there:
                    doubt = f"ignored {quote(file.name)}; did you mean {meant}.csv?"
                    self._report.warning(self._place, doubt)
        return sources

    def _aliases(self) -> Aliases:
        reading = self._report.reading
        own = [source for source in self._free if exact_table(source.stem) == MAPPING.name]
        self._free = [source for source in self._free if source not in own]
        if reading.mapping is not None:
            return given_mapping(reading)
        beside = self._path.with_name("mapping.csv") if not self._is_folder else None
        if beside and beside.is_file():
            own += filter(None, [file_source(beside, self.decoder)])
        for source in own:
            if _score(source, MAPPING, Aliases()).exact:
                self._mapping = source
                return read_mapping(source.read(MAPPING, Aliases()), reading)
            doubt = f"ignored {quote(source.label)}, which has no columns 'name' and 'means'"
            self._report.notice(self._place, doubt)
        return Aliases()

    def _take(self, table: str, sources: list[Source], is_sure: bool = False) -> None:
        if len(sources) > 1 and not is_sure:
            one, other = sources[0].label, sources[1].label
            cause = f"both {one!r} and {other!r} could be its {table}"
            raise MalformedInput(f"{self._path}: {cause}; for the first, {advice(one, table)}")
        if sources:
            self.chosen.setdefault(table, []).extend(sources)
            self._free = [source for source in self._free if source not in sources]
        for source in sources:
            if exact_table(source.stem) != table:
                self._report.notice(self._place, f"took {quote(source.label)} for {table}")

    def _take_mapped_and_exact(self) -> None:
        meanings = [(s, self.aliases.table(s.label, s.stem)) for s in self._free]
        self.ignored += [source for source, meant in meanings if meant == NOTHING]
        self._free = [source for source, meant in meanings if meant != NOTHING]
        for table in CAMPUS:
            mapped = [source for source, meant in meanings if meant == table]
            self._take(table, mapped, table in _MAY_BE_SEVERAL)
        for table in CAMPUS:
            exact = [source for source in self._free if exact_table(source.stem) == table]
            if table not in self.chosen or table in _MAY_BE_SEVERAL:
                self._take(table, [source for source in exact if is_csv(source.file)] or exact)

    def _take_by_usual_name(self) -> None:
        for table in self._absent():
            claims = [
                (s, c) for s in self._free if (c := table_claim(s.stem)) and c.column == table
            ]
            sure = [(source, claim) for source, claim in claims if not claim.is_vague]
            fitting = [
                (source, claim)
                for source, claim in sure or claims
                if self._fits(source, table) or (table in _KNOWN_BY_HEADER and len(sure) == 1)
                if not self._is_our_timetable(source)
            ]
            # Staff and rooms are often kept apart.
            are_parts = table == "unavailable" and len({c.noun for _, c in fitting}) == len(fitting)
            self._take(table, [source for source, _ in fitting], are_parts)

    def _take_by_header(self) -> None:
        if wanted := [table for table in self._absent() if table in _KNOWN_BY_HEADER]:
            tables = [(source, self._table_by_header(source)) for source in self._free]
            for table in wanted:
                self._take(table, [source for source, found in tables if found == table])

    def _tell_of(self, source: Source) -> None:
        label, claim = quote(source.label), table_claim(source.stem)
        named = claim.column if claim and not claim.is_vague else None
        near = _near_miss(source.stem, self._absent())
        if (table := self._table_by_header(source) or named) and not self._is_our_timetable(source):
            matters = table not in self.chosen or table in _MAY_BE_SEVERAL
            doubt = f"ignored {label}, though it looks like a table of {table}"
            way_out = f"To have it read, {advice(source.label, table)}; or with {NOTHING!r}, if not"
            if "availab" in source.stem.casefold() and not named:
                way_out = f"If it lists times that are not free, {advice(source.label, table)}"
            tell = self._report.warning if matters else self._report.notice
            tell(self._place, f"{doubt}. {way_out}")
        elif near:
            doubt = f"ignored {label}; did you mean {self._wording.format(near)}?"
            self._report.warning(self._place, doubt)

    def _fits(self, source: Source, table: str) -> bool:
        return _score(source, CAMPUS[table], self.aliases).is_complete

    def _table_by_header(self, source: Source) -> str | None:
        if (self._is_folder and not is_csv(source.file)) or self._is_our_timetable(source):
            return None
        scores = {name: _score(source, layout, self.aliases) for name, layout in CAMPUS.items()}
        fitting = [
            name for name, score in scores.items() if score.is_complete and score.columns > 1
        ]
        # Of two that fit as well, the one with the fewer columns leaves less unsaid.
        ranks = {name: (scores[name].columns, -len(CAMPUS[name].columns)) for name in fitting}
        return max(ranks, key=ranks.__getitem__, default=None)

    def _is_our_timetable(self, source: Source) -> bool:
        if exact_table(source.stem) == TIMETABLE.name:
            return _score(source, TIMETABLE, self.aliases).is_complete
        ours = list(TIMETABLE.columns)
        rows = _first_rows(source, TIMETABLE, self.aliases)
        return any(list(map(cells.heading, row[: len(ours)])) == ours for row in rows)


def _first_rows(source: Source, layout: Layout, aliases: Aliases) -> list[Sequence[str]]:
    rows: list[Sequence[str]] = []
    with suppress(MalformedInput):  # which is said if it is read
        rows.extend(
            row for _, row in islice(filled(source.peek(layout, aliases).rows), HEADER_ROWS)
        )
    return rows


def _score(source: Source, layout: Layout, aliases: Aliases) -> Score:
    rows = _first_rows(source, layout, aliases)
    return max((header_score(row, layout, aliases) for row in rows), default=Score())


def _near_miss(label: str, absent: Iterable[str]) -> str | None:
    stem, names = exact_table(label).partition(".")[0], sorted(absent)
    return nearest(stem, names, 0.7) or next((name for name in names if name in stem), None)
