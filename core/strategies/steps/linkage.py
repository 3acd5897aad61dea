"""Putting removed links back, a pair of parts at a time: average linkage (Sokal and Michener 1958).

The area of a link attack is Dasgupta's cost (2016) of the hierarchy that it follows, which this approximates.
"""

from typing import NamedTuple

import numpy as np

from ...graphs.graph import Graph
from ...kernels.arrays import Ints, node_array
from ...kernels.compiled import inline, kernel
from ...kernels.primitives import Heap, find, is_empty, new_heap, pop, push
from ...kernels.state import work_arrays

_SLACK = 1.02  # On a stale key. It bounds how often a pair is queued again.


class _Pairs(NamedTuple):
    """Of parts that have removed links between them."""

    ends: Ints
    links: Ints
    same_as: Ints  # Two pairs become one when their parts are merged.
    turn: Ints  # When it is joined: 0 within the limit, and then counting up. It is −1 before.


class _Parts(NamedTuple):
    """Each part has a linked list of its pairs' ends. Pair p has the ends 2p and 2p + 1."""

    parent: Ints
    first_end: Ints
    next_end: Ints
    list_length: Ints


def by_linkage(
    graph: Graph, real: int, removed: Ints, limit: int, power: float = 1, prices: Ints | None = None
) -> Ints:
    """An order for the links that are needed to keep within `limit`. The graph is subdivided.

    The parts with the most links between them, for the product of their sizes to the `power`, are joined first. With
    `prices`, each link counts as its price.
    """
    labels = graph.components(graph.all_but(removed))[0][:real]
    removed = removed[graph.degrees[removed] > 0]
    ends = np.sort(labels[graph.indices[graph.indptr[removed][:, None] + np.arange(2)]], axis=1).astype(np.int64)
    sizes, apart = np.bincount(labels), ends[:, 0] != ends[:, 1]
    keys, pair_of, counts = np.unique(ends[apart] @ [len(sizes), 1], return_inverse=True, return_counts=True)
    counts = counts if prices is None else np.bincount(pair_of, prices[removed[apart]], len(keys))
    numbers, capacity = node_array(np.arange(len(keys))), 2 * len(keys) + len(sizes)
    pair_ends = node_array(np.column_stack(np.divmod(keys, len(sizes))))
    pairs = _Pairs(pair_ends, node_array(counts), numbers, np.full_like(numbers, -1))
    _join(pairs, work_arrays(_Parts, capacity, -1), node_array(sizes), limit, float(power), new_heap(capacity))
    turns = pairs.turn[pair_of]
    return node_array(removed[apart][np.argsort(-turns, kind="stable")[: int((turns > 0).sum())]])


@inline
def _add_end(parts: _Parts, part: int, end: int) -> None:
    parts.next_end[end], parts.first_end[part] = parts.first_end[part], end
    parts.list_length[part] += 1


@kernel
def _join(pairs: _Pairs, parts: _Parts, sizes: Ints, limit: int, power: float, heap: Heap) -> None:
    """Give each pair its turn: first those that fit within the limit, and then all others."""
    (ends, links, same_as, turn), parent, count = pairs, parts.parent, len(sizes)
    pair_at = {-1: -1}  # By lower part × count + higher part. The first entry only tells numba the types.
    for part in range(count):
        parent[part], parts.list_length[part] = part, 0
    for pair in range(len(ends)):
        pair_at[np.int64(ends[pair, 0]) * count + ends[pair, 1]] = pair
        for side in range(2):
            _add_end(parts, ends[pair, side], 2 * pair + side)
    clock = 0
    for within_limit in (True, False):
        for pair in range(len(ends)):
            if same_as[pair] == pair and turn[pair] < 0:
                push(heap, 0.0, pair)
        while not is_empty(heap):
            key, pair = pop(heap)
            kept, gone = find(parent, ends[pair, 0]), find(parent, ends[pair, 1])
            if same_as[pair] != pair or kept == gone or (within_limit and sizes[kept] + sizes[gone] > limit):
                continue
            true_key = (float(sizes[kept]) * sizes[gone]) ** power / links[pair]
            if true_key > key * _SLACK:
                push(heap, true_key, pair)
                continue
            if parts.list_length[kept] < parts.list_length[gone]:
                kept, gone = gone, kept
            if not within_limit:
                clock += 1
            turn[pair], parent[gone] = clock, kept
            sizes[kept] += sizes[gone]
            end = parts.first_end[gone]
            while end >= 0:  # The part that is kept takes over the other's pairs.
                moved, following = end // 2, parts.next_end[end]
                if same_as[moved] == moved and turn[moved] < 0:
                    other = find(parent, ends[moved, 1 - end % 2])
                    twin = pair_at.setdefault(min(kept, other) * count + max(kept, other), moved)
                    if twin == moved:
                        _add_end(parts, kept, end)
                    else:
                        same_as[moved] = twin
                        links[twin] += links[moved]
                        push(heap, 0.0, twin)
                end = following
    for pair in range(len(ends)):
        turn[pair] = turn[find(same_as, pair)]
