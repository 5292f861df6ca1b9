"""Weighing all of an event's times, or all of its rooms, sixteen at once."""

from hybridss.engines.general.kernels.arrays import (
    FORBIDDEN,
    HUGE,
    NOISE_NOW,
    Array,
    Board,
    Fixed,
)
from hybridss.engines.general.kernels.chance import noise_place
from hybridss.engines.general.kernels.day_sweep import weigh_days
from hybridss.engines.general.kernels.obstacles import capped, link_weight, room_grip, tie_weight
from hybridss.engines.general.kernels.pairs import (
    SAME_ROOM,
    breaks,
    overlap,
    span_of,
)
from hybridss.engines.native.bits import lowest_bit
from hybridss.engines.native.compiling import kernel, routine
from hybridss.engines.native.lanes import (
    WIDTH,
    bits_of,
    lane_numbers,
    mask_of,
    read,
    smallest,
    where,
    write,
)


@routine
def weigh_times(fixed: Fixed, board: Board, event: int, first: int, end: int, only: int) -> None:
    """Fills `board.scores` for these vectors of the event's times. Travel is left to the rooms."""
    rivals, base = 0, fixed.option_start[event]
    for link in range(fixed.link_start[event], board.link_end[event]):
        other = board.link_other[link]
        board.rivals[rivals] = other
        board.rival_weights[rivals] = capped(board, link_weight(board, link), board.grip[other])
        rivals += board.signature[other] & fixed.territory[event] != 0
    for vector in range(first, end):
        at = base + vector * WIDTH
        span = (
            read(fixed.days, at),
            read(fixed.weeks, at),
            read(fixed.starts, at),
            read(fixed.ends, at),
        )
        is_real = lane_numbers() < fixed.option_count[event] - vector * WIDTH
        score = where(is_real, read(fixed.time_cost, at), HUGE)
        more = where(is_real, 0.0, 0.0)  # two sums, so that no addition waits for the last
        for i in range(rivals):
            hit = overlap(span, span_of(board, board.rivals[i]), 0)
            score, more = more, where(hit, score + board.rival_weights[i], score)
        for tie in range(fixed.tie_start[event], fixed.room_tie_start[event]):
            other = fixed.tie_other[tie]
            if board.signature[other]:
                hit = breaks(fixed.tie_kind[tie], fixed.tie_value[tie], span, span_of(board, other))
                weight = capped(board, tie_weight(fixed, tie), board.grip[other])
                score = where(hit, score + weight, score)
        write(board.scores, vector * WIDTH, score + more)
    if fixed.has_day_rules:
        count = 0
        for choice in range(first * WIDTH, end * WIDTH):
            board.open_choices[count] = choice
            count += ((only < 0) | (choice == only)) & (board.scores[choice] < FORBIDDEN)
        weigh_days(fixed, board, event, count)


@kernel
def lowest(scores: Array, first: int, end: int) -> tuple[int, float]:
    """The place and the value of the lowest score in these vectors."""
    least = read(scores, first * WIDTH)
    for vector in range(first + 1, end):
        following = read(scores, vector * WIDTH)
        least = where(following < least, following, least)
    value = smallest(least)
    while not bits_of(read(scores, first * WIDTH) == value):
        first += 1
    return first * WIDTH + lowest_bit(bits_of(read(scores, first * WIDTH) == value)), value


@kernel
def price_rooms(fixed: Fixed, board: Board, event: int) -> None:
    """Fills `board.room_base` with what the event's rooms cost at any time, and some noise."""
    first = fixed.block_start[event]
    for i in range(first, fixed.block_start[event + 1]):
        noise = read(fixed.uniform, noise_place(board)) * board.settings[NOISE_NOW]
        score = where(mask_of(fixed.block_rooms[i]), read(fixed.room_cost, i * WIDTH) + noise, HUGE)
        for tie in range(fixed.room_tie_start[event], fixed.tie_start[event + 1]):
            other = fixed.tie_other[tie]
            if board.signature[other]:
                same = bits_of(lane_numbers() == board.room[other] - fixed.block[i] * WIDTH)
                broken = mask_of(~same if fixed.tie_kind[tie] == SAME_ROOM else same)
                weight = capped(board, tie_weight(fixed, tie), room_grip(board, other))
                score = where(broken, score + weight, score)
        write(board.room_base, (i - first) * WIDTH, score)


@kernel
def weigh_rooms(
    fixed: Fixed, board: Board, event: int, option: int, leaving: int, close: int, ejection: float
) -> None:
    """Fills `board.room_scores` for one time. The first `leaving` in `board.way` leave anyway."""
    first, time, rooms = (
        fixed.block_start[event],
        fixed.time_number[option],
        fixed.block_count * WIDTH,
    )
    for i in range(first, fixed.block_start[event + 1]):
        lane, days = fixed.block[i] * WIDTH, fixed.days[option] + 0
        busy = lane_numbers() & 0
        while days:
            row = lowest_bit(days) * fixed.point_count
            for point in range(fixed.first_point[time], fixed.end_point[time]):
                busy = busy | read(board.busy, (row + point) * rooms + lane)
            days &= days - 1
        taken = bits_of(busy & fixed.weeks[option] != 0)
        for j in range(leaving):
            taken &= ~bits_of(lane_numbers() == board.room[board.way[j]] - lane)
        score = read(board.room_base, (i - first) * WIDTH) + where(mask_of(taken), ejection, 0.0)
        if fixed.has_room_wishes:
            score = score + read(fixed.room_wishes, time * rooms + lane)
        for j in range(close):
            other = board.close_events[j]
            too_far = read(fixed.travel, board.room[other] * rooms + lane) > board.close_gaps[j]
            weight = board.close_weights[j]
            score = where(too_far, score + (weight if weight < FORBIDDEN else ejection), score)
        closed = mask_of(fixed.closed[time * fixed.block_count + fixed.block[i]])
        write(board.room_scores, (i - first) * WIDTH, where(closed, HUGE, score))
