import io
from dataclasses import replace

import pytest
from rich.console import Console

from hybridss import Event, Instance, Progress, Room, Timetable
from hybridss.cli.terminal.progress import BLOCKS, LivePanel, clock, curve, progress_display

INSTANCE = Instance((Event("a"),), (Room("r", 1),), name="[bold]\x1b[2J:smile:")
START = Progress(phase="constructing", seconds=0, time_limit=60, iterations=0, iteration_limit=None)
LATER = replace(
    START,
    phase="combining",
    seconds=15,
    timetable=Timetable((0,), (0,)),
    penalty=12_345,
    soft=(10_000, 2_000, 345),
    reference_penalties=(12_345, 20_000),
    diversity=0.93,
)


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize("encoding", ["utf-8", "ascii"])
def test_the_panel_fits_80_columns(encoding):
    console = Console(file=io.TextIOWrapper(io.BytesIO(), encoding), width=80, record=True)
    console.print(LivePanel(ascii_only=encoding == "ascii").draw(LATER))
    text = console.export_text()
    assert len(text.splitlines()) == 5
    for fact in ("combining", "0:45 left", "S2 2,000", "0 unplaced", "to 20,000", "93%"):
        assert fact in text


@pytest.mark.parametrize("stream", [io.StringIO, Terminal])
def test_names_stay_text_and_the_compile_is_announced_once(stream, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr("sys.stderr", screen := stream())
    with progress_display(INSTANCE, "ssv2") as show:
        for progress in [replace(START, phase="compiling")] * 2 + [START, LATER]:
            show(progress)
    text = screen.getvalue()
    assert "[bold]\\x1b[2J:smile:" in text
    assert (text.count("Compiling"), text.count("Compiled in")) == (1, 1)
    assert "penalty 12,345" in text
    assert ("\x1b" in text) == (stream is Terminal)


def test_plain_lines_thin_out_when_nothing_improves(capsys):
    with progress_display(INSTANCE, "ssv2") as show:
        for tick in range(160):
            show(replace(LATER, seconds=tick / 4, penalty=max(100 - tick, 84)))
    lines = capsys.readouterr().err.splitlines()[1:]
    assert [float(line.split()[0]) for line in lines] == [0, 2, 4, 19, 34]


def test_the_curve_falls_with_the_penalty():
    heights = [BLOCKS.index(block) for block in curve([(1, 900), (2, 30), (9, 0)], now=10)]
    assert heights == sorted(heights, reverse=True)
    assert set(heights) == {7, 4, 0}


def test_clock():
    assert [clock(seconds) for seconds in (4.2, 59.7, 3725)] == ["0:04", "1:00", "1:02:05"]
