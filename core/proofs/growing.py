"""Growing a tree that is cheap at the nodes' present prices. Its price is Σ price × share over its nodes.

A node's share is min(subtree, t − L) / (t − L), so an attack's shares add up to at least 1 in every tree.
"""

from typing import NamedTuple

import numpy as np

from ..graphs.graph import Graph
from ..kernels.arrays import Floats, Ints
from ..kernels.compiled import inline, kernel
from ..kernels.primitives import Heap, is_empty, new_heap, pop, push
from ..kernels.state import work_arrays

# The sizes that are tried differ by this factor in their excess over the limit. Each try is a pass over the tree.
_SIZE_STEP = 2.0
_GIVE_UP = 1.5  # Once smaller trees cost this many times the best, still smaller ones only cost more.


class Grown(NamedTuple):
    """Views of the grower's own arrays, which the next tree overwrites."""

    price: float
    nodes: Ints
    parents: Ints
    shares: Floats
    explored: int


class _Growth(NamedTuple):
    nodes: Ints  # These three are by place in the tree.
    parents: Ints
    subtree: Ints
    seen: Ints  # These two are by node.
    reached_from: Ints
    size_at: Ints  # The places that hold 1, 2, 3, … real nodes.


class _Question(NamedTuple):
    graph: Graph
    limit: int
    real: int


class Grower:
    def __init__(self, graph: Graph, limit: int, real: int) -> None:
        """Only the first `real` nodes count towards a tree's size."""
        self._question, self._heap = _Question(graph, limit, real), new_heap(graph.size)
        self._growth, self._shares = work_arrays(_Growth, graph.size + 1), np.zeros(graph.size)
        self._visit = 0

    def grow(self, root: int, prices: Floats, memory: float) -> Grown:
        """The root's component must be above the limit.

        With `memory` 1, each node joins by its cheapest path from the root, which is best for a large excess. With 0,
        the cheapest neighbour joins, which is best for an excess of 1.
        """
        self._visit += 1
        growth, shares = self._growth, self._shares
        price, size, explored = _grow(self._question, root, prices, memory, self._visit, growth, self._heap, shares)
        return Grown(price, growth.nodes[:size], growth.parents[:size], shares[:size], explored)


@inline
def _price(growth: _Growth, size: int, excess: int, real: int, prices: Floats) -> float:
    """Of the tree's first `size` nodes. `prices` are by place. It leaves the sizes of their subtrees in `growth`."""
    subtree, total = growth.subtree, 0.0
    for place in range(size):
        subtree[place] = 1 if growth.nodes[place] < real else 0
    for place in range(size - 1, 0, -1):
        subtree[growth.parents[place]] += subtree[place]
        total += prices[place] * min(subtree[place], excess)
    return float(total / excess + prices[0])


@kernel
def _grow(
    question: _Question,
    root: int,
    prices: Floats,
    memory: float,
    visit: int,
    growth: _Growth,
    heap: Heap,
    shares: Floats,
) -> tuple[float, int, int]:
    """Grow as Dijkstra does, and keep the cheapest start of that tree. Returns its price, its size and the work."""
    graph, limit, real = question
    nodes, parents, subtree, seen, reached_from, size_at = growth
    own_prices = shares  # The shares are only written at the end.
    seen[root], reached_from[root], heap.size[0] = visit, -1, 0
    push(heap, prices[root], root)
    size = mass = explored = 0
    total = 0.0
    # Prices are on the nodes, so the first path to reach a node is its cheapest.
    while not is_empty(heap) and (mass <= limit or heap.keys[0] * (mass - limit) < total):
        distance, node = pop(heap)
        nodes[size], parents[size], own_prices[size] = node, reached_from[node], prices[node]
        explored += len(graph.neighbours(node))
        for other in graph.neighbours(node):
            if seen[other] != visit:
                seen[other], reached_from[other] = visit, size
                push(heap, memory * distance + prices[other], other)
        size += 1
        if node < real:
            mass += 1
            size_at[mass] = size
            total += distance
    best, best_excess, excess = np.inf, mass - limit, mass - limit
    while excess:
        price = _price(growth, size_at[limit + excess], excess, real, own_prices)
        if price < best:
            best, best_excess = price, excess
        elif price > _GIVE_UP * best and excess > 1:
            excess = 2  # An excess of 1 is a different kind of tree, and always worth its try.
        excess = int(excess / _SIZE_STEP)
    best_size = size_at[limit + best_excess]
    _price(growth, best_size, best_excess, real, own_prices)
    for place in range(best_size):
        shares[place] = min(subtree[place] / best_excess, 1.0)
    return best, best_size, size + explored
