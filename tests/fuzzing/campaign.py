"""Coverage-guided fuzzing of all the readers. It needs atheris, and takes libFuzzer's options.

    python -m tests.fuzzing.campaign out/fuzz -max_total_time=120

An input's first byte chooses the file, and the rest is its content. The run goes on after a
failure, leaves one input for each kind in FOLDER/failures, and prints its traceback.
"""

import hashlib
import re
import sys
import tempfile
import traceback
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["hybridss", "validator"]):
    import validator.tables.workbooks.xlsx  # noqa: F401 - otherwise loaded uninstrumented
    from tests.fuzzing.targets import (
        ATTRIBUTES,
        FULL_VALUES,
        PARTS,
        SAMPLES,
        SCRAPS,
        VALUES,
        XML,
        XML_VALUES,
        Bench,
    )

TARGETS = list(SAMPLES)
WORDS = [*SCRAPS, *(word.encode() for word in (*VALUES, *FULL_VALUES, *ATTRIBUTES, *XML_VALUES))]


def mutate(data, most, seed):
    """Most random bytes only break a part's XML, so there it mutates a text or an attribute."""
    if data and TARGETS[data[0] % len(TARGETS)] in PARTS | XML and seed % 8:
        spans = [
            found.span() for found in re.finditer(rb'(?<=<[vt]>)[^<]*|(?<==")[^"]*(?=")', data)
        ]
        if spans:
            start, end = spans[seed // 8 % len(spans)]
            word = WORDS[seed // 1024 % len(WORDS)]
            new = word if seed % 2 else atheris.Mutate(data[start:end] or word, 64)
            return (data[:start] + new + data[end:])[:most]
    return data[:1] + atheris.Mutate(data[1:] or b" ", most - 1)


def main(folder, options):
    corpus, failures = folder / "corpus", folder / "failures"
    corpus.mkdir(parents=True, exist_ok=True)
    failures.mkdir(exist_ok=True)
    for number, content in enumerate(SAMPLES.values()):
        (corpus / f"sample-{number}").write_bytes(bytes([number]) + content)
    spelt = ("".join(f"\\x{byte:02x}" for byte in word) for word in WORDS)
    (folder / "words").write_text("".join(f'"{word}"\n' for word in spelt))
    bench = Bench(Path(tempfile.mkdtemp(dir=folder)))

    def try_one(data):
        target = TARGETS[data[0] % len(TARGETS)] if data else TARGETS[0]
        try:
            bench.is_read(target, data[1:])
        except Exception as error:
            kind = target + re.sub(r"'.*?'|\d+", "", traceback.format_exc())[:2000]
            if not (file := failures / hashlib.sha256(kind.encode()).hexdigest()[:8]).exists():
                file.write_bytes(data)
                print(f"FAILURE in {target}, kept as {file}", file=sys.stderr)
                traceback.print_exception(error)

    arguments = [sys.argv[0], str(corpus), f"-dict={folder / 'words'}", "-keep_seed=1", *options]
    atheris.Setup(arguments, try_one, custom_mutator=mutate)
    atheris.Fuzz()


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
