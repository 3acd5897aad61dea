import networkx as nx
import numpy as np
import pytest

from weaklink.core.graphs.graph import Graph
from weaklink.core.graphs.nearby import ComponentSums


@pytest.mark.parametrize("seed", range(20))
def test_the_sums_are_those_of_networkxs_components(seed):
    rng, size = np.random.default_rng(seed), 5 + 6 * seed
    graph = nx.gnm_random_graph(size, size * (1 + seed % 4) // 2, seed=seed)
    columns = rng.integers(1, 2**50, (2, size))
    sums = ComponentSums(Graph.from_edges(size, list(graph.edges)), *columns)
    for count in 0, 1, 2, 3, size // 4, size, 9 * size:
        gone = rng.integers(size, size=count)  # With repeats.
        parts = nx.connected_components(nx.restricted_view(graph, gone.tolist(), []))
        expected = sorted(columns[:, list(part)].sum(axis=1).tolist() for part in parts)
        assert sorted(each for each in sums.without(gone).T.tolist() if any(each)) == expected


@pytest.mark.parametrize("seed", range(20))
def test_all_but_the_largest_piece_of_each_component_is_parted(seed):
    rng, size = np.random.default_rng(seed), 5 + 3 * seed
    graph, counts = nx.gnm_random_graph(size, size * (2 + seed % 3) // 3, seed=seed), rng.random(size) < 0.7
    sums = ComponentSums(Graph.from_edges(size, list(graph.edges)), counts)
    for count in 0, 1, 1, 2, 3, size // 4, size:
        gone, expected = rng.integers(size, size=count), []
        for component in nx.connected_components(graph):
            pieces = nx.connected_components(graph.subgraph(component - set(gone.tolist())))
            pieces = [sorted(node for node in piece if counts[node]) for piece in pieces]
            expected += [node for piece in sorted(pieces, key=lambda each: (-len(each), each))[1:] for node in piece]
        assert sums.parted(gone).tolist() == sorted(expected)
