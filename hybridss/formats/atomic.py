"""Output that is either whole or not there."""

import os
import secrets
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from hybridss.errors import InputError
from validator.tables.finding import campus_files
from validator.tables.sources import is_campus_file

AnyPath = str | os.PathLike[str]

CLOSE_IT = "open in another program, such as Excel; close it there and try again"


def check_writable(path: AnyPath, *, inputs: Iterable[AnyPath] = ()) -> None:
    """Raise InputError now if `path` could not be written later, or is one of the `inputs`."""
    with _reporting(path):
        if _is_stream(Path(path)):
            return
        target = Path(os.path.realpath(path))
        if target.is_dir() or os.fspath(path).endswith(("/", os.sep)):
            raise OSError("it names a folder")
        if not target.parent.is_dir():
            raise OSError(f"there is no folder {target.parent}")
        inputs = list(inputs)
        if any(_is_table_of(Path(source), target) for source in inputs):
            raise OSError("it is also an input, or would become one: a table of the campus")
        if target.exists():
            if any(Path(source).exists() and target.samefile(source) for source in inputs):
                raise OSError("it is also an input; name another file")
            _check_unlocked(target)
        # Not `tempfile`, which on Windows can go on for hours in a folder that denies writing.
        probe = target.with_name(_draft_name())
        probe.touch(exist_ok=False)
        probe.unlink()


def _check_unlocked(target: Path) -> None:
    """Opens it, as `os.access` sees neither Windows's access lists nor a spreadsheet's lock."""
    try:
        os.close(os.open(target, os.O_WRONLY))
    except PermissionError:
        raise OSError(f"it is read-only, or {CLOSE_IT}") from None


def write_atomically(path: AnyPath, content: str | bytes | Iterable[bytes]) -> None:
    """Replace `path` in one step. On any failure the old file stays whole. Text becomes UTF-8."""
    if isinstance(content, str):
        content = content.encode()
    blocks = [content] if isinstance(content, bytes) else content
    check_writable(path)
    with _reporting(path):
        if _is_stream(Path(path)):
            with Path(path).open("wb") as stream:
                stream.writelines(blocks)
        else:
            _replace(Path(os.path.realpath(path)), blocks)


def write_all_or_none(folder: Path, files: Mapping[str, bytes]) -> None:
    """Put new files in a folder, which is made if need be and then appears in one step."""
    with _reporting(folder), ExitStack() as undo:
        if is_new := not folder.is_dir():
            if os.path.lexists(folder):
                raise OSError("it is not a folder")
            folder.parent.mkdir(parents=True, exist_ok=True)
        draft = draft_folder(folder.parent if is_new else folder)
        undo.callback(shutil.rmtree, draft, ignore_errors=True)
        for name, content in files.items():
            _replace(draft / name, [content])
        if is_new:
            draft.rename(folder)
        else:
            for name in files:
                (draft / name).rename(folder / name)
                undo.callback((folder / name).unlink)
            draft.rmdir()
        undo.pop_all()


def draft_folder(parent: Path) -> Path:
    (folder := parent / _draft_name()).mkdir()
    return folder


def put_in_place(draft: Path, target: Path) -> None:
    try:
        draft.replace(target)
    except PermissionError:
        raise OSError(f"{target.name} is protected, or {CLOSE_IT}") from None


def _draft_name() -> str:
    return f".hybridss-{secrets.token_hex(8)}.tmp"


def _replace(target: Path, blocks: Iterable[bytes]) -> None:
    draft = target.with_name(_draft_name())
    try:
        with draft.open("xb") as file:
            with suppress(OSError):  # it may be new, or on a file system without modes
                shutil.copymode(target, draft)
            file.writelines(blocks)
            file.flush()
            os.fsync(file.fileno())
        put_in_place(draft, target)
    finally:
        draft.unlink(missing_ok=True)


def _is_table_of(campus: Path, target: Path) -> bool:
    if not campus.is_dir():
        return False
    tables = [file.resolve() for file in campus_files(campus)]
    return target in tables or (is_campus_file(target) and campus.samefile(target.parent))


def _is_stream(path: Path) -> bool:
    """A device or a pipe has to be written to, never replaced."""
    return path.is_char_device() or path.is_fifo()


@contextmanager
def _reporting(path: AnyPath) -> Iterator[None]:
    if "\0" in os.fspath(path):
        raise InputError(f"{os.fspath(path)!r}: cannot be written: it is not a file name")
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}") from None
