"""What each node's loss alone cuts off when links have directions (Lengauer and Tarjan 1979).

A node dominates another if it lies on every path to it from the sources. It cuts off its subtree in the tree of
dominators. Below, a node's place is its turn in a depth-first search, and place 0 is a root that feeds every source.
"""

import numpy as np

from ..kernels.arrays import Ints, Mask
from ..kernels.compiled import inline, kernel
from .graph import Graph
from .separation import Separation


def dominated(onward: Graph, backward: Graph, sources: Mask, weights: Ints, real: int) -> Separation:
    """`backward` has the arcs of `onward`, reversed. A node that had a path loses its own weight too."""
    place_of, node_at, parent, dominator = np.zeros((4, onward.size + 1), np.int32)
    work = np.zeros((6, onward.size + 1), np.int32)
    count = _search(*onward, sources.copy(), place_of, node_at, parent, work[0].copy())
    _dominate(*backward, sources.copy(), place_of, node_at[:count], parent, dominator, work)
    lineup, spans = np.empty(real, np.int32), np.zeros((onward.size, 4), np.int32)
    lineup = lineup[: _line_up(node_at[:count], dominator, real, np.zeros((2, count), np.int32), lineup, spans)]
    before = np.concatenate([[0], np.cumsum(weights[lineup])])
    return Separation(lineup, spans, before[spans[:, 1]] - before[spans[:, 0]] + weights * (place_of[:-1] > 0))


@kernel
def _search(
    indptr: Ints, indices: Ints, sources: Mask, place_of: Ints, node_at: Ints, parent: Ints, tried: Ints
) -> int:
    count = 1
    for source in range(len(sources)):
        if not sources[source] or place_of[source]:
            continue
        place = count
        place_of[source], node_at[count] = count, source
        count += 1
        while place:
            node = node_at[place]
            entry = indptr[node] + tried[node]
            if entry == indptr[node + 1]:
                place = parent[place]
                continue
            tried[node] += 1
            if not place_of[indices[entry]]:
                place_of[indices[entry]], node_at[count], parent[count] = count, indices[entry], place
                place = count
                count += 1
    return count


@inline
def _least_above(place: int, first_linked: int, ancestor: Ints, least: Ints, semi: Ints, path: Ints) -> int:
    """Of the linked places on the way up from this one, that with the earliest semidominator. It shortens that way."""
    length, at = 0, place
    while at >= first_linked and ancestor[at] >= first_linked:
        path[length], at = at, ancestor[at]
        length += 1
    for step in range(length - 1, -1, -1):
        at, above = path[step], ancestor[path[step]]
        if semi[least[above]] < semi[least[at]]:
            least[at] = least[above]
        ancestor[at] = ancestor[above]
    return int(least[place])


@kernel
def _dominate(
    indptr: Ints, indices: Ints, sources: Mask, place_of: Ints, node_at: Ints, parent: Ints, dominator: Ints, work: Ints
) -> None:
    semi, ancestor, least, path, first_waiting, next_waiting = work[0], work[1], work[2], work[3], work[4], work[5]
    for place in range(len(node_at)):
        semi[place], least[place], ancestor[place] = place, place, parent[place]
    for place in range(len(node_at) - 1, 0, -1):
        node = node_at[place]
        earliest = 0 if sources[node] else place
        for entry in range(indptr[node], indptr[node + 1]):
            if place_of[indices[entry]]:
                best = _least_above(place_of[indices[entry]], place + 1, ancestor, least, semi, path)
                earliest = min(earliest, semi[best])
        semi[place] = earliest
        next_waiting[place], first_waiting[earliest] = first_waiting[earliest], place
        waiting, first_waiting[parent[place]] = first_waiting[parent[place]], 0
        while waiting:
            best = _least_above(waiting, place, ancestor, least, semi, path)
            dominator[waiting] = best if semi[best] < semi[waiting] else parent[place]
            waiting = next_waiting[waiting]
    for place in range(1, len(node_at)):
        if dominator[place] != semi[place]:
            dominator[place] = dominator[dominator[place]]


@kernel
def _line_up(node_at: Ints, dominator: Ints, real: int, work: Ints, lineup: Ints, spans: Ints) -> int:
    """Each real node is followed by those that it dominates."""
    below, next_free = work[0], work[1]
    for place in range(len(node_at) - 1, 0, -1):
        below[place] += node_at[place] < real
        below[dominator[place]] += below[place]
    for place in range(1, len(node_at)):
        node, start = node_at[place], next_free[dominator[place]]
        next_free[dominator[place]] += below[place]
        if node < real:
            lineup[start] = node
        spans[node, 0] = next_free[place] = start + (node < real)
        spans[node, 1] = start + below[place]
    return int(below[0])
