"""Writes the competitions' instance format, where it can hold the instance."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from hybridss.errors import InputError
from hybridss.model import Instance, Week, Weights
from hybridss.model.limits import MAX_FILE_BYTES


def format_tim(path: Path, instance: Instance, extended: bool | None, drop_names: bool) -> bytes:
    """The file's contents, one value a line as the competitions have it. `path` is for errors."""
    events, rooms, slots = instance.events, instance.rooms, range(len(instance.week.slots))
    needs_extension = bool(instance.order) or any(event.unavailable for event in events)
    extended = needs_extension if extended is None else extended
    losses = list(_lost_rules(instance))
    if needs_extension and not extended:
        losses.append("availability or order, in its short form")
    if not drop_names and _has_names(instance):
        losses.append("names, titles or times other than its own numbering")
    if losses:
        raise InputError(f"{path}: not written, as .tim cannot hold {'; '.join(losses)}")

    counts = len(events), len(rooms), len(instance.features), len(instance.students)
    head = " ".join(map(str, counts)) + "\n" + "".join(f"{room.capacity}\n" for room in rooms)
    cells = len(events) * len(instance.students) + (len(events) + len(rooms)) * counts[2]
    cells += len(events) * (len(slots) + len(events)) if extended else 0
    if len(head) + 2 * cells + len(instance.order) > MAX_FILE_BYTES:
        limit = f"the limit of {MAX_FILE_BYTES // 2**20} MiB"
        raise InputError(f"{path}: not written, as its {cells:,} values would pass {limit}")

    matrices = [
        _incidence([event.students for event in events], instance.students).T,
        _incidence([room.features for room in rooms], instance.features),
        _incidence([event.needs for event in events], instance.features),
    ]
    if extended:
        matrices.append(1 - _incidence([event.unavailable for event in events], slots))
        matrices.append(_precedence(instance))
    return b"".join([head.encode(), *map(_lines, matrices)])


def _lost_rules(instance: Instance) -> Iterator[str]:
    events, order = instance.events, set(instance.order)
    if not instance.is_plain:
        yield "lengths, choices, weeks, cohorts, groups, travel, wishes or rules"
    if _shape(instance.week) != _shape(Week.regular()):
        yield "a week other than 5 days of 9 periods without breaks"
    if instance.lecturers:
        yield "lecturers"
    if any(room.unavailable for room in instance.rooms):
        yield "shut rooms"
    if any((event.day, event.start, event.room) != (None, None, None) for event in events):
        yield "pins"
    if any(event.size > len(event.students) for event in events):
        yield "sizes above the enrolled"
    if instance.weights != Weights():
        yield "weights"
    if any((after, before) in order for before, after in order):
        yield "events that must each come before the other"


def _shape(week: Week) -> list[tuple[int, bool]]:
    return [(slot.day, slot.continues_run) for slot in week.slots]


def _has_names(instance: Instance) -> bool:
    in_order = [event.name for event in instance.events], [room.name for room in instance.rooms]
    return (
        any(name != str(number) for names in in_order for number, name in enumerate(names))
        or instance.students != tuple(map(str, range(len(instance.students))))
        or instance.features != tuple(map(str, range(len(instance.features))))
        or any(event.course or event.title or event.part for event in instance.events)
        or any(room.building for room in instance.rooms)
        or instance.week != Week.regular()
    )


def _incidence(rows: Sequence[Iterable[object]], columns: Sequence[object]) -> NDArray[np.int8]:
    column = {name: number for number, name in enumerate(columns)}
    matrix = np.zeros((len(rows), len(columns)), np.int8)
    for row, names in zip(matrix, rows, strict=True):
        row[[column[name] for name in names]] = 1
    return matrix


def _precedence(instance: Instance) -> NDArray[np.int8]:
    number = {event.name: place for place, event in enumerate(instance.events)}
    matrix = np.zeros((len(number), len(number)), np.int8)
    for before, after in instance.order:
        matrix[number[before], number[after]] = 1
        matrix[number[after], number[before]] = -1
    return matrix


def _lines(matrix: NDArray[np.int8]) -> bytes:
    text = np.full((matrix.size, 2), ord("\n"), np.int8)
    text[:, 0] = matrix.ravel() + ord("0")
    return text.tobytes().replace(b"/", b"-1")  # "/" is the character before "0"
