import networkx as nx
import numpy as np
import pytest

from weaklink.core.graphs.graph import Graph
from weaklink.core.measures.supply.darkening import Darkening


@pytest.mark.parametrize("seed", range(20))
def test_what_loses_its_path_is_what_networkx_no_longer_reaches(seed):
    rng, size = np.random.default_rng(seed), 5 + 5 * seed
    graph = nx.gnm_random_graph(size, size * (3 + seed % 4) // 2, seed=seed, directed=True)
    graph.add_edges_from([(second, first) for first, second in graph.edges if rng.random() < seed % 3 / 2])
    sources, arcs = rng.choice(size, 1 + seed % 3, replace=False).tolist(), np.array(graph.edges)

    def reached(gone):
        rest = nx.restricted_view(graph, gone, [])
        return {node for source in sources if source in rest for node in {source, *nx.descendants(rest, source)}}

    darkening = Darkening(
        Graph.from_arcs(size, arcs), Graph.from_arcs(size, arcs[:, ::-1]), np.isin(np.arange(size), sources)
    )
    for count in 0, 1, 1, 1, 2, 3, size // 8, size // 3, size:
        gone = rng.integers(size, size=count)
        assert darkening.lost_with(gone).tolist() == sorted(reached([]) - reached(gone.tolist()))
