"""Hard rules between events that contradict each other, the pins, or the week."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from hybridss.diagnosis.findings import Reason, needed
from hybridss.diagnosis.general.bonds import Bond, agreeing, bonds_between, conflict_cause
from hybridss.diagnosis.general.facts import Facts
from hybridss.diagnosis.general.spans import DAY_COUNT, KEEPS, numbers_in
from hybridss.diagnosis.graphs import greedy_cliques
from hybridss.diagnosis.wording import (
    counted,
    event_names,
    listed,
    quoted,
    reason,
    when,
    with_clash_rule,
)
from hybridss.engines.general.relations import KIND, OTHER, OWNER, TIES, VALUE
from hybridss.engines.slots.cpsat.rooms import overfilled
from hybridss.model.indexed import Ints

RULES = "conflicting-rules"
_KINDS = (*TIES, "no overlap")
_DRAWS = 24  # of two times for each pair of events, before all their times are compared
_MOST_PAIRS = 2_000  # whose times are all compared
_MOST_COMPARISONS = 20_000_000


def colliding_pairs(facts: Facts) -> Iterator[Reason]:
    pairs = _doubtful_pairs(facts)
    work = facts.times.lengths[pairs].prod(1)
    order = np.argsort(work, kind="stable")[:_MOST_PAIRS]
    for one, other in pairs[order[np.cumsum(work[order]) <= _MOST_COMPARISONS]].tolist():
        bonds = bonds_between(facts, one, other)
        if not agreeing(facts, one, other, bonds).any():
            yield _collision(facts, one, other, bonds)


def _doubtful_pairs(facts: Facts) -> Ints:
    """Those for which a few draws find no two times that keep all their rules."""
    times, spans, walk = facts.times, facts.spans, int(facts.options.travel.max())
    latest_start, earliest_end = np.zeros(len(times), np.int64), np.full(len(times), 2**31)
    np.maximum.at(latest_start, times.owners, spans.start[times.items])
    np.minimum.at(earliest_end, times.owners, spans.end[times.items])
    # A conflict alone binds only events whose times another one can overlap all at once.
    narrow = latest_start - earliest_end < (spans.end - spans.start).max() + 2 * walk
    ties = facts.ties[facts.placeable[facts.ties[:, [OWNER, OTHER]]].all(1)]
    ties = ties[ties[:, OWNER] < ties[:, OTHER]][:, [OWNER, OTHER, KIND, VALUE]]
    linked = (narrow[:, None] & narrow) | facts.graph(ties)
    links = np.argwhere(np.triu(linked & facts.conflicts))
    links = np.column_stack([links, np.full((len(links), 2), [len(TIES), walk])])
    rows = np.concatenate([ties, links])
    keys, pair_of = np.unique(rows[:, 0] * len(times) + rows[:, 1], return_inverse=True)
    pairs, doubtful = np.column_stack(np.divmod(keys, len(times))), np.ones(len(keys), bool)
    random = np.random.default_rng(0)
    for _ in range(_DRAWS):
        rows, pair_of = rows[doubtful[pair_of]], pair_of[doubtful[pair_of]]
        drawn = times.starts[:-1] + random.integers(np.maximum(times.lengths, 1))
        doubtful[:] = False
        for kind in np.unique(rows[:, 2]).tolist():
            if keeps := KEEPS.get(_KINDS[kind]):
                some = rows[:, 2] == kind
                ones, others = (spans.at(times.items[drawn[rows[some, side]]]) for side in (0, 1))
                doubtful[pair_of[some][~keeps(ones, others, rows[some, 3])]] = True
    return pairs[doubtful]


def _collision(facts: Facts, one: int, other: int, bonds: list[Bond]) -> Reason:
    instance = facts.instance
    bonds = needed(bonds, lambda some: not agreeing(facts, one, other, some).any())
    rules = [bond.words for bond in bonds if bond.kind != "no overlap"]
    cause, for_students = "", False
    if len(rules) < len(bonds):
        walks = agreeing(facts, one, other, [*bonds[:-1], Bond("no overlap", 0)]).any()
        verb, thing, for_students = conflict_cause(facts, one, other, bool(walks))
        cause = f"they {verb} {thing}"
        if walks:
            cause += f", and the walk takes {counted(bonds[-1].value, 'minute')}"
    pair = (
        [one, other]
        if rules or facts.first_time(one).start < facts.first_time(other).start
        else [other, one]
    )
    names = quoted(event_names(instance, pair))
    left = [_times_left(facts, event) for event in pair]
    times = "; ".join(
        f"'{n}' {each}" for n, each in zip(event_names(instance, pair), left, strict=True)
    )
    if left[0] == left[1]:
        times = f"each {left[0]}"
    if rules:
        both = f"{'rule' if len(rules) == 1 else 'rules'} {listed(rules)}"
        message = f"Events {names} cannot keep the {both}{cause and ' while ' + cause}: {times}."
        found = reason(instance, RULES, sorted(pair), message)
    else:
        fault = "are too close together" if walks else "overlap"
        message = f"Events {names} {fault}, but {cause}: {times}."
        found = reason(instance, "colliding-pins", sorted(pair), message)
    return with_clash_rule(instance, found) if for_students else found


def _times_left(facts: Facts, event: int) -> str:
    times = facts.times[event].tolist()
    if len(times) > 3:
        days = int(np.bitwise_or.reduce(facts.spans.days[times]))
        return f"has {len(times):,} times, on {_days(facts, days)}"
    words = [when(facts.instance, facts.options.distinct[time]) for time in times]
    return f"can only be at {listed(words, 'or')}"


def _days(facts: Facts, days: int) -> str:
    return listed([facts.instance.week.days[day].name for day in numbers_in(days)])


def too_few_days(facts: Facts) -> Iterator[Reason]:
    """Events that must all be on different days, or some days apart."""
    times, blamed = facts.times, set[int]()
    usable, fewest = np.zeros(len(times), np.int64), np.full(len(times), DAY_COUNT[-1])
    np.bitwise_or.at(usable, times.owners, facts.spans.days[times.items])
    np.minimum.at(fewest, times.owners, DAY_COUNT[facts.spans.days[times.items]])
    for apart in range(1, len(facts.instance.week.days)) or [1]:
        pairs = facts.tied("days apart", least=apart)
        if apart == 1:
            pairs = np.concatenate([pairs, facts.tied("different days")])
        for events in greedy_cliques(facts.graph(pairs), 2) if len(pairs) else ():
            if apart == 1:
                wants = np.repeat(usable[events], fewest[events]).tolist()
                days = overfilled(wants) or 0
                events = [event for event in events if not usable[event] & ~days]
                is_short, rule = bool(days), f"need {fewest[events].sum()} different days"
            else:
                days = int(np.bitwise_or.reduce(usable[events]))
                is_short, rule = _spaced(days, apart) < len(events), f"must be {apart} days apart"
            if is_short and blamed.isdisjoint(events):
                blamed.update(events)
                message = (
                    f"Events {quoted(event_names(facts.instance, events))} {rule}, but they can "
                    f"use only {counted(days.bit_count(), 'day')}: {_days(facts, days)}."
                )
                yield reason(facts.instance, "too-few-days", events, message)


def _spaced(days: int, apart: int) -> int:
    """The most of these days that are all so far apart."""
    count = 0
    while days:
        count, days = count + 1, days >> (days & -days).bit_length() - 1 + apart
    return count


def unsuited_rooms(facts: Facts) -> Iterator[Reason]:
    """Events that must have the same room, or different rooms, and cannot."""
    instance, same, different = (
        facts.instance,
        facts.room_ties("same room"),
        facts.room_ties("different rooms"),
    )
    party = np.arange(facts.event_count)
    if len(same):
        joined = sparse.coo_array((np.ones(len(same)), tuple(same.T)), (len(party), len(party)))
        party = sparse.csgraph.connected_components(joined)[1]
    split = set(party[different[party[different[:, 0]] == party[different[:, 1]], 0]].tolist())
    for number in np.flatnonzero(np.bincount(party) > 1).tolist():
        events = np.flatnonzero(party == number)
        if number in split or not facts.rooms[events].all(0).any():
            fault = "no room suits them all"
            if number in split:
                fault = "two of them are under the rule 'different rooms'"
            names = quoted(event_names(instance, events))
            message = f"Events {names} must have the same room, but {fault}."
            yield reason(instance, RULES, events, message)
    for clique in greedy_cliques(facts.graph(different), 1) if len(different) else ():
        if rooms := overfilled([facts.room_bits[event] for event in clique]):
            crowd = [event for event in clique if not facts.room_bits[event] & ~rooms]
            message = (
                f"Events {quoted(event_names(instance, crowd))} must have different rooms, but "
                f"can use only {quoted(instance.rooms[room].name for room in numbers_in(rooms))}."
            )
            yield reason(instance, RULES, crowd, message)
            return
