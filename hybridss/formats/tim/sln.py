"""The competitions' timetable format: one `slot room` line an event."""

import re
from itertools import islice, pairwise
from pathlib import Path

from hybridss.formats.source import WORD, Source
from hybridss.model import Instance, Timetable, place_fault

_NUMBER = re.compile(rb"-?\d{1,18}")


def format_sln(timetable: Timetable) -> str:
    places = zip(timetable.slots, timetable.rooms, strict=True)
    return "".join(f"{slot} {room}\n" for slot, room in places)


def read_sln(path: Path, instance: Instance) -> Timetable:
    slots, rooms = zip(*read_places(path, instance), strict=True)
    return Timetable(slots, rooms)


def read_places(path: Path, instance: Instance, *, any_size: bool = False) -> list[tuple[int, int]]:
    """Each event's slot and room. `any_size` admits numbers past the instance's last."""
    events = len(instance.events)
    _numbers(Source.opening(path), events)
    source = Source.read(path)
    words = _numbers(source, events)
    _check_shape(source, [word.start() for word in words], events)
    numbers = tuple(int(word[0]) for word in words)
    places = list(zip(numbers[::2], numbers[1::2], strict=True))
    for event, (slot, room) in enumerate(places):
        if any_size and slot >= 0 and room >= 0:
            continue
        if fault := place_fault(slot, room, len(instance.week.slots), len(instance.rooms)):
            raise source.error(words[2 * event].start(), f"event {event}", fault)
    return places


def _numbers(source: Source, events: int) -> list[re.Match[bytes]]:
    # A few words too many are enough to refuse an overlong file.
    words = list(islice(WORD.finditer(source.text), 2 * events + 8))
    for word in words:
        if not _NUMBER.fullmatch(word[0]):
            cause = f"expected a slot or room number, not {source.quote(word.start())}"
            raise source.error(word.start(), "timetable", cause)
    return words


def _check_shape(source: Source, offsets: list[int], events: int) -> None:
    lines = [offsets[:1]] if offsets else []
    for previous, offset in pairwise(offsets):
        if source.text.find(b"\n", previous, offset) >= 0:
            lines.append([])
        lines[-1].append(offset)
    # Ragged lines could shift every later event unnoticed; lines of one width cannot.
    if len(offsets) == 2 * events and len(set(map(len, lines))) == 1:
        return
    for line in lines[:events]:
        if len(line) != 2:
            cause = f"expected two numbers, a slot and a room, but found {len(line)}"
            raise source.error(line[0], "timetable", cause)
    if len(lines) < events:
        cause = f"the file ends after {len(lines)} of the instance's {events} events"
        raise source.error(len(source.text), "timetable", cause)
    cause = f"more lines than the instance's {events} events"
    raise source.error(lines[events][0], "timetable", cause)
