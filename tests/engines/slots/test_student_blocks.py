"""How students are sorted into blocks of bits."""

import numpy as np
import pytest

from hybridss.engines.native.bits import BLOCK, LANES
from hybridss.engines.slots.kernels import student_blocks as blocks
from hybridss.model import Event, Instance, Room
from hybridss.model.indexed import index


def faculties(count, students, seed):
    """Each student takes one to four events of one faculty."""
    rng, enrolled = np.random.default_rng(seed), [[] for _ in range(30 * count + 1)]
    for student in range(students):
        own = 30 * rng.integers(count) + rng.choice(30, rng.integers(1, 5), replace=False)
        for event in own:
            enrolled[event].append(f"s{student}")
    events = [Event(f"e{number}", each) for number, each in enumerate(enrolled)]
    return index(Instance(events, [Room("hall", students)]))


@pytest.mark.parametrize("students", [1, 700, 1500, 5000])
def test_events_share_as_many_bits_as_students_and_each_has_a_block(students):
    problem = faculties(4, students, students)
    starts, listed, words = blocks.student_blocks(problem)
    bits = np.zeros((problem.event_count, listed.max() + 1, BLOCK))
    owners = np.repeat(np.arange(problem.event_count), np.diff(starts))
    bits[owners, listed] = np.unpackbits(words.reshape(-1, LANES).view(np.uint8), axis=1)
    bits = bits.reshape(problem.event_count, -1)
    attends = np.zeros((problem.event_count, students))
    attends[problem.students.owners, problem.students.items] = 1
    attends = attends[:, attends.sum(0) > 1]
    assert np.array_equal(bits @ bits.T, attends @ attends.T)
    assert np.diff(starts).min() >= 1


def test_halving_shortens_the_lists(monkeypatch):
    problem = faculties(12, 8000, 0)
    halved = len(blocks.student_blocks(problem)[1])
    monkeypatch.setattr(blocks, "_MOST_ROUNDS", 0)
    assert halved < 0.6 * len(blocks.student_blocks(problem)[1])
