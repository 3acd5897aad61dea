"""Putting removed links back, a pair of parts at a time: average linkage (Sokal and Michener 1958).

The area of a link attack is Dasgupta's cost (2016) of the hierarchy that it follows, which this approximates.
"""

import numpy as np

from ...graphs.graph import Graph
from ...kernels.arrays import Floats, Ints, node_array
from ...kernels.compiled import kernel
from ...kernels.primitives import find, heap_pop, heap_push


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
    pairs, room = node_array(np.column_stack(np.divmod(keys, len(sizes)))), 2 * len(keys) + len(sizes)
    work = np.full((7, room), -1, dtype=np.int32)
    _join(pairs, node_array(counts), node_array(sizes), limit, float(power), np.empty(room), work)
    turns = work[0][pair_of]
    return node_array(removed[apart][np.argsort(-turns, kind="stable")[: int((turns > 0).sum())]])


@kernel
def _join(pairs: Ints, links: Ints, sizes: Ints, limit: int, power: float, keys: Floats, work: Ints) -> None:
    """Leaves each pair's turn in the first row of `work`: 0 within the limit, and then counting up."""
    turn, parent, first_end, next_end, listed, same_as, items = (
        work[0], work[1], work[2], work[3], work[4], work[5], work[6],
    )  # fmt: skip
    parts, pair_at = len(sizes), {-1: -1}
    for part in range(parts):
        parent[part], listed[part] = part, 0
    for pair in range(len(pairs)):
        same_as[pair], pair_at[np.int64(pairs[pair, 0]) * parts + pairs[pair, 1]] = pair, pair
        for side in range(2):
            part = pairs[pair, side]
            next_end[2 * pair + side], first_end[part], listed[part] = (
                first_end[part],
                2 * pair + side,
                listed[part] + 1,
            )
    clock = 0
    for beyond_limit in range(2):
        count = 0
        for pair in range(len(pairs)):
            if same_as[pair] == pair and turn[pair] < 0:
                count = heap_push(keys, items, count, 0.0, pair)
        while count:
            pair, key = items[0], keys[0]
            count = heap_pop(keys, items, count)
            kept, gone = find(parent, pairs[pair, 0]), find(parent, pairs[pair, 1])
            if same_as[pair] != pair or kept == gone or (sizes[kept] + sizes[gone] > limit and not beyond_limit):
                continue
            true_key = (float(sizes[kept]) * sizes[gone]) ** power / links[pair]
            if true_key > key * 1.02:  # The slack bounds how often a pair is queued again.
                count = heap_push(keys, items, count, true_key, pair)
                continue
            if listed[kept] < listed[gone]:
                kept, gone = gone, kept
            clock += beyond_limit
            turn[pair], parent[gone] = clock, kept
            sizes[kept] += sizes[gone]
            end = first_end[gone]
            while end >= 0:
                moved, following = end >> 1, next_end[end]
                if same_as[moved] == moved and turn[moved] < 0:
                    other = find(parent, pairs[moved, 1 - (end & 1)])
                    twin = pair_at.setdefault(min(kept, other) * parts + max(kept, other), moved)
                    if twin == moved:
                        next_end[end], first_end[kept], listed[kept] = first_end[kept], end, listed[kept] + 1
                    else:
                        same_as[moved], links[twin] = twin, links[twin] + links[moved]
                        count = heap_push(keys, items, count, 0.0, twin)
                end = following
    for pair in range(len(pairs)):
        turn[pair] = turn[find(same_as, pair)]
