"""A timetable arranged by event and by person, which is how the rules look at it."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import lru_cache
from itertools import groupby

from validator.general.meetings import Meeting, by_start
from validator.general.problem import Event, Problem, Time, Timetable
from validator.schedule import clock


class Schedule:
    def __init__(self, problem: Problem, timetable: Timetable) -> None:
        self.problem = problem
        self.members = timetable.students
        self.unplaced = [event for event in problem.events if event.name not in timetable.places]
        self.meetings: dict[str, Meeting] = {}
        travel = _travel_by_room(problem)
        longest = {room: max(minutes.values()) for room, minutes in travel.items()}
        for event in problem.events:
            if event.name in timetable.places:
                time, room = timetable.places[event.name]
                self.meetings[event.name] = Meeting(
                    event, *time, room, travel[room], longest.get(room, 0), self.when(time)
                )

    def students_of(self, event: Event) -> tuple[str, ...]:
        members = self.members.get(event.name, ())
        return tuple(dict.fromkeys(event.students + members)) if event.students else members

    def diaries(self, owners: Callable[[Meeting], Iterable[str]]) -> dict[str, list[Meeting]]:
        """The meetings of each student, lecturer or room, by their start."""
        diaries = defaultdict(list)
        for meeting in sorted(self.meetings.values(), key=by_start):
            for owner in owners(meeting):
                diaries[owner].append(meeting)
        return diaries

    def when(self, time: Time) -> str:
        days = "+".join(name for day, name in enumerate(self.problem.days) if time.days >> day & 1)
        weeks = "" if time.weeks.bit_count() == self.problem.weeks else f" in {_weeks(time.weeks)}"
        return f"{days} {clock(time.start)}-{clock(time.end)}{weeks}"


def _travel_by_room(problem: Problem) -> defaultdict[str | None, dict[str | None, int]]:
    travel: defaultdict[str | None, dict[str | None, int]] = defaultdict(dict)
    for one, other, minutes in problem.travel:
        if one != other and minutes > travel.get(one, {}).get(other, 0):
            travel[one][other] = travel[other][one] = minutes
    return travel


@lru_cache(maxsize=2**12)
def _weeks(bits: int) -> str:
    spans = []
    for held, run in groupby(range(1, bits.bit_length() + 1), lambda week: bits >> week - 1 & 1):
        if held:
            first, *rest = run
            spans.append(f"{first}-{rest[-1]}" if rest else str(first))
    return f"{'week' if bits.bit_count() == 1 else 'weeks'} {','.join(spans)}"
