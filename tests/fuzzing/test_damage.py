"""Seeded damage to sound files of every format. `campaign.py` goes on for longer."""

import re

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.fuzzing.targets import (
    ATTRIBUTES,
    CSV,
    FULL_CSV,
    FULL_VALUES,
    GZIP,
    NUMBERS,
    PARTS,
    SAMPLES,
    SCRAPS,
    VALUES,
    XML,
    XML_VALUES,
    Bench,
)

QUICK = settings(derandomize=True, database=None, deadline=None, suppress_health_check=HealthCheck)
CELL = rb"(?<![^,\n])[^,\n]*"
XML_TEXT, XML_ATTRIBUTE = rb"(?<=<[vt]>)[^<]*", rb'(?<==")(?!http)[^"]*'


def encoded(words):
    return st.sampled_from([b"", *(word.encode() for word in words)])


SCRAP = st.sampled_from(SCRAPS) | st.binary(max_size=3)
RAW = [(rb"(?s).", SCRAP), (rb"", SCRAP), (rb"(?s)(?<=\n).{1,40}", SCRAP)]
ELEMENTS = st.sampled_from(re.findall(rb"<[a-z][^>]*/>", b"".join(XML.values())))
MARKUP = [(rb' \w+="[^"]*"|<[a-z][^>]*/>', st.just(b"")), (rb"(?<=>)", ELEMENTS)]
EDITS = {
    "numbers": (NUMBERS, 200, RAW),
    "tables": (CSV, 300, [(CELL, encoded(VALUES)), (CELL, encoded(VALUES)), *RAW]),
    "full tables": (FULL_CSV, 300, [*[(CELL, encoded(FULL_VALUES))] * 5, RAW[0]]),
    "sheets": (PARTS, 120, [(XML_TEXT, encoded(VALUES)), (XML_ATTRIBUTE, encoded(ATTRIBUTES))]),
    "xml": (XML, 400, [*[(XML_ATTRIBUTE, encoded(XML_VALUES))] * 3, *MARKUP, RAW[0]]),
    "gzip": (GZIP, 100, [*RAW, (rb"(?s)(?<=^.{4}).", st.binary(min_size=1, max_size=1))]),
    "archive": (["book.xlsx"], 40, RAW),
}


@st.composite
def damaged(draw, targets, edits):
    target = draw(st.sampled_from(list(targets)))
    content = SAMPLES[target]
    for _ in range(draw(st.integers(1, 3))):
        pattern, replacements = draw(st.sampled_from(edits))
        if spans := [match.span() for match in re.finditer(pattern, content)]:
            start, end = draw(st.sampled_from(spans))
            content = content[:start] + draw(replacements) + content[end:]
    return target, content


@pytest.fixture
def bench(tmp_path):
    return Bench(tmp_path)


def test_the_samples_are_sound(bench):
    assert all(bench.is_read(target, content) for target, content in SAMPLES.items())


@pytest.mark.parametrize("kind", EDITS)
def test_a_damaged_file_is_read_faithfully_or_refused(bench, kind):
    targets, examples, edits = EDITS[kind]
    outcomes = set()

    @settings(QUICK, max_examples=examples)
    @given(damaged(targets, edits))
    def check(case):
        outcomes.add(bench.is_read(*case))

    check()
    assert outcomes == {True, False}
    assert bench.copies or kind == "numbers"
