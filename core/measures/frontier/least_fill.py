"""An order of elimination with small tables: next is the node whose neighbours lack the fewest edges among them.

SciPy's minimum degree gives wider orders, and on a well-mixed network it takes minutes to find what this gives up on.
"""

import numpy as np

from ...graphs.graph import Graph
from ...kernels.arrays import Floats, Ints
from ...kernels.compiled import kernel
from ...kernels.primitives import heap_pop, heap_push

WIDEST = 25  # Neighbours. No table of more would fit.
_NOISE = 1.5  # In edges, so that repeated calls offer different orders.
_ROOM_A_NODE = 12  # For new edges and for entries in the queue. A network that needs more is too wide anyway.
_PER_STEP = 40


def elimination_order(
    graph: Graph, states: Ints, most_rows: float, most_work: float, rng: np.random.Generator
) -> tuple[Ints | None, int]:
    """The order and the work that it took. There is none if it would need more rows of tables, or more work."""
    if _PER_STEP * (len(graph.indices) + 8 * graph.size) > most_work:
        return None, 0
    room = len(graph.indices) + _ROOM_A_NODE * graph.size + 2 * WIDEST**2
    order, steps = np.empty(graph.size, np.int32), np.array([len(graph.indices), most_work // _PER_STEP], np.int64)
    lists, nodes = np.full((3, room), -1, np.int32), np.full((3, graph.size + WIDEST), -1, np.int32)
    scores = np.vstack([_NOISE * rng.random(graph.size), np.zeros(graph.size)])
    fits = _order(*graph, states, float(most_rows), scores, np.empty(room), lists, nodes, order, steps)
    return order if fits else None, _PER_STEP * int(steps[0])


@kernel
def _order(
    indptr: Ints, indices: Ints, states: Ints, most_rows: float, scores: Floats, keys: Floats, lists: Ints, nodes: Ints,
    order: Ints, steps: Ints,
) -> bool:  # fmt: skip
    noise, score, size = scores[0], scores[1], len(order)
    neighbour, following, items = lists[0], lists[1], lists[2]
    first, degree, around = nodes[0], nodes[1], nodes[2]
    edges, filled, count, made = {-1: True}, len(indices), 0, 0

    for node in range(size):
        degree[node] = indptr[node + 1] - indptr[node]
        for entry in range(indptr[node], indptr[node + 1]):
            neighbour[entry], following[entry], first[node] = indices[entry], first[node], entry
            edges[node * size + indices[entry]] = True
        count = heap_push(keys, items, count, -1.0, node)
        score[node] = -1
    while count:
        node, key = items[0] + 0, keys[0]
        count = heap_pop(keys, items, count)
        if key != score[node] or not 0 <= degree[node] <= WIDEST:
            continue
        width, lacking, rows, entry, first[node] = 0, 0, 1.0, first[node], -1
        while entry >= 0:  # List the neighbours that are left, and unlink the others.
            after = following[entry]
            if degree[neighbour[entry]] >= 0:
                around[width], following[entry], first[node] = neighbour[entry], first[node], entry
                width += 1
            entry = after
        for place in range(width):
            rows *= states[around[place]]
            for other in around[:place]:
                lacking += np.int64(around[place]) * size + other not in edges
        steps[0] += 4 + width * width
        if steps[0] > steps[1]:
            return False
        if key < 0:  # It was only marked as changed.
            score[node] = lacking + width / 2 + noise[node]
            count = heap_push(keys, items, count, score[node], node)
            continue
        most_rows -= rows
        if most_rows < 0 or max(filled, count) + 2 * WIDEST**2 > len(keys):
            return False
        order[made], degree[node] = node, -1
        made += 1
        for near in around[:width]:
            degree[near] -= 1
            for other in around[:width]:
                if other != near and np.int64(near) * size + other not in edges:
                    edges[np.int64(near) * size + other] = True
                    neighbour[filled], following[filled], first[near] = other, first[near], filled
                    filled += 1
                    degree[near] += 1
            score[near] = -1
            count = heap_push(keys, items, count, -1.0, near)
    return made == size
