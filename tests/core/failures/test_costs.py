"""Costs, under every measure, against brute force."""

import gzip
import json
import re
from dataclasses import replace
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

from tests.failing import SCENARIOS, Case
from weaklink.core import LoadError, WeaklinkError, attack, defend, load, open_results, prove, save_results, verify
from weaklink.core.runs.driver import Run
from weaklink.core.runs.settings import Settings

every_scenario = pytest.mark.parametrize(("remove", "measure"), SCENARIOS)


def cases(remove, measure, count=9):
    return (Case(seed, remove, measure, most=8).price(seed // 2) for seed in range(count))


def quick(case, **settings):
    options = {name: tuple(value) if isinstance(value, list) else value for name, value in case.options.items()}
    run = Run(case.network, Settings(strategy="optimized", **options, **settings), effort=0.3)
    for _ in run:
        pass
    return run.result


@every_scenario
def test_a_strategy_keeps_its_order_and_stops_where_the_funds_do(remove, measure):
    for case in cases(remove, measure):
        plain = attack(case.network, "betweenness", target=0, **{**case.options, "cost": None})
        priced = attack(case.network, "betweenness", target=0, **case.options)
        assert priced.removed == plain.removed
        totals = [case.cost(priced.removed[: step + 1]) for step in range(len(priced.removed))]
        assert priced.spent == list(map(float, totals))
        floor = 0 if measure == "largest" else case.left(case.items)
        area = sum(
            case.costs[item] * (left - floor) for item, left in zip(priced.removed, case.curve(priced), strict=True)
        )
        assert priced.area is None or priced.area == pytest.approx(area / case.whole, abs=1e-6)
        for made, total in enumerate(totals[:3], 1):
            assert len(attack(case.network, "betweenness", budget=float(total), **case.options).removed) == made
            assert len(attack(case.network, "betweenness", budget=float(total) - 1e-7, **case.options).removed) < made


@every_scenario
def test_the_optimiser_finds_the_worst_for_the_funds(remove, measure):
    for case in cases(remove, measure):
        funds = Fraction(f"{float(case.cost(case.items)) / 3.5:.1f}")
        least = min(map(case.left, case.affordable(funds)))
        result = quick(case, goal="smallest", budget=float(funds))
        assert case.cost(result.removed) <= funds
        assert max(case.left(result.removed), case.limit(0)) == pytest.approx(max(least, case.limit(0)))
        if result.proven is False:
            bound = float(re.search(r"than ([\d.]+)%", result.guarantee)[1])
            assert bound >= 100 * (1 - least / case.whole) - 1e-9


@every_scenario
def test_the_verdict_brackets_the_cheapest_attack_and_nearly_always_proves_it(remove, measure):
    unproven = 0
    for case in cases(remove, measure, 6):
        verdict = prove(case.network, 0.4, **case.options)
        if verdict.at_most is None:
            assert case.left(case.items) > case.limit(0.4)
            continue
        assert case.left(verdict.removed) <= case.limit(0.4) + 1e-9
        assert verdict.at_most == float(case.cost(verdict.removed))
        cheaper = (each for each in case.affordable(case.cost(verdict.removed)) if case.left(each) <= case.limit(0.4))
        assert verdict.at_least <= float(min(map(case.cost, cheaper))) == verdict.at_most
        assert verdict.at_least >= 0.98 * verdict.at_most
        assert ("nothing cheaper can" in verdict.sentence) == (verdict.proven and verdict.at_most > 0)
        unproven += not verdict.proven
    assert unproven <= 2 * case.has_demand  # Only costs with many digits leave those a gap.


@pytest.mark.parametrize("measure", ["largest", "pairs", "supply"])
def test_exact_is_exact(measure):
    for seed in range(8):
        case = Case(seed, "nodes", measure, most=9).price(seed % 2)
        funds = case.cost(case.items[:3])
        result = attack(case.network, "exact", budget=float(funds), **case.options)
        least = min(map(case.left, case.affordable(funds)))
        assert max(case.left(result.removed), case.limit(0)) == pytest.approx(max(least, case.limit(0)))


@pytest.mark.parametrize("remove", ["nodes", "links"])
def test_a_certificate_proves_its_cost_by_the_costs_of_the_network_at_hand(remove, tmp_path):
    network, cost, path = load("karate"), "degree" if remove == "nodes" else "weight", tmp_path / "proof"
    verdict = prove(network, remove=remove, cost=cost, certificate=path)
    bound = verify(network, path)
    assert 0.6 * verdict.at_most < bound.at_least == verdict.certified <= verdict.at_least
    assert (bound.cost, bound.remove, len(bound)) == (cost, remove, 3)
    if remove == "links":
        cheap = replace(network, link_attributes={"weight": ("0.5",) * 78})
        assert verify(cheap, path).at_least <= prove(cheap, remove=remove, cost=cost).at_most
        with pytest.raises(LoadError, match="about costs"):
            verify(replace(network, link_attributes={}), path)
    document = json.loads(gzip.decompress(path.read_bytes()))
    path.write_text(json.dumps({**document, "version": 1 + (remove == "links")}))
    with pytest.raises(LoadError, match="version 3 names its costs"):
        verify(network, path)


def test_the_spectral_cut_takes_the_best_drop_for_its_cost():
    graph = nx.les_miserables_graph()
    rest = graph.copy()
    for step in attack(graph, cost="degree", budget=120).steps:
        size = len(step.cut.nodes)
        worth = {
            node: Fraction(
                size - max(map(len, nx.connected_components(nx.restricted_view(rest, [node], [])))), graph.degree[node]
            )
            for node in step.cut.candidates
        }
        assert worth[step.node] == max(worth.values())
        assert list(worth.values()) == sorted(worth.values(), reverse=True)
        rest.remove_node(step.node)


def test_gnd_covers_the_cut_of_its_published_laplacian_at_least_cost():
    graph = nx.karate_club_graph()
    costs = np.array([degree for _, degree in graph.degree])
    strengths = nx.to_numpy_array(graph, weight=None) * (costs[:, None] + costs - 1)
    side = np.linalg.eigh(np.diag(strengths.sum(axis=1)) - strengths)[1][:, 1] > 0
    cut = [(a, b) if side[a] else (b, a) for a, b in graph.edges if side[a] != side[b]]
    pipes = nx.DiGraph(cut)
    pipes.add_edges_from(("in", a, {"capacity": costs[a]}) for a, _ in cut)
    pipes.add_edges_from((b, "out", {"capacity": costs[b]}) for _, b in cut)
    least = nx.maximum_flow_value(pipes, "in", "out")
    removed = set(map(int, attack(graph, "gnd", cost="degree", budget=least).removed))
    assert all(removed & set(edge) for edge in cut)


def test_aiming_at_cost_spares_dear_hubs():
    blind, aimed = (attack("les-miserables", "optimized", target=0.1, cost=cost) for cost in (None, "degree"))
    replayed = attack("les-miserables", "degree", start=blind.removed, target=0.1, cost="degree")
    assert aimed.area < 0.95 * replayed.area


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ("1,0,2", "cost of node 'b' is '0', which is not above 0"),
        ("1,-4,2", "is '-4', which is not above 0"),
        ("1,,n/a", "cost of node 'b' is missing, and so is that of 1 more"),
        ("1,high,2", "is 'high', which is not a number"),
        ("1,inf,2", "is 'inf', which is not a number"),
        ("1e15,0.1234,2", "too wide to add up"),
    ],
)
def test_a_bad_cost_is_named(cells, message):
    network = replace(load([("a", "b"), ("b", "c")]), attributes={"fee": tuple(cells.split(","))})
    with pytest.raises(WeaklinkError, match=message):
        attack(network, cost="fee")


def test_other_bad_choices_are_named():
    with pytest.raises(WeaklinkError, match="cost of a node"):
        attack("karate", remove="links", cost="degree")
    with pytest.raises(WeaklinkError, match="no node column 'fee'"):
        attack("karate", cost="fee")
    with pytest.raises(WeaklinkError, match="whole number"):
        attack("karate", budget=2.5)
    with pytest.raises(WeaklinkError, match="amount from 0 up"):
        attack("karate", cost="degree", budget=float("nan"))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("remove", "measure"), [("nodes", "pairs"), ("links", "largest"), ("links", "supply"), ("nodes", "flow")]
)
def test_a_defence_is_judged_in_cost(remove, measure):
    case = Case(6, remove, measure, most=7).price(1)
    defence = defend(case.network, budget=1, **case.options)
    for ends in defence.links:
        case.add_link(*ends, defence.new_capacity)
        if remove == "links":
            case.costs[case.items[-1]] = sorted(case.costs.values())[(len(case.costs) - 1) // 2]
    halving = (each for each in case.affordable(case.cost(case.items)) if case.left(each) <= case.limit(0.5))
    assert defence.halving[1] == min((float(case.cost(each)) for each in halving), default=None)
    assert "cost" in defence.sentence
    for row in defence.worst:
        worst = 1 - min(map(case.left, case.affordable(Fraction(str(row["spent"]))))) / case.whole
        assert row["after"] - 1e-9 <= worst <= row["after_at_most"] + 1e-9
    assert bool(defence.worst) == case.has_demand


def test_a_priced_run_is_saved_whole(tmp_path):
    case = Case(2, "links", "supply").price(2)
    result = attack(case.network, "optimized", goal="smallest", budget=7.5, **case.options)
    save_results(tmp_path / "a.weaklink", [result])
    again = open_results(tmp_path / "a.weaklink")["optimized"]
    assert (again.summary(), again.spent) == (result.summary(), result.spent)
