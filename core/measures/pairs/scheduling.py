"""Interleaving the removals in separate pieces, so that pairs are parted soonest for what is spent.

A removal must follow the one that made its piece, so this is scheduling on a tree, which Horn (1972) solved exactly.
"""

from typing import NamedTuple

import numpy as np

from ...graphs.graph import Graph
from ...kernels.arrays import Floats, Ints, node_array
from ...kernels.compiled import kernel
from ...kernels.primitives import Heap, find, is_empty, new_heap, pop, push
from ...strategies.optimized.problem import followed_by
from ...strategies.optimized.tree import grow_tree
from .counting import pairs_after_each


class _Groups(NamedTuple):
    """Runs of slots that stay together. Each is a linked list, and goes by its first slot."""

    gain: Floats
    cost: Floats
    merged_into: Ints
    last: Ints
    following: Ints


def soonest_first(graph: Graph, order: Ints, real: int, prices: Ints) -> Ints:
    """Each piece keeps its own sequence. Removals that part nothing, nor lead to any that do, come last."""
    is_spared = graph.all_but(order)
    tree = grow_tree(graph, followed_by(order, node_array(np.arange(graph.size))), 1, real, prices)
    kept = np.append(True, ~is_spared[tree.nodes])  # The others only stand below these.
    nodes, parent = tree.nodes[kept[1:]], node_array((np.cumsum(kept) - 1)[tree.parent[kept]])
    gains = np.append(0, -np.diff(pairs_after_each(graph, nodes, real))).astype(float)
    groups = _Groups(gains, tree.price[kept].astype(float), *node_array([np.arange(len(gains))] * 3))
    sequence = np.empty(len(nodes), np.int32)
    _merge(parent, groups, new_heap(2 * len(gains)), sequence)
    return node_array(nodes[sequence - 1])


@kernel
def _merge(parent: Ints, groups: _Groups, heap: Heap, sequence: Ints) -> None:
    """The group that gains most for its cost goes right after its parent's group, until all have joined the root."""
    gain, cost, merged_into, last, following = groups
    for slot in range(1, len(parent)):
        push(heap, -gain[slot] / cost[slot], slot)
    while not is_empty(heap):
        key, slot = pop(heap)
        if merged_into[slot] != slot or key != -gain[slot] / cost[slot]:  # The entry is stale.
            continue
        above = find(merged_into, parent[slot])
        merged_into[slot] = above
        following[last[above]], last[above] = slot, last[slot]
        gain[above] += gain[slot]
        cost[above] += cost[slot]
        if above != 0:
            push(heap, -gain[above] / cost[above], above)
    slot = 0
    for place in range(len(sequence)):
        slot = following[slot]
        sequence[place] = slot
