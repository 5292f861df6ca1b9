"""Lines to the standard streams, safe from control codes and from a reader that has left."""

import os
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TextIO

from validator.text import printable


def emit(lines: Iterable[str]) -> None:
    """Results, to standard output. A closed pipe is the reader's choice; a full disk is not."""
    try:
        print("\n".join(map(printable, lines)), flush=True)
    except OSError as error:
        _discard(sys.stdout)
        if not isinstance(error, BrokenPipeError):
            raise OSError(f"standard output cannot be written: {error.strerror}") from None
        say("notice: standard output was closed before all was written")


def say(line: str) -> None:
    """A remark, to standard error. It is never worth losing a search for."""
    if sys.stderr is None:
        return
    try:
        print(printable(line), file=sys.stderr, flush=True)
    except OSError:
        _discard(sys.stderr)


def _discard(stream: TextIO) -> None:
    """What is still buffered would fail again as Python exits."""
    with Path(os.devnull).open("wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())
