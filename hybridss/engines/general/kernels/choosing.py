"""Choosing a place for a lifted event: its best time and room, under noise."""

from hybridss.engines.general.kernels.arrays import (
    EJECTION_NOW,
    FORBIDDEN,
    HUGE,
    NOISE_NOW,
    Board,
    Fixed,
)
from hybridss.engines.general.kernels.chance import noise_place
from hybridss.engines.general.kernels.lists import excess, list_cost
from hybridss.engines.general.kernels.obstacles import room_grip, room_obstacles, time_obstacles
from hybridss.engines.general.kernels.pairs import option_span, set_span
from hybridss.engines.general.kernels.placement import room_of
from hybridss.engines.general.kernels.sweep import lowest, price_rooms, weigh_rooms, weigh_times
from hybridss.engines.native.compiling import kernel, routine
from hybridss.engines.native.lanes import WIDTH, read, where, write

_TIME_TRIES, _ROOM_TRIES = 8, 3  # the best so many are looked at closely


@kernel
def _list_price(fixed: Fixed, board: Board, event: int, option: int, ejection: float) -> float:
    """What the rules over whole lists add at this time."""
    price = 0.0
    set_span(board, event, option_span(fixed, option))
    for i in range(fixed.rule_start[event], fixed.rule_start[event + 1]):
        rule = fixed.rules[i]
        if fixed.list_weight[rule]:
            price += list_cost(fixed, board, rule) - board.list_cost[rule]
        elif excess(fixed, board, rule, fixed.days[option]):
            price += ejection
    board.when[4 * event] = 0
    return price


@kernel
def _best_room(
    fixed: Fixed,
    board: Board,
    event: int,
    option: int,
    count: int,
    close: int,
    spare: int,
    limit: float,
) -> tuple[int, float, int]:
    """Its entry or -1, its score, and how many events are then in the way."""
    first, ejection = fixed.block_start[event], board.settings[EJECTION_NOW]
    weigh_rooms(fixed, board, event, option, count, close, ejection if count < spare else HUGE)
    for _ in range(_ROOM_TRIES):
        lane, score = lowest(board.room_scores, 0, fixed.block_start[event + 1] - first)
        if score >= limit:
            break
        entry, board.room_scores[lane] = first * WIDTH + lane, HUGE
        total = room_obstacles(fixed, board, event, option, room_of(fixed, entry), count, close)
        price = score + ejection * max(0, total - count - 1)
        for i in range(count, total):
            price += room_grip(board, board.way[i])
        if total <= spare and price < limit:
            return entry, price, total
    return -1, HUGE, 0


@routine
def choose(
    fixed: Fixed,
    board: Board,
    event: int,
    limit: float,
    spare: int,
    old_option: int,
    old_entry: int,
) -> tuple[int, int, int]:
    """An option or -1, an entry, and how many events of `board.best_way` it ejects.

    The place must score less than the limit, and eject no more than `spare` events. It has another
    time than `old_option`, or if `old_entry` is given too, that time and another room.
    """
    base, settings = fixed.option_start[event], board.settings
    first, end = 0, (fixed.option_start[event + 1] - base) >> 4
    if old_entry >= 0:
        first = (old_option - base) >> 4
        end = first + 1
    if first == end:
        return -1, 0, 0
    weigh_times(fixed, board, event, first, end, old_option - base if old_entry >= 0 else -1)
    if old_entry >= 0:
        own = board.scores[old_option - base]
        write(board.scores, first * WIDTH, HUGE)
        board.scores[old_option - base] = own
    elif old_option >= 0:
        board.scores[old_option - base] = HUGE
    least_room = fixed.least_room_cost[event]
    for vector in range(first, end):
        scores = read(board.scores, vector * WIDTH)
        noise = read(fixed.gumbel, noise_place(board)) * settings[NOISE_NOW]
        write(
            board.noisy_scores,
            vector * WIDTH,
            where(scores < limit - least_room, scores + noise, HUGE),
        )

    best, best_option, best_entry, best_count, has_prices = FORBIDDEN, -1, 0, 0, False
    for _ in range(_TIME_TRIES):
        choice, noisy = lowest(board.noisy_scores, first, end)
        if noisy + least_room >= best:
            break
        option, board.noisy_scores[choice] = base + choice, HUGE
        count, close = time_obstacles(fixed, board, event, option)
        if count > spare:
            continue
        extra = 0.0
        if fixed.rule_start[event] < fixed.rule_start[event + 1]:
            ejection = 0.0 if count else settings[EJECTION_NOW] if spare else HUGE
            extra = _list_price(fixed, board, event, option, ejection)
        if not has_prices:
            price_rooms(fixed, board, event)
            has_prices = True
            if old_entry >= 0:
                board.room_base[old_entry - fixed.block_start[event] * WIDTH] = HUGE
        most = min(limit - board.scores[choice] + settings[NOISE_NOW], best - noisy) - extra
        entry, price, count = _best_room(fixed, board, event, option, count, close, spare, most)
        if entry >= 0:
            best = noisy + extra + price - settings[NOISE_NOW]
            best_option, best_entry, best_count = option, entry, count
            for i in range(count):
                board.best_way[i] = board.way[i]
    return best_option, best_entry, best_count
