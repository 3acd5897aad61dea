"""Cutting the sources themselves off, which ends all supply that can be ended."""

import numpy as np

from ...graphs.graph import Graph
from ...kernels.arrays import Ints, Mask, node_array
from .demand import Supply
from .reach import supplied_nodes


def gates(graph: Graph, supply: Supply, protected: Mask) -> Ints:
    """The sources that can fail, and whatever leads out of what the others supply in any case."""
    is_gate, routes = supply.sources.copy(), supply.routes(graph)
    is_gate[routes.indices[supplied_nodes(graph, supply, protected)[routes.tails]]] = True
    return node_array(np.flatnonzero(is_gate & ~protected))


def isolating(graph: Graph, supply: Supply, protected: Mask) -> Ints:
    """The gates that matter, from the island with the most demand down."""
    safe, (labels, sizes) = supplied_nodes(graph, supply, protected), graph.components()
    items = gates(graph, supply, protected)
    demand = np.bincount(labels, supply.weights * ~safe, len(sizes))[labels[items]]
    return node_array(items[np.lexsort((-supply.weights[items], labels[items], -demand))[: int((demand > 0).sum())]])
