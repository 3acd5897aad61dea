"""The searches for networks that are too large for brute force, each against another method."""

import itertools
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from scipy import optimize, sparse

from tests.seeds import seeds
from weaklink.core import attack, load
from weaklink.core.failures.model import Model
from weaklink.core.failures.scenario import Scenario
from weaklink.core.graphs.links import Links
from weaklink.core.measures.frontier.frontier import Frontier
from weaklink.core.measures.frontier.levels import Levels


def utility(seed, size):
    rng = np.random.default_rng(seed)
    graph = nx.random_geometric_graph(size, 1.45 / size**0.5, seed=seed)
    nx.set_node_attributes(graph, dict(enumerate(rng.integers(0, 9, size) ** 2)), "load")
    return graph, rng.choice(size, 1 + size // 25, replace=False).tolist()


def with_directions(graph, seed):
    """For odd seeds, a third of the links run one way."""
    network = load(graph)
    if seed % 2 == 0:
        return network
    rng, ends = np.random.default_rng(seed), network.links.ends
    return replace(network, listed=Links(rng.permuted(ends, axis=1), one_way=rng.random(len(ends)) < 1 / 3))


def worst_by_highs(graph, links, sources, remove, budget):
    """A variable "dark" for each node, and one for each thing that can fail."""
    size, rows = len(graph), []
    count = graph.number_of_edges() if remove == "links" else size
    for link, ends in enumerate(links.ends.tolist()):
        ways = [ends] if links.one_way is not None and links.one_way[link] else [ends, ends[::-1]]
        rows += [{a: 1, b: -1, size + (link if remove == "links" else a): -1} for b, a in ways]
    rows += [{source: 1} | ({} if remove == "links" else {size + source: -1}) for source in sources]
    rows.append(dict.fromkeys(range(size, size + count), 1))
    matrix = sparse.lil_array((len(rows), size + count))
    for place, row in enumerate(rows):
        matrix[place, list(row)] = list(row.values())
    loads = np.array([load for _, load in graph.nodes("load")])
    answer = optimize.milp(
        -np.pad(loads, (0, count)),
        integrality=1,
        bounds=(0, 1),
        constraints=optimize.LinearConstraint(matrix, ub=[0] * (len(rows) - 1) + [budget]),
        options={"mip_rel_gap": 0},
    )
    return -answer.fun / loads.sum()


@pytest.mark.parametrize("remove", ["nodes", "links"])
@pytest.mark.parametrize("seed", range(6))
def test_the_worst_failures_match_an_integer_programme(seed, remove):
    (graph, sources), budget = utility(seed, 90), 2 + seed
    options = {"remove": remove, "measure": "supply", "sources": sources, "demand": "load"}
    result = attack(network := with_directions(graph, seed), "optimized", goal="smallest", budget=budget, **options)
    assert result.proven
    worst = worst_by_highs(graph, network.links, sources, remove, budget)
    assert 1 - result.supplied[-1] == pytest.approx(worst, abs=1e-6)


@pytest.mark.parametrize("remove", ["nodes", "links"])
@pytest.mark.parametrize("seed", seeds(6, quick=3))
def test_flows_alone_bracket_the_truth_and_nearly_reach_it(seed, remove, monkeypatch):
    graph, sources = utility(seed, 150)
    scenario = Scenario(remove=remove, measure="supply", sources=tuple(map(str, sources)), demand="load")
    model = Model.of(with_directions(graph, seed), scenario)

    def searched(steps):
        frontier = model.solver.frontier(
            model.spared(), Levels.of(model.costs, model.spared(), 8), model.floor(model.spared()), seed
        )
        list(itertools.islice(frontier.search(2e9), steps))
        return frontier

    exact = searched(500)
    monkeypatch.setattr(Frontier, "_eliminate", lambda *_: iter(()))
    rough = searched(90)
    count = len(exact.found)
    assert exact.is_exact
    assert (rough.found[:count] <= exact.found).all()
    assert (exact.found <= rough.most[:count]).all()
    assert rough.found[:count].sum() >= 0.97 * exact.found.sum()
    for count, found in enumerate(rough.found):
        assert rough.at_first - model.trace(rough.worst(count)).left[-1] >= found


@pytest.mark.slow
@pytest.mark.parametrize("remove", ["nodes", "links"])
def test_a_weak_district_of_a_mesh_is_found_and_the_gap_is_owned(remove):
    graph = nx.disjoint_union(nx.grid_2d_graph(70, 70), nx.grid_2d_graph(25, 25))
    graph.add_edges_from((100 + 900 * place, 4930 + 110 * place) for place in range(5))
    options = {"remove": remove, "measure": "supply", "sources": range(150, 4900, 410), "goal": "smallest"}
    result = attack(graph, "optimized", budget=6, **options)
    assert 1 - result.supplied[-1] >= 625 / len(graph)
    assert result.proven or "Not proven the worst" in result.guarantee
