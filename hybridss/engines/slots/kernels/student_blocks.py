"""Sorting students into blocks of bits. A move's work follows the blocks that its events touch."""

from __future__ import annotations

import numpy as np

from hybridss.engines.native.bits import BLOCK, LANES, WORD
from hybridss.engines.native.memory import Array, zeros
from hybridss.model.indexed import Indexed, Ints

_DENSE_BLOCKS = 2  # up to here every event lists every block, so loops have one length
_MOST_ROUNDS, _MOST_WORK = 8, 1_000_000  # of one halving: its rounds, and those times enrolments
_BENEFIT_OF_DOUBT = 0.1  # students that an event is taken to have in a half where it has none


def student_blocks(problem: Indexed) -> tuple[Ints, Ints, Array]:
    """Where each event's list of blocks starts, those lists, and its students in each block."""
    event_count, student_count = problem.event_count, len(problem.instance.students)
    events, students = problem.students.owners, problem.students.items
    # What a student with one event pays does not depend on any other, so they need no bit.
    kept = np.bincount(students, minlength=student_count)[students] > 1
    events, students = events[kept], students[kept]
    position = _positions(events, students, problem.sizes)
    block_count = int(position.max(initial=0)) // BLOCK + 1
    keys = events * block_count + position // BLOCK
    # Kernels count on a first block.
    always = np.setdiff1d(np.arange(event_count), events) * block_count
    dense = block_count <= _DENSE_BLOCKS
    listed = np.union1d(keys, np.arange(event_count * block_count) if dense else always)
    words = zeros(len(listed) * LANES, np.int64)
    word = np.searchsorted(listed, keys) * LANES + position % BLOCK // WORD
    np.bitwise_or.at(words, word, np.int64(1) << position % WORD)
    starts = np.searchsorted(listed, np.arange(event_count + 1) * block_count)
    return starts, listed % block_count, words


def _positions(events: Ints, students: Ints, sizes: Ints) -> Ints:
    """For each enrolment, its student's bit. The first order is by smallest event."""
    unused = np.iinfo(np.int64).max
    smallest = np.full(students.max(initial=0) + 1, unused)
    np.minimum.at(smallest, students, (sizes * len(sizes) + np.arange(len(sizes)))[events])
    position = np.argsort(np.argsort(smallest, kind="stable"))[students]
    rounds = min(_MOST_ROUNDS, _MOST_WORK // max(len(events), 1))
    if not rounds or position.max(initial=0) < _DENSE_BLOCKS * BLOCK:
        return position
    return _halved(events, position, rounds)


def _halved(events: Ints, position: Ints, rounds: int) -> Ints:
    """Sends each student to the half where their events' other students are, and so on in each."""
    count = int(position.max()) + 1
    if count <= BLOCK:
        return position
    half = -(-count // BLOCK) // 2 * BLOCK
    sizes = np.bincount(events)
    for _ in range(rounds):
        late = np.bincount(events, position >= half)
        odds = (late + _BENEFIT_OF_DOUBT) / (sizes - late + _BENEFIT_OF_DOUBT)
        leaning = np.log(odds * half / (count - half))
        order = np.argsort(np.bincount(position, leaning[events]), kind="stable")
        place = np.empty(count, np.int64)
        place[order] = np.arange(count)
        position = place[position]
    early = position < half
    position[early] = _halved(events[early], position[early], rounds)
    position[~early] = half + _halved(events[~early], position[~early] - half, rounds)
    return position
