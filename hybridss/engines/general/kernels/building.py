"""How an instance becomes the kernels' arrays."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from hybridss.engines.general.enrolment import Enrolment
from hybridss.engines.general.kernels import arrays
from hybridss.engines.general.kernels.arrays import DAYS, Fixed
from hybridss.engines.general.kernels.day_tables import day_fields, shelf_fields
from hybridss.engines.general.options import Options
from hybridss.engines.general.relations import (
    KIND,
    LISTS,
    OTHER,
    TIES,
    VALUE,
    WEIGHT,
    Relations,
    incidence,
)
from hybridss.engines.general.terms import Terms
from hybridss.engines.native.handles import with_directory
from hybridss.engines.native.lanes import WIDTH
from hybridss.engines.native.memory import flat
from hybridss.model.indexed import Ints, Lists

Fields = dict[str, Any]
_CLASH_STAYS = 0.7  # the chance that one more group to choose from is no way out of a clash
_WIDE = {
    "signature",
    "reach",
    "territory",
    "span_key",
    "list_weight",
    "tie_weight",
    "clash_weight",
    "profile_key",
    "shelf_key",
    "week_cost",
    "day_weight",
    "closure_cost",
    "least_cost",
}


class Problem(NamedTuple):
    terms: Terms
    options: Options
    relations: Relations
    enrolment: Enrolment


def fix(problem: Problem, time_costs: Ints, room_costs: Ints) -> Fixed:
    """The costs are in the order of the options' lists."""
    options = problem.options
    least_time, least_room = _least(options.times, time_costs), _least(options.rooms, room_costs)
    movable = np.flatnonzero(options.times.lengths * options.rooms.lengths > 1)
    # Shuffled, so that a stretch of a table serves as so many draws. This stream never changes.
    count = 2**arrays.NOISE_BITS
    uniform = (np.random.RandomState(0).permutation(count) + 0.5) / count
    uniform = np.append(uniform, uniform[:WIDTH])
    times, days = _times(options, time_costs), day_fields(options, problem.enrolment)
    weighed = times["time_number"] if days["has_day_rules"] else times["time_number"][:0]
    fields = {
        "event_count": len(options.times),
        "movable_count": len(movable),
        "movable": movable,
        "size": [
            sum(map(options.instance.sizes.__getitem__, each.students))
            for each in options.instance.events
        ],
        "least_cost": least_time + least_room,
        "least_room_cost": least_room,
        "gumbel": np.round(np.log(-np.log(uniform)), 3),
        "exponential": np.round(-np.log(uniform), 3),
        "uniform": uniform,
        **times,
        **_rooms(options, room_costs),
        **_rules(problem),
        **_groups(problem),
        **days,
        **shelf_fields(options, weighed),
    }
    return with_directory(Fixed(**{name: _typed(name, value) for name, value in fields.items()}))


def _typed(name: str, value: Any) -> Any:
    if isinstance(value, int):
        return value
    if name in ("gumbel", "exponential", "uniform"):
        return flat(value, np.float32)
    return flat(np.ravel(value), np.int64 if name in _WIDE else np.int32)


def _starts(lengths: Any) -> Ints:
    return np.concatenate([[0], np.cumsum(lengths)]).astype(np.int64)


def _least(lists: Lists, costs: Ints) -> Ints:
    least = np.where(lists.lengths > 0, costs.max(initial=0), 0)
    np.minimum.at(least, lists.owners, costs)
    return least


def _times(options: Options, costs: Ints) -> Fields:
    lists, points = options.times, np.unique(options.starts)
    starts = _starts(-(-lists.lengths // WIDTH) * WIDTH)
    places = starts[lists.owners] + np.arange(len(lists.items)) - lists.starts[lists.owners]
    number, padded_costs = np.zeros((2, starts[-1]), np.int64)
    number[places], padded_costs[places] = lists.items, costs
    weeks = sum((options.weeks & each != 0) << bit for bit, each in enumerate(options.week_sets))
    sizes = np.zeros(32, np.int64)
    sizes[: len(options.week_sets)] = [each.bit_count() for each in options.week_sets]
    signature = _signatures(options, points, 0)
    territory = np.zeros(len(lists), np.int64)
    np.bitwise_or.at(territory, lists.owners, signature[lists.items])
    return {
        "point_count": len(points),
        "week_count": options.instance.weeks,
        "week_set_count": len(options.week_sets),
        "week_sizes": sizes,
        "weeks_in": sizes.reshape(4, 8) @ (np.arange(256) >> np.arange(8)[:, None] & 1),
        "option_start": starts,
        "option_count": lists.lengths,
        "days": options.days[number],
        "weeks": np.asarray(weeks)[number].astype(np.int32),
        "starts": options.starts[number],
        "ends": options.ends[number],
        "time_cost": padded_costs,
        "time_number": number,
        "first_point": np.searchsorted(points, options.starts),
        "end_point": np.searchsorted(points, options.ends),
        "signature": signature,
        "reach": _signatures(options, points, int(options.travel.max())),
        "territory": territory,
    }


def _signatures(options: Options, points: Ints, margin: int) -> Ints:
    days = [day for day in range(DAYS) if (options.days >> day & 1).any()]
    pieces = 63 // len(days) - (len(days) == 1)
    first = np.maximum(np.searchsorted(points, options.starts - margin, "right") - 1, 0)
    last = np.searchsorted(points, options.ends + margin) - 1
    within = (2 << last * pieces // len(points)) - (1 << first * pieces // len(points))
    each_day = [(options.days >> day & 1) * within << n * pieces for n, day in enumerate(days)]
    return np.sum(each_day, axis=0)


def _rooms(options: Options, costs: Ints) -> Fields:
    lists, blocks = options.rooms, options.no_room // WIDTH + 1
    listed, place = np.unique(lists.owners * blocks + lists.items // WIDTH, return_inverse=True)
    bits, entry_costs = np.zeros(len(listed), np.int64), np.zeros(len(listed) * WIDTH, np.int64)
    np.bitwise_or.at(bits, place, 1 << lists.items % WIDTH)
    entry_costs[place * WIDTH + lists.items % WIDTH] = costs
    padding = (0, 0), (0, blocks * WIDTH - options.no_room - 1)
    closed = np.packbits(np.pad(options.closed, padding), axis=1, bitorder="little")
    return {
        "no_room": options.no_room,
        "block_count": blocks,
        "longest_travel": int(options.travel.max()),
        "block_start": np.searchsorted(listed, np.arange(len(lists) + 1) * blocks),
        "block": listed % blocks,
        "block_rooms": bits,
        "room_cost": entry_costs,
        "closed": closed.view("<u2"),
        "has_room_wishes": int(options.room_wishes.any()),
        "room_wishes": np.pad(options.room_wishes, padding) if options.room_wishes.any() else [],
        "travel": np.pad(options.travel, padding),
        "tenant_start": _starts(np.bincount(lists.items, minlength=options.no_room + 1)),
    }


def _rules(problem: Problem) -> Fields:
    relations = problem.relations
    links, ties, lists = relations.links, relations.ties, relations.lists
    link_start = _starts(relations.counts(links) + _most_group_links(problem))
    tie_start = _starts(relations.counts(ties))
    of_time = ties[ties[:, KIND] < TIES.index("same room")]
    of_event = relations.members.inverted(len(problem.options.times))
    return {
        "link_start": link_start,
        "soft_link_start": link_start[:-1] + relations.counts(links[links[:, WEIGHT] == 0]),
        "group_link_start": link_start[:-1] + relations.counts(links),
        "tie_start": tie_start,
        "room_tie_start": tie_start[:-1] + relations.counts(of_time),
        "tie_other": ties[:, OTHER],
        "tie_kind": ties[:, KIND],
        "tie_value": ties[:, VALUE],
        "tie_weight": ties[:, WEIGHT],
        "list_count": len(lists),
        "list_scale": relations.scoring.distribution * problem.terms.scale,
        "rule_start": of_event.starts,
        "rules": of_event.items,
        "list_kind": [LISTS.index(term.kind) for term in lists],
        "list_most": [term.rule.values[0] for term in lists],
        "list_gap": [term.rule.values[-1] for term in lists],
        "list_weight": [term.rule.weight or 0 for term in lists],
        "member_start": relations.members.starts,
        "members": relations.members.items,
    }


def _course_sizes(enrolment: Enrolment) -> Ints:
    courses = enrolment.group_course[enrolment.events.owners]
    return np.bincount(courses, minlength=len(enrolment.courses))


def _most_group_links(problem: Problem) -> Ints:
    """For each event, how many others could come to share a student with it through groups."""
    enrolment, events = problem.enrolment, len(problem.options.times)
    if not len(enrolment.requests.items):
        return np.zeros(events, np.int64)
    sizes = _course_sizes(enrolment)
    asks, attends = (
        incidence(enrolment.requests, len(sizes)),
        incidence(enrolment.people.attends, events),
    )
    beside = attends.T @ asks > 0
    of_course = (asks.T @ asks > 0) @ sizes + beside.sum(0)
    of_group = np.append(of_course[enrolment.group_course], 0)
    return np.minimum(of_group[enrolment.event_group] + beside @ sizes, events)


def _groups(problem: Problem) -> Fields:
    enrolment, people = problem.enrolment, problem.enrolment.people
    requests, flexible = enrolment.requests, np.flatnonzero(enrolment.alternatives)
    demand = np.bincount(requests.items, minlength=len(enrolment.courses))
    most_events = np.zeros(len(demand), np.int64)
    np.maximum.at(most_events, enrolment.group_course, enrolment.events.lengths)
    asked = np.diff(enrolment.row_start) * most_events[requests.items]
    diaries = enrolment.people.attends.lengths + np.bincount(requests.owners, asked, len(requests))
    return {
        "request_count": len(requests.items),
        "widest_row": enrolment.widest_row,
        "flexible_count": len(flexible),
        "clash_weight": people.clash_weights + arrays.BREACH * people.never_clashes,
        "flexible": flexible,
        "alternatives": np.minimum(enrolment.alternatives, 16),
        "looseness": np.round(16 * (1 - _CLASH_STAYS ** np.arange(33))),
        "event_group": enrolment.event_group,
        "event_course": np.append(enrolment.group_course, -1)[enrolment.event_group],
        "course_start": enrolment.course_start,
        "configuration_start": enrolment.configuration_start,
        "part_start": enrolment.part_start,
        "part_configuration": enrolment.part_configuration,
        "tree": enrolment.tree,
        "group_part": enrolment.group_part,
        "parent": enrolment.parent,
        "limit": enrolment.limit,
        "event_start": enrolment.events.starts,
        "group_events": enrolment.events.items,
        # One seat more, for the moment in which two students change places.
        "seat_start": _starts(
            np.minimum(
                np.add(enrolment.limit, np.sum(people.sizes == 0)), demand[enrolment.group_course]
            )
            + 1
        ),
        "row_start": enrolment.row_start,
        "choice_request": np.repeat(np.arange(len(requests.items)), np.diff(enrolment.row_start)),
        "request_course": requests.items,
        "request_person": requests.owners,
        "diary_start": _starts(diaries),
    }
