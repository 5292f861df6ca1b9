"""Local search by single random proposals, in any mix of moves."""

from typing import NamedTuple

from hybridss.engines.native.chance import random_bits
from hybridss.engines.native.compiling import entry_point, kernel
from hybridss.engines.native.handles import handle
from hybridss.engines.slots.kernels.arrays import WAITING, Board, Fixed
from hybridss.engines.slots.kernels.chance import tolerance
from hybridss.engines.slots.kernels.moves import kempe_chain, may_swap, move, push, swap, swap_slots
from hybridss.engines.slots.kernels.penalty import cost_in, shift_cost
from hybridss.engines.slots.kernels.placement import clash_count, first_clash, order_window

MIX_TOTAL = 1 << 16


class Mix(NamedTuple):
    """Shares of MIX_TOTAL proposals. The rest take a placed event to a slot, alone or in a swap."""

    insert: int = 0  # a waiting event is pushed in
    kempe: int = 0
    slot_swap: int = 0
    swaps: bool = True
    ejects: bool = False  # an event that cannot swap back goes to wait


@kernel
def _propose(fixed: Fixed, board: Board, mix: Mix, temperature: float, leeway: float) -> int:
    """Returns how many events it moved, or a lower bound on that."""
    first, second = random_bits(board), random_bits(board)
    kind, event = second >> 16, (first * fixed.event_count) >> 32
    if kind < mix.insert and board.tally[WAITING]:
        event = board.waiting[(first * board.tally[WAITING]) >> 32]
    choice = ((second & 0xFFFF) * board.choice_count[event]) >> 16
    source, target = board.slot[event], board.choices[event * fixed.slot_count + choice]
    if source == target or not board.choice_count[event]:
        return 0
    if kind >= MIX_TOTAL - mix.kempe - mix.slot_swap and source >= 0:
        slack = leeway + tolerance(fixed, board, temperature)
        if kind >= MIX_TOTAL - mix.kempe:
            return kempe_chain(fixed, board, event, target, slack)
        return swap_slots(fixed, board, source, target, slack)
    clashes = clash_count(fixed, board, event, target)
    if clashes > (2 if source < 0 else mix.swaps):
        return 0
    low, high = order_window(fixed, board, event)
    if not low < target < high:
        return 0
    slack = leeway + tolerance(fixed, board, temperature)
    if source < 0:
        slack += board.price[event] - cost_in(fixed, board, event, target)
        return push(fixed, board, event, target, slack, False)
    if clashes:
        other = first_clash(fixed, board, event, target)
    else:
        room = ((first & 0xFFF) * fixed.room_count) >> 12
        other = board.occupant[target * fixed.room_count + room] if mix.swaps and kind & 1 else -1
    swappable = other >= 0 and may_swap(fixed, board, event, other)
    if other >= 0 and not swappable and not (mix.ejects and fixed.day[source] != fixed.day[target]):
        return 0
    slack -= shift_cost(fixed, board, event, source, target)
    if swappable:
        return 2 * swap(fixed, board, event, other, slack, False)
    if other >= 0:
        return slack >= 0 and push(fixed, board, event, target, slack, False)
    return slack >= 0 and move(fixed, board, event, target) < 0


@entry_point
def propose(
    fixed: Fixed,
    board: Board,
    mix: Mix,
    temperature: float,
    leeway: float,
    proposals: int,
    most_moved: int,
) -> int:
    """Makes proposals that may cost `leeway` more than the temperature allows; returns how many.

    It stops early once `most_moved` events have moved.
    """
    fixed, board = handle(fixed), handle(board)
    for made in range(1, proposals + 1):
        most_moved -= _propose(fixed, board, mix, temperature, leeway)
        if most_moved <= 0:
            return made
    return proposals
