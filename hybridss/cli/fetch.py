"""`hybridss fetch`: fills the data folder with benchmarks."""

import argparse
from collections import Counter

from hybridss.cli.options import seconds
from hybridss.cli.terminal.streams import emit, say
from hybridss.cli.terminal.tally import tally
from hybridss.errors import InputError
from hybridss.experiment.catalogue import PAPER_SETS, TITLES, Benchmark, manifest
from hybridss.experiment.data import benchmark_path, data_folder, download_path
from hybridss.experiment.fetch import TIMEOUT_SECONDS, DownloadError, absent, damaged, fetch
from hybridss.experiment.report.document import counted
from hybridss.model import checks


def main(argv: list[str], prog: str) -> int:
    options = _parser(prog).parse_args(argv)
    for name in options.names:
        checks.known(name, "the set or benchmark", [*TITLES, *manifest()])
    names = set(options.names or PAPER_SETS)
    wanted = [each for each in manifest().values() if names & {each.set, each.name}]
    replaced = damaged(wanted)
    for each in replaced:
        found = benchmark_path(each.set, each.name)
        if found == download_path(each.set, each.name):
            say(f"{each.name}: the file differs from the manifest, and will be replaced")
        else:
            say(f"{each.name}: {found} differs from the manifest; a download will be used instead")
    download([*absent(wanted), *replaced], options)
    homes = (benchmark_path(each.set, each.name).parent for each in wanted)
    held = Counter(home.parent if home.parent == data_folder() else home for home in homes)
    emit(
        f"{folder} holds the {counted(count, 'benchmark')}, checksums verified."
        for folder, count in held.items()
    )
    return 0


def download(benchmarks: list[Benchmark], options: argparse.Namespace) -> None:
    """Stops at the first file that cannot be had, as the rest would only fail as slowly."""
    if not benchmarks:
        return
    first = download_path(benchmarks[0].set, benchmarks[0].name)
    by_hand = (
        f"Put the files in {data_folder()} as SET/NAME{first.suffix}, such as "
        f"{first.parent.name}/{first.name}, or set HYBRIDSS_DATA to a folder like that"
    )
    for each in benchmarks:
        if not (each.url or options.mirror):
            raise InputError(f"{each.name}: no address is known for it. {by_hand}")
    size = sum(each.size for each in benchmarks)
    say(f"Fetching {counted(len(benchmarks), 'file')}, {size / 1e6:.1f} MB, into {data_folder()}")
    try:
        with tally("files", len(benchmarks), size) as advance:
            for each in benchmarks:
                fetch(each, options.mirror, options.timeout)
                advance(each.size, each.name)
    except DownloadError as error:
        raise DownloadError(f"{error}. {by_hand}") from None


def add_download_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--mirror", type=_address, metavar="URL", help="fetch URL/SET/NAME.tim or .xml instead")
    add(
        "--timeout",
        type=seconds,
        default=TIMEOUT_SECONDS,
        metavar="S",
        help="seconds to wait for a silent server (default: %(default)g)",
    )


def _address(text: str) -> str:
    if not text.startswith(("http://", "https://")):
        raise argparse.ArgumentTypeError(f"expected an http or https address, not {text!r}")
    return text


def _parser(prog: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog=prog,
        description="Download the benchmarks that are missing or damaged, and check their sums.",
        epilog="They go into HYBRIDSS_DATA, or else the user's cache folder.",
    )
    purpose = f"a set or a benchmark (default: {' '.join(PAPER_SETS)})"
    parser.add_argument("names", nargs="*", metavar="NAME", help=purpose)
    add_download_options(parser)
    return parser
