"""A measure that only counts works everywhere, by the defaults of its other parts. networkx gives the truth."""

import itertools
import json
import subprocess
import sys

import networkx as nx
import pytest

from tests.core.measures import toy
from weaklink import core
from weaklink.core.measures import MEASURES, measures_in_browser

GRAPH = nx.relabel_nodes(nx.lollipop_graph(4, 3), str)
NETWORK, LINKS = core.load(GRAPH), {"measure": "links"}


@pytest.fixture(autouse=True)
def registered(monkeypatch):
    monkeypatch.setitem(MEASURES, "links", toy.MEASURE)


def left_without(nodes):
    return nx.restricted_view(GRAPH, nodes, []).number_of_edges()


def after_each(removed):
    return [left_without(removed[: count + 1]) for count in range(len(removed))]


@pytest.mark.parametrize("strategy", ["spectral", "degree", "random", "optimized"])
def test_an_attack_is_counted_by_it(strategy):
    result = core.attack(NETWORK, strategy, target=0, start=["6"], **LINKS)
    truth = after_each(result.removed)
    assert [step.left for step in result.steps] == result.table()["left"] == truth
    assert (truth[-1], result.stopped, result.steps[0].supplied, result.steps[0].pairs) == (0, "target", None, None)


def test_links_can_fail_step_by_step():
    steps = core.attack_steps(NETWORK, "degree", remove="links", budget=3, **LINKS)
    assert [step.left for step in steps] == [8, 7, 6]


def test_no_needless_removal_is_left_after_reinsertion():
    removed = core.attack(NETWORK, "random", target=0.25, start=["6"], reinsert=True, **LINKS).removed
    assert left_without(removed) <= 2
    assert all(left_without(set(removed) - {node}) > 2 for node in removed[1:])


def test_a_run_is_saved_and_opened(tmp_path):
    result = core.attack(NETWORK, "degree", **LINKS)
    core.save_results(tmp_path / "run.weaklink", [result])
    (opened,) = core.open_results(tmp_path / "run.weaklink").values()
    assert opened.table() == result.table()


def test_single_points_and_events_lose_what_it_counts():
    assert {point.id: point.lost for point in core.single_points(NETWORK, **LINKS)} == dict(GRAPH.degree)
    (event,) = core.rank_events(NETWORK, groups={"tail": ["4", "5"]}, **LINKS)
    assert (event.lost, event.lost_itself, event.cut_off) == (3, 1, ["6"])


def test_a_verdict_and_a_defence_claim_no_bound():
    verdict = core.prove(NETWORK, target=0.5, **LINKS)
    assert left_without(verdict.removed) <= 4 < min(map(left_without, itertools.combinations(GRAPH, 1)))
    assert (verdict.at_least, verdict.proven, verdict.basis) == (0, False, "This measure has no lower bound.")
    defence = core.defend(NETWORK, "nodes", budget=1, **LINKS)
    assert (len(defence.protected), defence.guarantee) == (1, "")
    assert defence.after.table()["left"] == after_each(defence.after.removed)


def test_what_it_cannot_do_is_said():
    with pytest.raises(core.WeaklinkError, match="no exact search"):
        core.attack(NETWORK, "exact", budget=1, **LINKS)
    assert "links" not in measures_in_browser()


@pytest.mark.slow
def test_the_command_line_and_the_report_take_it(tmp_path):
    nx.write_edgelist(GRAPH, tmp_path / "net.txt", data=False)

    def weaklink(command, *words):
        line = [sys.executable, "-P", toy.__file__, command, "net.txt", "--measure", "links", *words]
        return subprocess.run(line, cwd=tmp_path, capture_output=True, encoding="utf-8", check=True).stdout

    (row,) = json.loads(weaklink("compare", "--strategy", "degree", "--budget", "1", "--format", "json"))
    assert (row["left_before"], row["left_after"]) == (9, 5)
    weaklink("report", "-o", "report.html")
    report = (tmp_path / "report.html").read_text("utf-8")
    assert "we count the links that are left" in report
    assert "can halve what counts, and fewer may be enough" in report
