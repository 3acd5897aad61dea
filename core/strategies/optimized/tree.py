"""An order as a tree: each removed node is the parent of the next removals in the pieces that it leaves.

If every removal falls in the largest piece, the area under the curve is, but for its first and last terms, the sum of
the sizes of the pieces in which the removals happen, each times its price. So pieces can be improved independently.
"""

from typing import NamedTuple

import numpy as np

from ...graphs.graph import Graph
from ...kernels.arrays import Ints, node_array
from ...kernels.compiled import inline, kernel
from ...kernels.primitives import Forest, Slots, all_absent, find, union
from ...kernels.state import work_arrays


class RemovalTree(NamedTuple):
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

    @property
    def slots(self) -> Slots:
        return Slots(self.parent, self.size, self.depth, self.end, self.path_top)


def single_slot() -> Slots:
    """A root alone, under which every removal counts the same."""
    return Slots(*node_array([[0], [1], [0], [1], [0]]))


class _Nesting(NamedTuple):
    """By node, about the piece that its return makes. One more entry stands for the root."""

    piece: Ints  # Its size.
    above: Ints  # The next node whose return enlarges it.
    branch: Ints  # The removals in it that get a slot.
    heaviest: Ints  # The child with the largest branch.
    latest: Ints  # By a component's root: the last node to return to it.
    next_slot: Ints  # For a child other than the heaviest.
    home: Ints


def grow_tree(
    graph: Graph, order: Ints, limit: int, real: int | None = None, prices: Ints | None = None
) -> RemovalTree:
    """Leaves out the removals from pieces that are within the limit already.

    Only the first `real` nodes have a size.
    """
    real = graph.size if real is None else real
    prices = np.ones(graph.size, np.int32) if prices is None else prices
    sequence, nesting = graph.returning(order), work_arrays(_Nesting, graph.size + 1, -1)
    slots, nodes = work_arrays(Slots, len(order) + 1), np.zeros(len(order) + 1, np.int32)
    _grow(graph, prices, sequence, limit, all_absent(np.arange(graph.size) < real), nesting, slots, nodes)
    count, slots.size[0] = slots.end[0], real
    parent, size, depth, end, path_top = (column[:count] for column in slots)
    return RemovalTree(
        nodes[1:count], parent, size, depth, end, path_top, nesting.home[:-1].copy(), prices[nodes[:count]]
    )


@inline
def _nest(graph: Graph, sequence: Ints, limit: int, forest: Forest, nesting: _Nesting) -> None:
    """Put the nodes back. Each becomes the parent of the last nodes to return to the components that it joins."""
    piece, above, branch, heaviest, latest, _, _ = nesting
    parent, size = forest
    for node in sequence:
        parent[node], above[node], branch[node] = node, len(sequence), 0
        root = node
        for other in graph.neighbours(node):
            other_root = find(parent, other) if parent[other] >= 0 else root
            if other_root != root:
                child = latest[other_root]
                above[child] = node
                branch[node] += branch[child]
                if heaviest[node] < 0 or branch[child] > branch[heaviest[node]]:
                    heaviest[node] = child
                root = union(parent, size, root, other_root)
        latest[root], piece[node] = node, size[root]
        if size[root] > limit:
            branch[node] += 1


@kernel
def _grow(
    graph: Graph, prices: Ints, sequence: Ints, limit: int, forest: Forest, nesting: _Nesting, slots: Slots, nodes: Ints
) -> None:
    """Nest the nodes, and then hand out the slots from the top down."""
    _nest(graph, sequence, limit, forest, nesting)
    piece, above, branch, heaviest, _, next_slot, home = nesting
    top = len(sequence)
    home[top], next_slot[top] = 0, 1
    for place in range(top - 1, -1, -1):
        node = sequence[place]
        over = above[node]
        if piece[node] <= limit:
            home[node] = home[over]
            continue
        if heaviest[over] == node:
            slot = home[over] + 1
            slots.path_top[slot] = slots.path_top[home[over]]
        else:
            slot = next_slot[over]
            slots.path_top[slot] = slot
            next_slot[over] += branch[node]
        home[node], next_slot[node] = slot, slot + 1
        if heaviest[node] >= 0:
            next_slot[node] += branch[heaviest[node]]
        nodes[slot], slots.parent[slot], slots.size[slot] = node, home[over], piece[node]
        slots.depth[slot], slots.end[slot] = slots.depth[home[over]] + prices[node], slot + branch[node]
    slots.end[0] = next_slot[top]
