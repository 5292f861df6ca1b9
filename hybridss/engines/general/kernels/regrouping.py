"""Moving students who have a clash to other groups, alone or in exchange for another student."""

from hybridss.engines.general.kernels.arrays import (
    HUGE,
    LOOSE,
    MARK,
    MOST_REGROUPED,
    REGROUPED,
    REGROUPING_WORK,
    STUDENT_TEMPERATURE,
    Board,
    Fixed,
)
from hybridss.engines.general.kernels.chance import exponential, uniform
from hybridss.engines.general.kernels.enrolling import clash, enrol, spare_row, take_back
from hybridss.engines.general.kernels.placement import link_is_broken, list_near
from hybridss.engines.general.kernels.prices import full_energy, priced
from hybridss.engines.native.chance import random_below, random_bits
from hybridss.engines.native.compiling import kernel, routine

_MOST_TARGETS = 12  # groups that are compared
_PARTNERS = 6  # students who are asked to change places
_FULL = 0.4  # in clashes: a full group is a little worse, since someone has to leave it


@routine
def _clashes(fixed: Fixed, board: Board, request: int, group: int) -> int:
    """Between the group's events and the student's other courses."""
    person, course, count = fixed.request_person[request], fixed.request_course[request], 0
    for i in range(fixed.event_start[group], fixed.event_start[group + 1]):
        event = fixed.group_events[i]
        for j in range(fixed.diary_start[person], board.diary_end[person]):
            other = board.diaries[j]
            if clash(fixed, board, event, other):
                count += fixed.event_course[other] != course
    return count


@routine
def _row_clashes(fixed: Fixed, board: Board, request: int, row: int, other_row: int) -> int:
    """Of the groups in one row, leaving out what does not change between it and the other."""
    choices, count, events = board.choices, 0, fixed.group_events
    for i in range(fixed.row_start[request + 1] - fixed.row_start[request]):
        group = choices[row + i]
        if group < 0:
            break
        if group != choices[other_row + i]:
            count += _clashes(fixed, board, request, group)
        for j in range(i + 1):
            earlier = choices[row + j]
            for a in range(fixed.event_start[group], fixed.event_start[group + 1]):
                for b in range(fixed.event_start[earlier], min(a, fixed.event_start[earlier + 1])):
                    count += clash(fixed, board, events[a], events[b])
    return count


@kernel
def _change(fixed: Fixed, board: Board, request: int, row: int) -> int:
    own = fixed.row_start[request]
    return _row_clashes(fixed, board, request, row, own) - _row_clashes(
        fixed, board, request, own, row
    )


@kernel
def _position(fixed: Fixed, group: int) -> int:
    """Its part's place in a row."""
    part = fixed.group_part[group]
    return part - fixed.configuration_start[fixed.part_configuration[part]]


@kernel
def _heads(fixed: Fixed, request: int) -> int:
    return fixed.person_size[fixed.request_person[request]]


@kernel
def _is_shut(fixed: Fixed, board: Board, request: int, group: int) -> bool:
    is_full = board.seated[group] + _heads(fixed, request) > fixed.limit[group]
    return is_full and board.choices[fixed.row_start[request] + _position(fixed, group)] != group


@kernel
def _target(fixed: Fixed, board: Board, request: int, group: int) -> int:
    """A promising group to go to in place of this one, or -1."""
    part, course = fixed.group_part[group] + 0, fixed.request_course[request]
    first, count = (
        fixed.course_start[course],
        fixed.course_start[course + 1] - fixed.course_start[course],
    )
    if count > 1 and (
        fixed.part_start[part + 1] - fixed.part_start[part] == 1 or random_bits(board) < 2**30
    ):
        configuration = first + random_below(board, count - 1)
        configuration += configuration >= fixed.part_configuration[part]
        first = fixed.configuration_start[configuration]
        part = first + random_below(board, fixed.configuration_start[configuration + 1] - first)
    first, count = fixed.part_start[part], fixed.part_start[part + 1] - fixed.part_start[part]
    best, best_score, place = -1, HUGE, random_below(board, count)
    for _ in range(min(count, _MOST_TARGETS)):
        place = place - 1 if place else count - 1
        candidate = above = first + place
        score = uniform(board)
        while candidate != group and above >= 0 and score < best_score:
            score += _clashes(fixed, board, request, above) + _FULL * _is_shut(
                fixed, board, request, above
            )
            above = fixed.parent[above]
        if candidate != group and score < best_score:
            best, best_score = candidate, score
    return best


@kernel
def _complete(fixed: Fixed, board: Board, request: int, target: int, row: int) -> bool:
    """Fills the row with the target and groups that go with it. False if one has no seat."""
    choices, own = board.choices, fixed.row_start[request]
    for i in range(fixed.row_start[request + 1] - own):
        choices[row + i] = -1
    group = target
    while group >= 0:
        if _is_shut(fixed, board, request, group):
            return False
        choices[row + _position(fixed, group)], group = group, fixed.parent[group]
    configuration = fixed.part_configuration[fixed.group_part[target]]
    first = fixed.configuration_start[configuration]
    for i in range(fixed.configuration_start[configuration + 1] - first):
        if choices[row + i] >= 0:
            continue
        best_score = HUGE
        for group in range(fixed.part_start[first + i], fixed.part_start[first + i + 1]):
            parent = fixed.parent[group]
            if parent >= 0 and choices[row + _position(fixed, parent)] != parent:
                continue
            if group == choices[own + i]:
                choices[row + i] = group
                break
            if not _is_shut(fixed, board, request, group):
                score = _clashes(fixed, board, request, group) + uniform(board)
                if score < best_score:
                    choices[row + i], best_score = group, score
        if choices[row + i] < 0:
            return False
    return True


@kernel
def _exchange(fixed: Fixed, board: Board, request: int, partner: int, target: int) -> None:
    """Fills the two spare rows. Parts that no parent connects with the target's stay."""
    choices, own, theirs = board.choices, fixed.row_start[request], fixed.row_start[partner]
    part = fixed.group_part[target]
    configuration = fixed.part_configuration[part]
    alike = fixed.part_configuration[fixed.group_part[choices[own]]] == configuration
    for i in range(fixed.row_start[request + 1] - own):
        mine, other = choices[theirs + i], choices[own + i]
        if alike and mine >= 0 and fixed.tree[fixed.group_part[mine]] != fixed.tree[part]:
            mine, other = other, mine
        choices[spare_row(fixed, 0) + i], choices[spare_row(fixed, 1) + i] = mine, other


@kernel
def _may_exchange(fixed: Fixed, board: Board, request: int, partner: int, target: int) -> bool:
    """Where sizes differ, a course has just one part."""
    more = _heads(fixed, request) - _heads(fixed, partner)
    own = board.choices[fixed.row_start[request]]
    fits = (
        board.seated[target] + more <= fixed.limit[target]
        and board.seated[own] - more <= fixed.limit[own]
    )
    return partner != request and not board.stays[partner] and (not more or fits)


@kernel
def _price(fixed: Fixed, board: Board, request: int, row: int) -> float:
    weight = priced(board, fixed.clash_weight[fixed.request_person[request]])
    return weight * _change(fixed, board, request, row)


@routine
def _adopt(fixed: Fixed, board: Board, request: int, partner: int, slack: float) -> None:
    """Gives the spare rows to the request and any partner, unless their days then cost too much."""
    noted, before = board.tally[REGROUPED], full_energy(board)
    board.tally[REGROUPED] = max(noted, 0)
    enrol(fixed, board, request, spare_row(fixed, 0))
    if partner >= 0:
        enrol(fixed, board, partner, spare_row(fixed, 1))
    keep = not fixed.has_day_rules or full_energy(board) - before <= slack + 1e-6
    if not keep:
        take_back(fixed, board, max(noted, 0))
    if not keep or noted < 0:
        board.tally[REGROUPED] = noted


@routine
def _regroup(fixed: Fixed, board: Board, request: int, group: int) -> None:
    target, row = (
        -1 if board.stays[request] else _target(fixed, board, request, group),
        spare_row(fixed, 0),
    )
    if target < 0:
        return
    slack = board.settings[STUDENT_TEMPERATURE] * exponential(fixed, board)
    if _complete(fixed, board, request, target, row):
        if _price(fixed, board, request, row) <= slack:
            _adopt(fixed, board, request, -1, slack)
        return
    while target >= 0 and board.seat_end[target] == fixed.seat_start[target]:
        target = fixed.parent[target]  # it is empty, so what is full is above it
    if target < 0:
        return
    first, count = fixed.seat_start[target], board.seat_end[target] - fixed.seat_start[target]
    place = random_below(board, count)
    for _ in range(min(count, _PARTNERS)):
        place = place - 1 if place else count - 1
        partner = fixed.choice_request[board.seats[first + place]]
        if not _may_exchange(fixed, board, request, partner, target):
            continue
        _exchange(fixed, board, request, partner, target)
        change = _price(fixed, board, request, row)
        if change > slack:
            return
        if change + _price(fixed, board, partner, spare_row(fixed, 1)) <= slack:
            _adopt(fixed, board, request, partner, slack)
            return


@kernel
def regroup_anyone(fixed: Fixed, board: Board, event: int) -> None:
    """Another group may give a student better days, even if they have no clash."""
    group = fixed.event_group[event]
    count = board.seat_end[group] - fixed.seat_start[group]
    board.tally[REGROUPING_WORK] += 10
    if count:
        seat = fixed.seat_start[group] + random_below(board, count)
        _regroup(fixed, board, fixed.choice_request[board.seats[seat]], group)


@routine
def _regroup_members(fixed: Fixed, board: Board, event: int) -> None:
    """Those of the event's group who also attend a marked event."""
    group, mark = fixed.event_group[event], board.tally[MARK]
    seat = board.seat_end[group] - 1
    while seat >= fixed.seat_start[group] and board.tally[REGROUPED] < MOST_REGROUPED - 1:
        request = fixed.choice_request[board.seats[seat]]
        person, has_clash = fixed.request_person[request], False
        for i in range(fixed.diary_start[person], board.diary_end[person]):
            has_clash |= board.marks[board.diaries[i]] == mark
        board.tally[REGROUPING_WORK] += 1 + 60 * has_clash
        if has_clash:
            _regroup(fixed, board, request, group)
        seat = min(seat, board.seat_end[group]) - 1


@kernel
def _mark_clashing(fixed: Fixed, board: Board, event: int) -> int:
    """Marks the events that it has a loose clash with, and lists them in `board.clashing`."""
    count, first = 0, fixed.group_link_start[event]
    board.tally[MARK] += 1
    for i in range(list_near(board, first, board.link_end[event], board.reach[event])):
        link = board.near[i]
        if board.link_flags[link] >= LOOSE and link_is_broken(fixed, board, event, link):
            board.marks[board.link_other[link]] = board.tally[MARK]
            board.clashing[count] = board.link_other[link]
            count += 1
    return count


@routine
def relieve(fixed: Fixed, board: Board, event: int, both_sides: bool) -> None:
    """Tries to regroup each student who has a clash with this event."""
    count = _mark_clashing(fixed, board, event)
    board.tally[REGROUPING_WORK] += 6
    if count and fixed.alternatives[event]:
        _regroup_members(fixed, board, event)
        count = _mark_clashing(fixed, board, event) if both_sides else 0
    board.tally[MARK] += 1
    board.marks[event] = board.tally[MARK]
    for i in range(count * both_sides):
        if fixed.alternatives[board.clashing[i]]:
            _regroup_members(fixed, board, board.clashing[i])
