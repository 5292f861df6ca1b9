"""A new timetable's arrays."""

from __future__ import annotations

import numpy as np

from hybridss.engines.general.kernels import arrays
from hybridss.engines.general.kernels.arrays import DAYS, LONGEST_CHAIN, Board, Fixed
from hybridss.engines.general.kernels.building import Problem
from hybridss.engines.general.relations import KIND, OTHER, OWNER, WEIGHT
from hybridss.engines.native.handles import with_directory
from hybridss.engines.native.lanes import WIDTH
from hybridss.engines.native.memory import zeros
from hybridss.model.indexed import Ints


def empty_board(problem: Problem, fixed: Fixed) -> Board:
    """Every event waits, and no student has a group."""
    events, links = fixed.event_count, problem.relations.links
    attends, rooms = problem.enrolment.people.attends, fixed.block_count * WIDTH
    choices, link_count = int(fixed.row_start[-1]), int(fixed.link_start[-1]) + WIDTH
    most_links = int(np.diff(fixed.link_start).max()) + 1
    most_times = int(np.diff(fixed.option_start).max())
    days = len(attends) * fixed.week_set_count * fixed.has_day_rules
    rows = 2**arrays.ROW_BITS * (days > 0)
    sizes = {
        np.int64: {
            "tally": arrays.TALLIES,
            **dict.fromkeys(("signature", "reach", "marks"), events),
            **dict.fromkeys(("known_keys", "known_costs"), 2**arrays.CACHE_BITS * (days > 0)),
            **dict.fromkeys(("day_key", "day_cost"), days * DAYS),
            "row_keys": rows,
            "link_weight": link_count,
            "list_cost": fixed.list_count,
        },
        np.int32: {
            **dict.fromkeys(("option", "entry", "room", "waiting", "waiting_at"), events),
            **dict.fromkeys(("tenant_at", "link_end", "best_option", "best_room"), events),
            **dict.fromkeys(("agenda", "active", "today", "way", "best_way"), events + 1),
            **dict.fromkeys(
                ("near", "rivals", "clashing", "close_events", "close_gaps"), most_links
            ),
            **dict.fromkeys(("chain", "old_option", "old_entry"), LONGEST_CHAIN + 1),
            **dict.fromkeys(("seat_at", "best_choices"), choices),
            **dict.fromkeys(("open_choices", "open_lanes", "open_shelves"), most_times + 1),
            "day_classes": days * DAYS,
            "busy_days": days,
            "breaches": len(attends),
            "seated": len(fixed.limit),
            "when": 4 * events,
            "busy": DAYS * fixed.point_count * rooms,
            "tenants": fixed.tenant_start[-1],
            "tenant_end": fixed.no_room + 1,
            "link_other": link_count,
            "choices": choices + (2 + arrays.MOST_REGROUPED) * fixed.widest_row,
            "seats": fixed.seat_start[-1],
            "seat_end": len(fixed.limit),
            "diaries": fixed.diary_start[-1],
            "diary_end": len(attends),
            "changed": events + fixed.request_count,
            "regrouped": arrays.MOST_REGROUPED,
        },
        np.int8: {
            "locked": events,
            "frozen": events,
            "stays": fixed.request_count,
            "link_flags": link_count,
            "is_changed": events + fixed.request_count,
        },
        np.float32: {
            **dict.fromkeys(("rival_weights", "close_weights"), most_links),
            **dict.fromkeys(("scores", "noisy_scores"), most_times),
            **dict.fromkeys(("room_base", "room_scores"), rooms),
            "shelf_scores": most_times * WIDTH * fixed.has_day_rules,
            "rows": rows * 2 * WIDTH,
        },
        np.float64: {
            "settings": arrays.EJECTION_NOW + 1,
            **dict.fromkeys(("pressure", "grip", "worth"), events),
            "breach_pressure": len(attends),
            "expected": LONGEST_CHAIN + 1,
        },
    }
    board = Board(
        **{
            name: zeros(int(size), kind)
            for kind, each in sizes.items()
            for name, size in each.items()
        }
    )
    board.tally[[arrays.DISTANCE, arrays.BEST_DISTANCE]] = fixed.size.sum()
    board.tally[[arrays.WAITING, arrays.BEST_WAITING]] = events
    board.tally[arrays.REGROUPED] = -1
    for unset in (board.option, board.best_option, board.choices, board.best_choices):
        unset[:] = -1
    board.room[:] = board.best_room[:] = fixed.no_room
    board.waiting[:] = board.waiting_at[:] = np.arange(events)
    board.tenant_end[:], board.seat_end[:] = fixed.tenant_start[:-1], fixed.seat_start[:-1]
    board.worth[:] = fixed.least_cost
    board.active[: fixed.movable_count], board.tally[arrays.ACTIVE] = (
        fixed.movable,
        fixed.movable_count,
    )
    board.link_end[:] = fixed.group_link_start
    places = _places(fixed.link_start, links[:, OWNER])
    board.link_other[places], board.link_weight[places] = links[:, OTHER], links[:, WEIGHT]
    board.link_flags[places] = links[:, KIND] * arrays.TRAVEL
    board.diaries[_places(fixed.diary_start, attends.owners)] = attends.items
    board.diary_end[:] = fixed.diary_start[:-1] + attends.lengths
    board.day_key[:] = np.repeat(
        fixed.profile_key.reshape(-1, DAYS)[fixed.profile], days // max(len(attends), 1), 0
    ).ravel()
    return with_directory(board)


def _places(starts: Ints, owners: Ints) -> Ints:
    """Where items go, each at the front of its owner's range. The owners are in order."""
    return starts[owners] + np.arange(len(owners)) - np.searchsorted(owners, owners)
