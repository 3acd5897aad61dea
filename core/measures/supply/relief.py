"""The demand that a new link would bring supply back to."""

import numpy as np

from ...graphs.graph import Graph
from ...kernels.arrays import Floats, Ints, Mask, node_array
from ...kernels.compiled import kernel
from .demand import Supply
from .reach import supplied_nodes

_MOST_CLUSTERS = 2000  # Behind one link. The figure only ranks proposals, so a larger region need not be counted out.


def relief(graph: Graph, supply: Supply, present: Mask, pairs: Ints) -> Floats:
    """For a two-way link between each pair, on its own."""
    lit, routes = supplied_nodes(graph, supply, present), supply.routes(graph)
    dark = present & ~lit
    clusters, sizes = routes.without_arcs(supply.barred[:, ::-1]).components(dark)
    held = np.bincount(clusters[dark], supply.weights[dark], len(sizes)).astype(float)
    one_way = supply.barred[:, ::-1]
    one_way = one_way[dark[one_way].all(axis=1)]
    fed_end = dark[pairs] & lit[pairs[:, ::-1]]
    starts, behind = node_array(np.unique(clusters[pairs[fed_end]])), np.zeros(len(sizes) + 1)
    onward = Graph.from_arcs(len(sizes), clusters[one_way])
    _sum_behind(onward, held, starts, behind, np.full(len(sizes), -1, np.int32), np.empty(len(sizes), np.int32))
    return np.asarray((behind[clusters[pairs]] * fed_end).sum(axis=1))


@kernel
def _sum_behind(onward: Graph, held: Floats, starts: Ints, behind: Floats, seen_from: Ints, queue: Ints) -> None:
    for start in starts:
        seen_from[start], queue[0] = start, start
        head, tail = 0, 1
        while head < min(tail, _MOST_CLUSTERS):
            cluster = queue[head]
            head += 1
            behind[start] += held[cluster]
            for other in onward.neighbours(cluster):
                if seen_from[other] != start:
                    seen_from[other], queue[tail] = start, other
                    tail += 1
