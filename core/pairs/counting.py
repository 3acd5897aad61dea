"""The pairs that can reach each other: Σ s(s − 1) / 2 over the components. Only the first `real` nodes count."""

import numpy as np

from ..graphs.graph import Graph
from ..kernels.arrays import Floats, Ints, Mask, node_array
from ..kernels.compiled import inline, kernel
from ..kernels.primitives import find, heap_pop, heap_push, union

_SLACK = 1.02  # On a stale key. It bounds how often a node is queued again.


def pairs_among(graph: Graph, present: Mask, real: int) -> int:
    sizes = np.bincount(graph.components(present)[0][:real][present[:real]]).astype(np.int64)
    return int((sizes * (sizes - 1) // 2).sum())


def pairs_after_each(graph: Graph, order: Ints, real: int) -> Ints:
    """After 0, 1, 2, … removals."""
    sequence = np.concatenate([node_array(np.flatnonzero(graph.all_but(order))), node_array(order[::-1])])
    totals = np.zeros(graph.size + 1, np.int64)
    _rebuild(*graph, sequence, *_empty(graph, real), totals)
    return totals[::-1][: len(order) + 1].copy()


def most_harmful_first(graph: Graph, items: Ints, real: int, prices: Ints, limit: int = -1) -> Ints:
    """The one whose return joins the fewest pairs for its price goes back first, so it is removed last.

    Those that can go back while at most `limit` pairs are joined are left out.
    """
    order, heap = node_array(items), np.empty(len(items), np.int32)
    kept, seen = node_array(np.flatnonzero(graph.all_but(items))), np.zeros(graph.size, np.int64)
    return order[
        : _put_back(*graph, kept, prices, limit, *_empty(graph, real), seen, np.empty(len(items)), heap, order)
    ]


def _empty(graph: Graph, real: int) -> tuple[Ints, Ints]:
    return np.full(graph.size, -1, np.int32), node_array(np.arange(graph.size) < real)


@inline
def _join(indptr: Ints, indices: Ints, node: int, parent: Ints, size: Ints) -> int:
    """Put a node back, and return the pairs that this joins."""
    parent[node], root, joined = node, node, 0
    for entry in range(indptr[node], indptr[node + 1]):
        other = find(parent, indices[entry]) if parent[indices[entry]] >= 0 else root
        if other != root:
            joined += np.int64(size[root]) * size[other]
            root = union(parent, size, root, other)
    return joined


@kernel
def _rebuild(indptr: Ints, indices: Ints, sequence: Ints, parent: Ints, size: Ints, totals: Ints) -> None:
    for place, node in enumerate(sequence):
        totals[place + 1] = totals[place] + _join(indptr, indices, node, parent, size)


@kernel
def _put_back(
    indptr: Ints, indices: Ints, kept: Ints, prices: Ints, limit: int, parent: Ints, size: Ints, seen: Ints,
    keys: Floats, heap: Ints, order: Ints,
) -> int:  # fmt: skip
    pairs = visit = 0
    for node in kept:
        pairs += _join(indptr, indices, node, parent, size)
    needed = left = len(order)
    for beyond_limit in range(2):
        count = 0
        for node in order[:left]:
            count = heap_push(keys, heap, count, 0.0, node)
        needed, stay = left, 0
        while count:
            node, key = heap[0], keys[0]
            count = heap_pop(keys, heap, count)
            visit += 1
            total, joined = np.int64(size[node]), 0
            for entry in range(indptr[node], indptr[node + 1]):
                root = find(parent, indices[entry]) if parent[indices[entry]] >= 0 else -1
                if root >= 0 and seen[root] != visit:
                    seen[root], joined, total = visit, joined + total * size[root], total + size[root]
            if not beyond_limit and pairs + joined > limit:
                order[stay] = node
                stay += 1
            elif joined / prices[node] > key * _SLACK:
                count = heap_push(keys, heap, count, joined / prices[node], node)
            else:
                pairs += _join(indptr, indices, node, parent, size)
                left -= 1
                order[left] = node
    return needed
