"""The arrays for people's days."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from hybridss.engines.general.enrolment import Enrolment
from hybridss.engines.general.kernels.arrays import BREACH, DAYS
from hybridss.engines.general.kernels.people import DAY_RULES, HOUR
from hybridss.engines.general.options import Options
from hybridss.engines.native.lanes import WIDTH
from hybridss.model import BREAK_MINUTES, MINUTES_A_DAY
from hybridss.model.indexed import Ints, Lists


def day_fields(options: Options, enrolment: Enrolment) -> dict[str, Any]:
    instance, people = options.instance, enrolment.people
    rules, days = people.rules, instance.week.days
    attendees = people.attends.inverted(len(options.times))
    profiles = list(dict.fromkeys(traits.rules for traits in people.traits))
    listed = Lists.of(list(map(list, profiles)))
    week_cost = np.zeros((len(profiles), DAYS + 1), np.int64)
    for profile, rule in zip(listed.owners.tolist(), listed.items.tolist(), strict=True):
        if rules[rule].kind == "days a week":
            beyond = np.maximum(0, np.arange(DAYS + 1) - rules[rule].rule.values[0])
            week_cost[profile] += beyond * (HOUR * rules[rule].weight or BREACH)
    # Rows that say the same of different people, and days with the same periods, share their costs.
    said = [
        tuple((rules[n].kind, rules[n].rule.values, rules[n].weight) for n in each)
        for each in profiles
    ]
    periods = [day.periods for day in days] + [()] * (DAYS - len(days))
    closed = ["", *dict.fromkeys(traits.cohort for traits in people.traits if traits.cohort)]
    closures = [options.closures["cohort", name] for name in closed[1:]]
    has_day_rules = len(listed.items) > 0 or len(closures) > 0
    return {
        "has_day_rules": int(has_day_rules),
        "day_unit": HOUR * instance.weeks if has_day_rules else 1,
        "person_count": len(people.sizes),
        "person_size": people.sizes,
        "attendee_start": attendees.starts,
        "attendees": attendees.items,
        "span_key": _keys(1, [time[1:3] for time in options.distinct]),
        "profile": _numbers([traits.rules for traits in people.traits]),
        "profile_start": listed.starts,
        "profile_rules": listed.items,
        "profile_key": _keys(2, [(each, day) for each in said for day in periods]),
        "week_cost": week_cost,
        "day_kind": [DAY_RULES.index(t.kind) if t.kind in DAY_RULES else -1 for t in rules],
        "day_first": [sum(term.rule.values[:1]) for term in rules],
        "day_second": [sum(term.rule.values[1:]) for term in rules],
        "day_weight": [term.weight for term in rules],
        "closure_row": _numbers(["", *(each.cohort for each in people.traits)])[1:]
        * len(options.distinct),
        "closure_cost": [0 * options.days, *(BREACH * shut + wishes for shut, wishes in closures)],
        "last_period": [day.periods[-1].start for day in days],
        "run_reach": [_run_reach([period.start for period in day.periods]) for day in days],
    }


def shelf_fields(options: Options, time_numbers: Ints) -> dict[str, Any]:
    """`time_numbers` has the time of each option that is weighed by people's days."""
    used, examples = np.unique(time_numbers, return_index=True)
    alike: dict[tuple[int, int, int], list[int]] = {}
    for number in used.tolist():
        days, start, end, weeks = options.distinct[number]
        alike.setdefault((days, weeks, end - start), []).append(number)
    shelves = [each[i : i + WIDTH] for each in alike.values() for i in range(0, len(each), WIDTH)]
    places = np.zeros(len(options.distinct), np.int64)
    for shelf, times in enumerate(shelves):
        places[times] = shelf * WIDTH + np.arange(len(times))
    shelf_options = np.zeros(len(shelves) * WIDTH, np.int64)
    shelf_options[places[used]] = examples
    spans = [tuple(options.distinct[time][1:3] for time in times) for times in shelves]
    return {
        "shelf_place": places,
        "shelf_options": shelf_options,
        "shelf_size": list(map(len, shelves)),
        "shelf_key": _keys(3, spans),
    }


def _run_reach(starts: list[int]) -> Ints:
    minutes = np.arange(2 * MINUTES_A_DAY + 1)
    following = np.append(starts, minutes[-1])[np.searchsorted(starts, minutes)]
    return np.minimum(minutes + BREAK_MINUTES - 1, following)


def _numbers(things: Sequence[Hashable]) -> Ints:
    number: dict[Hashable, int] = {}
    return np.array([number.setdefault(each, len(number)) for each in things], np.int64)


def _keys(stream: int, things: Sequence[Hashable]) -> Ints:
    """A random number for each, the same for equal ones. The stream never changes."""
    keys = np.random.RandomState(stream).randint(-(2**63), 2**63 - 1, len(things), np.int64)
    return keys[_numbers(things)]
