"""Events in the command line, the report and the server's routes."""

import gzip
import json
from pathlib import Path

import pytest

from tests.dashboard.test_cli import run
from weaklink.core import rank_events
from weaklink.dashboard.app import create_app
from weaklink.dashboard.server.access import Access
from weaklink.dashboard.server.state import ServerState

SAMPLE = Path(__file__).parents[1] / "files" / "saved" / "version-4.weaklink"


def test_events_have_the_keys_of_single_points():
    singles, areas = (
        json.loads(run("singles", "europe-backbone", "--top", 2, "--format", "json", *more).stdout)
        for more in ([], ["--radius", 30])
    )
    assert singles.keys() <= areas.keys()
    assert singles["points"][0].keys() <= areas["points"][0].keys()
    expected = rank_events("europe-backbone", radius=30, areas=2)
    assert [point["share"] for point in areas["points"]] == [each.share for each in expected]


def test_a_report_has_the_events_of_its_flags_or_of_its_analysis(tmp_path):
    run("report", SAMPLE, "-o", report := tmp_path / "report.html")
    text = report.read_text("utf-8")
    assert "Area around East, radius 1.5.</strong> It takes out 3 links, and the network loses 41.2%" in text
    assert "The worst group is bridge. It takes out 2 links, and the network loses 53%" in text
    (groups := tmp_path / "groups.csv").write_text("group,node\n<b>hubs,1\n<b>hubs,34\nleaf,12\n")
    run("report", "karate", "--strategy", "degree", "--groups", groups, "-o", report)
    text = report.read_text("utf-8")
    assert "<strong>&lt;b&gt;hubs.</strong> It takes out 2 nodes" in text
    assert "<b>hubs" not in text


@pytest.mark.parametrize(
    "view",
    [
        {"event": {"name": "x", "items": [99]}},
        {"event": {"name": "x", "column": "zone"}},
        {"event": {"circle": [0, 0, -1]}},
        {"event": 3},
        {"hazard": {"valves": {"name": "v.csv", "data": "é"}}},
    ],
)
def test_a_damaged_event_is_refused(tmp_path, view):
    document = json.loads(gzip.decompress(SAMPLE.read_bytes())) | {"view": view}
    (damaged := tmp_path / "damaged.weaklink").write_text(json.dumps(document))
    assert run("report", damaged, "-o", tmp_path / "report.html").exit_code == 2


def test_the_server_ranks_without_a_job_and_refuses_a_layout():
    state = ServerState("karate")
    client = create_app(state, Access()).server.test_client()
    request = {"tab": "a", "network": "karate", "settings": {"strategy": "optimized"}}
    rows = client.post("/api/events/rows", json={**request, "hazard": {"column": "club"}}).json["rows"]
    assert [(row["event"]["name"], row["there"]) for row in rows] == [("Mr. Hi", 17), ("Officer", 17)]
    for hazard, message in ({"radius": 5}, "a layout is no map"), ({}, "one kind"), ({"column": "x"}, "no node or"):
        assert message in client.post("/api/events", json={**request, "hazard": hazard}).json["error"]
    state.jobs.close()
