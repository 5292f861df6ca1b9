"""XML on its way out."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from hybridss.errors import InputError
from hybridss.formats.itc2019.packing import packed

_PROLOGUE = (
    '<?xml version="1.0" encoding="UTF-8"?>\n<!DOCTYPE {root} PUBLIC '
    '"-//ITC 2019//DTD Problem Format/EN" "http://www.itc2019.org/competition-format.dtd">\n'
)
# A parser would turn a bare tab or line end in a value into a space.
_ESCAPES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"}
    | {space: f"&#{ord(space)};" for space in "\t\n\r"}
)
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def tag(kind: str, children: Iterable[str] = (), /, **attributes: object) -> Iterator[str]:
    """An element's lines. An attribute of None is left out."""
    opening = kind + "".join(
        f' {key}="{_escaped(str(value))}"' for key, value in attributes.items() if value is not None
    )
    if lines := [f"  {line}" for line in children]:
        yield from (f"<{opening}>", *lines, f"</{kind}>")
    else:
        yield f"<{opening}/>"


def document(path: Path, root: str, children: Iterable[str], /, **attributes: object) -> bytes:
    """The file's contents, packed if `path` ends in .gz. Making `children` may refuse them."""
    try:
        body = "\n".join(tag(root, children, **attributes))
    except InputError as error:
        raise InputError(f"{path}: not written, as {error}") from None
    return packed(path, f"{_PROLOGUE.format(root=root)}{body}\n")


def _escaped(value: str) -> str:
    if value != value.strip() or _NOT_IN_XML.search(value):
        raise InputError(f"XML cannot hold a name with outer spaces or control codes: {value!r}")
    return value.translate(_ESCAPES)
