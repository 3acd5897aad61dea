"""A node is supplied while it is present and a path leads to it from a source that is present."""

import numpy as np

from ...graphs.dominators import dominated
from ...graphs.graph import Graph
from ...graphs.separation import Separation, from_sources
from ...kernels.arrays import Ints, Mask, node_array
from ...kernels.compiled import kernel
from ...kernels.primitives import FED, PRESENT, restore_supply
from .demand import Supply


def supplied_nodes(graph: Graph, supply: Supply, present: Mask) -> Mask:
    return supply.routes(graph).reached_from(supply.sources, present)


def supplied(graph: Graph, supply: Supply, order: Ints) -> Ints:
    """The weight that is supplied after 0, 1, 2, … removals."""
    return _put_back(graph, supply, order, np.iinfo(np.int64).max)[0]


def needed(graph: Graph, supply: Supply, order: Ints, limit: int) -> Ints:
    """The order less the removals that can be undone while no more than `limit` is supplied."""
    states = _put_back(graph, supply, order, limit)[1]
    return node_array(order[states[order] & PRESENT == 0])


def single_failures(graph: Graph, supply: Supply, real: int) -> Separation:
    """What each node's loss alone cuts off. A node that had supply loses its own weight too."""
    if not len(supply.barred):
        return from_sources(graph, supply.sources, supply.weights, real)
    return dominated(
        supply.routes(graph), graph.without_arcs(supply.barred[:, ::-1]), supply.sources, supply.weights, real
    )


def _put_back(graph: Graph, supply: Supply, order: Ints, limit: int) -> tuple[Ints, Ints]:
    sequence = np.concatenate([node_array(np.flatnonzero(graph.all_but(order))), node_array(order[::-1])])
    states, totals = node_array(FED * supply.sources), np.zeros(graph.size + 1, dtype=np.int64)
    _restore_all(*supply.routes(graph), supply.weights, sequence, limit, states, np.empty_like(states), totals)
    return totals[::-1][: len(order) + 1].copy(), states


@kernel
def _restore_all(
    indptr: Ints, indices: Ints, weights: Ints, sequence: Ints, limit: int, states: Ints, newly_fed: Ints, totals: Ints
) -> None:
    for place, node in enumerate(sequence):
        allowed = limit - totals[place]
        gain, count = restore_supply(indptr, indices, weights, node, allowed, states, newly_fed)
        if gain > allowed:
            states[node], gain = FED, 0  # It stays away, and what it fed is dark again.
            for other in newly_fed[1:count]:
                states[other] &= PRESENT
        totals[place + 1] = totals[place] + gain
