"""The arrays that kernels work on, and how an instance becomes them.

All are flat, because kernels see bare pointers; a comment `a x b` gives a table's rows and columns.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from hybridss.engines.native.bits import BLOCK, LANES, WORD
from hybridss.engines.native.chance import RANDOM
from hybridss.engines.native.handles import with_directory
from hybridss.engines.native.lanes import WIDTH
from hybridss.engines.native.memory import Array, flat, zeros
from hybridss.engines.slots.kernels.row_tables import row_fields
from hybridss.engines.slots.kernels.student_blocks import student_blocks
from hybridss.model import UNPLACED
from hybridss.model.indexed import Flags, Indexed, Ints, Lists

# Entries of `Board.tally`. The cost is the penalty plus the price of leaving home slots.
COST, DISTANCE, WAITING, BEST_COST, BEST_DISTANCE, BEST_WAITING = range(RANDOM + 1, RANDOM + 7)
KEEPS_ROWS = BEST_WAITING + 1
NEVER = 2**62
LONGEST_CHAIN = 8
NOISE_BITS = 12
_RUN_REACH = 2  # S2 looks this many slots each way


class Fixed(NamedTuple):
    """What follows from the instance alone. Threads share it."""

    event_count: int
    slot_count: int
    room_count: int
    event_blocks: int  # blocks in a set of events
    event_words: int  # words of those that are in use
    clash_stride: int
    slot_stride: int
    room_words: int
    affinity_stride: int  # 0 where there are no affinities
    plane_count: int  # rows of `Board.planes` for one block of students
    run_weight: int
    single_weight: int
    move_cost: int
    row_batch: int  # how many rows can be added in bytes; 0 where there are no rows
    student_count: int  # of those that have a row
    size: Array  # event
    home: Array  # event: any other slot costs `move_cost`
    block_start: Array  # event + 1: its range in the next two
    block_planes: Array  # where that block of students begins in `Board.planes`
    block_students: Array  # the event's students within that block
    student_start: Array  # event + 1: its range in the next
    students: Array
    period_costs: Array  # table x set of busy periods x period
    day_table: Array  # day: its first entry there
    neighbours: Array  # event x event bits: cannot share a slot
    affinity: Array  # event x event
    partner_start: Array  # event + 1: its range in the next two
    partners: Array  # the events for which it has any affinity
    partner_affinity: Array
    suits: Array  # event x room bits
    open_rooms: Array  # slot x room bits
    earlier_start: Array  # event + 1: its range in `earlier`
    earlier: Array
    later_start: Array  # event + 1: its range in `later`
    later: Array
    day: Array  # slot
    slot_plane: Array  # slot: who is busy. Empty planes pad each run, so S2 needs no bounds
    day_plane: Array  # slot: the first of three, for at least one, two and three classes that day
    day_start: Array  # day + 1: its first slot
    head_cost: Array  # slot: what each student pays before the planes are consulted
    noise: Array  # quantiles of the exponential distribution
    directory: Array = None


class Board(NamedTuple):
    """One timetable in the making, with the tables that make a move cheap."""

    tally: Array
    slot: Array  # event
    room: Array  # event
    best_slot: Array  # event
    waiting: Array  # the unplaced events
    waiting_at: Array  # event: its place in `waiting`
    occupant: Array  # slot x room
    free_rooms: Array  # slot x room bits
    members: Array  # slot x event bits
    clashes: Array  # slot x event: its neighbours in that slot
    attraction: Array  # one number: what a unit of affinity within a slot is worth
    company: Array  # event x slot: its affinity for those there, kept up only under attraction
    planes: Array  # block of students x plane
    rows: Array  # student x slot, while the tally says that they are kept
    busy: Array  # day x student: a bit for each period, likewise
    allowed: Array  # event x slot
    choices: Array  # event x slot: the allowed ones first
    choice_count: Array  # event
    price: Array  # event: what its waiting costs
    base_price: Array  # event
    pressure: Array  # event
    going: Array  # scratch from here on
    coming: Array
    candidates: Array
    slacks: Array
    row_sum: Array
    slot_costs: Array
    slot_gains: Array
    reached: Array
    reached_from: Array
    seen_rooms: Array
    directory: Array = None


def fix(
    problem: Indexed, home: Ints | None = None, move_cost: int = 0, affinity: Array = None
) -> Fixed:
    slots, weights = problem.instance.week.slots, problem.instance.weights
    day = np.array([slot.day for slot in slots], np.int64)
    run = np.cumsum([not slot.continues_run for slot in slots])
    slot_plane = np.arange(len(slots)) + _RUN_REACH * run
    first_day_plane = slot_plane[-1] + 1 + _RUN_REACH
    plane_count = int(first_day_plane + 3 * (day[-1] + 1))
    block_start, blocks, block_students = student_blocks(problem)
    event_words, room_words = _pieces(problem.event_count, WORD), _pieces(problem.room_count, WORD)
    event_blocks = _pieces(problem.event_count, BLOCK)
    earlier = _grouped(problem.order[:, ::-1], problem.event_count)
    later = _grouped(problem.order, problem.event_count)
    if affinity is None:
        affinity = np.zeros((1, problem.event_count), np.uint8)
    partners = _grouped(np.argwhere(affinity), problem.event_count)
    # Shuffled, so that a stretch of the table serves as so many draws. This stream never changes.
    quantiles = (np.random.RandomState(0).permutation(2**NOISE_BITS) + 0.5) / 2**NOISE_BITS
    quantiles = np.append(quantiles, quantiles[: len(slots) + WIDTH])
    fixed = Fixed(
        event_count=problem.event_count,
        slot_count=problem.slot_count,
        room_count=problem.room_count,
        event_blocks=event_blocks,
        event_words=event_words,
        clash_stride=event_words * WORD + 32,  # an odd number of cache lines spreads a column
        slot_stride=_pieces(len(slots), WIDTH) * WIDTH,
        room_words=room_words,
        affinity_stride=problem.event_count * bool(affinity.any()),
        plane_count=plane_count,
        run_weight=weights.s2,
        single_weight=weights.s3,
        move_cost=move_cost,
        size=flat(problem.sizes, np.int32),
        home=flat(np.full(problem.event_count, UNPLACED) if home is None else home, np.int16),
        block_start=flat(block_start, np.int32),
        block_planes=flat(blocks * plane_count, np.int32),
        block_students=block_students,
        neighbours=_bits(problem.conflicts, event_blocks * LANES),
        affinity=flat(affinity.ravel(), np.uint8),
        partner_start=flat(partners.starts, np.int32),
        partners=flat(partners.items, np.int16),
        partner_affinity=flat(affinity[partners.owners, partners.items], np.int16),
        suits=_bits(problem.suits, room_words),
        open_rooms=_bits(problem.room_open, room_words),
        earlier_start=flat(earlier.starts, np.int32),
        earlier=flat(earlier.items, np.int32),
        later_start=flat(later.starts, np.int32),
        later=flat(later.items, np.int32),
        day=flat(day, np.int64),
        slot_plane=flat(slot_plane, np.int64),
        day_plane=flat(first_day_plane + 3 * day, np.int64),
        day_start=flat(np.searchsorted(day, np.arange(day[-1] + 2)), np.int64),
        head_cost=flat([weights.s1 * slot.is_last + weights.s3 for slot in slots], np.int64),
        noise=flat(np.round(-np.log(quantiles), 3), np.float32),
        **row_fields(problem, wanted=not move_cost),
    )
    return with_directory(fixed)


def empty_board(fixed: Fixed) -> Board:
    events, slots, rooms = fixed.event_count, fixed.slot_count, fixed.room_count
    planes = int(fixed.block_planes.max()) + fixed.plane_count
    distance = fixed.size.sum()
    board = Board(
        tally=flat([0, 0, distance, events, 0, distance, events, 0], np.int64),
        slot=flat(np.full(events, UNPLACED), np.int16),
        room=flat(np.full(events, UNPLACED), np.int16),
        best_slot=flat(np.full(events, UNPLACED), np.int16),
        waiting=flat(np.arange(events), np.int16),
        waiting_at=flat(np.arange(events), np.int16),
        occupant=flat(np.full(slots * rooms, UNPLACED), np.int16),
        free_rooms=flat(fixed.open_rooms, np.int64),
        members=zeros(slots * fixed.event_blocks * LANES, np.int64),
        clashes=zeros(slots * fixed.clash_stride, np.int16),
        attraction=zeros(1, np.float64),
        company=zeros(events * fixed.slot_stride, np.int16),
        planes=zeros(planes * LANES, np.int64),
        rows=zeros((fixed.student_count + 1) * WORD, np.uint8),
        busy=zeros(fixed.student_count * len(fixed.day_table), np.int16),
        allowed=zeros(events * fixed.slot_stride, np.uint8),
        choices=zeros(events * slots, np.uint8),
        choice_count=zeros(events, np.int16),
        price=zeros(events, np.float32),
        base_price=zeros(events, np.float32),
        pressure=zeros(events, np.float32),
        going=zeros(rooms + 2 * LONGEST_CHAIN + 1, np.int64),
        coming=zeros(rooms + 2 * LONGEST_CHAIN + 1, np.int64),
        candidates=zeros(slots + 1, np.int64),
        slacks=zeros(slots + 1, np.float64),
        row_sum=zeros(WORD, np.uint8),
        slot_costs=zeros(WORD + WIDTH, np.float32),
        slot_gains=zeros(WORD, np.float32),
        reached=zeros(rooms, np.int64),
        reached_from=zeros(rooms, np.int64),
        seen_rooms=zeros(fixed.room_words, np.int64),
    )
    return with_directory(board)


def _grouped(pairs: Ints, count: int) -> Lists:
    ordered = pairs[np.argsort(pairs[:, 0], kind="stable")]
    return Lists(np.searchsorted(ordered[:, 0], np.arange(count + 1)), ordered[:, 1])


def _pieces(count: int, each: int) -> int:
    return max(1, -(-count // each))


def _bits(flags: Flags, words: int) -> Array:
    rows = zeros(len(flags) * words, np.int64)
    packed = np.packbits(flags, axis=1, bitorder="little")
    rows.view(np.uint8).reshape(len(flags), -1)[:, : packed.shape[1]] = packed
    return rows
