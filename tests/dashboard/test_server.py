import io
import mimetypes
import os
import signal
import socket
import threading
import time
from contextlib import ExitStack
from functools import partial

import pytest
import requests

from tests.serving import served
from weaklink.core import load
from weaklink.core.runs.settings import Settings
from weaklink.dashboard.app import create_app
from weaklink.dashboard.server.access import Access
from weaklink.dashboard.server.attack_work import AttackWork
from weaklink.dashboard.server.jobs import Quotas, Scheduler, Urgency
from weaklink.dashboard.server.networks import Gate, NetworkStore, laid_out
from weaklink.dashboard.server.refusals import Busy, Gone
from weaklink.dashboard.server.state import ServerState
from weaklink.dashboard.server.verdict_work import VerdictWork

RUN = {"tab": "a", "network": "karate", "settings": {"strategy": "degree"}}


@pytest.fixture
def state():
    state = ServerState("karate")
    yield state
    state.jobs.close()


@pytest.fixture
def client(state):
    return create_app(state, Access()).server.test_client()


def eventually(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


class Ticks:
    weight, urgency = 1, Urgency.USUAL

    def __init__(self, count):
        self.count, self.done = count, 0

    def __iter__(self):
        while self.done < self.count:
            time.sleep(0.005)
            self.done += 1
            yield


def test_a_long_job_does_not_starve_short_ones_and_abandoned_jobs_end():
    jobs = Scheduler(Quotas(workers=1, running=3, finished=2))
    jobs.submit("long", endless := Ticks(10**9), "a")
    for name in "xyz":
        jobs.submit(name, Ticks(30), "b")
        eventually(lambda name=name: jobs.watch(name, "b").done)
    jobs.submit("long", Ticks(1), "b")
    jobs.release("long", "a")
    assert jobs.watch("x", "b") is None  # Evicted.
    before = endless.done
    eventually(lambda: endless.done > before + 20)  # The other tab still wants it.
    for name in "pq":
        jobs.submit(name, Ticks(10**9), "b")
    with pytest.raises(Busy):
        jobs.submit("r", Ticks(1), "b")
    jobs.release("long", "b")
    assert jobs.watch("long", "b") is None
    jobs.close()

    jobs = Scheduler(Quotas(abandoned_after=0.05))
    jobs.submit("forgotten", forgotten := Ticks(400), "a")
    time.sleep(1)
    assert (jobs.watch("forgotten", "a"), forgotten.done < 400) == (None, True)
    jobs.close()


def endless(jobs, name, tab, urgency):
    work = Ticks(10**9)
    work.urgency = urgency
    jobs.submit(name, work, tab)
    return work


def advances(work, ticks=30):
    goal = work.done + ticks
    eventually(lambda: work.done >= goal)


def rests(work, while_running):
    """Whether it stands still for a stretch of the other's work, once it has had its first turns."""
    for _ in range(10):
        before = work.done
        advances(while_running, 60)
        if work.done == before:
            return True
    return False


def test_slow_work_gives_way_only_to_its_own_tabs_lead():
    jobs = Scheduler(Quotas(workers=2, longest_rest=1e9, longest_lead=1e9))
    lead, slow = endless(jobs, "lead", "a", Urgency.LEADS), endless(jobs, "slow", "a", Urgency.SLOW)
    assert rests(slow, lead)
    assert slow.done > 0
    stopped_at = slow.done
    advances(endless(jobs, "quick", "a", Urgency.USUAL), 100)
    advances(other := endless(jobs, "other", "b", Urgency.SLOW), 100)
    assert slow.done == stopped_at
    jobs.watch("slow", "b")  # This tab waits for nothing else.
    advances(slow)
    jobs.release("slow", "b")
    lead.urgency = Urgency.CAN_WAIT
    advances(slow)
    assert rests(lead, other)
    jobs.close()


@pytest.mark.parametrize(
    "limits", [{"longest_lead": 0.001, "longest_rest": 1e9}, {"longest_lead": 1e9, "longest_rest": 0.001}]
)
def test_a_lead_cannot_stall_slow_work(limits):
    jobs = Scheduler(Quotas(workers=1, **limits))
    endless(jobs, "lead", "a", Urgency.LEADS)
    advances(endless(jobs, "slow", "a", Urgency.SLOW), 100)
    jobs.close()


@pytest.mark.parametrize(("pieces", "leading"), [(1, 0), (3, 1)])
def test_a_verdict_leads_until_the_first_answer_that_takes_a_removal(pieces, leading):
    paths = load([(f"{piece}.{node}", f"{piece}.{node + 1}") for piece in range(pieces) for node in range(9)])
    work, seen = VerdictWork(paths, Settings(), []), set()
    for _ in work:
        final = sum(answer["isFinal"] for answer in work.report(None)["answers"])
        assert work.urgency is (Urgency.CAN_WAIT if final > leading else Urgency.LEADS)
        seen.add(final)
    assert seen >= {1, 2, 3}


def test_a_run_gives_way_only_after_its_first_step_and_without_a_deadline():
    def urgencies(**settings):
        work = AttackWork(load("karate"), Settings(**settings), [])
        return work.urgency, [work.urgency for _ in work][-1]

    assert urgencies(strategy="betweenness") == (Urgency.USUAL, Urgency.SLOW)
    assert urgencies(strategy="spectral") == urgencies(strategy="optimized", seconds=0.05) == (Urgency.USUAL,) * 2


def test_old_networks_are_evicted_and_bundled_ones_come_back():
    store = NetworkStore(Gate(), most=2)
    store.hold("upload-1", lambda: laid_out("upload-1", load("karate")))
    for key in ("dolphins", "football", "lattice", "dolphins"):
        assert store.get(key).network.node_count > 34
    with pytest.raises(Gone, match="Open its file again"):
        store.get("upload-1")


def test_a_class_shares_identical_runs_and_not_its_uploads(state):
    app, seen = create_app(state, Access()).server, {}

    def student(number):
        browser, tab = app.test_client(), f"tab {number}"
        text = f"from,to\nhub,student{number}\nhub,b\nb,c\n".encode()
        key = browser.post("/api/upload", data={"file": (io.BytesIO(text), "mine.csv")}).json["key"]
        jobs = [
            browser.post("/api/run", json={**RUN, "tab": tab, "network": network}).json["job"]
            for network in (key, "dolphins")
        ]
        poll = {"tab": tab, "cursors": [{"job": job} for job in jobs]}
        eventually(
            lambda: all(
                news["done"] and not news["error"] for news in browser.post("/api/poll", json=poll).json.values()
            )
        )
        seen[number] = browser.post("/api/network", json={"network": key}).json["ids"][1]

    students = [threading.Thread(target=student, args=[number]) for number in range(30)]
    for thread in students:
        thread.start()
    for thread in students:
        thread.join()
    assert seen == {number: f"student{number}" for number in range(30)}
    assert state.jobs.started == 31
    assert "upload-" not in app.test_client().get("/api/catalog").text


@pytest.mark.parametrize(
    ("route", "body"),
    [
        ("network", {"network": __file__}),
        ("network", {"network": "../datasets/karate"}),
        ("network", {"network": "lattice:rows=2000,columns=2000"}),
        ("network", {"network": "barbell:clique=5000"}),
        ("network", ["karate"]),
        ("run", {**RUN, "settings": {"strategy": "nope"}}),
        ("run", {**RUN, "settings": {"strategy": "degree", "budget": -1}}),
        ("run", {**RUN, "settings": {"strategy": "degree", "protected": [34]}}),
        ("run", {**RUN, "settings": {"strategy": "optimized", "seconds": 1e6}}),
        ("run", {**RUN, "rivals": [[1, 1]]}),
        ("defend", {**RUN, "by": "links", "budget": 5000}),
        ("cut", {"network": "karate", "removed": [99]}),
        (
            "export/csv",
            {
                "network": "karate",
                "shown": "x",
                "step": 0,
                "runs": {"x": {"settings": RUN["settings"], "order": [77], "stopped": "budget"}},
            },
        ),
        ("export/exe", {"network": "karate", "shown": "x", "step": 0, "runs": {}}),
        ("upload", {}),
    ],
)
def test_bad_requests_are_refused_with_a_cause(client, route, body):
    response = client.post(f"/api/{route}", json=body)
    assert (response.status_code, bool(response.json["error"])) == (400, True)


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "127.0.0.1:8050", "Origin": "http://127.0.0.1:8050"}, 200),
        ({"Host": "[::1]:8050"}, 200),
        ({"Host": "other.example"}, 403),
        ({"Host": "127.0.0.1.other.example:8050"}, 403),
        ({"Origin": "http://other.example"}, 403),
        ({"Host": "localhost:8050", "Origin": "http://localhost:9000"}, 403),
        ({"Origin": "null"}, 403),
    ],
)
def test_on_loopback_foreign_hosts_and_origins_are_refused(client, headers, status):
    assert {client.get(path, headers=headers).status_code for path in ("/", "/api/catalog", "/_dash-layout")} == {
        status
    }


def test_on_any_other_address_the_token_is_needed():
    with served("karate", "--host", "0.0.0.0") as server, requests.Session() as browser:
        base = f"http://127.0.0.1:{server.port}/"
        for path in ("", "api/catalog", "assets/logo.svg", "?token=wrong", "?token=é"):
            assert browser.get(base + path).status_code == 403
        assert browser.get(server.link).status_code == browser.get(f"{base}api/catalog").status_code == 200
        assert browser.post(f"{base}api/run", json=RUN, headers={"Origin": "http://other.example"}).status_code == 403


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")
@pytest.mark.slow
def test_ctrl_c_ends_the_server_in_the_middle_of_a_run():
    with served("karate") as server:
        request = {**RUN, "network": "netscience", "settings": {"strategy": "optimized", "seconds": 600}}
        poll = {"tab": "a", "cursors": [requests.post(f"{server.link}api/run", json=request).json()]}
        eventually(
            lambda: all(news["revision"] for news in requests.post(f"{server.link}api/poll", json=poll).json().values())
        )
        server.send_signal(signal.SIGINT)
        assert server.wait(timeout=60) == 0


PAGE_TEXT = {
    "output": "..lesson-title.children...lesson-text.children..",
    "outputs": [{"id": name, "property": "children"} for name in ("lesson-title", "lesson-text")],
    "inputs": [{"id": "lesson-page", "property": "data", "value": 0}],
    "changedPropIds": ["lesson-page.data"],
}


def test_a_malformed_callback_is_refused(client):
    def status(body):
        return client.post("/_dash-update-component", json=body).status_code

    assert status(PAGE_TEXT) == 200
    junk = [None, 3, "x", [], {}, [3], [{}], [[]], [{"id": {}, "property": "data"}], PAGE_TEXT["outputs"][:1]]
    assert {status(body) for body in junk} == {400}
    for key in [*PAGE_TEXT, "state"]:
        assert {status({**PAGE_TEXT, key: value}) for value in junk} <= {200, 400}
    for output in client.get("/_dash-dependencies").json:
        assert status({**PAGE_TEXT, "output": output["output"], "inputs": output["inputs"]}) < 500


@pytest.mark.parametrize("kind", ["graphml", "gexf"])
def test_a_graph_export_with_no_edges_left(client, kind):
    counts = {"lambda2": 1.0, "edge_count": 0, "candidate_count": 0, "tied": 0, "decided_by": "score"}
    cuts = {33: {**counts, "edges": [], "candidates": [], "scores": []}}
    run = {"settings": {"strategy": "spectral"}, "order": list(range(34)), "cuts": cuts, "stopped": "target"}
    for step in (33, 34):
        body = {"network": "karate", "shown": "x", "step": step, "runs": {"x": run}}
        exported = load(client.post(f"/api/export/{kind}", json=body).data)
        assert (exported.node_count, exported.edge_count) == (34, 0)


def test_the_systems_file_types_are_overruled(state):
    for ending in (".css", ".js"):
        mimetypes.add_type("text/plain", ending)
    client = create_app(state, Access()).server.test_client()
    assert [client.get(f"/assets/{path}").mimetype for path in ("css/base.css", "js/main.js")] == [
        "text/css",
        "text/javascript",
    ]


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX limits")
@pytest.mark.parametrize(("soft", "hard", "idle"), [(256, 2048, 300), (128, 128, 45)])
@pytest.mark.slow
def test_the_server_answers_under_a_low_limit_on_open_files(soft, hard, idle, tmp_path):
    import resource

    limit = partial(resource.setrlimit, resource.RLIMIT_NOFILE, (soft, hard))
    log = tmp_path / "log"
    with log.open("w") as file, served("karate", preexec_fn=limit, stderr=file) as server, ExitStack() as stack:
        for _ in range(idle):
            stack.enter_context(socket.create_connection(("127.0.0.1", server.port)))
        assert requests.get(f"{server.link}api/catalog", timeout=60).status_code == 200
    assert log.read_text() == "Starting Weaklink…\n"
