"""How the general engine anneals at each position, from 0 (flowing) to 1 (frozen).

The numbers here were fitted on nine instances of ITC 2019 and six faculties. All methods use them.
"""

from __future__ import annotations

import math

from hybridss.engines.general.kernels.arrays import Settings
from hybridss.engines.general.kernels.building import Problem
from hybridss.engines.interface import Rank
from hybridss.model.rules import STUDENTS

HOT = 5.0  # the first temperature, in what an event costs in a good timetable
TYPICAL = (1 / 24, 2 / 3)  # the range that this cost is held to, in the largest weight
SPAN = 50  # the first temperature over the last
CAMPUS_HOT, CAMPUS_SPAN = 8.0, 40  # those two under a campus's own rules, where cohorts pay at once
COLDEST = 0.15  # unless the last is colder than this; one point is the smallest step
QUENCH = 0.96  # from this position on, it falls to FROZEN
FROZEN = 0.1

# As in `Settings`, with the noise in temperatures. The second set is for a campus's own rules.
MOVES, CAMPUS_MOVES = (1.0, 0.85, 0.75), (0.4, 1.0, 0.92)  # noise, forceful, retiming

WAITING_PRICE = 5.0  # in the geometric mean of the first temperature and the present one
COMPLETION, LAST_RISE = 0.75, 1e4  # from that position it rises by this factor, until nothing waits

# A clash that a change of group could undo counts for little at first, and in full from here on.
FIRST_DISCOUNT, FULL_PRICE = 0.05, 0.85
REGROUPS_FROM = 0.4  # from here on a move may regroup the students that it gives a clash
HOPE = 0.25  # and expects to be left with this share of such clashes
REGROUPING, REGROUPING_RISE = 1.6, 15  # the first work for each visit, and the last over that
CAMPUS_REGROUPING = 4  # times that, where a visit has people's days to weigh


class Schedule:
    """Its temperatures follow from the weights, and from the lowest cost that a search has seen."""

    def __init__(self, problem: Problem, cost: float = math.inf) -> None:
        self._problem, self._cost = problem, cost
        instance, weight = problem.options.instance, _largest_weight(problem)
        self._regrouping = REGROUPING * (1 if instance.scoring else CAMPUS_REGROUPING)
        least, most = (share * weight for share in TYPICAL)
        own_rules = instance.rules_only and not instance.scoring
        hot, span = (CAMPUS_HOT, CAMPUS_SPAN) if own_rules else (HOT, SPAN)
        self._moves = CAMPUS_MOVES if own_rules else MOVES
        self._hot = max(hot * min(max(cost / len(instance.events), least), most), 2 * COLDEST)
        self._cold = max(self._hot / span, COLDEST)

    def fitted(self, rank: Rank) -> Schedule:
        """For a search that has seen a timetable of this rank."""
        is_news = not rank.unplaced and rank.cost < self._cost
        return Schedule(self._problem, rank.cost) if is_news else self

    def temperature(self, position: float) -> float:
        if position > QUENCH:
            return self._cold * (FROZEN / self._cold) ** ((position - QUENCH) / (1 - QUENCH))
        return self._hot * (self._cold / self._hot) ** (position / QUENCH)

    def at(self, position: float) -> Settings:
        position = min(position, 1.0)
        heat, regroups = self.temperature(position), position > REGROUPS_FROM
        discount = min(1.0, FIRST_DISCOUNT + (position / FULL_PRICE) ** 4)
        rise = LAST_RISE ** (max(0.0, position - COMPLETION) / (1 - COMPLETION))
        noise, forceful, retiming = self._moves
        return Settings(
            temperature=heat,
            noise=noise * heat,
            ejection=0.8 * heat,
            later_ejection=2 * heat,
            heavy=5 * heat,
            chain=5,
            forceful=forceful,
            retiming=retiming,
            dragging=0.3,
            waiting_price=WAITING_PRICE * math.sqrt(self._hot * heat) * rise,
            pressure_rise=0.1,
            memory=0.995,
            focus=20,
            hope=discount * HOPE if regroups else discount,
            discount=discount,
            regrouping=self._regrouping * REGROUPING_RISE**position,
            student_temperature=0.05 * heat,
        )


def _largest_weight(problem: Problem) -> float:
    """About the most that one breach of a soft rule costs, with all who attend an event paying."""
    terms, people = problem.terms, problem.enrolment.people
    instance = terms.instance
    if instance.scoring:
        return max(*instance.scoring, 1)
    attendances = people.sizes @ (people.attends.lengths + people.requests.lengths)
    crowd = max(1.0, float(attendances) / len(instance.events))
    counted = terms.usual or terms.all  # a penalty with priority is too dear to be traded
    weights = [term.weight * (crowd if term.rule.scope == STUDENTS else 1) for term in counted]
    wishes = [closure.weight or 0 for closure in instance.closures]
    return max(
        [*weights, *wishes, *(term.weight * crowd for term in counted if term.rule.students), 1]
    )
