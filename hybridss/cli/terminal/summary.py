"""What a finished run found, why it stopped, and where its time went."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from hybridss.report.figures import Figures
from hybridss.revise.moves import NO_ROOM, Move, Place
from hybridss.solving.result import REPAIR, Result
from validator import Verdict
from validator.violation import meanings

REASONS = {
    "optimal": "penalty 0 cannot be beaten",
    "time-limit": "the time limit was reached",
    "iterations": "the iteration limit was reached",
    "interrupted": "it was interrupted",
    "impossible": "no feasible timetable exists",
    "unchanged": "the old timetable is still feasible",
    "fewest-moves": "no feasible timetable is nearer to the old one",
    "settled": "the repair had stopped finding ways to move less",
}
CHANGES = {
    "time": "to another time",
    "room": "to another room only",
    "added": "newly placed",
    "unplaced": "no longer placed",
}
MOST_LINES = 40  # of one list


def as_json_object(result: Result, figures: Figures) -> dict[str, Any]:
    return result.verdict.as_dict() | {
        "figures": figures.as_dict(),
        "method": result.method,
        "seed": result.seed,
        "workers": result.workers,
        "seconds": round(result.seconds, 3),
        "compile_seconds": round(result.compile_seconds, 3),
        "iterations": result.iterations,
        "stopped": result.stopped,
        "reasons": [asdict(reason) for reason in result.reasons],
        "unplaced": [asdict(event) for event in result.unplaced],
        "moves": None if result.moves is None else [asdict(move) for move in result.moves],
        "effort": {
            name: vars(effort) | {"seconds": round(effort.seconds, 3)}
            for name, effort in result.effort.items()
        },
    }


def summary(result: Result, figures: Figures) -> Iterator[str]:
    yield ""
    yield _headline(result.verdict, result.stopped)
    broken = {rule: count for rule, count in result.verdict.hard.items() if count}
    tally = broken | result.verdict.soft
    width, meaning = max(map(len, tally), default=0), meanings(result.verdict.soft)
    for rule, count in tally.items():
        yield f"  {rule:<{width}} {count:>7,}  {meaning[rule]}"
    yield from _figures(figures)
    yield from section("Why it is impossible:", [reason.message for reason in result.reasons])
    yield from section("Left unplaced:", [event.message for event in result.unplaced])
    if result.moves is not None:
        yield from _moves(result.moves)
    yield ""
    reason = REASONS.get(result.stopped, result.stopped)
    yield f"Stopped after {result.seconds:.1f} s, because {reason}."
    if result.method == REPAIR:
        if result.feasible and result.penalty:
            yield "Add --move-cost 0 to go on improving it, or --move-cost N to charge for moves."
        return
    yield (
        f"Method {result.method}, seed {result.seed}, workers {result.workers}, "
        f"iterations {result.iterations:,}."
    )
    yield ""
    yield f"  {'component':<14}{'calls':>9}{'successes':>11}{'seconds':>9}{'gain':>12}"
    for name, effort in result.effort.items():
        counts = f"{effort.calls:>9,}{effort.successes:>11,}"
        yield f"  {name:<14}{counts}{effort.seconds:>9.1f}{effort.gain:>12,}"


def _headline(verdict: Verdict, stopped: str) -> str:
    if verdict.feasible:
        return f"Feasible, with penalty {verdict.penalty:,}."
    outcome = "A feasible timetable was not found in the time, though one may exist"
    return (
        f"{'Impossible' if stopped == 'impossible' else outcome}. The best partial timetable has "
        f"distance {verdict.distance_to_feasibility:,} and penalty {verdict.penalty:,}."
    )


def _figures(figures: Figures) -> Iterator[str]:
    people = {"students": figures.students, "lecturers": figures.lecturers}
    if any(people.values()):
        yield ""
        yield f"  {'':<9}{'idle hours a week':>24}{'longest run':>14}{'longest day':>14}"
    for who, days in people.items():
        if days is not None:
            idle = f"mean {days.mean_idle_hours:.1f}, most {days.most_idle_hours:.1f}"
            yield f"  {who:<9}{idle:>24}{days.longest_run:>12.1f} h{days.longest_day:>12.1f} h"
    if figures.rooms is not None:
        booked, filled = figures.rooms
        seats = "" if filled is None else f", with {filled:.0%} of their seats filled"
        yield from ("", f"  Rooms are booked in {booked:.0%} of periods{seats}.")


def _moves(moves: tuple[Move, ...]) -> Iterator[str]:
    if not moves:
        yield from ("", "Nothing moved.")
        return
    counts = Counter(move.change for move in moves)
    parts = [f"{counts[change]:,} {text}" for change, text in CHANGES.items() if counts[change]]
    lines = [f"{move.event}: {_place(move.old)} -> {_place(move.new)}" for move in moves]
    yield from section(f"Moved: {', '.join(parts)}.", lines)


def _place(place: Place | None) -> str:
    if place is None:
        return "unplaced"
    room = {None: "a room that has gone", NO_ROOM: "no room"}.get(place.room, f"room {place.room}")
    return f"{place.day} {place.start} in {room}"


def section(title: str, lines: list[str]) -> Iterator[str]:
    if lines:
        yield from ("", title, *(f"  {line}" for line in lines[:MOST_LINES]))
    if len(lines) > MOST_LINES:
        yield f"  and {len(lines) - MOST_LINES:,} more, which --json lists"
