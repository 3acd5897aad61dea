"""Interleaving the removals in separate pieces, so that pairs are parted soonest for what is spent.

A removal must follow the one that made its piece, so this is scheduling on a tree, which Horn (1972) solved exactly.
"""

import numpy as np

from ..graphs.graph import Graph
from ..kernels.arrays import Floats, Ints, node_array
from ..kernels.compiled import kernel
from ..kernels.primitives import find, heap_pop, heap_push
from ..strategies.optimized.problem import followed_by
from ..strategies.optimized.tree import grow_tree
from .counting import pairs_after_each


def soonest_first(graph: Graph, order: Ints, real: int, prices: Ints) -> Ints:
    """Each piece keeps its own sequence. Removals that part nothing, nor lead to any that do, come last."""
    is_spared = graph.all_but(order)
    tree = grow_tree(graph, followed_by(order, node_array(np.arange(graph.size))), 1, real, prices)
    kept = np.append(True, ~is_spared[tree.nodes])  # The others only stand below these.
    nodes, parent = tree.nodes[kept[1:]], node_array((np.cumsum(kept) - 1)[tree.parent[kept]])
    gains = np.append(0, -np.diff(pairs_after_each(graph, nodes, real))).astype(float)
    slots, sequence = np.arange(len(gains)), np.empty(len(nodes), np.int32)
    heap = np.empty(2 * len(gains)), np.empty(2 * len(gains), np.int32)
    _merge(parent, gains, tree.price[kept].astype(float), node_array([slots, slots, 0 * slots]), *heap, sequence)
    return node_array(nodes[sequence - 1])


@kernel
def _merge(parent: Ints, gains: Floats, costs: Floats, work: Ints, keys: Floats, items: Ints, sequence: Ints) -> None:
    """The group that gains most for its cost goes right after its parent's group, until all have joined the root."""
    group, last, following, count = work[0], work[1], work[2], 0
    for slot in range(1, len(parent)):
        count = heap_push(keys, items, count, -gains[slot] / costs[slot], slot)
    while count:
        slot, key = items[0], keys[0]
        count = heap_pop(keys, items, count)
        if group[slot] != slot or key != -gains[slot] / costs[slot]:
            continue
        above = group[slot] = find(group, parent[slot])
        following[last[above]], last[above] = slot, last[slot]
        gains[above], costs[above] = gains[above] + gains[slot], costs[above] + costs[slot]
        if above:
            count = heap_push(keys, items, count, -gains[above] / costs[above], above)
    slot = 0
    for place in range(len(sequence)):
        slot = sequence[place] = following[slot]
