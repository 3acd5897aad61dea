"""Finished work on disk: what is kept, what never is, and what may happen to the folder."""

import errno
import io
import os
import shutil
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
import requests
from click.testing import CliRunner

from tests.dashboard.test_server import Ticks, eventually
from tests.serving import served
from weaklink import core
from weaklink.core import WeaklinkError, load
from weaklink.core.saved.analysis import Analysis
from weaklink.dashboard.app import create_app
from weaklink.dashboard.cli.commands import weaklink
from weaklink.dashboard.server.access import Access
from weaklink.dashboard.server.networks import Given
from weaklink.dashboard.server.result_cache import ResultCache, code_version
from weaklink.dashboard.server.state import ServerState

DEGREE = {"strategy": "degree"}


@pytest.fixture
def launch(tmp_path):
    """Starts a server on the test's folder. Gives its state and a client."""
    states = []

    def start(opening="karate", code="code"):
        states.append(state := ServerState(opening, cache=ResultCache(tmp_path, code)))
        return state, create_app(state, Access()).server.test_client()

    yield start
    for state in states:
        state.jobs.close()


def answer(client, route="run", network="karate", settings=DEGREE, **more):
    job = client.post(f"/api/{route}", json={"tab": "a", "network": network, "settings": settings, **more}).json["job"]

    def news():
        return client.post("/api/poll", json={"tab": "a", "cursors": [{"job": job}]}).json[job]

    eventually(lambda: news()["done"])
    assert news()["error"] is None
    return news()


@pytest.mark.parametrize(
    "question",
    [
        {"settings": {"strategy": "spectral"}},
        {"settings": {"strategy": "random"}, "network": "lattice:rows=4,columns=4"},
        {"settings": {"strategy": "optimized", "budget": 2}, "rivals": [[0, 33]]},
        {"settings": {**DEGREE, "remove": "links", "measure": "supply"}, "network": "water-net6:directed=false"},
        {"route": "verdict", "network": "lattice:rows=3,columns=3"},
        {"route": "defend", "network": "lattice:rows=3,columns=3", "by": "links", "budget": 1},
    ],
)  # fmt: skip
def test_a_second_server_sends_the_same_without_working(launch, question):
    (first, client), (second, later_client) = launch(), launch()
    assert answer(client, **question) == answer(later_client, **question)
    assert (first.jobs.started, second.jobs.started) == (1, 0)


def test_another_question_or_other_code_is_worked_out(launch):
    answer(launch()[1])
    state, client = launch()
    changes = [{"seed": 1}, {"protected": [0]}, {"start": [5]}, {"remove": "links"}, {"target": 0.5}]
    for change in changes:
        answer(client, settings=DEGREE | change)
    answer(client, network="dolphins")
    answer(client, rivals=[[1]])
    assert state.jobs.started == len(changes) + 2
    state, client = launch(code="newer")
    assert not state.cache.knows("karate")
    answer(client)
    assert (state.jobs.started, state.cache.knows("karate"), state.cache.knows("football")) == (1, True, False)


def test_the_code_version_follows_source_data_and_libraries(tmp_path, monkeypatch):
    shutil.copytree(core.__path__[0], copy := tmp_path / "core", ignore=shutil.ignore_patterns("__pycache__"))
    versions = [code_version()]
    monkeypatch.setattr(core, "__path__", [str(copy)])
    assert code_version() == versions[0]
    for name in ("strategies/degree.py", "datasets/karate.json.gz"):
        (copy / name).write_bytes((copy / name).read_bytes() + b" ")
        versions.append(code_version())
    monkeypatch.setattr("importlib.metadata.version", lambda _: "0")
    assert len({*versions, code_version()}) == 4


def test_own_networks_and_deadlines_never_reach_the_disk(launch, tmp_path):
    state, client = launch(Given(Analysis(load("karate"), {}), lambda **_: load("karate")))
    upload = client.post("/api/upload", data={"file": (io.BytesIO(b"from,to\na,b\nb,c\n"), "karate")}).json["key"]
    state.networks.keep("shown-1", Given(Analysis(load("karate"), {})))
    for network in (upload, state.opening, f"{state.opening}:directed=true", "shown-1"):
        answer(client, network=network)
    answer(client, settings={"strategy": "optimized", "seconds": 0.05})
    assert list(tmp_path.iterdir()) == []


def test_failed_and_cancelled_work_is_not_kept(launch, tmp_path):
    ended = threading.Event()

    class Failing(Ticks):
        def __iter__(self):
            yield
            raise WeaklinkError("No.")

    class Endless(Ticks):
        def __iter__(self):
            try:
                yield from super().__iter__()
            finally:
                ended.set()

    state, _ = launch()
    failing = state.start("a", "karate", "fails", lambda: Failing(0), has_deadline=False)
    eventually(lambda: state.jobs.watch(failing, "a").done)
    work = Endless(10**9)
    endless = state.start("a", "karate", "goes on", lambda: work, has_deadline=False)
    eventually(lambda: work.done)
    state.jobs.release(endless, "a")
    eventually(ended.is_set)
    assert (state.jobs.watch(failing, "a").error, list(tmp_path.iterdir())) == ("No.", [])


@pytest.mark.parametrize(
    "damage",
    [
        lambda own, other: b"",
        lambda own, other: own[:-9],
        lambda own, other: bytes(len(own)),
        lambda own, other: own.replace(b'"from": 0', b'"from": 1'),
        lambda own, other: own.partition(b"\n")[2],
        lambda own, other: other,
    ],
)
def test_a_damaged_entry_is_worked_out_again_and_mended(launch, tmp_path, damage):
    fresh = answer(client := launch()[1])
    (own,) = tmp_path.iterdir()
    answer(client, network="dolphins")
    (other,) = set(tmp_path.iterdir()) - {own}
    own.write_bytes(damage(own.read_bytes(), other.read_bytes()))
    for expected_work in (1, 0):
        state, client = launch()
        assert (answer(client), state.jobs.started) == (fresh, expected_work)


def test_a_full_or_read_only_disk_only_costs_the_work(launch, tmp_path, monkeypatch):
    def refuse(*_, **__):
        raise OSError(errno.ENOSPC, "No space left on device")

    fresh = answer(launch()[1])
    monkeypatch.setattr(os, "fsync", refuse)
    monkeypatch.setattr(os, "utime", refuse)
    state, client = launch()
    assert (answer(client), state.jobs.started) == (fresh, 0)
    answer(client, network="dolphins")
    (entry,) = tmp_path.iterdir()
    blocked = ResultCache(entry / "under a file", "code")
    blocked.put("karate", "q", b"1")
    assert (blocked.get("karate", "q"), blocked.knows("karate")) == (None, False)


@pytest.mark.parametrize("bound", [{"most": 4}, {"most_bytes": 4 * 1100}])
def test_the_least_recently_used_go_first(tmp_path, bound):
    (foreign := tmp_path / "notes.txt").write_text("mine")
    cache = ResultCache(tmp_path, "code", **bound)
    for question in "abcdef":
        for path in tmp_path.iterdir():  # A file's clock may be too coarse to tell them apart.
            os.utime(path, (path.stat().st_mtime - 10,) * 2)
        cache.get("karate", "a")
        cache.put("karate", question, bytes(1000))
    assert [question for question in "abcdef" if cache.get("karate", question)] == list("adef")
    assert foreign.exists()


def test_servers_that_share_a_folder_never_read_a_wrong_entry(tmp_path):
    def work(server):
        cache, found = ResultCache(tmp_path, "code", most=4), 0
        for turn in range(60):
            question = str((turn + server) % 6)
            cache.put("karate", question, content := question.encode() * 50_000)
            read = cache.get("karate", question)
            assert read in (None, content)
            found += read is not None
        return found

    with ThreadPoolExecutor(3) as pool:
        assert all(pool.map(work, range(3)))


@pytest.mark.parametrize(("variable", "is_cached"), [("1", False), ("yes", False), ("0", True), ("", True)])
def test_the_bare_command_follows_the_variable(monkeypatch, variable, is_cached):
    states = []
    monkeypatch.setattr("weaklink.dashboard.server.serve.serve", lambda state, *_, **__: states.append(state))
    assert CliRunner().invoke(weaklink, [], env={"WEAKLINK_NO_CACHE": variable}).exit_code == 0
    states[0].jobs.close()
    assert (states[0].cache is not None) == is_cached


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="The folder is moved by XDG_CACHE_HOME.")
def test_the_command_keeps_results_unless_told_not_to(tmp_path):
    def run(*flags, **options):
        with served("germany50", *flags, **options) as server:
            body = {"tab": "a", "network": "germany50", "settings": DEGREE}
            job = requests.post(f"{server.link}api/run", json=body).json()["job"]
            poll = {"tab": "a", "cursors": [{"job": job}]}
            eventually(lambda: requests.post(f"{server.link}api/poll", json=poll).json()[job]["done"])
            has_compiler = "llvmlite" in Path(f"/proc/{server.pid}/maps").read_text()
        return len(list(tmp_path.glob("weaklink/results/*"))), has_compiler

    assert run(env={**os.environ, "XDG_CACHE_HOME": str(tmp_path)}) == (0, True)  # Turned off by the variable.
    assert run("--no-cache", cache=tmp_path) == (0, True)
    assert run(cache=tmp_path) == (1, True)
    assert run(cache=tmp_path) == (1, False)
