"""Takes a table's totals and footers out of its rows.

A name that is dropped here comes back if another table refers to it.
"""

import re
import unicodedata
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import accumulate, islice

from validator.tables import cells
from validator.tables.aliases import ITSELF, advice
from validator.tables.header import Header, Rows
from validator.tables.layout import Layout
from validator.tables.mistakes import BadCell, quote
from validator.tables.report import Place, Report

_TAIL = 8  # rows that wait, in case they are the last
_SURE_SUM = 5  # a sum of fewer rows may be chance
_SUM_WORDS = frozenset(
    f"{word}{mark}"
    for word in re.findall(
        r"\S+",
        """total totals subtotal sub-total sum count overall totale totali totaal totalt totaux
        totales totais sous-total somme suma soma somma summe summa gesamt insgesamt gesamtsumme
        zwischensumme gesamtergebnis celkem spolu součet razem ogółem łącznie összesen yhteensä
        kokku kopā viso ukupno skupaj gjithsej toplam cəmi jumlah jumla tổng ialt samtals cyfanswm
        iomlán guztira итого всего сумма всього разом усього общо укупно вкупно σύνολο συνολο
        المجموع مجموع الإجمالي إجمالي جمع סה"כ סה״כ סך कुल योग মোট மொத்தம் รวม รวมทั้งหมด ჯამი სულ
        ընդամենը 合計 合计 总计 總計 小計 小计 総計 共计 总数 합계 총계 소계""",
    )
    for mark in ("", ":", "\uff1a")
)
_PLAIN_SUM = re.compile(
    r"(grand |sub-?)?totals?(:.*| \d+.*| (number of )?(seats|capacity|rooms|events|students)\b.*)?"
    r"|all (rooms|events|students)|average|\(?\d+ (rows|records)\b.*",
    re.IGNORECASE,
)
_NO_VALUE = re.compile(
    r"[-=+ ]+|[(\[]?(seats|mins?|minutes|hours|periods|hh:mm)[)\]]?", re.IGNORECASE
)
_FIGURE = re.compile(r"[-+]?[\d.,:' ]+%?(?: ?[^\W\d]+)?")
_STAMP = re.compile(
    r"\d{1,4}([./-])\d\d?\1\d{2,4}|\d\d?\.? [^\W\d]{3,}\.? \d{4}|[^\W\d]{3,} \d\d?, \d{4}|\d{4}年|©"
    r"|^[^\W\d]+\.? \d+ ?(?:/| [^\W\d]+ ) ?\d+$|://|^(?:#|\*|//|--|==)",
)
_PAGE = re.compile(
    r"(?:page|p\.|seite|p[aá]gina|strona|strana|sida|side|sayfa|стр\.?|страница) \d+(?:\D+\d+)?",
    re.IGNORECASE,
)
_FOOTER_WORDS = re.compile(
    r"\b(generated|printed|exported|confidential|copyright|end of (report|list|file|data|table))\b"
    r"|^(source|notes?|nb|key|created|last updated|prepared by|page \d+)\b[:.]?(?: |$)",
    re.IGNORECASE,
)
EVENT_WORDS = re.compile(
    r"\b(meeting|seminar|lecture|talk|session|lab|exam|assembly|colloquium|workshop|class|"
    r"tutorial|hour|day|introduction|practical|room|hall|theatre)s?\b",
    re.IGNORECASE,
)


class Footers:
    def __init__(
        self,
        source: str,
        header: Header,
        layout: Layout,
        report: Report,
        is_known: Callable[[str], bool],
    ) -> None:
        self._source, self._report, self._is_known = source, report, is_known
        first = next(iter(layout.columns))
        self._key = header.places.get(first, [0])[0]
        self._declares = layout.name in ("events", "rooms", "cohorts")
        self._may_guess = self._declares or layout.name == "enrolments"
        amounts = header.places.get("capacity") or header.places.get("size")
        self._amount_at = amounts[0] if amounts and self._declares else None
        self._amounts: list[int] = []
        self._count = 0
        # What the table's own rows are like: any of one cell, any with a date, the longest name
        self._has_lone, self._has_stamped, self._longest = False, False, 0

    def taken_from(self, rows: Rows) -> Rows:
        tail: deque[tuple[int, Sequence[str]]] = deque()
        kept = None  # a student has many rows, and one look at the name is enough
        for row in rows:
            tail.append(row)
            if len(tail) > _TAIL:
                number, texts = row = tail.popleft()
                if texts[0] == kept:
                    self._count += 1
                    yield row
                elif self._stays(number, texts, False):
                    kept = None if self._declares or self._key else texts[0] or None
                    yield row
        body = list(tail)
        last_full = max((at for at, row in enumerate(body) if not _is_remark(row[1])), default=-1)
        for _, texts in body[: last_full + 1]:
            self._measure(texts)
        while body and (self._count or len(body) > 1) and self._is_footer(body):
            body.pop()
        for row in body:
            if self._stays(*row, row is body[-1]):
                yield row

    def _stays(self, number: int, texts: Sequence[str], is_last: bool) -> bool:
        key = texts[self._key] if self._key < len(texts) else ""
        label = texts[0] or next(filter(None, texts))
        if (not self._count or label[0] in "-=") and self._is_rule_or_units(texts):
            self._report.notice(Place(self._source, number), "ignored, as it holds no values")
            return False
        if " " in label and self._is_page_break(texts):
            self._drop(number, cells.tidy(label), "a footer", True)
            return False
        if (is_last or has_sum_word(label) or (key is not label and has_sum_word(key))) and (
            self._is_total(number, texts, is_last)
        ):
            return False
        self._count += 1
        if self._declares:
            self._measure(texts)
            if amount := self._amount(texts):
                self._amounts.append(amount)
        return True

    def _is_page_break(self, texts: Sequence[str]) -> bool:
        found = _filled(texts)
        is_paged = len(found) == 1 and _PAGE.fullmatch(found[0])
        return bool(is_paged) and not self._is_known(found[0])

    def _is_rule_or_units(self, texts: Sequence[str]) -> bool:
        found = _filled(texts)
        if not all(map(_NO_VALUE.fullmatch, found)) or any(map(self._is_known, found)):
            return False
        self._report.aliases.drop(found[0])
        return True

    def _measure(self, texts: Sequence[str]) -> None:
        name = texts[self._key] if self._key < len(texts) else ""
        if not has_sum_word(name):
            self._has_lone |= len(_filled(texts)) == 1
            self._has_stamped |= bool(_STAMP.search(name))
            self._longest = max(self._longest, len(name))

    def _amount(self, texts: Sequence[str]) -> int | None:
        if self._amount_at is not None and self._amount_at < len(texts):
            with suppress(BadCell):
                return cells.count(cells.tidy(texts[self._amount_at]))
        return None

    def _is_total(self, number: int, texts: Sequence[str], is_last: bool) -> bool:
        found = _filled(texts)
        name = cells.tidy(texts[self._key]) if self._key < len(texts) else ""
        label = next(filter(has_sum_word, found), name)
        others = [text for text in found if text != label]
        is_plain = bool(_PLAIN_SUM.fullmatch(label))
        # A number may be the name of a course, or a count that happens to be one.
        names = (text for text in others if not (text.isdigit() and (is_plain or self._declares)))
        if any(map(self._is_known, (label, name, *names))):
            return False
        if not all(map(_FIGURE.fullmatch, others)):
            if is_plain and label == name:
                self._report.aliases.drop(label)
                cause = f"{quote(label)} looks like a sum of rows; remove it, or "
                self._report.mistake(Place(self._source, number), cause + advice(label, ITSELF))
            return is_plain and label == name
        amount, above = self._amount(texts), self._amounts
        adds_up = (amount or -1) in islice(accumulate(reversed(above)), 1, None)
        if has_sum_word(label):
            could_be_sum = amount is None or amount == self._count or amount > max(above, default=0)
            is_short = len(label.split()) <= (2 if is_last else 1)
            is_total = is_plain or adds_up or not name or (could_be_sum and is_short)
        elif not name:
            is_total = self._declares and self._count > 1
        else:
            is_total = len(above) > 1 and amount == sum(above)
            is_unsure = len(above) < _SURE_SUM or EVENT_WORDS.search(name)
            if is_total and is_unsure and _SUM_WORDS.isdisjoint(name.casefold().split()):
                doubt = f"{quote(name)} is kept, though its number is the sum of those above it"
                way_out = f"if it is a total, remove it; if not, {advice(name, ITSELF)}"
                self._report.warning(Place(self._source, number), f"{doubt}; {way_out}")
                return False
        if is_total:
            self._drop(
                number, label, "a total", is_plain or not name or (adds_up and has_sum_word(label))
            )
        return is_total

    def _is_footer(self, rows: list[tuple[int, Sequence[str]]]) -> bool:
        number, texts = rows[-1]
        text, *others = found = _filled(texts)
        if any(map(self._is_known, found)) or has_sum_word(text) or self._has_stamped:
            return False
        if others:
            is_sure = bool(_FOOTER_WORDS.search(text)) and len(others) <= 2
            is_sure &= text.endswith(":") or all(map(_STAMP.search, others))
            is_sure |= text.endswith(":") and all(map(_STAMP.search, others))
            is_sure |= bool(_STAMP.search(text)) and all(map(_PAGE.fullmatch, others))
        else:
            counted = re.fullmatch(r"\D*\b(\d+)\b\D+|\D+: ?(\d+)", text)
            is_count = counted and int(counted[1] or counted[2]) == self._count + len(rows) - 1
            is_sure = bool(_STAMP.search(text) or _FOOTER_WORDS.search(text) or is_count)
        is_set_apart = len(rows) > 1 and number > rows[-2][0] + 1
        is_prose = len(text.split()) >= (2 if is_set_apart else 3) or _is_unspaced(text)
        is_odd = is_prose and (is_set_apart or len(text) > self._longest > 0) and not self._has_lone
        if not (
            is_sure or (is_odd and self._may_guess and not others and not EVENT_WORDS.search(text))
        ):
            return False
        self._drop(number, text, "a footer", is_sure)
        return True

    def _drop(self, number: int, name: str, what: str, is_sure: bool) -> None:
        self._report.aliases.drop(name)
        place, text = Place(self._source, number), f"ignored, as {quote(name)} is {what}"
        if is_sure:
            self._report.notice(place, text if name else f"ignored, as it is {what}")
        else:
            doubt = f"ignored, as {quote(name)} looks like {what}"
            self._report.warning(place, f"{doubt}; if it is a name, {advice(name, ITSELF)}")


def _filled(texts: Sequence[str]) -> list[str]:
    found = [cells.tidy(text) for text in texts if text is not cells.MERGED]
    return [text for text in found if text] or [""]


def _is_remark(texts: Sequence[str]) -> bool:
    """Whether it has the shape of a footer."""
    first, *others = _filled(texts)
    if others:
        return (
            bool(_FOOTER_WORDS.search(first))
            or first.endswith(":")
            or bool(_PAGE.match(others[-1]))
        )
    return " " in first or not first.isascii() or bool(_STAMP.search(first))


def has_sum_word(text: str) -> bool:
    words = text.casefold().split()
    if not _SUM_WORDS.isdisjoint(words):
        return words[0] in _SUM_WORDS or words[-1] in _SUM_WORDS
    if len(words) > 1 or words == ["average"]:
        return bool(_PLAIN_SUM.fullmatch(text.strip()))
    return text[:2] in _SUM_WORDS or text[:6].casefold() in ("total:", "gesamt")


def _is_unspaced(text: str) -> bool:
    """A sentence in a script that puts no spaces between words."""
    return sum(unicodedata.east_asian_width(char) == "W" for char in text[:50]) >= 8
