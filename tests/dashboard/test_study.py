"""A study from outside: a link, a reload or an analysis, of this release or an earlier one."""

import io
import json
from pathlib import Path

import pytest

from tests.dashboard.test_result_cache import answer
from tests.dashboard.test_server import client, eventually, state  # noqa: F401
from weaklink.core import attack, load
from weaklink.core.formats.source import Source
from weaklink.core.runs.proving import Proving
from weaklink.core.runs.settings import Settings
from weaklink.core.saved.analysis import read_analysis
from weaklink.dashboard.server.result_cache import Entry, ResultCache
from weaklink.dashboard.server.verdict_work import VerdictWork
from weaklink.dashboard.study import NetworkChoice, Study
from weaklink.dashboard.study.opening import first_study, revised, saved_study

SAVED = Path(__file__).parents[1] / "files" / "saved"
PATH = load("lattice:rows=1,columns=5")
USUAL = first_study(NetworkChoice(), PATH)
FIELDS = [name for part in list(USUAL.for_browser().values())[1:] for name in part]
HOSTILE = [-1, 1e99, "", "__proto__", [[]], [0, 0], [99], ["degree", 1], {"removed": 3}, {"toString": []}, [{}]]


def test_no_two_parts_share_a_name():
    assert len(set(FIELDS)) == len(FIELDS)


@pytest.mark.parametrize("value", HOSTILE, ids=repr)
def test_a_bad_field_is_left_out_and_named(value):
    columns = (
        {"source_column", "demand", "capacity", "output_limit", "node_capacity", "weight"}
        if value == "__proto__"
        else set()
    )
    for name in set(FIELDS) - columns - {"budgets"}:
        study, left_out = revised(USUAL, {"step": 2} | {name: value}, PATH)
        assert left_out == [name]
        assert study.for_browser() == revised(USUAL, {} if name == "step" else {"step": 2}, PATH).study.for_browser()
    for name in ("yours", "played", "cost", "budget", "settings", "question", "remove", "network"):
        Study.model_validate_json(json.dumps(revised(USUAL, {name: value}, PATH).study.for_browser()))


def test_a_link_of_an_earlier_release():
    fields = {
        **{"shown": "gnd", "step": 3, "remove": "links", "cost": "km", "budget": 2.5, "protected": [6], "seed": 4},
        **{"yours": {"removed": [5], "then": "degree"}, "played": [7, 8], "event": {"name": "x", "items": [1]}},
    }
    study, left_out = revised(USUAL, fields, PATH)
    assert left_out == []
    assert (study.question.costs, study.runs.budgets, study.runs.seed) == ({"links": "km"}, {"links:km": 2.5}, 4)
    assert [(run.name, run.order, run.then) for run in study.runs.own] == [
        ("yours", [5], "degree"),
        ("verdict", [7, 8], None),
    ]
    assert (study.runs.ticked[-3:], study.telling.shows_event) == (["gnd", "yours", "verdict"], True)
    assert revised(USUAL, study.for_browser(), PATH) == (study, [])


def test_numbers_of_another_file_are_left_out():
    base = first_study(NetworkChoice(file="a.csv", fingerprint="abc"), PATH)
    study, left_out = revised(base, {"fingerprint": "xyz", "protected": [1], "seed": 4}, PATH)
    assert (study.question.protected, study.runs.seed, left_out) == ([], 4, ["protected"])
    assert revised(base, {"fingerprint": "abc", "protected": [1]}, PATH).left_out == []


@pytest.mark.parametrize("path", sorted(SAVED.glob("*.weaklink")), ids=lambda path: path.stem)
def test_every_analysis_opens_with_all_of_its_results(path):
    saved = read_analysis(Source("sample", path.read_bytes()))
    study = saved_study(first_study(NetworkChoice(), saved.network), saved)
    assert revised(study, saved.study or saved.view, saved.network).left_out == []
    assert set(saved.results) <= set(study.runs.listed)
    assert (study.changes.wanted_defence is None) == (saved.defence is None)
    for name, result in saved.results.items():
        assert (result.settings.remove, result.settings.measure) == (study.question.remove, study.question.measure)
        assert name != "yours" or result.strategy in ("yours", study.runs.own[0].then)


@pytest.mark.parametrize("name", ["yours", "verdict"])
@pytest.mark.parametrize("cost", [None, "degree"])
def test_a_given_order_is_exported_under_its_own_name(client, name, cost):  # noqa: F811
    settings = {"strategy": name, "start": [0, 33], "target": 0, "cost": cost}
    news = answer(client, settings=settings)
    run = {"settings": settings, "order": [0, 33], "stopped": news["stopped"]}
    request = {"network": "karate", "runs": {name: run}, "shown": name, "step": 0}
    exported = json.loads(client.post("/api/export/json", json=request).data)
    by_hand = attack("karate", "degree", start=["1", "34"], budget=2)
    assert (exported["strategy"], exported["removed"]) == (name, ["1", "34"])
    assert (exported["largest_component"], news["stopped"]) == (by_hand.largest_component, "budget")


def test_an_upload_is_read_again_without_being_sent_again(client):  # noqa: F811
    def opened(**form):
        key = client.post("/api/upload", data=form).json["key"]
        return client.post("/api/network", json={"network": key}).json

    first = opened(file=(io.BytesIO(b"from,to,status\na,b,1\nb,c,0\n"), "mine.csv"))
    names = (io.BytesIO(b"id,name\na,Ash\nb,Birch\nc,Cedar\n"), "nodes.csv")
    second = opened(base=first["key"], choices='{"keep_off": true}', nodes=names)
    assert (second["labels"], second["study"]["network"]["reading"]) == (["Ash", "Birch", "Cedar"], {"keep_off": True})
    assert (len(second["edges"]) > len(first["edges"]), second["isTable"]) == (True, True)
    assert opened(base=second["key"])["labels"] == second["labels"]
    assert client.post("/api/upload", data={"base": "karate"}).status_code == 400
    assert client.post("/api/upload", data={"base": "upload-0"}).status_code == 410


def test_the_verdict_for_half_is_cached_before_the_others(tmp_path, monkeypatch):
    network, entry = load("lattice:rows=3,columns=3"), Entry(ResultCache(tmp_path, "code"), "n", "q")
    first = VerdictWork(network, Settings(), [], entry)
    next(step for step in first if entry.get())
    assert len(first.report(None)["answers"]) < 3
    targets, begin = [], Proving.__init__
    monkeypatch.setattr(
        Proving, "__init__", lambda self, *given: (targets.append(given[1].target), begin(self, *given))[1]
    )
    second = VerdictWork(network, Settings(), [], entry)
    assert second.report(None)["answers"] == first.report(None)["answers"][:1]
    assert second.report(None)["worstFound"] == first.report(None)["worstFound"]
    list(second)
    assert (targets, second.report(None)["progress"]) == ([0.1, 0.01], 1)
