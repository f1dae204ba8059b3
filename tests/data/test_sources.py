import hashlib
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from revax.data import DataStore, DataUnavailable, load_sources, names, sources
from revax.errors import InputError

BODY = b"date,cases\n2021-01-01,3\n" * 50
NAME = "some place/counts.csv"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        if self.path == "/stall":
            self.server.finished.wait(10)
        elif self.path in ("/404", "/503"):
            self.send_error(int(self.path[1:]))
        else:
            cut = self.path == "/cut" or self.server.requests == ["/cut-once"]
            body = BODY.upper() if self.path == "/wrong" else BODY
            self.send_response(200)
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body[:100] if cut else body)

    def log_message(self, *arguments):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.delenv("REVAX_OFFLINE", raising=False)
    monkeypatch.delenv("REVAX_DATA_DIR", raising=False)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(sources, "PAUSE_SECONDS", 0)
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as running:
        running.requests, running.finished = [], threading.Event()
        threading.Thread(target=running.serve_forever, args=(0.01,), daemon=True).start()
        yield running
        running.finished.set()
        running.shutdown()


@pytest.fixture
def store_for(server, tmp_path):
    def build(*routes):
        urls = tuple(f"http://127.0.0.1:{server.server_port}/{route}" for route in routes)
        source = sources.Source(NAME, hashlib.sha256(BODY).hexdigest(), urls)
        return DataStore(tmp_path / "data", {NAME: source})

    return build


def files_in(folder):
    return [path for path in folder.rglob("*") if path.is_file()]


def place(folder, body):
    (folder / NAME).parent.mkdir(parents=True)
    (folder / NAME).write_bytes(body)


@pytest.mark.parametrize("routes", [["good"], ["cut-once"], ["404", "good"], ["cut", "good"]])
def test_download_survives_what_a_retry_or_second_url_cures(store_for, routes):
    store = store_for(*routes)
    assert store.fetch(NAME).read_bytes() == BODY
    assert files_in(store.folder) == [store.path(NAME)]


@pytest.mark.parametrize(
    ("route", "reason", "requests"), [("404", "HTTP 404", 1), ("503", "HTTP 503", 3), ("cut", "cut-off", 3)]
)
def test_failed_download_says_why_and_leaves_nothing(store_for, server, route, reason, requests):
    store = store_for(route)
    with pytest.raises(DataUnavailable) as caught:
        store.fetch(NAME)
    assert caught.value.name == NAME
    assert reason in caught.value.reason
    assert len(server.requests) == requests
    assert files_in(store.folder) == []


def test_stalled_server_times_out(store_for, monkeypatch):
    monkeypatch.setattr(sources, "TIMEOUT_SECONDS", 0.05)
    with pytest.raises(DataUnavailable, match="no answer"):
        store_for("stall").fetch(NAME)


def test_wrong_body_is_an_error_even_with_another_url(store_for):
    store = store_for("wrong", "good")
    with pytest.raises(InputError, match=r"counts\.csv from .*not the pinned"):
        store.fetch(NAME)
    assert files_in(store.folder) == []


@pytest.mark.parametrize("folder", ["data", "copies"])
def test_wrong_local_copy_is_an_error_and_is_kept(store_for, tmp_path, monkeypatch, folder):
    monkeypatch.setenv("REVAX_DATA_DIR", str(tmp_path / "copies"))
    place(tmp_path / folder, b"edited")
    with pytest.raises(InputError, match="delete it"):
        store_for("good").fetch(NAME)
    assert [file.read_bytes() for file in files_in(tmp_path)] == [b"edited"]


def test_local_copy_is_used_before_the_network(store_for, server, tmp_path, monkeypatch):
    monkeypatch.setenv("REVAX_DATA_DIR", str(tmp_path / "copies"))
    place(tmp_path / "copies", BODY)
    store = store_for("good")
    assert store.path(NAME) == tmp_path / "copies" / NAME
    assert store.fetch(NAME) == store.path(NAME) == tmp_path / "data" / NAME
    assert server.requests == []


def test_offline_and_path_never_touch_the_network(store_for, server, monkeypatch):
    store = store_for("good")
    assert store.may_fetch(NAME)
    with pytest.raises(DataUnavailable):
        store.path(NAME)
    monkeypatch.setenv("REVAX_OFFLINE", "1")
    assert not store.may_fetch(NAME)
    with pytest.raises(DataUnavailable, match="REVAX_OFFLINE"):
        store.fetch(NAME)
    place(store.folder, BODY)
    assert store.may_fetch(NAME)
    assert server.requests == []


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[1]", "must map"),
        ("a: {sha: x}", "exactly the keys"),
        ("../a: {}", "leaves the data folder"),
        ("a: {sha256: abc, urls: [], credit: x}", "64"),
    ],
)
def test_bad_sources_file(tmp_path, text, message):
    (tmp_path / "sources.yaml").write_text(text)
    with pytest.raises(InputError, match=message):
        load_sources(tmp_path / "sources.yaml")


def test_names_are_pinned_sources():
    assert {*names.JHU.values(), names.POPULATIONS, names.DSFSI} <= set(load_sources())
    assert names.vaccination_source("DR Congo") == "owid/Democratic Republic of Congo.csv"
    assert names.vaccination_source("NA") == "owid/Namibia.csv"
    with pytest.raises(InputError, match="no country 'Niger'"):
        names.vaccination_source("Niger")


def test_the_workflow_can_import_names_without_pandas():
    script = "import sys, revax.data.names; print({'pandas', 'pooch'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"
