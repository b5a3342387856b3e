"""TSPLIB by name, against a server on this computer and an instance of our own."""

import gzip
import hashlib
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from click.testing import CliRunner

from ssmfas.cli import main
from ssmfas.errors import InputError
from ssmfas.maps import Problem, catalogue, download, parse, read

FILE = b"NODE_COORD_SECTION\n" + b"".join(b"%d %d 0\n" % (n + 1, 10 * n) for n in range(20))
INSTANCE = catalogue.Instance(
    "line20", 20, 380, hashlib.sha256(FILE).hexdigest(), parse(FILE).digest
)


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        server.requests.append(self.path)
        if server.behaviour == "silent":
            server.closing.wait()
            return
        body = FILE.replace(b"190", b"191") if server.behaviour == "altered" else FILE
        self.send_response(404 if server.behaviour == "missing" else 200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body[:50] if server.behaviour in ("cut off", "stalled") else body)
        if server.behaviour == "stalled":
            server.closing.wait()

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch, tmp_path):
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.behaviour, server.requests, server.closing = "good", [], threading.Event()
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        monkeypatch.setenv("SSMFAS_TSPLIB_URL", f"http://127.0.0.1:{server.server_port}/maps/")
        monkeypatch.setenv("SSMFAS_CACHE", str(tmp_path / "cache"))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.delenv("SSMFAS_TSPLIB", raising=False)
        monkeypatch.setattr(catalogue, "instances", lambda: {"line20": INSTANCE})
        yield server
        server.closing.set()
        server.shutdown()


def test_downloads_once_and_then_uses_the_cache(server):
    first, second = read("line20"), read("LINE20")
    assert first == second == Problem.from_dict(first.to_dict())
    assert (first.source, first.optimum) == ("line20", 380)
    assert server.requests == ["/maps/line20.tsp"]


@pytest.mark.parametrize(
    ("behaviour", "cause"),
    [
        ("cut off", "the download was cut off"),
        ("altered", "checksum is wrong"),
        ("missing", "error 404"),
        ("silent", "no answer"),
        ("stalled", "too slow"),
    ],
)
def test_a_failed_download_says_what_to_do_and_saves_nothing(
    server, behaviour, cause, monkeypatch, tmp_path
):
    server.behaviour = behaviour
    if behaviour == "silent":
        monkeypatch.setattr(download, "SECONDS_TO_ANSWER", 0.2)
    if behaviour == "stalled":
        monkeypatch.setattr(download, "SECONDS_TO_FINISH", 0.2)
    with pytest.raises(InputError, match=f"{cause}.*built-in map.*SSMFAS_TSPLIB"):
        read("line20")
    assert not list(tmp_path.rglob("line20*"))


def test_no_server_at_all(server):
    server.shutdown()
    server.server_close()
    result = CliRunner().invoke(main, ["fetch"])
    assert result.exit_code == 2
    assert "may be offline" in result.stderr


def test_a_damaged_cache_is_replaced(server):
    read("line20")
    download.cache_path(INSTANCE).write_bytes(FILE[:-9])
    assert read("line20").size == 20
    assert download.cache_path(INSTANCE).read_bytes() == FILE


def test_an_unwritable_cache_stops_fetch_but_not_reading(server, tmp_path):
    (tmp_path / "cache").write_text("a file where the folder should be")
    assert read("line20").size == 20
    assert "SSMFAS_CACHE" in CliRunner().invoke(main, ["fetch"]).stderr


@pytest.mark.parametrize(
    ("name", "data"),
    [("line20.tsp", FILE.replace(b"\n", b"\r\n")), ("line20.tsp.gz", gzip.compress(FILE))],
    ids=["crlf", "gzip"],
)
def test_the_folder_comes_first(server, name, data, monkeypatch, tmp_path):
    monkeypatch.setenv("SSMFAS_TSPLIB", str(tmp_path))
    (tmp_path / name).write_bytes(data)
    assert read("line20").optimum == 380
    assert server.requests == []


def test_another_map_in_the_folder_does_not_pass_for_the_instance(server, monkeypatch, tmp_path):
    monkeypatch.setenv("SSMFAS_TSPLIB", str(tmp_path))
    (tmp_path / "line20.tsp").write_bytes(FILE.replace(b"190", b"191"))
    with pytest.raises(InputError, match="is not TSPLIB's line20"):
        read("line20")


def test_fetch_fills_the_cache_for_use_offline(server):
    def run(*arguments):
        return CliRunner().invoke(main, arguments)

    assert run("fetch", "--list").stdout.split()[-4:] == ["line20", "20", "380", "no"]
    server.behaviour = "altered"
    assert run("fetch").exit_code == 2
    server.behaviour = "good"
    assert run("fetch", "line20").exit_code == 0
    server.behaviour = "missing"
    assert run("length", "line20").stdout == "380\n"
    assert run("fetch", "--list").stdout.split()[-1] == "yes"
    assert "no TSPLIB map called 'line21'" in run("fetch", "line21").stderr


def test_the_catalogue_has_the_published_checksums(tsplib):
    paths = {path.stem: path for path in tsplib.glob("*.tsp")}
    shared = paths.keys() & catalogue.instances().keys()
    assert shared
    for name in shared:
        digest = hashlib.sha256(paths[name].read_bytes()).hexdigest()
        assert digest == catalogue.instances()[name].sha256
