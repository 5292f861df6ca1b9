"""The folder of calendars: safe file names, and writing thousands of files as one job."""

import hashlib
import re
import shutil
import sys
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path

from hybridss.errors import InputError
from hybridss.formats.atomic import draft_folder, put_in_place
from hybridss.formats.calendar.text import OPENING

_PLAIN = re.compile(r"[A-Za-z0-9][A-Za-z0-9_.-]{0,63}")
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)
_READABLE_LENGTH = 40


def file_names(names: Sequence[str]) -> list[str]:
    """One for each name, distinct even on a disk that ignores letter case or Unicode form."""
    stems = [name.replace(" ", "_") for name in names]
    uses = Counter(stem.lower() for stem in stems)
    return [
        f"{stem if _is_plain(stem) and uses[stem.lower()] == 1 else _coded(name)}.ics"
        for name, stem in zip(names, stems, strict=True)
    ]


def _is_plain(stem: str) -> bool:
    return bool(_PLAIN.fullmatch(stem)) and not _WINDOWS_DEVICE.fullmatch(stem)


def _coded(name: str) -> str:
    """The name's letters and digits, then a hash of it behind a ~, which no plain name has."""
    letters = "_".join(re.findall(r"\w+", unicodedata.normalize("NFC", name)))[:_READABLE_LENGTH]
    encoding = sys.getfilesystemencoding()
    readable = letters.encode(encoding, "ignore").decode(encoding) or "_"
    return f"{readable}~{hashlib.sha256(name.encode(errors='surrogatepass')).hexdigest()[:12]}"


def write_folder(folder: Path, paths: Collection[Path], contents: Iterable[bytes]) -> None:
    """Write each content to its path within `folder`. No old file goes until all are drafted.

    Unlike `write_atomically` it does not wait for the disk after each, which would take minutes.
    """
    try:
        if folder.exists() and not folder.is_dir():
            raise OSError("it is not a folder")
        existing = {path for path in paths if (folder / path).exists()}
        for path in sorted(existing):
            if not is_ours(folder / path):
                raise OSError(f"{path} is in the way, and is not a calendar that hybridss wrote")
        for parent in {path.parent for path in paths}:
            (folder / parent).mkdir(parents=True, exist_ok=True)
        scratch = draft_folder(folder)
        try:
            drafts = {path: Path(scratch, str(number)) for number, path in enumerate(paths)}
            for (path, draft), content in zip(drafts.items(), contents, strict=True):
                draft.write_bytes(content)
                if path in existing:
                    shutil.copymode(folder / path, draft)
            for path, draft in drafts.items():
                put_in_place(draft, folder / path)
        finally:
            shutil.rmtree(scratch, ignore_errors=True)
    except OSError as error:
        cause = f"{error.strerror} ({error.filename})" if error.filename else error.strerror
        raise InputError(f"{folder}: cannot be written: {cause or error}") from None


def is_ours(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(len(OPENING)) in (OPENING, b"")  # a power cut can leave a file empty
