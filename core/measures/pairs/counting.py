"""The pairs that can reach each other: Σ s(s − 1) / 2 over the components. Only the first `real` nodes count."""

import numpy as np

from ...graphs.graph import Graph
from ...kernels.arrays import Ints, Mask, node_array
from ...kernels.compiled import kernel
from ...kernels.primitives import Forest, Heap, all_absent, components_around, is_empty, new_heap, pop, push, put_back

_SLACK = 1.02  # On a stale key. It bounds how often a node is queued again.


def pairs_among(graph: Graph, present: Mask, real: int) -> int:
    sizes = np.bincount(graph.components(present)[0][:real][present[:real]]).astype(np.int64)
    return int((sizes * (sizes - 1) // 2).sum())


def pairs_after_each(graph: Graph, order: Ints, real: int) -> Ints:
    """After 0, 1, 2, … removals."""
    totals = np.zeros(graph.size + 1, np.int64)
    _rebuild(graph, graph.returning(order), all_absent(np.arange(graph.size) < real), totals)
    return totals[::-1][: len(order) + 1].copy()


def most_harmful_first(graph: Graph, items: Ints, real: int, prices: Ints, limit: int = -1) -> Ints:
    """The one whose return joins the fewest pairs for its price goes back first, so it is removed last.

    Those that can go back while at most `limit` pairs are joined are left out.
    """
    order, kept = node_array(items), node_array(np.flatnonzero(graph.all_but(items)))
    forest, seen = all_absent(np.arange(graph.size) < real), np.zeros(graph.size, np.int64)
    needed = _reorder(graph, kept, prices, limit, forest, seen, new_heap(len(items)), order)
    return order[:needed]


@kernel
def _rebuild(graph: Graph, sequence: Ints, forest: Forest, totals: Ints) -> None:
    for place, node in enumerate(sequence):
        _, joined = put_back(graph, forest, node)
        totals[place + 1] = totals[place] + joined


@kernel
def _reorder(
    graph: Graph, kept: Ints, prices: Ints, limit: int, forest: Forest, seen: Ints, heap: Heap, order: Ints
) -> int:
    """Fill `order` from its end, first with the nodes that fit within the limit. Returns how many others there are."""
    pairs = visit = 0
    for node in kept:
        pairs += put_back(graph, forest, node)[1]
    needed = left = len(order)
    for within_limit in (True, False):
        for node in order[:left]:
            push(heap, 0.0, node)
        needed, put_off = left, 0
        while not is_empty(heap):
            key, node = pop(heap)
            visit += 1
            around, joined = components_around(graph, forest, node, seen, visit)
            joined += around * forest.size[node]
            if within_limit and pairs + joined > limit:
                order[put_off] = node
                put_off += 1
            elif joined / prices[node] > key * _SLACK:
                push(heap, joined / prices[node], node)
            else:
                put_back(graph, forest, node)
                pairs += joined
                left -= 1
                order[left] = node
    return needed
