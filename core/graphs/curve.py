"""What is left after each removal of an order, found by putting the nodes back in reverse.

Where `real` is given, the graph may be subdivided: its nodes from that number on stand for links, and have no size.
"""

from typing import NamedTuple

import numpy as np

from ..kernels.arrays import Ints, Mask, frozen
from ..kernels.compiled import inline, kernel
from ..kernels.primitives import Forest, Heap, all_absent, find, is_empty, new_heap, pop, push, union
from ..kernels.state import work_arrays
from .graph import Graph

# Size × this + edges orders components by size, then edges, and is exact in a float.
_SIZE_FACTOR = float(2**27)


class Curve(NamedTuple):
    """Entry k describes the graph after k removals, so entry 0 is the intact graph. `left` is what counts."""

    largest: Ints
    largest_edges: Ints
    second_largest: Ints
    components: Ints
    left: Ints

    def removals_to(self, size: int) -> int | None:
        """The first k at which at most `size` is left."""
        return int(np.argmax(self.left <= size)) if self.left[-1] <= size else None

    def up_to(self, removals: int) -> "Curve":
        return Curve(*(column[: removals + 1] for column in self))


def size_limit(fraction: float, node_count: int) -> int:
    """The largest component size that meets a target. A single node always does."""
    return max(1, int(fraction * node_count * (1 + 1e-12)))  # 0.29 × 100 must give 29.


def largest_size(graph: Graph, present: Mask, real: int) -> int:
    return int(np.bincount(graph.components(present)[0][:real][present[:real]]).max(initial=0))


def trace(graph: Graph, order: Ints, real: int | None = None) -> Curve:
    real = graph.size if real is None else real
    curve, forest = work_arrays(Curve, len(order) + 1), all_absent(np.arange(graph.size) < real)
    _rebuild(graph, graph.returning(order), forest, np.zeros(graph.size, np.int32), new_heap(graph.size + 1), curve)
    if real < graph.size:
        curve.largest_edges[:] //= 2  # A link is two edges of the subdivided graph.
    return Curve(*map(frozen, curve._replace(left=curve.largest)))


@inline
def _rank(heap: Heap, size: Ints, edges: Ints, root: int) -> None:
    push(heap, -(size[root] * _SIZE_FACTOR + edges[root]), root)


@kernel
def _rebuild(graph: Graph, sequence: Ints, forest: Forest, edges: Ints, heap: Heap, curve: Curve) -> None:
    """Put the nodes back in this sequence, and fill in the curve from its end."""
    (parent, size), removals, components = forest, len(curve.largest) - 1, 0
    for added, node in enumerate(sequence):
        root = parent[node] = node
        components += 1
        for other in graph.neighbours(node):
            if parent[other] >= 0:
                other_root, total = find(parent, other), edges[root] + 1
                if other_root != root:
                    total += edges[other_root]
                    root = union(parent, size, root, other_root)
                    components -= 1
                edges[root] = total
        step = len(sequence) - added - 1
        if step > removals:
            continue
        if step == removals:
            for other in range(len(parent)):
                if parent[other] == other:
                    _rank(heap, size, edges, other)
        else:
            _rank(heap, size, edges, root)
        # Components only grow, so the top entry is never stale. Stale entries below it are dropped as they surface.
        top_key, top = pop(heap)
        while not is_empty(heap) and (parent[heap.items[0]] != heap.items[0] or heap.items[0] == top):
            pop(heap)
        curve.largest[step], curve.largest_edges[step], curve.components[step] = size[top], edges[top], components
        curve.second_largest[step] = 0 if is_empty(heap) else size[heap.items[0]]
        push(heap, top_key, top)


class _Removals(NamedTuple):
    """A tree, in which a removed node's children are the next removals in the pieces that it leaves."""

    lowest: Ints  # By a component's root: its lowest node,
    upcoming: Ints  # and its next removal.
    first_child: Ints
    sibling: Ints
    size_then: Ints  # Of the piece that a node is removed from.
    lowest_then: Ints
    owner: Ints  # The removal that waits in the heap under this lowest node.


def largest_first(graph: Graph, order: Ints, limit: int = 1, real: int | None = None) -> Ints:
    """Interleave an order so that each removal falls in the largest component, down to `limit` nodes.

    Each component keeps its own sequence. A rule that looks only inside a component can therefore run on the whole
    graph at once, and this gives the same answer as finding the largest component after every removal.
    """
    forest = all_absent(np.arange(graph.size) < (graph.size if real is None else real))
    tree, result = work_arrays(_Removals, graph.size, -1), np.empty(len(order), np.int32)
    return result[: _interleave(graph, graph.returning(order), limit, forest, tree, new_heap(graph.size), result)]


@inline
def _offer(heap: Heap, tree: _Removals, node: int) -> None:
    """Of equal pieces, the one with the lowest node goes first."""
    tree.owner[tree.lowest_then[node]] = node
    push(heap, -float(tree.size_then[node]), tree.lowest_then[node])


@kernel
def _interleave(
    graph: Graph, sequence: Ints, limit: int, forest: Forest, tree: _Removals, heap: Heap, result: Ints
) -> int:
    """Build the tree by putting nodes back, and then walk it largest piece first. Returns the length of the result."""
    (parent, size), survivors = forest, len(sequence) - len(result)
    lowest, upcoming, first_child, sibling, size_then, lowest_then, owner = tree
    for added, node in enumerate(sequence):
        root = parent[node] = lowest[node] = node
        for other in graph.neighbours(node):
            other_root = find(parent, other) if parent[other] >= 0 else root
            if other_root != root:
                child = upcoming[other_root]
                if child >= 0:
                    sibling[child], first_child[node] = first_child[node], child
                low = min(lowest[root], lowest[other_root])
                root = union(parent, size, root, other_root)
                lowest[root] = low
        if added >= survivors and size[root] > limit:
            upcoming[root], size_then[node], lowest_then[node] = node, size[root], lowest[root]
    for root in range(len(parent)):
        if parent[root] == root and upcoming[root] >= 0:
            _offer(heap, tree, upcoming[root])
    made = 0
    while not is_empty(heap):
        result[made] = owner[pop(heap)[1]]
        child = first_child[result[made]]
        made += 1
        while child >= 0:
            _offer(heap, tree, child)
            child = sibling[child]
    return made
