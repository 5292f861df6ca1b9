"""Downloads benchmarks. A file is written only once it is whole and its checksum is right."""

import hashlib
import time
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC
from email.utils import parsedate_to_datetime
from http import HTTPStatus
from http.client import HTTPException
from urllib.error import HTTPError
from urllib.request import urlopen

from hybridss.errors import InputError
from hybridss.experiment.catalogue import Benchmark
from hybridss.experiment.data import benchmark_path, download_path
from hybridss.experiment.plan import contents
from hybridss.formats.atomic import check_writable, write_atomically

TRIES = 3
FIRST_PAUSE_SECONDS = 0.5
LONGEST_PAUSE_SECONDS = 120  # that a server may ask for
TIMEOUT_SECONDS = 20.0
PATIENCE = 10  # a whole file may take this many time-outs, so that a trickle ends too


class DownloadError(InputError):
    """The file could not be had from its address."""


def absent(benchmarks: Iterable[Benchmark]) -> list[Benchmark]:
    return [each for each in benchmarks if not benchmark_path(each.set, each.name).exists()]


def damaged(benchmarks: Iterable[Benchmark]) -> list[Benchmark]:
    paths = {each: benchmark_path(each.set, each.name) for each in benchmarks}
    return [each for each, path in paths.items() if path.exists() and _fault(each, contents(path))]


def fetch(benchmark: Benchmark, mirror: str | None, timeout: float = TIMEOUT_SECONDS) -> None:
    """`mirror` is the address of a folder that is laid out like the data folder."""
    path = download_path(benchmark.set, benchmark.name)
    url = f"{mirror.rstrip('/')}/{benchmark.set}/{path.name}" if mirror else benchmark.url
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{path.parent}: cannot be made a folder: {error.strerror}") from None
    check_writable(path)
    asked = 0.0
    for attempt in range(TRIES):
        time.sleep(max(FIRST_PAUSE_SECONDS * (2**attempt - 1), asked))
        asked = 0.0
        try:
            data = _download(url, benchmark.size + 1, timeout)
        except HTTPError as error:
            fault = f"the server answered {error.code} {error.reason}"
            if error.code < 500 and error.code != HTTPStatus.TOO_MANY_REQUESTS:
                break
            if (asked := _pause_asked(error)) > LONGEST_PAUSE_SECONDS:
                fault += f", and asks for a wait of {asked:,.0f} s; try again after that"
                break
        except (OSError, HTTPException, ValueError) as error:
            fault = str(getattr(error, "reason", error))
        else:
            if not (fault := _fault(benchmark, data)):
                write_atomically(path, data)
                return
    raise DownloadError(f"{benchmark.name}: cannot be fetched from {url}: {fault}")


def _pause_asked(error: HTTPError) -> float:
    """Retry-After is a number of seconds or a date (RFC 9110, section 10.2.3)."""
    value = error.headers.get("Retry-After", "").strip()
    if value.isascii() and value.isdigit():
        return float(value)
    with suppress(ValueError, OverflowError):
        date = parsedate_to_datetime(value)
        return date.replace(tzinfo=date.tzinfo or UTC).timestamp() - time.time()
    return 0.0


def _download(url: str, most_bytes: int, timeout: float) -> bytes:
    deadline, data = time.monotonic() + PATIENCE * timeout, bytearray()
    with urlopen(url, timeout=timeout) as reply:
        while len(data) < most_bytes and (block := reply.read1(2**16)):
            data += block
            if time.monotonic() > deadline:
                raise TimeoutError("timed out")
    return bytes(data)


def _fault(benchmark: Benchmark, data: bytes) -> str:
    if len(data) < benchmark.size:
        return f"it ends after {len(data):,} of {benchmark.size:,} bytes"
    if len(data) > benchmark.size:
        return f"it is longer than the expected {benchmark.size:,} bytes"
    if hashlib.sha256(data).hexdigest() != benchmark.sha256:
        return "its SHA-256 is not the manifest's"
    return ""
