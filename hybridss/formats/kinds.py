"""Which format a path stands for."""

import os
from pathlib import Path

from hybridss.formats.tables.building import as_input_error
from validator.tables import sources

# These raise InputError for a spreadsheet of another format, which is neither .xlsx nor text.
is_campus = as_input_error()(sources.is_campus)
is_table = as_input_error()(sources.is_table)
is_workbook = as_input_error()(sources.is_workbook)


def is_folder(path: str | os.PathLike[str]) -> bool:
    """Whether it is a folder, or is to be one: it ends in a slash, or is new and has no suffix."""
    if os.path.isdir(path) or os.fspath(path).endswith(("/", os.sep)):  # noqa: PTH112
        return True
    return not Path(path).suffix and not os.path.lexists(path)


def split_suffix(path: Path) -> tuple[str, str]:
    """Like the stem and the suffix, but .xml.gz is one suffix."""
    is_packed = path.name.lower().endswith(".xml.gz")
    cut = len(path.name) - len(".xml.gz" if is_packed else path.suffix)
    return path.name[:cut], path.name[cut:]


def is_xml(path: Path) -> bool:
    return split_suffix(path)[1].lower() in (".xml", ".xml.gz")
