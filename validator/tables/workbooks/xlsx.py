"""Office Open XML workbooks (ECMA-376), ordinary or strict."""

import posixpath
import re
from functools import cached_property, lru_cache
from xml.etree.ElementTree import Element

from validator.tables.layout import Sheet
from validator.tables.workbooks import values
from validator.tables.workbooks.archive import Archive, attributes, local
from validator.tables.workbooks.grid import Grid

_ESCAPE = re.compile(r"_x(?![dD][89a-fA-F])([0-9a-fA-F]{4})_")
_DIGITS = "0123456789"


class Xlsx:
    def __init__(self, archive: Archive) -> None:
        self._archive, self._from_1904 = archive, False
        main = _part_of_kind(self._links(""), "officeDocument") or "xl/workbook.xml"
        links = self._links(main)
        self._strings_part = _part_of_kind(links, "sharedStrings") or "xl/sharedStrings.xml"
        self._styles_part = _part_of_kind(links, "styles") or "xl/styles.xml"
        self.titles: list[str] = []
        self._parts: dict[str, str] = {}
        for name, element in archive.elements(main, "sheet", "workbookPr"):
            facts = attributes(element)
            if name == "workbookPr":
                self._from_1904 |= facts.get("date1904") in ("1", "true")
            elif (link := links[facts["id"]])[0] == "worksheet":
                self.titles.append(facts["name"])
                self._parts[facts["name"]] = link[1]

    def sheet(self, title: str, source: str) -> Sheet:
        grid, row = Grid(source), 0
        for name, element in self._archive.elements(self._parts[title], "row", "mergeCell"):
            if name == "mergeCell":
                corners = element.attrib["ref"].split(":")
                grid.merge(*_place(corners[0]), *_place(corners[-1]))
                continue
            row, column = int(float(element.get("r", row + 1))), 0
            for cell in element:
                if local(cell.tag) == "c":
                    place = cell.get("r")
                    column = _column(place.rstrip(_DIGITS)) if place else column + 1
                    if text := self._text(cell):
                        grid.put(row, column, text)
        return Sheet(source, grid.rows())

    def _text(self, cell: Element) -> str:
        value, has_formula = None, False
        for child in cell:
            if (name := local(child.tag)) == "v":
                value = child.text or value
            elif name == "is":
                value = _rich_text(child)
            has_formula |= name == "f"
        kind = cell.get("t", "n")
        if value is None:
            # A formula whose result is empty text has the type "str".
            return values.NO_RESULT if has_formula and kind != "str" else ""
        style = self._styles.get(cell.get("s", "0"), "")
        match kind:
            case "s":
                return values.of_text(self._strings[abs(int(value))], style)
            case "n":
                return values.of_number(float(value), style, self._from_1904)
            case "b":
                return "TRUE" if value in ("1", "true") else "FALSE"
            case "d":
                return values.of_iso(value)
            case "e":
                return values.of_error(value)
        return values.of_text(value, style)

    @cached_property
    def _strings(self) -> list[str]:
        return [_rich_text(item) for _, item in self._archive.elements(self._strings_part, "si")]

    @cached_property
    def _styles(self) -> dict[str, str]:
        """The number format of each. Fonts, fills and borders are never looked at."""
        if self._styles_part not in self._archive:
            return {}
        formats = {str(number): code for number, code in values.BUILT_IN_STYLES.items()}
        used: list[str] = []
        for name, group in self._archive.elements(self._styles_part, "numFmts", "cellXfs"):
            if name == "numFmts":
                formats |= {each.get("numFmtId", ""): each.get("formatCode", "") for each in group}
            else:
                used = [each.get("numFmtId", "0") for each in group]
        return {str(place): formats.get(number, "") for place, number in enumerate(used)}

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and the name of each part that this one refers to."""
        folder, name = posixpath.split(part)
        if (links := posixpath.join(folder, "_rels", f"{name}.rels")) not in self._archive:
            return {}
        return {
            link.attrib["Id"]: (
                link.attrib["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/"),
            )
            for _, link in self._archive.elements(links, "Relationship")
        }


def _part_of_kind(links: dict[str, tuple[str, str]], wanted: str) -> str | None:
    return next((part for kind, part in links.values() if kind == wanted), None)


def _rich_text(item: Element) -> str:
    """Without the phonetic guide of East Asian text."""
    runs = (run for child in item for run in (child if local(child.tag) == "r" else (child,)))
    text = "".join(run.text or "" for run in runs if local(run.tag) == "t")
    if "_x" in text:
        return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text.replace("_x000D_", ""))
    return text


def _place(reference: str) -> tuple[int, int]:
    letters = reference.rstrip(_DIGITS)
    return _column(letters), int(reference[len(letters) :])


@lru_cache(1024)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters := letters.replace("$", "").upper()):
        raise ValueError(f"there is no column {letters!r}")
    return sum((ord(letter) - ord("A") + 1) * 26**n for n, letter in enumerate(reversed(letters)))
