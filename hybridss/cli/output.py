"""Where a run's timetable goes, during the search and after it."""

import os
import shlex
import shutil
import sys
import tempfile
import time
import warnings
from contextlib import suppress
from itertools import count
from pathlib import Path

from hybridss import __version__
from hybridss.cli.terminal.streams import say
from hybridss.errors import InputError
from hybridss.formats import read_timetable
from hybridss.formats.atomic import write_atomically
from hybridss.formats.destinations import check_timetable_path
from hybridss.formats.files import write_with_credits
from hybridss.formats.itc2019.solution import Credits
from hybridss.formats.kinds import is_workbook, split_suffix
from hybridss.formats.source import read_bytes
from hybridss.judge import validate
from hybridss.model import Instance, Timetable
from hybridss.solving.result import Progress, Result
from validator import Verdict

CHECKPOINT_SECONDS = 5.0
_CHECKPOINT_SHARE = 0.02  # of the run's time, at the most: a large timetable is saved less often
TECHNIQUE = f"hybridss {__version__}"
LONGEST_STEM = 200  # bytes; a problem's own name may be of any length


class Output:
    """The file that the user named, or else a new one in the current folder.

    Making one raises InputError if it could not be written, or is among the `inputs`.
    The first input is the instance, whose format decides that of a new file.
    Unless it is `timed`, the file does not say how long the run took, so a rerun can match it.
    """

    def __init__(
        self, named: str | None, instance: Instance, inputs: list[str], *, timed: bool = True
    ) -> None:
        self._instance, self._timed = instance, timed
        self._credits = Credits(technique=TECHNIQUE)
        self._suffix = _usual_suffix(Path(inputs[0]), instance)
        self._settled = named is not None
        self._saved: Timetable | None = None
        self._checkpoint_due = CHECKPOINT_SECONDS
        self._warned = False
        self.path = self._new_name() if named is None else named
        check_timetable_path(self.path, instance, inputs)
        # A pipe would get every checkpoint, one after another.
        self._replaceable = Path(self.path).is_file() or not Path(self.path).exists()
        self._earlier = _valid_timetable_in(Path(self.path), instance)

    @property
    def way_to_resume(self) -> str:
        return f"--start {shlex.quote(self.path)} --move-cost 0, and another -o"

    def checkpoint(self, progress: Progress) -> None:
        """Saves a new best every few seconds. A failure is no reason to stop searching."""
        if progress.timetable is None or progress.seconds < self._checkpoint_due:
            return
        if self._replaceable and progress.timetable != self._saved:
            self._checkpoint_due = progress.seconds + CHECKPOINT_SECONDS
            is_first, began = self._saved is None, time.thread_time()
            self._note_runtime(progress.seconds)
            try:
                self._write(progress.timetable)
            except InputError as error:
                if not self._warned:
                    say(f"warning: {error}; the search goes on and will try again")
                self._warned = True
            else:
                pause = (time.thread_time() - began) / _CHECKPOINT_SHARE
                self._checkpoint_due = max(self._checkpoint_due, progress.seconds + pause)
                if is_first:
                    say(f"Saving as it goes. If it is killed, go on with {self.way_to_resume}.")

    def save(self, result: Result) -> None:
        """The last word. If that fails, the error says where else the work could be put."""
        self._credits = Credits(
            cores=str(result.workers), technique=f"{TECHNIQUE}, {result.method}"
        )
        self._note_runtime(result.seconds)
        try:
            self._write(result.timetable)
        except InputError as error:
            raise InputError(f"{error}. {self._rescue(result.timetable)}") from None
        if self._earlier is not None:
            self._earlier.settle(result.verdict)

    def _note_runtime(self, seconds: float) -> None:
        if self._timed:
            self._credits = self._credits._replace(runtime=f"{seconds:.1f}")

    def _write(self, timetable: Timetable) -> None:
        if not self._settled:  # another run may have taken the name since it was chosen
            self.path = self._new_name()
        if self._earlier is not None and self._saved is None:
            self._earlier.keep_if_better(validate(self._instance, timetable))
        write_with_credits(self.path, self._instance, timetable, self._credits)
        self._settled, self._saved = True, timetable

    def _rescue(self, timetable: Timetable) -> str:
        with suppress(OSError):
            folder = Path(tempfile.mkdtemp(prefix="hybridss-"))
            refuge = folder / Path(self.path).name
            try:
                write_with_credits(refuge, self._instance, timetable, self._credits)
            except InputError:
                shutil.rmtree(folder)
            else:
                return f"The timetable is in {refuge} instead"
        return "Nothing was saved" if self._saved is None else "Only an earlier best was saved"

    def _new_name(self) -> str:
        stem = self._instance.name
        if self._suffix == ".xml":  # the name comes from within the file, so no disk has tried it
            encoding = sys.getfilesystemencoding()
            stem = stem.encode(encoding, "ignore")[:LONGEST_STEM].decode(encoding, "ignore")
        stem += "" if self._suffix == ".sln" else "-timetable"
        return _unused_name(stem, self._suffix)


class _Earlier:
    """A timetable that is already at the output path: an hour's work, if a run was killed."""

    def __init__(self, path: Path, verdict: Verdict) -> None:
        self._path, self._rank = path, _rank(verdict)
        self._copy: Path | None = None

    def keep_if_better(self, newcomer: Verdict) -> None:
        if self._copy is None and self._rank < _rank(newcomer) and self._path.is_file():
            stem, suffix = split_suffix(self._path)
            copy = Path(_unused_name(str(self._path.with_name(f"{stem}.earlier")), suffix))
            write_atomically(copy, read_bytes(self._path))
            self._copy = copy
            with suppress(OSError):  # not every file system has modes
                shutil.copymode(self._path, copy)

    def settle(self, final: Verdict) -> None:
        if self._copy is None:
            return
        if self._rank < _rank(final):
            say(f"notice: {self._path} held a better timetable, which is kept as {self._copy}")
        else:
            self._copy.unlink(missing_ok=True)


def _valid_timetable_in(path: Path, instance: Instance) -> _Earlier | None:
    if path.is_file():
        with suppress(InputError), warnings.catch_warnings(action="ignore"):
            verdict = validate(instance, read_timetable(path, instance))
            return _Earlier(path, verdict) if verdict.valid else None
    return None


def _rank(verdict: Verdict) -> tuple[int, int, int]:
    return verdict.distance_to_feasibility, verdict.hard["H6"], verdict.penalty


def _unused_name(stem: str, suffix: str) -> str:
    names = (f"{stem}{'' if n == 1 else f'.{n}'}{suffix}" for n in count(1))
    return next(name for name in names if not os.path.lexists(name))


def _usual_suffix(source: Path, instance: Instance) -> str:
    if source.is_dir():
        return ".csv"
    return ".xlsx" if is_workbook(source) else ".sln" if instance.scoring is None else ".xml"
