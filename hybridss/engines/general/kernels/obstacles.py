"""Which events are in the way of a place. They are listed in `board.way`."""

from hybridss.engines.general.kernels.arrays import (
    EJECTION_NOW,
    HEAVY,
    HOPE,
    HUGE,
    TRAVEL,
    Board,
    Fixed,
)
from hybridss.engines.general.kernels.pairs import (
    SAME_ROOM,
    breaks,
    meet,
    option_span,
    overlap,
    span_of,
    travel,
)
from hybridss.engines.general.kernels.placement import list_near
from hybridss.engines.general.kernels.prices import priced
from hybridss.engines.native.compiling import kernel, routine


@kernel
def link_weight(board: Board, link: int) -> float:
    share = 1 - (1 - board.settings[HOPE]) / 16 * (board.link_flags[link] >> 1)
    weight = priced(board, board.link_weight[link]) * share
    return weight if board.link_weight[link] else HUGE


@kernel
def tie_weight(fixed: Fixed, tie: int) -> float:
    return float(fixed.tie_weight[tie]) if fixed.tie_weight[tie] else HUGE


@kernel
def room_grip(board: Board, event: int) -> float:
    """What `grip` is for a change of time: an event with one time can still change rooms."""
    return HUGE if board.locked[event] else 0.1 * board.pressure[event]


@kernel
def capped(board: Board, weight: float, grip: float) -> float:
    """What breaking a rule costs, if the other event can be ejected instead."""
    cap = board.settings[EJECTION_NOW] + grip
    return cap if (weight >= board.settings[HEAVY]) & (cap < weight) else weight


@kernel
def _ejects(board: Board, weight: float, grip: float) -> bool:
    return (weight == HUGE) | (capped(board, weight, grip) < weight)


@kernel
def _add(board: Board, count: int, event: int) -> int:
    board.way[count] = event
    first = 0
    while board.way[first] != event:
        first += 1
    return count + (first == count)


@routine
def time_obstacles(fixed: Fixed, board: Board, event: int, option: int) -> tuple[int, int]:
    """Returns how many there are in any room, and how many are *close*: a walk may be too long."""
    span, count, close = option_span(fixed, option), 0, 0
    reach = fixed.reach[fixed.time_number[option]]
    for i in range(list_near(board, fixed.link_start[event], board.link_end[event], reach)):
        link = board.near[i]
        other = board.link_other[link]
        other_span = span_of(board, other)
        gap = max(span[2] - other_span[3], other_span[2] - span[3])
        if meet(span, other_span) & (
            gap < fixed.longest_travel * (board.link_flags[link] & TRAVEL)
        ):
            weight = link_weight(board, link)
            if gap >= 0:
                board.close_events[close], board.close_gaps[close] = other, gap
                board.close_weights[close] = weight
                close += 1
            elif _ejects(board, weight, board.grip[other]):
                count = _add(board, count, other)
    for tie in range(fixed.tie_start[event], fixed.room_tie_start[event]):
        other = fixed.tie_other[tie]
        if (
            board.signature[other]
            and _ejects(board, tie_weight(fixed, tie), board.grip[other])
            and breaks(fixed.tie_kind[tie], fixed.tie_value[tie], span, span_of(board, other))
        ):
            count = _add(board, count, other)
    return count, close


@routine
def room_obstacles(
    fixed: Fixed, board: Board, event: int, option: int, room: int, count: int, close: int
) -> int:
    """Adds to what `time_obstacles` found, and returns how many there are in all."""
    span, signature = option_span(fixed, option), fixed.signature[fixed.time_number[option]]
    for i in range(fixed.tenant_start[room], board.tenant_end[room]):
        other = board.tenants[i]
        if board.signature[other] & signature and overlap(span, span_of(board, other), 0):
            count = _add(board, count, other)
    for i in range(close):
        other = board.close_events[i]
        too_far = travel(fixed, room, board.room[other]) > board.close_gaps[i]
        if too_far & (board.close_weights[i] > HUGE / 2):
            count = _add(board, count, other)
    for tie in range(fixed.room_tie_start[event], fixed.tie_start[event + 1]):
        other = fixed.tie_other[tie]
        broken = (room == board.room[other]) != (fixed.tie_kind[tie] == SAME_ROOM)
        if (
            broken
            and board.signature[other]
            and _ejects(board, tie_weight(fixed, tie), room_grip(board, other))
        ):
            count = _add(board, count, other)
    return count
