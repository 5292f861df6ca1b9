"""A timetable arranged by event and by person, which is how the rules look at it."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property, lru_cache
from itertools import groupby

from validator.general.diaries import Almanac, Diary, shared
from validator.general.meetings import Meeting, by_start, overlap
from validator.general.problem import Closure, Event, Problem, Time, Timetable
from validator.schedule import clock


class Schedule:
    def __init__(self, problem: Problem, timetable: Timetable) -> None:
        self.problem = problem
        self.members = timetable.students
        self.unplaced = [event for event in problem.events if event.name not in timetable.places]
        self.meetings: dict[str, Meeting] = {}
        self._almanac = Almanac(problem.periods)
        self._closures: dict[str, dict[str, list[Closure]]] = {}
        for closure in problem.closures:
            owners = self._closures.setdefault(closure.owner, {})
            owners.setdefault(closure.name, []).append(closure)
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
        if event.students and members:
            return tuple(dict.fromkeys(event.students + members))
        return event.students or members

    def heads(self, students: Iterable[str]) -> int:
        """How many people the students and cohorts are."""
        return sum(self.problem.cohorts.get(name, 1) for name in students)

    @cached_property
    def students(self) -> dict[str, Diary]:
        """The diaries of the students and cohorts who have a placed event."""
        return shared(self.diaries(lambda meeting: self.students_of(meeting.event)), self._almanac)

    @cached_property
    def lecturers(self) -> dict[str, Diary]:
        return shared(self.diaries(lambda meeting: meeting.event.lecturers), self._almanac)

    @cached_property
    def limits(self) -> dict[str, int]:
        """Of each event that is a group's."""
        return {
            event: group.limit
            for course in self.problem.courses
            for configuration in course.configurations
            for part in configuration.parts
            for group in part.groups
            for event in group.events
        }

    def closures_during(self, meeting: Meeting) -> Iterator[Closure]:
        """Those of the event, its lecturers, its room and its cohorts, wishes included."""
        event = meeting.event
        for owner, closures in self._closures.items():
            names = {
                "event": (event.name,),
                "lecturer": event.lecturers,
                "room": () if meeting.room is None else (meeting.room,),
                "cohort": self.students_of(event),
            }[owner]
            for name in names:
                yield from (each for each in closures.get(name, ()) if overlap(meeting, each.time))

    def diaries(self, owners: Callable[[Meeting], Iterable[str]]) -> dict[str, list[Meeting]]:
        """The meetings of each student, lecturer or room, by their start."""
        diaries = defaultdict(list)
        for meeting in sorted(self.meetings.values(), key=by_start):
            for owner in owners(meeting):
                diaries[owner].append(meeting)
        return diaries

    def when(self, time: Time) -> str:
        days = "+".join(name for day, name in enumerate(self.problem.days) if time.days >> day & 1)
        return f"{days} {clock(time.start)}-{clock(time.end)}{self.in_weeks(time.weeks)}"

    def in_weeks(self, weeks: int) -> str:
        return "" if weeks.bit_count() == self.problem.weeks else f" in {_weeks(weeks)}"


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
