"""Making a circuit from a network, by contracting everything that cannot fail."""

import numpy as np

from ...graphs.graph import Graph
from ...kernels.arrays import Mask, node_array
from ..frontier.circuit import ROOT, Circuit, Limits
from .demand import Supply


def contracted(graph: Graph, supply: Supply, protected: Mask) -> Circuit:
    """Nodes without a path from a source are left out."""
    routes = supply.routes(graph)
    live = routes.reached_from(supply.sources, graph.all_but())
    safe = routes.reached_from(supply.sources, protected)
    # Nodes that cannot fail and feed each other are lit or dark together.
    clusters, sizes = routes.without_arcs(supply.barred[:, ::-1]).components(protected & live & ~safe)
    number, fixed_count = np.where(safe, ROOT, 1 + clusters), 1 + len(sizes)
    middles = np.flatnonzero(live & ~protected & (graph.degrees == 2) & (supply.weights == 0) & ~supply.sources)
    entries = graph.indptr[middles][:, None] + np.arange(2)
    between_fixed = (protected & live)[graph.indices[entries]].all(axis=1)
    middles, entries = middles[between_fixed], entries[between_fixed]
    is_node = live & graph.all_but(middles)
    failing = np.flatnonzero(is_node & ~protected)
    number[failing] = fixed_count + np.arange(len(failing))
    weights = np.zeros(fixed_count + len(failing), dtype=np.int64)
    np.add.at(weights, number[is_node], supply.weights[is_node])

    arcs, fed = routes.arcs, number[failing[supply.sources[failing]]]
    wires = np.concatenate([number[arcs[is_node[arcs].all(axis=1)]], np.column_stack([np.full_like(fed, ROOT), fed])])

    links = number[graph.indices[entries]]
    leads_out, leads_in = (~graph.entries_of(pairs)[entries] for pairs in (supply.barred, supply.barred[:, ::-1]))
    forward, backward = (leads_in & leads_out[:, ::-1]).T
    links = np.where(forward[:, None], links, links[:, ::-1])
    two_way = forward & backward
    of_use = (links[:, 0] != links[:, 1]) & (two_way | ((forward | backward) & (links[:, 1] != ROOT)))
    return Circuit(
        weights,
        node_array(np.concatenate([np.full(fixed_count, -1), failing])),
        Graph.from_arcs(len(weights), wires[wires[:, 1] != ROOT]).arcs,
        node_array(links[of_use]),
        two_way[of_use],
        node_array(middles[of_use]),
        Limits.none(len(weights)),
    )
