import gzip
import hashlib
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

import pytest

from hybridss.cli import main
from hybridss.experiment import fetch
from hybridss.experiment.catalogue import (
    COMPARISONS,
    PAPER_SETS,
    manifest,
    paper_instances,
    published,
)
from hybridss.experiment.data import locate, locate_all, set_of

CONTENT = b"1 1 0 0\n5\n"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        server.asked.append(self.path)
        reply = server.replies[min(len(server.asked), len(server.replies)) - 1]
        if reply == "silence":
            server.closing.wait()
        elif isinstance(reply, tuple):
            self.send_response(reply[0])
            self.send_header("Retry-After", reply[1])
            self.end_headers()
        elif isinstance(reply, int):
            self.send_error(reply)
        else:
            self.send_response(200)
            self.send_header("Content-Length", str(max(len(reply), len(CONTENT))))
            self.end_headers()
            self.wfile.write(reply)

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    """Gives its `replies` in turn. Every address in the manifest is made to lead to it."""
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.asked, server.replies, server.closing = [], [CONTENT], threading.Event()
        server.url = f"http://127.0.0.1:{server.server_port}"
        sha256 = hashlib.sha256(CONTENT).hexdigest()
        for name, real in manifest().items():
            url = real.url and f"{server.url}/{name}"
            monkeypatch.setitem(
                manifest(), name, real._replace(url=url, size=len(CONTENT), sha256=sha256)
            )
        monkeypatch.setattr(fetch, "FIRST_PAUSE_SECONDS", 0)
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield server
        server.closing.set()
        server.shutdown()


def test_only_missing_and_damaged_files_are_fetched(server, folder):
    assert main(["fetch"]) == 0
    assert len(server.asked) == len(list(folder.glob("data/*/*"))) == 56
    assert [len(locate_all([name])) for name in PAPER_SETS] == [11, 20, 24]
    (folder / "data/socha/easy02.tim").write_text("damaged")
    assert main(["fetch", "socha"]) == 0
    assert server.asked[56:] == ["/easy02"]
    assert (folder / "data/socha/easy02.tim").read_bytes() == CONTENT


@pytest.mark.parametrize(
    ("status", "wait", "pause"),
    [(429, "7", 7), (503, "Thu, 01 Jan 1970 00:01:30 GMT", 30), (503, "soon", 0)],
)
def test_it_waits_as_long_as_the_server_asks(server, folder, monkeypatch, status, wait, pause):
    pauses = []
    clock = SimpleNamespace(sleep=pauses.append, time=lambda: 60, monotonic=lambda: 0)
    monkeypatch.setattr(fetch, "time", clock)
    server.replies = [(status, wait), CONTENT]
    assert main(["fetch", "easy01"]) == 0
    assert pauses == [0, pause]


def test_it_does_not_wait_for_an_hour(server, folder, capsys):
    server.replies = [(429, "3600"), CONTENT]
    assert main(["fetch", "easy01"]) == 2
    assert "a wait of 3,600 s" in capsys.readouterr().err
    assert len(server.asked) == 1


def test_a_bad_reply_is_tried_again(server, folder):
    server.replies = [503, CONTENT[:4], CONTENT]
    assert main(["fetch", "easy01"]) == 0
    assert (folder / "data/socha/easy01.tim").read_bytes() == CONTENT


@pytest.mark.parametrize(
    ("reply", "cause", "tries"),
    [
        (CONTENT[:4], "ends after 4 of 10 bytes", 3),
        (CONTENT[::-1], "SHA-256", 3),
        (b"<html>Please sign in</html>", "longer than", 3),
        ("silence", "timed out", 3),
        (404, "answered 404", 1),
    ],
)
def test_a_wrong_reply_leaves_no_file(reply, cause, tries, server, folder, capsys):
    server.replies = [reply]
    assert main(["fetch", "socha", "--timeout", "0.2" if reply == "silence" else "60"]) == 2
    assert cause in capsys.readouterr().err
    assert server.asked == ["/easy01"] * tries
    assert not list((folder / "data/socha").iterdir())


def test_itc2019_is_fetched_as_xml_and_stands_for_nine(server, folder):
    assert main(["fetch", "itc2019"]) == 0
    assert len(server.asked) == len(list(folder.glob("data/itc2019/*.xml"))) == 18
    nine = locate_all(["itc2019"])
    assert len(nine) == 9
    assert locate("lums-spr18") in nine
    assert locate("wbg-fal10") == str(folder / "data/itc2019/wbg-fal10.xml")
    assert locate("wbg-fal10") not in nine


def test_a_packed_copy_beside_the_data_folder_is_used_and_never_touched(server, folder, capsys):
    (folder / "itc2019").mkdir()
    copy, packed = folder / "itc2019/lums-spr18.xml.gz", gzip.compress(CONTENT)
    copy.write_bytes(packed)
    assert main(["fetch", "lums-spr18"]) == 0
    assert f"{copy.parent} holds the 1 benchmark" in capsys.readouterr().out
    assert (server.asked, locate("lums-spr18")) == ([], str(copy))

    copy.write_bytes(packed[:-9])
    assert main(["fetch", "lums-spr18", "--mirror", server.url]) == 0
    assert server.asked == ["/itc2019/lums-spr18.xml"]
    assert locate("lums-spr18") == str(folder / "data/itc2019/lums-spr18.xml")
    assert copy.read_bytes() == packed[:-9]


def test_lewis_needs_a_mirror(server, capsys):
    assert main(["fetch", "big_7"]) == 2
    assert "no address is known" in capsys.readouterr().err
    assert main(["fetch", "big_7", "--mirror", server.url]) == 0
    assert server.asked == ["/lewis/big_7.tim"]


def test_reproduce_without_data_says_its_cost_and_what_to_do(server, folder, capsys):
    server.replies = [503]
    assert main(["reproduce", "--workers", "2"]) == 2
    printed = capsys.readouterr()
    assert "scaled down" in printed.out
    assert "minutes with these 2 workers" in printed.out
    assert str(folder / "data") in printed.err
    assert "PROFILE=generated" in printed.err
    assert not (folder / "out").exists()


def test_reproduce_refuses_a_file_that_is_not_the_papers(server, folder, capsys):
    (folder / "data/socha").mkdir(parents=True)
    (folder / "spring.tim").rename(folder / "data/socha/easy01.tim")
    assert main(["reproduce"]) == 2
    assert "is not the paper's instance" in capsys.readouterr().err
    assert not server.asked


def test_reproduce_fetches_runs_and_reports(server, folder, capsys):
    command = "reproduce --profile socha --methods ssv2 --runs 1 --time-limit 1 --workers 1 -o out"
    assert main(command.split()) == 0
    assert len(server.asked) == 11
    assert "Table 4: Beside the published methods (scaled down)" in capsys.readouterr().out
    assert (folder / "out/report.html").is_file()


def test_a_name_alone_does_not_make_a_benchmark():
    assert set_of("easy01", manifest()["easy01"].sha256) == "socha"
    assert set_of("easy01", "0") is None
    assert set_of("hard02", manifest()["hard02"].sha256) is None
    assert set_of("big_2", "0") == "lewis"
    assert set_of("lums-spr18", manifest()["lums-spr18"].sha256) == "itc2019"
    assert set_of("lums-spr18", "0") is None
    assert set_of("iku-fal17", "0") is None  # it has a published cost, but no checksum


def test_the_published_tables_agree_with_each_other():
    assert list(published("lowest")) == [n for each in PAPER_SETS for n in paper_instances(each)]
    for name, row in published("table2").items():
        assert row["ssv2_best"] == published("table4")[name]["SSV2"]


def test_the_costs_of_itc2019_lie_between_their_bounds_and_the_winners():
    assert len(published("itc2019")) == 30
    for name, row in published("itc2019").items():
        costs = [int(row[column]) for column in ("lower_bound", "lowest", "winner") if row[column]]
        assert costs == sorted(costs), name
        assert row["in_set"] == "no" or manifest()[name].url


def test_no_method_that_the_paper_quotes_is_below_the_lowest_best():
    for table in COMPARISONS.values():
        for name, row in published(table).items():
            assert float(published("lowest")[name]["best"]) <= min(map(float, row.values())), name


def test_the_manifest_matches_the_real_files(shared_data, monkeypatch):
    monkeypatch.setenv("HYBRIDSS_DATA", str(shared_data))
    assert not fetch.damaged(manifest().values())
