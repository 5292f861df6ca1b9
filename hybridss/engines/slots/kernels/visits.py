"""Annealing by visits: one event at a time is offered every slot that it could take.

Random proposals mostly die on a clash. A visit sifts all slots without branches, by clashes and
by the event's own cost, and tries moves only on those that remain.
"""

from typing import NamedTuple

from hybridss.engines.native.bits import lowest_bit
from hybridss.engines.native.chance import random_below, random_bits
from hybridss.engines.native.compiling import entry_point, kernel
from hybridss.engines.native.handles import handle
from hybridss.engines.native.lanes import WIDTH, as_floats, bits_of, read, write
from hybridss.engines.slots.kernels.arrays import (
    BEST_COST,
    BEST_WAITING,
    KEEPS_ROWS,
    WAITING,
    Board,
    Fixed,
)
from hybridss.engines.slots.kernels.attraction import pull
from hybridss.engines.slots.kernels.chance import noise_place, tolerance
from hybridss.engines.slots.kernels.moves import may_swap, move, push, swap
from hybridss.engines.slots.kernels.penalty import cost_in, shift_within_day
from hybridss.engines.slots.kernels.placement import clash_count, first_clash, order_window
from hybridss.engines.slots.kernels.rows import add_up_rows, begin_rows


class Settings(NamedTuple):
    temperature: float
    level: float  # a waiting event costs its base price times this, plus its pressure
    pressure_step: (
        float  # added, times its base price, to a waiting event's pressure after each round
    )
    memory: float  # the share of all pressure that outlasts a round
    focus: int  # how much more often a waiting event is visited than a placed one
    ejection: float  # the share of a waiting event's visits that may eject two clashes, not one
    ignore_penalty: bool


@kernel
def _sift_by_clashes(fixed: Fixed, board: Board, event: int, most: int) -> int:
    low, high = order_window(fixed, board, event)
    first = event * fixed.slot_count
    end = first + board.choice_count[event]
    while first < end and board.choices[first] <= low:
        first += 1
    while first < end and board.choices[end - 1] >= high:
        end -= 1
    # For a moment its own slot looks full of clashes, which spares the loop a test.
    count, source = 0, board.slot[event]
    own, barrier = max(source, 0) * fixed.clash_stride + event, (source >= 0) * (most + 1)
    board.clashes[own] += barrier
    for i in range(first, end):
        slot = board.choices[i]
        board.candidates[count] = slot
        count += clash_count(fixed, board, event, slot) <= most
    board.clashes[own] -= barrier
    return count


@kernel
def _sift_by_cost(fixed: Fixed, board: Board, event: int, count: int, temperature: float) -> int:
    source, kept, draws = board.slot[event], 0, noise_place(board)
    saving = board.price[event] if source < 0 else cost_in(fixed, board, event, source)
    today = -1 if source < 0 else fixed.day[source]
    held = 0.0 if source < 0 else pull(fixed, board, event, source)
    for i in range(count):
        slot = board.candidates[i]
        slack = temperature * fixed.noise[draws + i] + (pull(fixed, board, event, slot) - held)
        if fixed.day[slot] == today:
            slack -= shift_within_day(fixed, board, event, source, slot)
        else:
            slack += saving - cost_in(fixed, board, event, slot)
        board.candidates[kept], board.slacks[kept] = slot, slack
        kept += slack >= 0
    return kept


@kernel
def _sift_by_rows(fixed: Fixed, board: Board, event: int, most: int, temperature: float) -> int:
    """Does the work of both the others, but by cost first."""
    add_up_rows(fixed, board, event)
    source, draws, row = board.slot[event], noise_place(board), event * fixed.slot_stride
    saving = board.price[event] if source < 0 else board.slot_costs[source]
    saving -= 0.0 if source < 0 else pull(fixed, board, event, source)
    slots = 0
    for first in range(0, fixed.slot_count, WIDTH):
        gains = read(fixed.noise, draws + first) * temperature - read(board.slot_costs, first)
        gains = gains + as_floats(read(board.company, row + first)) * board.attraction[0]
        write(board.slot_gains, first, gains)
        slots |= bits_of((gains >= -saving) & (read(board.allowed, row + first) != 0)) << first
    low, high = order_window(fixed, board, event)
    slots &= ((1 << high) - 1) & (-1 << low + 1) & ~((source >= 0) << max(source, 0))
    count = 0
    while slots:
        slot = lowest_bit(slots)
        board.candidates[count], board.slacks[count] = slot, saving + board.slot_gains[slot]
        count += clash_count(fixed, board, event, slot) <= most
        slots &= slots - 1
    return count


@kernel
def _visit(fixed: Fixed, board: Board, event: int, settings: Settings) -> bool:
    source, ignore_penalty = board.slot[event], settings.ignore_penalty
    forceful = (source < 0) & (random_bits(board) < settings.ejection * 2**32)
    # With the penalty ignored no price is under 1, so an event's price bounds how many it ejects.
    most = (
        max(2, int(min(board.price[event], fixed.room_count)))
        if ignore_penalty & forceful
        else 1 + forceful
    )
    if board.tally[KEEPS_ROWS]:
        count = _sift_by_rows(fixed, board, event, most, settings.temperature)
    else:
        count = _sift_by_clashes(fixed, board, event, most)
        if not ignore_penalty:
            count = _sift_by_cost(fixed, board, event, count, settings.temperature)
    place = random_below(board, count)
    for _ in range(count):
        place = place - 1 if place else count - 1
        slot, slack = board.candidates[place], board.slacks[place]
        if ignore_penalty:
            slack = (
                tolerance(fixed, board, settings.temperature) + (source < 0) * board.price[event]
            )
        if source >= 0:
            if clash_count(fixed, board, event, slot):
                other = first_clash(fixed, board, event, slot)
            else:
                other = move(fixed, board, event, slot)
                if other < 0:
                    return True
            if may_swap(fixed, board, event, other):
                if swap(fixed, board, event, other, slack, ignore_penalty):
                    return True
                continue
            if fixed.day[slot] == fixed.day[source] and not ignore_penalty:
                continue
        if push(fixed, board, event, slot, slack, ignore_penalty):
            return True
    return False


@kernel
def _reprice(fixed: Fixed, board: Board, settings: Settings) -> None:
    for i in range(board.tally[WAITING]):
        event = board.waiting[i]
        board.pressure[event] += settings.pressure_step * board.base_price[event]
    for event in range(fixed.event_count):
        # The small constant keeps pressure out of the subnormal numbers, which are slow.
        board.pressure[event] = board.pressure[event] * settings.memory + 1e-20
        board.price[event] = board.base_price[event] * settings.level + board.pressure[event]


@entry_point
def anneal(fixed: Fixed, board: Board, settings: Settings, rounds: int, visits: int) -> float:
    """Makes rounds of visits, and returns the mean number of waiting events.

    It stops early when nothing is left to gain.
    """
    fixed, board = handle(fixed), handle(board)
    tally, events, waited = board.tally, fixed.event_count, 0
    if settings.ignore_penalty or not fixed.row_batch:
        tally[KEEPS_ROWS] = 0
    elif not tally[KEEPS_ROWS]:
        begin_rows(fixed, board)
    for done in range(1, rounds + 1):
        _reprice(fixed, board, settings)
        for _ in range(visits):
            event = random_below(board, events + settings.focus * tally[WAITING])
            if event >= events:
                event = board.waiting[random_below(board, tally[WAITING])]
            moved = _visit(fixed, board, event, settings)
            if (
                moved
                and not tally[BEST_WAITING]
                and (settings.ignore_penalty or not tally[BEST_COST])
            ):
                return waited / done
        waited += tally[WAITING]
    return waited / max(rounds, 1)
