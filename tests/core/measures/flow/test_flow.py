"""Flow against networkx's maximum flow, an integer programme, and load shedding under DC power flow."""

import itertools
import math
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from scipy import optimize

from tests.failing import Case
from tests.programmes import worst_shortfall
from weaklink.core import (
    WeaklinkError,
    attack,
    compare,
    defend,
    load,
    open_results,
    rank_events,
    save_results,
    single_points,
)
from weaklink.core.failures.model import Model
from weaklink.core.failures.scenario import Scenario
from weaklink.core.graphs.columns import amounts, as_cell
from weaklink.core.measures.frontier.frontier import Frontier
from weaklink.core.measures.frontier.levels import Levels

FLOW = {"measure": "flow", "demand": "load", "capacity": "most", "output_limit": "gives"}


def grid(seed, size):
    """A connected mesh with limits that bind, and reactances."""
    rng = np.random.default_rng(seed)
    graph = nx.random_geometric_graph(size, 1.3 / size**0.5, seed=seed)
    graph.add_edges_from(nx.k_edge_augmentation(graph, 1))
    for node in graph:
        graph.nodes[node].update(load=int(rng.integers(0, 30)), gives=int(rng.integers(60, 200)) * (node % 5 == 0))
    for link in graph.edges:
        graph.edges[link].update(most=int(rng.integers(15, 90)), x=rng.uniform(0.05, 0.5))
    return graph


@pytest.mark.parametrize("remove", ["nodes", "links"])
@pytest.mark.parametrize("seed", range(20))
def test_single_points_and_their_regions_match_networkx(seed, remove):
    case = Case(seed, remove, "flow", most=18)
    points, before = single_points(case.network, **case.options), case.left([])
    lost = {item: before - case.left([item]) for item in case.items}
    assert {point.id: point.lost for point in points} == {item: loss for item, loss in lost.items() if loss}
    for point, row in zip(points, points.rows(most_named=3), strict=True):
        shortfall = attack(case.network, "degree", start=[point.id], budget=1, **case.options).shortfall
        assert set(point.cut_off) <= set(shortfall["nodes"] if shortfall else [])
        assert row[-2:] == [len(point.cut_off), point.cut_off[:3]]
    node = case.network.ids[-1]
    found = [point.id for point in points if node in point.cut_off or node in point.label]
    assert [points[place].id for place in points.matching(node)] == found


@pytest.mark.parametrize("remove", ["nodes", "links"])
@pytest.mark.parametrize("seed", range(20))
def test_the_explanation_adds_up_from_the_inputs_alone(seed, remove):
    case = Case(seed, remove, "flow", most=18)
    result = attack(case.network, "random", seed=seed, budget=3, **case.options)
    region = result.shortfall or {"nodes": [], "needs": 0, "gets": 0, "full_links": []}
    rest, nodes = case.without(result.removed), set(region["nodes"])
    full = region.get("full_nodes", [])
    entering = [
        name
        for _, _, name in rest.edges
        for start, end in ([case.ends[name]] if name in case.one_way else [case.ends[name], case.ends[name][::-1]])
        if end in nodes - set(full) and start not in nodes and case.capacities[name]
    ]
    assert sorted(region["full_links"]) == sorted(entering)
    assert region["needs"] == sum(rest.nodes[node]["load"] for node in nodes)
    own = sum(case.handles[node] if node in full else case.outputs.get(node, 0) for node in nodes)
    assert region["gets"] == sum(map(case.capacities.get, entering)) + own
    still_there = sum(load for _, load in rest.nodes("load"))
    assert region["needs"] - region["gets"] == still_there - case.left(result.removed)


@pytest.mark.parametrize("remove", ["nodes", "links"])
@pytest.mark.parametrize("seed", range(4))
def test_the_worst_failures_match_an_integer_programme(seed, remove):
    network, budget = load(grid(seed, 50)), 2 + seed
    result = attack(network, "optimized", goal="smallest", budget=budget, remove=remove, **FLOW)
    assert result.proven
    assert 1 - result.supplied[-1] == pytest.approx(worst_shortfall(result.model, budget)[0], abs=1e-6)


@pytest.mark.parametrize("remove", ["nodes", "links"])
@pytest.mark.parametrize("seed", range(4))
def test_merged_networks_and_prices_bracket_the_truth_and_nearly_reach_it(seed, remove, monkeypatch):
    model = Model.of(load(grid(seed, 120)), Scenario(remove=remove, **FLOW))

    def searched(steps):
        frontier = model.solver.frontier(
            model.spared(), Levels.of(model.costs, model.spared(), 6), model.floor(model.spared()), seed
        )
        list(itertools.islice(frontier.search(2e9), steps))
        return frontier

    exact = searched(500)
    monkeypatch.setattr(Frontier, "_eliminate", lambda *_: iter(()))
    monkeypatch.setattr("weaklink.core.measures.flow.frontier._FIRST_WINDOW", 15)
    monkeypatch.setattr("weaklink.core.measures.flow.frontier._WINDOW_GROWTH", 1)
    rough = searched(400)
    assert exact.is_exact
    assert (rough.found <= exact.found).all()
    assert (exact.found <= rough.most).all()
    assert rough.found.sum() >= 0.97 * exact.found.sum()
    for count, found in enumerate(rough.found):
        assert rough.at_first - model.trace(rough.worst(count)).left[-1] >= found


def shed_under_dc_power_flow(graph):
    """The least load shed, with an angle, an output and a shed load for each node."""
    nodes, size = list(graph), len(graph)
    incidence = nx.incidence_matrix(graph, nodes, oriented=True).toarray().T
    flows = incidence / np.array([x for *_, x in graph.edges(data="x")])[:, None]
    loads, gives = (np.array([graph.nodes[node][name] for node in nodes]) for name in ("load", "gives"))
    most = np.array([most for *_, most in graph.edges(data="most")])
    answer = optimize.milp(
        np.repeat([0, 0, 1], size),
        bounds=optimize.Bounds(np.repeat([-np.inf, 0, 0], size), np.r_[np.full(size, np.inf), gives, loads]),
        constraints=[
            optimize.LinearConstraint(np.hstack([-incidence.T @ flows, np.eye(size), np.eye(size)]), loads, loads),
            optimize.LinearConstraint(np.pad(flows, ((0, 0), (0, 2 * size))), -most, most),
        ],
    )
    return answer.fun


@pytest.mark.parametrize("seed", range(6))
def test_dc_load_shedding_never_loses_less_and_the_same_in_a_tree(seed):
    mesh = grid(seed, 40)
    for graph in mesh, nx.minimum_spanning_tree(mesh, weight="x"):
        result = attack(graph, "optimized", goal="smallest", budget=4, remove="links", **FLOW)
        whole, rest = sum(load for _, load in graph.nodes("load")), graph.copy()
        for ends, supplied in zip(result.removed_links, result.supplied, strict=True):
            rest.remove_edge(*map(int, ends))
            shed, lost = shed_under_dc_power_flow(rest), whole * (1 - supplied)
            assert shed >= lost - 1e-6
            assert graph is mesh or shed == pytest.approx(lost, abs=1e-6)


def test_without_limits_flow_is_supply():
    options = {"remove": "links", "goal": "smallest", "budget": 3}
    flow, supply = (attack("water-net6", "optimized", measure=measure, **options) for measure in ("flow", "supply"))
    assert (flow.proven, flow.supplied[-1]) == (True, pytest.approx(supply.supplied[-1]))
    assert any("Nothing has a limit" in note for note in flow.notes)


def routes(tonnes=("70", "50", "40"), output="200"):
    network = load(b"route,from,to\nA,depot,mid\nB,depot,shop\nC,mid,shop\n")
    nodes = {"load": ("", "20", "60"), "gives": (output, "", "")}
    return replace(network, attributes=nodes, link_attributes={"most": tonnes})


def test_the_sentence_says_why():
    result = attack(routes(), "optimized", goal="smallest", budget=1, remove="links", **FLOW)
    assert result.why == "Route A fails: this region needs 80, and 50 can reach it (2 nodes, fed by 1 full link)."
    assert result.shortfall == {"nodes": ["mid", "shop"], "needs": 80, "gets": 50, "full_links": ["B"]}


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"tonnes": ("70", "-5", "1")}, "capacity of link 'B' is '-5', which is negative"),
        ({"tonnes": ("70", "5 t", "1")}, "capacity of link 'B' is '5 t', which is not a number"),
        ({"tonnes": ("70", "1,200", "1")}, "decimal comma or thousands"),
        ({"tonnes": ("", "", "")}, "blank for every link"),
        ({"tonnes": ("0", "0", "9")}, "No demand can be met"),
        ({"output": "lots"}, "output limit of node 'depot' is 'lots'"),
        ({"output": "0"}, "there is no source"),
    ],
)
def test_bad_limits_are_refused(changes, cause):
    with pytest.raises(WeaklinkError, match=cause):
        single_points(routes(**changes), **FLOW)


@pytest.mark.parametrize(
    ("changes", "note", "supplied"),
    [
        ({"tonnes": ("1", "", "40")}, "It is blank, and so has no limit, for 1 link", 1),
        ({"tonnes": ("70", "0", "inf")}, "A capacity of 0 carries nothing", 70 / 80),
        ({"tonnes": ("1.000,5", "2,5", "1")}, "cannot be met even before any failure: this region needs 60", 23.5 / 80),
        ({"tonnes": ("(one of 2) 80", "(several rows) 10 | 99", "99")}, "The smallest counts", 50 / 80),
        ({"output": "40"}, "50% of the demand cannot be met even before any failure", 0.5),
    ],
)
def test_doubtful_limits_get_a_note(changes, note, supplied):
    result = attack(routes(**changes), "degree", budget=0, **FLOW)
    assert any(note in each for each in result.notes)
    assert result.summary()["supplied_before"] == pytest.approx(supplied)


def test_a_blank_capacity_stands_beside_the_proof():
    assert "1 link without a capacity" in single_points(routes(("1", "", "40")), **FLOW).assumptions


def test_supply_names_the_limits_that_it_ignores():
    assert any("--measure flow" in note for note in attack("ieee-57", measure="supply", budget=0).notes)
    network = replace(routes(), link_attributes={"capacity_t": ("1", "2", "3")})
    notes = attack(network, measure="supply", sources=["depot"], budget=0).notes
    assert any("--measure flow --capacity capacity_t" in note for note in notes)


def test_capacities_quadruple_the_worst_case_of_ieee_57():
    options = {"remove": "links", "goal": "smallest", "budget": 3}
    lost = [1 - attack("ieee-57", "optimized", measure=each, **options).supplied[-1] for each in ("supply", "flow")]
    assert lost == [pytest.approx(0.053, abs=0.001), pytest.approx(0.22, abs=0.005)]


@pytest.mark.parametrize("capacity", [0.001, 1.5, 1200, 1234.5, 3e20, math.inf])
@pytest.mark.parametrize("other", ["1,5", "1.5"])
def test_a_new_capacity_reads_the_same_in_either_style(capacity, other):
    cell = as_cell(capacity)
    assert float(cell) == capacity
    assert math.isinf(capacity) or amounts([cell, other], "capacity", []) == [capacity, 1.5]


def test_a_new_link_has_the_stated_capacity():
    plans = [defend(routes(), budget=1, new_capacity=size, remove="links", **FLOW) for size in (5, None)]
    assert [plan.sentence.partition(",")[0] for plan in plans] == ["With this link for 5", "With this link for 50"]
    assert [plan.worst[0]["after"] for plan in plans] == [pytest.approx(25 / 80), 0]
    assert single_points(plans[0].defended, remove="links", **FLOW)[0].lost == 25
    with pytest.raises(WeaklinkError, match="positive number"):
        defend(routes(), new_capacity=-1, **FLOW)
    with pytest.raises(WeaklinkError, match="only where the measure"):
        defend("karate", new_capacity=1)


def test_limits_are_saved_and_key_a_journal(tmp_path):
    save_results(tmp_path / "a.weaklink", [before := attack("ieee-57", measure="flow", remove="links", budget=9)])
    assert open_results(tmp_path / "a.weaklink")["spectral"].supplied == before.supplied
    left = [
        next(compare([routes(tonnes)], ["degree"], budget=0, journal=tmp_path / "journal", **FLOW))["supplied_before"]
        for tonnes in (("70", "50", "40"), ("10", "10", "10"))
    ]
    assert left == [1, 0.25]


def test_those_that_get_nothing_are_named_before_those_that_are_short():
    graph = nx.Graph([("far", "west"), ("far", "east"), ("east", "behind")])
    nx.set_edge_attributes(graph, 99, "most")
    nx.set_node_attributes(graph, {"far": 10, "west": 1, "east": 0, "behind": 2}, "load")
    nx.set_node_attributes(graph, {"far": 0, "west": 5, "east": 9, "behind": 0}, "gives")
    alone = next(point for point in single_points(graph, **FLOW) if point.id == "east")
    event = rank_events(graph, groups=b"group,node\nA,east\n", **FLOW)[0]
    assert alone.cut_off == event.cut_off == ["behind", "far", "west"]
    assert single_points(graph, **FLOW).customers(alone.item, 1).tolist() == [3]


def test_limits_without_a_measure_point_to_the_one_that_takes_them_all():
    with pytest.raises(WeaklinkError, match="--measure flow"):
        attack("karate", demand="load", capacity="weight")
