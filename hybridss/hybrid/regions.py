"""Regions of a campus: events that share students, and so settle together."""

from __future__ import annotations

import numpy as np

from hybridss.engines.general.engine import Problem
from hybridss.model.indexed import Ints


class Regions:
    def __init__(self, problem: Problem) -> None:
        people, self._event_count = problem.enrolment.people, len(problem.options.times)
        self._diaries, self._sizes = people.attends, people.sizes
        self._attendees = people.attends.inverted(self._event_count)

    def draw(self, size: int, rng: np.random.Generator) -> Ints:
        """Grows from one event, each time by all the events of whoever is most involved."""
        inside = np.zeros(self._event_count, bool)
        pull = rng.random(len(self._sizes))  # breaks ties, and finds someone if nobody is shared
        events = rng.integers(self._event_count, size=1)
        for _ in range(len(pull) + 1):
            for event in events[~inside[events]].tolist():
                attendees = self._attendees[event]
                pull[attendees] += self._sizes[attendees]
            inside[events] = True
            if inside.sum() >= size:
                break
            person = int(pull.argmax())
            events, pull[person] = self._diaries[person], -np.inf
        return np.flatnonzero(inside)
