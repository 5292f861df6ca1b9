"""Tells of the columns that were not read, and warns of those that seem to matter."""

import re
from collections.abc import Callable, Container, Iterator, Mapping, Sequence

from validator.tables import cells
from validator.tables.aliases import NOTHING, advice
from validator.tables.header import CLOCK_TIME, Header, cell_at
from validator.tables.layout import Layout
from validator.tables.mistakes import nearest, quote
from validator.tables.placeholders import is_placeholder
from validator.tables.report import Place, Report
from validator.tables.vocabulary import claims, words
from validator.tables.weekdays import ENGLISH

_SAMPLE = 200  # different values of a column
_SOMETHING = "?" * 30  # stands for a date or an error
_BOOKKEEPING = re.compile(
    r"\b(title|description|email|mail|phone|note|comment|remark|credit|created|modified|updated|"
    r"birth|reason|department|dept|url|colou?r|timestamp|(enroll?ment|registration) date)\b"
)
_BY_HEADING = {
    "times": r"time|start|end|until|day|weekday|date|week|weekly|hour|minute|duration|length|"
    r"period|slot|semester|term|frequency|\w*availab\w+|\w*zeit|tag|dauer|jour|heure|durée|"
    r"d[ií]a|hora|horario",
    "people": r"lecturer|staff|teacher|instructor|tutor|prof\w*|assistant|ta|demonstrator|"
    r"convenor|convener|coordinator|leader|supervisor|taught|do[zc]ent\w*|lehr\w+|enseignant|"
    r"intervenant|vyučující|prowadzący|преподаватель",
    "enrolments": r"student|cohort|group|section|attendee|participant|course|module|subject|"
    r"class|choice|option|elective|tutorial|lab|seminar|enrol\w*",
}
# Which of those would change a table's meaning. Who looks after a room does not.
_MATTERS = {
    "events": ("times", "people", "enrolments"),
    "enrolments": ("times", "enrolments"),
    "unavailable": ("times", "people", "enrolments"),
    "cohorts": ("enrolments",),
    "rooms": ("times",),
    "periods": ("times",),
    "order": ("times",),
    "rules": ("times", "people"),
    "travel": ("times",),
}
_PERSON = re.compile(
    r"(?:Dr|Prof|Professor|Mr|Mrs|Ms|Mx|Ing|Mgr)\b\.? ?\w.*|[^\W\d]{2,}, ?(?:[A-Z]\.? ?){1,3}"
    r"|(?:[A-Z]\. ?){1,3}[^\W\d]{2,}"
)
_FULL_NAME = re.compile(r"[^\W\da-z][^\W\dA-Z]+(?:,? [^\W\da-z][^\W\d]*\.?){1,2}")
_NOT_PEOPLE = re.compile(
    r"title|titel|name|description|note|comment|type|department|dept|school|programme|program|"
    r"campus|building|site|status|mode|level|category"
)
_LAPSED = re.compile(
    r"withdra\w+|dropped|cancell?ed|wait ?list\w*|inactive|deleted|suspended|not running|closed|"
    r"out of (?:use|service)",
    re.IGNORECASE,
)


class IgnoredColumns:
    def __init__(self, header: Header, layout: Layout) -> None:
        self._header, self._layout = header, layout
        self._values: dict[int, set[str]] = {place: set() for place in header.ignored()}
        self.unseen = [place for place in self._values if header.harmless.get(place) != NOTHING]

    def see(self, texts: Sequence[str]) -> None:
        for place in self.unseen:
            cell, twin = cell_at(texts, place), self._header.harmless.get(place)
            # Another form of a column matters only in the rows where that one is empty.
            if twin and any(cell_at(texts, at).strip() for at in self._header.places[twin]):
                continue
            self._values[place].add(_SOMETHING if type(cell) is cells.Unusable else cell)
            if len(self._values[place]) >= _SAMPLE:
                self.unseen = [other for other in self.unseen if other != place]

    def tell(self, source: str, report: Report, known: Mapping[str, Container[str]] | None) -> None:
        """Without `known`, no column matters."""
        header, labels = self._header, []
        absent = self._layout.columns.keys() - header.places.keys()
        for place, seen in self._values.items():
            heading, label = header.headings[place], header.label(place)
            if report.aliases.column(heading, self._layout) == NOTHING:
                continue
            if meant := heading and nearest(heading, absent, 0.75):
                label += f" (did you mean {meant!r}?)"
            values = sorted(text for text in map(cells.tidy, seen) if text)
            values = [text for text in values if not is_placeholder(text)]
            matters = known is not None and values
            why = next(self._worries(heading, values, known or {}), None) if matters else None
            if why or (matters and meant and meant != "title"):
                way_out = advice(heading, "COLUMN") if heading else "give it a heading"
                silence = f"; or with {NOTHING!r} for COLUMN, to leave it out" if heading else ""
                though = f", though it {why}" if why else ""
                text = f"ignored the column {label}{though}. To have it read, {way_out}{silence}"
                report.warning(Place(source), text)
            else:
                labels.append(label)
        if labels:
            report.notice(Place(source), f"ignored columns: {', '.join(labels)}")

    def _worries(
        self, heading: str, values: list[str], known: Mapping[str, Container[str]]
    ) -> Iterator[str]:
        def mostly(test: Callable[[str], object]) -> bool:
            return 2 * sum(bool(test(text)) for text in values) >= len(values)

        kinds, phrase = _MATTERS[self._layout.name], words(heading)
        if lapsed := next(filter(_LAPSED.fullmatch, values), None):
            yield f"marks some rows as {quote(lapsed)}, which are read like the others"
        places = self._header.places
        if "lecturers" in self._layout.columns.keys() - places.keys():
            is_named = mostly(_FULL_NAME.fullmatch) and not _NOT_PEOPLE.search(phrase)
            if is_named or re.search(rf"\b({_BY_HEADING['people']})\b", phrase):
                yield "looks like people"
        if _BOOKKEEPING.search(phrase):
            if "times" in kinds and re.search("note|comment|remark", phrase) and mostly(_has_time):
                yield "seems to speak of times"
            return
        for claim in claims(heading, self._layout):
            if not claim.is_vague:
                yield f"could be the column {claim.column!r} too"
        if self._layout.name == "periods":
            phrase = re.sub(r"\b(period|slot)\b", "", phrase)  # their numbers
        for kind in kinds:
            is_detail = phrase.endswith("name") and kind != "people"
            if re.search(rf"\b({_BY_HEADING[kind]})\b", phrase) and not is_detail:
                yield f"looks like {kind}"
        if self._layout.name == "unavailable" and "start" not in places:
            yield "may say which part of the day is meant"
        if mostly(_is_time):
            yield "looks like times"
        if "people" in kinds and mostly(_PERSON.fullmatch):
            yield "looks like people"
        for kind, names in known.items():
            if heading in names or heading.casefold() in names:
                yield f"is headed by the name of one of the {kind}"
            words_known = (re.split("[;|,]", text)[0].strip() in names for text in values)
            if 2 * sum(words_known) >= len(values) and not mostly(str.isdigit):
                yield f"holds the names of {kind}"


def _is_time(text: str) -> bool:
    is_clock = CLOCK_TIME.match(text) and not re.fullmatch(r"\d+\.\d+", text)
    return bool(is_clock or re.fullmatch(r"\d+ ?(h|hours?|mins?|minutes)", text)) or _is_day(text)


def _has_time(text: str) -> bool:
    return _is_time(text) or any(map(_is_time, re.findall(r"[\w:]{3,}", text)))


def _is_day(text: str) -> bool:
    word = re.split(r"\W", text)[0]
    return len(word) >= 3 and ENGLISH.weekday(word) is not None
