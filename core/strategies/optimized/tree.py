"""An order as a tree: each removed node is the parent of the next removals in the pieces that it leaves.

If every removal falls in the largest piece, the area under the curve is, but for its first and last terms, the sum of
the sizes of the pieces in which the removals happen, each times its price. So pieces can be improved independently.
"""

from typing import NamedTuple

import numpy as np

from ...graphs.graph import Graph
from ...kernels.arrays import Ints, node_array
from ...kernels.compiled import kernel
from ...kernels.primitives import find, union


class Tree(NamedTuple):
    """Slots are in preorder with the largest branch first. Slot 0 is a root above all components.

    `nodes[s - 1]` is removed at slot s, from a piece of `size[s]` nodes, and slots s to `end[s] - 1` lie in that
    piece. `home` gives every node of the graph the last slot whose piece holds it. `price` is that of the
    slot's removal, and `depth` that of all from the root down to it.
    """

    nodes: Ints
    parent: Ints
    size: Ints
    depth: Ints
    end: Ints
    path_top: Ints
    home: Ints
    price: Ints

    @property
    def cost(self) -> int:
        return int(self.size[1:].astype(np.int64) @ self.price[1:])


def grow_tree(graph: Graph, order: Ints, limit: int, real: int | None = None, prices: Ints | None = None) -> Tree:
    """Leaves out the removals from pieces that are within the limit already.

    Only the first `real` nodes have a size.
    """
    real = graph.size if real is None else real
    sequence = np.concatenate([node_array(np.flatnonzero(graph.all_but(order))), node_array(order[::-1])])
    work = np.full((9, graph.size + 1), -1, dtype=np.int32)
    slots = np.zeros((6, len(order) + 1), dtype=np.int32)
    work[1], slots[2, 0] = np.arange(graph.size + 1) < real, real
    prices = np.ones(graph.size, np.int32) if prices is None else prices
    nodes, parent, size, depth, end, path_top = slots[:, : _grow(*graph, prices, sequence, limit, work, slots)]
    return Tree(nodes[1:], parent, size, depth, end, path_top, work[8, :-1].copy(), prices[nodes])


@kernel
def _grow(indptr: Ints, indices: Ints, prices: Ints, sequence: Ints, limit: int, work: Ints, slots: Ints) -> int:
    parent, size, latest, above, piece = work[0], work[1], work[2], work[3], work[4]
    branch, heaviest, free, home = work[5], work[6], work[7], work[8]
    nodes, slot_parent, slot_size, depth, end, path_top = slots[0], slots[1], slots[2], slots[3], slots[4], slots[5]
    top = len(sequence)
    for node in sequence:
        parent[node], above[node], branch[node] = node, top, 0
        root = node
        for entry in range(indptr[node], indptr[node + 1]):
            other = find(parent, indices[entry]) if parent[indices[entry]] >= 0 else root
            if other != root:
                child = latest[other]
                above[child] = node
                branch[node] += branch[child]
                if heaviest[node] < 0 or branch[child] > branch[heaviest[node]]:
                    heaviest[node] = child
                root = union(parent, size, root, other)
        latest[root], piece[node] = node, size[root]
        branch[node] += size[root] > limit
    home[top], free[top] = 0, 1
    for place in range(top - 1, -1, -1):
        node = sequence[place]
        over = above[node]
        home[node] = home[over]
        if piece[node] > limit:
            if heaviest[over] == node:
                slot = home[over] + 1
                path_top[slot] = path_top[home[over]]
            else:
                slot = free[over]
                path_top[slot] = slot
                free[over] += branch[node]
            home[node], free[node] = slot, slot + 1 + (branch[heaviest[node]] if heaviest[node] >= 0 else 0)
            nodes[slot], slot_parent[slot], slot_size[slot] = node, home[over], piece[node]
            depth[slot], end[slot] = depth[home[over]] + prices[node], slot + branch[node]
    end[0] = free[top]
    return int(free[top])
