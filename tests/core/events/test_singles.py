from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from tests.failing import SCENARIOS, Case
from weaklink.core import load, single_points
from weaklink.core.graphs.links import Links


def cut_off_by(case, item):
    """The ways to name who is cut off. There are several if the largest pieces tie."""
    if case.measure == "supply":
        return [case.lit([]) - case.lit([item]) - {item}]
    home = nx.node_connected_component(case.graph, case.ends[item][0] if case.remove == "links" else item)
    pieces = [piece for piece in nx.connected_components(case.without([item])) if piece <= home]
    return [home - {item} - piece for piece in pieces if len(piece) == max(map(len, pieces))] or [set()]


@pytest.mark.parametrize(("remove", "measure"), [each for each in SCENARIOS if each[1] != "flow"])
@pytest.mark.parametrize("seed", range(40))
def test_single_points_match_removing_each_in_turn(seed, remove, measure):
    case = Case(seed, remove, measure, most=24)
    points = single_points(case.network, **case.options)
    ways = {item: cut_off_by(case, item) for item in case.items}
    lost = {item: len(ways[item][0]) if measure == "largest" else case.left([]) - case.left([item]) for item in ways}
    assert {point.id: point.lost for point in points} == {
        item: lost[item] for item in ways if ways[item][0] or (lost[item] and measure == "supply")
    }
    assert [point.lost for point in points] == sorted((point.lost for point in points), reverse=True)
    for point, row in zip(points, points.rows(most_named=3), strict=True):
        assert set(point.cut_off) in ways[point.id]
        assert row[-3:] == [pytest.approx(point.lost / case.whole), len(point.cut_off), point.cut_off[:3]]
    node = case.network.ids[-1]
    found = [point.id for point in points if node in point.cut_off or node in point.label]
    assert [points[place].id for place in points.matching(node)] == found


def test_a_long_chain_needs_no_recursion():
    points = single_points("lattice:rows=1,columns=100001", remove="links")
    assert (len(points), points[0].lost, points[-1].lost) == (100_000, 50_000, 1)


@pytest.mark.parametrize("seed", range(20))
def test_single_points_on_one_way_links_match_the_dominator_tree(seed):
    graph = nx.relabel_nodes(nx.gnm_random_graph(300, 400 + 15 * seed, seed=seed, directed=True), str)
    sources = [str(node) for node in range(1 + seed % 4 * 3)]
    graph.add_edge("0", "100")
    network = load(graph)
    arcs = np.array([network.numbers(arc) for arc in graph.edges])
    network = replace(network, listed=Links(arcs, one_way=np.ones(len(arcs), bool)))
    graph.add_edges_from(("root", source) for source in sources)
    tree = nx.DiGraph((above, node) for node, above in nx.immediate_dominators(graph, "root").items() if node != "root")
    points = single_points(network, measure="supply", sources=sources)
    assert {point.id: set(point.cut_off) for point in points} == {
        node: nx.descendants(tree, node) for node in tree if node != "root"
    }
