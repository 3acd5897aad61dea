"""Cutting what is left after decycling into pieces within a size limit."""

import numpy as np

from ...graphs.graph import Graph
from ...kernels.arrays import Ints, Mask, node_array
from ...kernels.compiled import kernel
from ...kernels.primitives import Forest, all_absent, components_around, put_back


def break_trees(graph: Graph, removed: Ints, protected: Mask, limit: int) -> Ints:
    """The set, with what else must go to keep within the limit. It is the fewest if a forest is left."""
    rest = graph.without(removed)
    labels = rest.components()[0]
    hops = rest.distances(np.unique(labels, return_index=True)[1])
    deepest_first = np.lexsort((-hops, ~protected))
    sequence = node_array(deepest_first[graph.all_but(removed)[deepest_first]])
    forest = all_absent(graph.all_but())
    _fill(graph, sequence, protected, limit, forest, np.full(graph.size, -1, np.int32))
    return node_array(np.flatnonzero(forest.parent < 0))


@kernel
def _fill(graph: Graph, sequence: Ints, protected: Mask, limit: int, forest: Forest, seen: Ints) -> None:
    """Put back each node that is protected or fits within the limit."""
    for node in sequence:
        around, _ = components_around(graph, forest, node, seen, node)
        if around + 1 <= limit or protected[node]:
            put_back(graph, forest, node)
