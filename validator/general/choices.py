"""The times and rooms that an event of a campus may have."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from validator.general.meetings import Meeting
from validator.general.problem import Problem
from validator.schedule import clock
from validator.soft import BREAK_MINUTES


def wrong_choices(problem: Problem, meeting: Meeting) -> Iterator[str]:
    event = meeting.event
    if event.days and meeting.days not in event.days:
        yield "those are not its days"
    elif not event.days and meeting.days.bit_count() != 1:
        yield "it meets on one day"
    if event.starts and meeting.start not in event.starts:
        yield f"it starts at {' or '.join(map(clock, event.starts))}"
    if meeting.weeks not in _week_choices(event.weeks, problem.weeks):
        yield "those are not its weeks"
    if event.rooms and meeting.room is not None and meeting.room not in event.rooms:
        yield "it needs no room" if set(event.rooms) == {None} else "that is not one of its rooms"
    faults = (_misfit(meeting, problem.periods[day]) for day in meeting.day_numbers)
    yield from filter(None, dict.fromkeys(faults))


def _week_choices(choices: Sequence[int | str], count: int) -> list[int]:
    term = 2**count - 1
    odd = (4**count - 1) // 3 & term  # every other bit, from the lowest
    named = {"odd": odd, "even": term - odd}
    return [named[each] if isinstance(each, str) else each for each in choices] or [term]


def _misfit(meeting: Meeting, periods: Sequence[tuple[int, int]]) -> str:
    """Why the meeting does not fit a day's periods, if it does not."""
    event = meeting.event
    rest = [(start, end) for start, end in periods if start >= meeting.start]
    if not rest or rest[0][0] != meeting.start:
        return f"no period starts at {clock(meeting.start)}"
    if event.minutes is not None:
        end, length = meeting.start + event.minutes, f"{event.minutes} minutes"
    elif event.periods <= len(rest):
        end = rest[event.periods - 1][1]
        length = "1 period" if event.periods == 1 else f"{event.periods} periods"
    else:
        return f"its {event.periods} periods run past the day's end"
    if meeting.end != end:
        return f"it lasts {length}, until {clock(end)}"
    if end > rest[-1][1]:
        return "it runs past the day's end"
    for (_, pause), (resumption, _) in pairwise(rest):
        if pause < end and resumption - pause >= BREAK_MINUTES:
            return f"it crosses the break at {clock(pause)}"
    return ""
