"""Links with strengths, against dense algebra."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from weaklink.core import WeaklinkError, attack, load
from weaklink.core.spectral import fiedler


def weighted(graph, seed, spread):
    rng = np.random.default_rng(seed)
    for _, _, values in graph.edges(data=True):
        values["tie"] = float(f"{spread ** rng.random() / 7:.5g}")
    return graph


def assert_dense(graph, cut):
    part = graph.subgraph(map(int, cut.nodes))
    values, vectors = np.linalg.eigh(nx.laplacian_matrix(part, list(map(int, cut.nodes)), weight="tie").toarray())
    assert cut.lambda2 == pytest.approx(values[1], rel=1e-6)
    assert abs(vectors[:, 1] @ cut.fiedler) == pytest.approx(1, abs=1e-6)


@pytest.mark.parametrize("solver", ["factor", "davidson", "scipy"])
@pytest.mark.parametrize("spread", [3, 1e5])
@pytest.mark.parametrize(
    "graph", [nx.barabasi_albert_graph(300, 2, seed=1), nx.random_geometric_graph(300, 0.11, seed=2)]
)
def test_every_solver_follows_the_strengths(graph, spread, solver, monkeypatch):
    if solver != "factor":
        monkeypatch.setattr(fiedler, "_inverses", lambda *_: None)
        monkeypatch.setattr(fiedler, "DENSE_AT_NEED_UP_TO", 0)
    if solver == "davidson":
        monkeypatch.setattr(fiedler, "_by_scipy", lambda *_: None)
    if solver == "scipy":
        monkeypatch.setattr(fiedler, "davidson", lambda *_: (yield))
    graph = weighted(graph.copy(), 0, spread)
    for step in attack(graph, weight="tie", budget=4).steps:
        assert_dense(graph, step.cut)
        graph.remove_node(int(step.node))


def test_when_links_fail_the_strengths_of_twins_add_up():
    graph = nx.MultiGraph(nx.connected_watts_strogatz_graph(80, 4, 0.1, seed=3))
    graph.add_edges_from(list(graph.edges())[::5])
    weighted(graph, 1, 30)
    seen = set()
    for step in attack(load(graph, repeats="parallel"), remove="links", weight="tie", target=0.2).steps:
        if step.cut.lambda2 not in seen:
            seen.add(step.cut.lambda2)
            assert_dense(graph, step.cut)
    assert len(seen) > 3


@pytest.mark.parametrize(
    ("name", "graph"), [("karate", nx.karate_club_graph()), ("les-miserables", nx.les_miserables_graph())]
)
def test_the_bundled_weights_are_off_until_asked_for(name, graph):
    for weight in None, "weight":
        lambda2 = np.linalg.eigvalsh(nx.laplacian_matrix(graph, weight=weight).toarray())[1]
        assert attack(name, weight=weight, budget=1).steps[0].cut.lambda2 == pytest.approx(lambda2)


@pytest.mark.parametrize(("cells", "message"), [("1,0", "not above 0"), ("1,", "missing"), ("1e-9,5", "too wide")])
def test_a_bad_weight_is_named(cells, message):
    network = replace(load([("a", "b"), ("b", "c")]), link_attributes={"tie": tuple(cells.split(","))})
    with pytest.raises(WeaklinkError, match=message):
        attack(network, weight="tie")
