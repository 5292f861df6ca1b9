"""The `hybridss` command. Each subcommand is a module here with `main(argv, prog) -> int`."""

import argparse
import gc
import io
import os
import sys
from importlib import import_module

from hybridss import __version__
from hybridss.cli.interrupts import INTERRUPTED, Interrupts
from hybridss.cli.notices import showing_notices
from hybridss.cli.terminal.streams import emit, say
from hybridss.errors import InputError

COMMANDS = {
    "solve": "find a timetable for an instance",
    "check": "show how a campus is understood, without solving it",
    "validate": "check a timetable and count its penalty",
    "example": "write a small campus to start from",
    "convert": "write an instance or a timetable in another format",
    "experiment": "run instances x methods x seeds, here or on a cluster",
    "benchmark": "total the methods' penalties over the benchmark sets",
    "report": "make a timetable's web page, or an experiment's tables and plots",
    "calendar": "write .ics calendars for rooms, lecturers or students",
    "reproduce": "fetch, run and report the paper's experiment",
    "fetch": "download the benchmarks",
    "generate": "write a random instance with a planted timetable",
    "speed": "measure how fast the engine tries each kind of move",
    "scale": "measure time and memory on generated campuses",
}
UNUSABLE = 2


def main(argv: list[str] | None = None) -> int:
    # BLAS would start a thread on every core when NumPy loads, for a few small products.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(50_000)  # loading and reading make many objects, and little garbage
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    arguments = sys.argv[1:] if argv is None else argv
    prog = "hybridss"
    try:
        try:
            command = _parser().parse_args(arguments[:1]).command
            prog += f" {command}"
            with Interrupts() as interrupts, showing_notices():
                interrupts.quit_at_once(True)  # so that SIGTERM, too, leaves no draft behind
                return import_module(f"{__name__}.{command}").main(arguments[1:], prog)
        except SystemExit as parsed:
            _flush_usage()
            return UNUSABLE if parsed.code else 0
    except MemoryError:
        say(f"{prog}: error: there is not enough memory for this input")
        return UNUSABLE
    except (InputError, OSError) as error:
        for line in f"{prog}: error: {error}".split("\n"):
            say(line)
        return UNUSABLE
    except KeyboardInterrupt:
        say(f"{prog}: interrupted")
        return INTERRUPTED


def _flush_usage() -> None:
    """argparse leaves its text in the buffers, where a failure would surface only at exit."""
    for stream, write in ((sys.stderr, say), (sys.stdout, emit)):
        try:
            if stream is not None:
                stream.flush()
        except OSError:
            write("")  # meets the same fault, and deals with it


def _parser() -> argparse.ArgumentParser:
    commands = "".join(f"  {name:<12}{purpose}\n" for name, purpose in COMMANDS.items())
    parser = argparse.ArgumentParser(
        prog="hybridss",
        usage="%(prog)s [-h] [--version] COMMAND ...",
        description=f"Course timetabling by Scatter Search.\n\ncommands:\n{commands}",
        epilog="Run 'hybridss solve' to try the bundled example, or 'hybridss COMMAND --help'.",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"hybridss {__version__}")
    parser.add_argument("command", metavar="COMMAND", choices=COMMANDS, help="one of the above")
    return parser
