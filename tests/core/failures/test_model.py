import gzip
import itertools
import json

import networkx as nx
import numpy as np
import pytest

from tests.failing import SCENARIOS, STATES, Case
from tests.reference import laplacian
from tests.seeds import seeds
from weaklink.core import (
    LoadError,
    WeaklinkError,
    attack,
    attack_steps,
    compare,
    defend,
    load,
    open_results,
    prove,
    save_results,
    verify,
)
from weaklink.core.strategies import STRATEGIES

NEW_SCENARIOS = SCENARIOS[1:]
FOR_LINKS = ["spectral", "betweenness", "degree", "random", "optimized"]


@pytest.mark.parametrize(("remove", "measure"), NEW_SCENARIOS)
@pytest.mark.parametrize("seed", seeds(12, quick=5))
def test_every_strategy_is_measured_as_networkx_measures_it(seed, remove, measure):
    case = Case(seed, remove, measure, most=16)
    for strategy in FOR_LINKS if remove == "links" else STRATEGIES:
        start = case.items[: seed % 3]
        result = attack(case.network, strategy, target=0, start=start, reinsert=seed % 4 == 3, **case.options)
        removed = result.removed
        assert set(removed) <= set(case.items)
        assert removed[: len(start)] == start[: len(removed)]
        starts = [removed[: step + 1] for step in range(len(removed))]
        assert case.curve(result) == pytest.approx(list(map(case.left, starts)))
        parts = [sorted(map(len, nx.connected_components(case.without(each)))) for each in starts]
        assert result.largest_component == [max(sizes, default=0) for sizes in parts]
        assert result.component_count == list(map(len, parts))
        assert case.left(removed) == max(case.left(case.items), measure == "largest")
        assert list(map(set, result.removed_links)) == [set(case.ends[name]) for name in removed if remove == "links"]


@pytest.mark.parametrize(("remove", "measure"), NEW_SCENARIOS)
@pytest.mark.parametrize("seed", seeds(25, quick=10))
def test_the_worst_few_failures_match_brute_force(seed, remove, measure):
    case, budget = Case(seed, remove, measure), 1 + seed % 3
    result = attack(case.network, "optimized", goal="smallest", budget=budget, **case.options)
    assert case.left(result.removed) == case.least_left(budget)
    assert result.proven in ((True,) if case.has_demand and result.removed else (None,))


@pytest.mark.parametrize(("remove", "measure"), NEW_SCENARIOS)
@pytest.mark.parametrize("seed", seeds(12, quick=5))
def test_the_verdict_matches_brute_force(seed, remove, measure, tmp_path):
    case, target = Case(seed, remove, measure, most=8), (0.5, 0.3)[seed % 2]
    path = tmp_path / "proof" if measure == "largest" else None
    verdict = prove(case.network, target, certificate=path, **case.options)
    assert verdict.at_least == verdict.at_most == case.fewest(target)
    assert verdict.at_most is None or case.left(verdict.removed) <= verdict.limit
    if path:
        assert verify(case.network, path) == (verdict.certified, verdict.limit, case.protected)


@pytest.mark.parametrize(("remove", "measure"), NEW_SCENARIOS)
@pytest.mark.parametrize("seed", seeds(8, quick=3))
def test_the_least_area_matches_brute_force(seed, remove, measure):
    case = Case(seed, remove, measure, most=7)
    end = max(case.left(case.items), measure == "largest")
    areas = {}
    for count in range(len(case.items), -1, -1):
        for gone in map(frozenset, itertools.combinations(case.items, count)):
            left = case.left(gone)
            onward = 0 if left <= end else min(sum(areas[gone | {item}]) for item in case.items if item not in gone)
            areas[gone] = left - end * (case.has_demand), onward
    result = attack(case.network, "optimized", target=0, **case.options)
    found = sum(left - end * (case.has_demand) for left in case.curve(result))
    assert found == pytest.approx(areas[frozenset()][1], rel=0.03 * (measure != "supply") + 1e-9)


@pytest.mark.parametrize("seed", range(10))
def test_the_rules_for_links_match_networkx(seed):
    graph = nx.relabel_nodes(nx.connected_watts_strogatz_graph(14 + seed, 4, 0.3, seed=seed), str)
    graph.add_edges_from([("0", "tail"), ("tail", "tip")])

    def products(part):
        return {(a, b): part.degree(a) * part.degree(b) for a, b in part.edges}

    for strategy, score in ("betweenness", nx.edge_betweenness_centrality), ("degree", products):
        rest = graph.copy()
        for ends in attack(graph, strategy, remove="links", target=0.3).removed_links:
            part = rest.subgraph(nx.node_connected_component(rest, ends[0]))
            scores = {frozenset(link): value for link, value in score(part).items()}
            assert len(part) == max(map(len, nx.connected_components(rest)))
            assert scores[frozenset(ends)] == pytest.approx(max(scores.values()))
            rest.remove_edge(*ends)
    side = dict(zip(graph, np.linalg.eigh(laplacian(graph))[1][:, 1] > 0, strict=True))
    cut = {frozenset(link) for link in graph.edges if side[link[0]] != side[link[1]]}
    steps = list(attack_steps(graph, remove="links", budget=len(cut) + 1))
    assert {frozenset(step.ends) for step in steps[:-1]} == cut == set(map(frozenset, steps[-2].cut.edges))
    assert set(steps[-1].cut.nodes) < set(steps[0].cut.nodes) == set(graph)


def test_a_double_circuit_takes_two_removals():
    text = b"from,to,circuit name\nA,B,north\nB,A,south\nB,C,east\n"
    options = {"remove": "links", "measure": "supply", "sources": ["A"], "goal": "fewest", "target": 0.34}
    assert sorted(attack(load(text), "optimized", **options).removed) == ["north", "south"]
    assert attack(load(text, repeats="merged"), "optimized", **options).removed == ["north"]
    with pytest.raises(WeaklinkError, match=r"Several links join 'B' and 'A'\. Name one of 'north', 'south'"):
        attack(load(text), remove="links", protected=[("B", "A")])
    assert attack(load(text), remove="links", start=[("C", "B")], budget=1).removed == ["east"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"strategy": "gnd", "remove": "links"}, "removes nodes only. For links, choose from spectral, betweenness"),
        ({"remove": "edges"}, "'nodes' or 'links'"),
        ({"measure": "voltage"}, "'largest' or 'pairs' or 'supply' or 'flow'"),
        ({"measure": "supply", "capacity": "x"}, "only with the measure 'flow'"),
        ({"sources": ["1"]}, "only with the measure 'supply'"),
        ({"measure": "supply"}, "names no source"),
        ({"measure": "supply", "sources": ["x"]}, "no node with the id 'x'"),
        ({"measure": "supply", "sources": "1"}, "must be a list"),
        ({"measure": "supply", "sources": ["1"], "demand": "load"}, "no node column 'load'"),
        ({"remove": "links", "protected": ["1"]}, "no link '1'"),
        ({"remove": "links", "protected": ["1--2"], "start": ["2--1"]}, "to start with is protected"),
    ],
)
def test_a_scenario_that_cannot_be_is_refused(options, cause):
    with pytest.raises(WeaklinkError, match=cause):
        attack("karate", **options)


@pytest.mark.parametrize(("remove", "measure"), NEW_SCENARIOS)
def test_results_are_saved_whole(remove, measure, tmp_path):
    case = Case(5, remove, measure, most=25)
    results = [attack(case.network, **case.options), attack(case.network, "optimized", goal="fewest", **case.options)]
    save_results(tmp_path / "a.weaklink", results)
    for before, after in zip(results, open_results(tmp_path / "a.weaklink").values(), strict=True):
        assert (after.summary(), after.removed, after.supplied) == (before.summary(), before.removed, before.supplied)
    with pytest.raises(WeaklinkError, match="must agree"):
        save_results(tmp_path / "b.weaklink", [results[0], attack(case.network, "degree")])


def test_a_journal_tells_twins_and_demand_apart(tmp_path):
    def removals(text):
        (row,) = compare([load(text)], ["degree"], remove="links", target=0, journal=tmp_path / "journal")
        return row["removals"]

    assert [removals(b"from,to\na,b\nb,c\n"), removals(b"from,to\na,b\nb,c\nb,c\n")] == [2, 3]


def test_a_link_certificate_is_checked_link_by_link(tmp_path):
    verdict = prove("karate", remove="links", certificate=(path := tmp_path / "proof"))
    assert verdict.sentence == "10 link failures can halve this network, and no 9 can."
    document = json.loads(gzip.decompress(path.read_bytes()))
    tree = document["trees"][0]
    for change in {"version": 1}, {"trees": [tree | {"links": tree["links"][::-1]}]}, {"trees": [tree | {"links": []}]}:
        path.write_text(json.dumps(document | change))
        with pytest.raises(LoadError, match="damaged"):
            verify("karate", path)
    with pytest.raises(WeaklinkError, match="no certificate"):
        prove("karate", measure="supply", sources=["1"], certificate=path)


@pytest.mark.parametrize(("remove", "measure"), NEW_SCENARIOS)
@pytest.mark.parametrize("adding", [True, False])
@pytest.mark.parametrize("seed", seeds(3, quick=1))
def test_a_defence_is_judged_as_brute_force_judges_it(seed, adding, remove, measure):
    case = Case(seed + 1, remove, measure, most=8)
    by = "links" if adding else {"nodes": "nodes", "links": "protected-links"}[remove]
    defence = defend(case.network, by, budget=2, **case.options)

    def judged():
        worst = [1 - case.least_left(row["failures"]) / case.whole for row in defence.worst]
        return case.fewest(0.5), pytest.approx(worst)

    assert (defence.halving[0], [row["before"] for row in defence.worst]) == judged()
    case.items = [item for item in case.items if item not in defence.protected]
    for ends in defence.links:
        case.add_link(*ends, defence.new_capacity)
    assert (defence.halving[1], [row["after"] for row in defence.worst]) == judged()
    assert len(defence.worst) >= 3 * (case.has_demand)


def test_a_defence_must_suit_what_fails():
    with pytest.raises(WeaklinkError, match="When links fail, a defence adds 'links' or is by 'protected-links'"):
        defend("karate", "nodes", remove="links")


@pytest.mark.parametrize(("remove", "measure"), SCENARIOS)
@pytest.mark.parametrize("seed", range(15))
def test_no_goal_loses_to_the_best_single_failure(seed, remove, measure):
    case = Case(seed, remove, measure, most=14)
    least = case.least_left(1)
    if least < case.left([]):
        target = (least + 1e-6) / case.whole
        assert len(attack(case.network, "optimized", goal="fewest", target=target, **case.options).removed) == 1
        for goal in "curve", "smallest":
            assert case.left(attack(case.network, "optimized", goal=goal, budget=1, **case.options).removed) == least


def test_one_leaf_is_enough_for_a_high_target():
    options = {"goal": "fewest", "target": 0.9, "remove": "links", "protected": ["e3"]}
    assert attack(STATES / "fewest_seed12.graphml", "optimized", **options).removed == ["e10"]
