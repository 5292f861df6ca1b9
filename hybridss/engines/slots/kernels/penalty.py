"""S1 to S3 by counting bits, 512 students at a time.

A student's cost of being busy in a slot depends only on their other slots that day. So whatever
enters and leaves one slot, the change is the entering events' `cost_in` less the leaving ones',
and shared students cancel. The same holds for two slots on different days.
"""

from hybridss.engines.native.bits import (
    Block,
    empty_block,
    lane_counts,
    read_block,
    sum_two,
    write_block,
)
from hybridss.engines.native.compiling import kernel
from hybridss.engines.slots.kernels.arrays import Array, Board, Fixed


@kernel
def _runs(
    students: Block, far_before: Block, before: Block, after: Block, far_after: Block
) -> Block:
    """In how many threes in a row the students would be, given who is busy around the slot."""
    before, after = students & before, students & after
    return (
        lane_counts(before & far_before)
        + lane_counts(before & after)
        + lane_counts(after & far_after)
    )


@kernel
def _runs_at(planes: Array, students: Block, here: int) -> Block:
    before, after = read_block(planes, here - 1), read_block(planes, here + 1)
    return _runs(
        students, read_block(planes, here - 2), before, after, read_block(planes, here + 2)
    )


@kernel
def _counts(fixed: Fixed, board: Board, block: int, slot: int) -> tuple[Block, Block]:
    """S2 and S3 for one block of an event's students."""
    planes, students = board.planes, read_block(fixed.block_students, block)
    here = fixed.block_planes[block] + fixed.slot_plane[slot]
    day = fixed.block_planes[block] + fixed.day_plane[slot]
    busy, one = read_block(planes, here), read_block(planes, day)
    two, three = read_block(planes, day + 1), read_block(planes, day + 2)
    one_other = lane_counts(students & (one ^ (busy & (one ^ two))))
    two_others = lane_counts(students & (two ^ (busy & (two ^ three))))
    # With the 1 in `head_cost`, S3 is 1 for no other class that day, -1 for one and 0 for more.
    return _runs_at(planes, students, here), two_others - one_other - one_other


@kernel
def cost_in(fixed: Fixed, board: Board, event: int, slot: int) -> int:
    """What the event adds by being in the slot, whether or not it is there now."""
    block = fixed.block_start[event]
    runs, singles = _counts(fixed, board, block, slot)
    while block + 1 < fixed.block_start[event + 1]:
        block += 1
        more_runs, more_singles = _counts(fixed, board, block, slot)
        runs, singles = runs + more_runs, singles + more_singles
    run_count, single_count = sum_two(runs, singles)
    return (
        fixed.size[event] * fixed.head_cost[slot]
        + run_count * fixed.run_weight
        + single_count * fixed.single_weight
        + (slot != fixed.home[event]) * fixed.move_cost
    )


@kernel
def shift_within_day(fixed: Fixed, board: Board, event: int, source: int, target: int) -> int:
    """The event's share of an exchange between two slots of a day, which leaves S3 as it is."""
    planes, gained, lost = board.planes, empty_block(), empty_block()
    old, new = fixed.slot_plane[source], fixed.slot_plane[target]
    # The students will have left the source, so read the always empty plane 0 in its place.
    far_before, near_before = (new - 2) * (new - 2 != old), (new - 1) * (new - 1 != old)
    near_after, far_after = (new + 1) * (new + 1 != old), (new + 2) * (new + 2 != old)
    for block in range(fixed.block_start[event], fixed.block_start[event + 1]):
        base, students = fixed.block_planes[block], read_block(fixed.block_students, block)
        students = students ^ (students & read_block(planes, base + new))  # the rest stay busy
        gained = gained + _runs(
            students,
            read_block(planes, base + far_before),
            read_block(planes, base + near_before),
            read_block(planes, base + near_after),
            read_block(planes, base + far_after),
        )
        lost = lost + _runs_at(planes, students, base + old)
    more, fewer = sum_two(gained, lost)
    return (
        fixed.size[event] * (fixed.head_cost[target] - fixed.head_cost[source])
        + (more - fewer) * fixed.run_weight
        + ((target != fixed.home[event]) - (source != fixed.home[event])) * fixed.move_cost
    )


@kernel
def shift_cost(fixed: Fixed, board: Board, event: int, source: int, target: int) -> int:
    """The event's share of a clash-free exchange between two slots. The shares add up exactly."""
    if fixed.day[source] == fixed.day[target]:
        return shift_within_day(fixed, board, event, source, target)
    return cost_in(fixed, board, event, target) - cost_in(fixed, board, event, source)


@kernel
def flip_students(fixed: Fixed, board: Board, event: int, slot: int, arriving: bool) -> None:
    """Makes the event's students busy in the slot, or free again."""
    planes, day = board.planes, fixed.day[slot]
    for block in range(fixed.block_start[event], fixed.block_start[event + 1]):
        base, busy = fixed.block_planes[block], read_block(fixed.block_students, block)
        here, counts = base + fixed.slot_plane[slot], base + fixed.day_plane[slot]
        write_block(planes, here, read_block(planes, here) ^ busy)
        if arriving:
            one, two = read_block(planes, counts), read_block(planes, counts + 1)
            one, two, three = (
                one | busy,
                two | (one & busy),
                read_block(planes, counts + 2) | (two & busy),
            )
        else:  # the planes don't count past three, so the day is counted afresh
            one, two, three = empty_block(), empty_block(), empty_block()
            for other in range(fixed.day_start[day], fixed.day_start[day + 1]):
                busy = read_block(planes, base + fixed.slot_plane[other])
                one, two, three = one | busy, two | (one & busy), three | (two & busy)
        write_block(planes, counts, one)
        write_block(planes, counts + 1, two)
        write_block(planes, counts + 2, three)
