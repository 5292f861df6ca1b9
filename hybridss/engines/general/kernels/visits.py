"""Annealing by visits. A visit moves an event, then each that it ejected, and keeps all or none."""

from hybridss.engines.general.kernels.arrays import (
    ACTIVE,
    AGENDA,
    BEST_COST,
    BEST_WAITING,
    BREACH,
    BREACH_PRICE,
    CHAIN,
    CLASH_PRESSURE,
    COST,
    DAY_ENERGY,
    DISCOUNT,
    DRAGGING,
    EJECTION,
    EJECTION_NOW,
    FOCUS,
    FORCEFUL,
    HOPE,
    HUGE,
    LATER_EJECTION,
    LONGEST_CHAIN,
    LOOSE_COST,
    MEMORY,
    MOST_EJECTED,
    NOISE,
    NOISE_NOW,
    PRESSURE_RISE,
    REGROUPED,
    REGROUPING,
    REGROUPING_WORK,
    RETIMING,
    TEMPERATURE,
    WAITING,
    WAITING_PRICE,
    Board,
    Fixed,
)
from hybridss.engines.general.kernels.chance import exponential, uniform
from hybridss.engines.general.kernels.choosing import choose
from hybridss.engines.general.kernels.enrolling import take_back
from hybridss.engines.general.kernels.lists import EVERY_DAY, MAX_BREAKS, MAX_DAYS, excess
from hybridss.engines.general.kernels.pairs import (
    BACK_TO_BACK,
    BACK_TO_BACK_IN_REVERSE,
    EQUAL_WEEKS,
    OVERLAP,
    SAME_DAY,
    SAME_ROOM,
    SAME_START,
    SAME_TIME,
    SAME_WEEKS,
    breaks,
    meet,
    option_span,
    span_of,
)
from hybridss.engines.general.kernels.placement import charge, lift, put, remember_if_best, settle
from hybridss.engines.general.kernels.prices import energy, loose_energy
from hybridss.engines.general.kernels.regrouping import regroup_anyone, relieve
from hybridss.engines.native.chance import random_below
from hybridss.engines.native.compiling import entry_point, kernel, routine
from hybridss.engines.native.handles import handle

_BINDING = sum(
    1 << kind
    for kind in (
        SAME_START,
        SAME_TIME,
        SAME_DAY,
        SAME_WEEKS,
        EQUAL_WEEKS,
        OVERLAP,
        BACK_TO_BACK,
        BACK_TO_BACK_IN_REVERSE,
        SAME_ROOM,
    )
)
_EXPECTATION = 0.7  # the share of its old cost that an ejected event is expected to pay again
_MOST_PRESSURE, _MOST_BREACH_PRESSURE = 1e9, 100.0
_TIE = 1e-3  # lets a move of no cost through, even at a temperature of 0


@kernel
def _price(fixed: Fixed, board: Board, event: int) -> float:
    return board.worth[event] + board.settings[WAITING_PRICE] + board.pressure[event]


@kernel
def _unlock(fixed: Fixed, board: Board, event: int) -> None:
    """A change of time is out of the question for an event with one time, and any for one place."""
    first, one_time = fixed.block_start[event], fixed.option_count[event] <= 1
    board.grip[event] = HUGE if one_time or board.frozen[event] else 0.1 * board.pressure[event]
    board.locked[event] = board.frozen[event]
    if one_time and fixed.block_start[event + 1] == first + 1:
        board.locked[event] |= not fixed.block_rooms[first] & fixed.block_rooms[first] - 1


@routine
def _eject(fixed: Fixed, board: Board, event: int) -> float:
    """Adds the event to the chain. Returns what it is expected to cost when it is placed again."""
    place, before = board.tally[CHAIN], energy(board)
    board.chain[place], board.tally[CHAIN] = event, place + 1
    board.old_option[place], board.old_entry[place] = board.option[event], board.entry[event]
    board.locked[event], board.grip[event] = True, HUGE
    if board.option[event] >= 0:
        charge(fixed, board, event, -1)
        lift(fixed, board, event)
        board.worth[event] = before - energy(board)
    least = fixed.least_cost[event]
    board.expected[place] = least + _EXPECTATION * (board.worth[event] - least)
    return board.expected[place]


@routine
def _keep_lists(fixed: Fixed, board: Board, event: int, most: int) -> float:
    """Ejects others until the event's hard rules over lists hold. HUGE if that takes too many."""
    expected, span = 0.0, span_of(board, event)
    for i in range(fixed.rule_start[event], fixed.rule_start[event + 1]):
        rule = fixed.rules[i]
        first, count = (
            fixed.member_start[rule],
            fixed.member_start[rule + 1] - fixed.member_start[rule],
        )
        while not fixed.list_weight[rule] and excess(fixed, board, rule, span[0]):
            place, chosen = random_below(board, count), -1
            for _ in range(count):
                place = place - 1 if place else count - 1
                other = fixed.members[first + place]
                if fixed.list_kind[rule] == MAX_DAYS:
                    matters = board.when[4 * other] & ~span[0] != 0
                else:
                    matters = meet(span, span_of(board, other))
                if matters and board.grip[other] < HUGE:
                    chosen = other
                    break
            if chosen < 0 or board.tally[CHAIN] > most:
                return HUGE
            expected += _eject(fixed, board, chosen)
    return expected


@routine
def _eject_cluster(fixed: Fixed, board: Board, retimed: bool) -> float:
    """Ejects the events that rules bind to the chain's, and those bound to them, and so on.

    Such events cannot move one at a time. The heavier a soft rule, the more likely it binds.
    """
    expected, place = 0.0, 0
    while place < board.tally[CHAIN]:
        event, span = board.chain[place], option_span(fixed, board.old_option[place])
        first = fixed.tie_start[event] if retimed else fixed.room_tie_start[event]
        for tie in range(
            first, fixed.room_tie_start[event] if retimed else fixed.tie_start[event + 1]
        ):
            other, kind, weight = fixed.tie_other[tie], fixed.tie_kind[tie], fixed.tie_weight[tie]
            if not (_BINDING >> kind & 1 and board.signature[other]) or board.locked[other]:
                continue
            if retimed:
                is_bound = board.grip[other] < HUGE and not breaks(
                    kind, 0, span, span_of(board, other)
                )
            else:
                is_bound = board.room[other] == board.room[event]
            if weight and weight < board.settings[TEMPERATURE] * exponential(fixed, board):
                is_bound = False
            if is_bound and board.tally[CHAIN] < LONGEST_CHAIN // 3:
                expected += _eject(fixed, board, other)
        place += 1
    return expected


@kernel
def _opened_a_break(fixed: Fixed, board: Board) -> bool:
    """The one hard rule that an event can break by leaving."""
    for place in range(board.tally[CHAIN]):
        event = board.chain[place]
        for i in range(fixed.rule_start[event], fixed.rule_start[event + 1]):
            rule = fixed.rules[i]
            is_at_risk = fixed.list_kind[rule] == MAX_BREAKS and not fixed.list_weight[rule]
            if is_at_risk and excess(fixed, board, rule, EVERY_DAY):
                return True
    return False


@kernel
def _move(fixed: Fixed, board: Board, first: int) -> bool:
    """Makes the move, and says whether to keep it."""
    settings, tally, waited = board.settings, board.tally, board.option[first] < 0
    allowed = energy(board) + settings[TEMPERATURE] * exponential(fixed, board) + _TIE
    ejection = settings[EJECTION] * exponential(fixed, board)
    most = int(settings[MOST_EJECTED]) * (waited or uniform(board) < settings[FORCEFUL])
    old_option, old_entry = board.option[first] + 0, -1
    if waited:
        allowed += _price(fixed, board, first)
        ejection, most = (
            0.3 * uniform(board) * settings[WAITING_PRICE],
            LONGEST_CHAIN // 3 * (most > 0),
        )
    elif fixed.option_count[first] == 1 or uniform(board) > settings[RETIMING]:
        old_entry = board.entry[first] + 0
    pending, hoped, place = _eject(fixed, board, first), 0.0, 0
    is_tied = fixed.tie_start[first] < fixed.tie_start[first + 1]
    if is_tied and not waited and uniform(board) < settings[DRAGGING]:
        pending += _eject_cluster(fixed, board, old_entry < 0)
        most = min(most + 2 * (tally[CHAIN] - 1), LONGEST_CHAIN)
    while place < tally[CHAIN]:
        event, spare = board.chain[place], most + 1 - tally[CHAIN]
        pending -= board.expected[place]
        limit = allowed + hoped - energy(board) - pending
        price = _price(fixed, board, event) if place else HUGE
        # The cheapest place may be a dead end, so an event that keeps waiting tries others.
        settings[NOISE_NOW] = (
            settings[NOISE] + (waited and not place) * 0.05 * board.pressure[event]
        )
        settings[EJECTION_NOW] = ejection if spare else HUGE
        option, entry, count = choose(
            fixed, board, event, min(limit, price), spare, old_option, old_entry
        )
        if option >= 0:
            for i in range(count):
                pending += _eject(fixed, board, board.best_way[i])
            loose = loose_energy(board)
            put(fixed, board, event, option, entry)
            charge(fixed, board, event, 1)
            hoped += (settings[DISCOUNT] - settings[HOPE]) * (loose_energy(board) - loose)
            if fixed.rule_start[event] < fixed.rule_start[event + 1]:
                pending += _keep_lists(fixed, board, event, most)
                if pending >= HUGE / 2:
                    return False
        elif price > limit:
            return False
        else:
            allowed -= price
        if not place:
            ejection, old_option, old_entry = 4 * ejection + settings[LATER_EJECTION], -1, -1
        place += 1
    if energy(board) > allowed + hoped or _opened_a_break(fixed, board):
        return False
    if hoped:
        tally[REGROUPED] = 0
        for place in range(tally[CHAIN]):
            if energy(board) > allowed:
                relieve(fixed, board, board.chain[place], True)
    return energy(board) <= allowed


@kernel
def _undo(fixed: Fixed, board: Board) -> None:
    take_back(fixed, board, 0)
    for place in range(board.tally[CHAIN]):
        if board.option[board.chain[place]] >= 0:
            lift(fixed, board, board.chain[place])
    for place in range(board.tally[CHAIN]):
        if board.old_option[place] >= 0:
            put(fixed, board, board.chain[place], board.old_option[place], board.old_entry[place])


@kernel
def _visit(fixed: Fixed, board: Board, event: int) -> int:
    """Returns how many events it moved."""
    tally = board.tally
    cost, loose, tally[CHAIN] = tally[COST], tally[LOOSE_COST], 0
    keep = _move(fixed, board, event)
    if not keep:
        _undo(fixed, board)
        tally[COST], tally[LOOSE_COST] = cost, loose
    tally[REGROUPED], board.settings[DAY_ENERGY] = -1, 0
    if board.old_option[0] < 0:
        rise = board.settings[PRESSURE_RISE] * (
            board.settings[WAITING_PRICE] + board.pressure[event]
        )
        board.pressure[event] = min(board.pressure[event] + rise, _MOST_PRESSURE)
    for place in range(tally[CHAIN]):
        _unlock(fixed, board, board.chain[place])
        if keep:
            settle(fixed, board, board.chain[place], board.old_option[place] < 0)
    return keep * tally[CHAIN]


@kernel
def _next_event(board: Board) -> int:
    tally = board.tally
    if tally[AGENDA]:
        tally[AGENDA] -= 1
        return board.agenda[tally[AGENDA]]
    place = random_below(board, tally[ACTIVE] + int(board.settings[FOCUS] * tally[WAITING]))
    if place < tally[ACTIVE]:
        return board.active[place]
    return board.waiting[random_below(board, tally[WAITING])] if tally[WAITING] else -1


@kernel
def _press_on_breaches(fixed: Fixed, board: Board) -> None:
    """A breach that lasts grows dearer, as waiting does."""
    settings = board.settings
    rise = settings[PRESSURE_RISE]
    for person in range(fixed.person_count * fixed.has_day_rules):
        pressure = board.breach_pressure[person] * settings[MEMORY] + 1e-20
        pressure += 2 * rise * (1 + pressure) * (board.breaches[person] > 0)
        board.breach_pressure[person] = min(pressure, _MOST_BREACH_PRESSURE)
    pressure = settings[CLASH_PRESSURE]
    pressure += rise * (1 + pressure if board.tally[COST] >= BREACH else -pressure)
    settings[CLASH_PRESSURE] = min(pressure, _MOST_BREACH_PRESSURE)
    settings[DAY_ENERGY] = 0
    settings[BREACH_PRICE] = settings[WAITING_PRICE] * (1 + settings[CLASH_PRESSURE])


@entry_point
def anneal(fixed: Fixed, board: Board, visits: int, most_moved: int) -> float:
    """Makes one round of visits, and returns the mean number of waiting events.

    It stops early once `most_moved` events have moved, or when nothing is left to gain.
    """
    fixed, board = handle(fixed), handle(board)
    tally, waited, due = board.tally, 0, 0.0
    tally[REGROUPING_WORK] = 0
    for event in range(fixed.event_count):
        # The small constant keeps pressure out of the subnormal numbers, which are slow.
        board.pressure[event] = board.pressure[event] * board.settings[MEMORY] + 1e-20
        _unlock(fixed, board, event)
    _press_on_breaches(fixed, board)
    for done in range(1, visits + 1):
        event = _next_event(board)
        if event >= 0:
            most_moved -= _visit(fixed, board, event)
        due += board.settings[REGROUPING] * (fixed.flexible_count > 0)
        while due > tally[REGROUPING_WORK]:
            event = fixed.flexible[random_below(board, fixed.flexible_count)]
            relieve(fixed, board, event, False)
            if fixed.has_day_rules:
                regroup_anyone(fixed, board, event)
        remember_if_best(fixed, board)
        waited += tally[WAITING]
        if most_moved <= 0 or not (tally[BEST_WAITING] or tally[BEST_COST]):
            return waited / done
    return waited / max(visits, 1)
