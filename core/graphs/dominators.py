"""What each node's loss alone cuts off when links have directions (Lengauer and Tarjan 1979).

A node dominates another if it lies on every path to it from the sources. It cuts off its subtree in the tree of
dominators. Below, a node's place is its turn in a depth-first search, and place 0 is a root that feeds every source.
"""

from typing import NamedTuple

import numpy as np

from ..kernels.arrays import Ints, Mask, node_array
from ..kernels.compiled import inline, kernel
from ..kernels.state import work_arrays
from .graph import Graph
from .separation import Separation


class _Places(NamedTuple):
    place_of: Ints  # By node, and 0 if it has no path. The others are by place.
    node_at: Ints
    parent: Ints
    dominator: Ints


class _Semidominators(NamedTuple):
    semi: Ints
    ancestor: Ints  # A forest of the places that are done, with compressed paths.
    least: Ints  # The place with the earliest semidominator on the way to that ancestor.
    path: Ints
    first_waiting: Ints  # The bucket of each semidominator, as a linked list.
    next_waiting: Ints


def dominated(onward: Graph, backward: Graph, sources: Mask, weights: Ints, real: int) -> Separation:
    """`backward` has the arcs of `onward`, reversed. A node that had a path loses its own weight too."""
    places, sources = work_arrays(_Places, onward.size + 1), sources.copy()
    count = _search(onward, sources, places, node_array(onward.indptr))
    _dominate(backward, sources, places, count, work_arrays(_Semidominators, count))
    lineup, spans = np.empty(real, np.int32), np.zeros((onward.size, 4), np.int32)
    below, next_free = np.zeros((2, count), np.int32)
    lineup = lineup[: _line_up(places.node_at[:count], places.dominator, real, below, next_free, lineup, spans)]
    before = np.concatenate([[0], np.cumsum(weights[lineup])])
    own = weights * (places.place_of[:-1] > 0)
    return Separation(lineup, spans, before[spans[:, 1]] - before[spans[:, 0]] + own)


@kernel
def _search(graph: Graph, sources: Mask, places: _Places, next_entry: Ints) -> int:
    """Number the nodes depth first, and return the number of places."""
    place_of, node_at, parent, _ = places
    count = 1
    for source in range(len(sources)):
        if not sources[source] or place_of[source]:
            continue
        place = count
        place_of[source], node_at[count] = count, source
        count += 1
        while place:
            node = node_at[place]
            if next_entry[node] == graph.indptr[node + 1]:
                place = parent[place]
                continue
            other = graph.indices[next_entry[node]]
            next_entry[node] += 1
            if not place_of[other]:
                place_of[other], node_at[count], parent[count] = count, other, place
                place = count
                count += 1
    return count


@inline
def _least_above(place: int, first_linked: int, work: _Semidominators) -> int:
    """Of the linked places on the way up from this one, that with the earliest semidominator. It shortens that way."""
    semi, ancestor, least, path, _, _ = work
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
def _dominate(backward: Graph, sources: Mask, places: _Places, count: int, work: _Semidominators) -> None:
    place_of, node_at, parent, dominator = places
    semi, ancestor, least, _, first_waiting, next_waiting = work
    for place in range(count):
        semi[place], least[place], ancestor[place] = place, place, parent[place]
    for place in range(count - 1, 0, -1):
        node = node_at[place]
        earliest = 0 if sources[node] else place
        for other in backward.neighbours(node):
            if place_of[other]:
                best = _least_above(place_of[other], place + 1, work)
                earliest = min(earliest, semi[best])
        semi[place] = earliest
        next_waiting[place], first_waiting[earliest] = first_waiting[earliest], place
        waiting, first_waiting[parent[place]] = first_waiting[parent[place]], 0
        while waiting:
            best = _least_above(waiting, place, work)
            dominator[waiting] = best if semi[best] < semi[waiting] else parent[place]
            waiting = next_waiting[waiting]
    for place in range(1, count):
        if dominator[place] != semi[place]:
            dominator[place] = dominator[dominator[place]]


@kernel
def _line_up(node_at: Ints, dominator: Ints, real: int, below: Ints, next_free: Ints, lineup: Ints, spans: Ints) -> int:
    """Each real node is followed by those that it dominates."""
    for place in range(len(node_at) - 1, 0, -1):
        if node_at[place] < real:
            below[place] += 1
        below[dominator[place]] += below[place]
    for place in range(1, len(node_at)):
        node, start = node_at[place], next_free[dominator[place]]
        next_free[dominator[place]] += below[place]
        spans[node, 1] = start + below[place]
        if node < real:
            lineup[start] = node
            start += 1
        spans[node, 0] = next_free[place] = start
    return int(below[0])
