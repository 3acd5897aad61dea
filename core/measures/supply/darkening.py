"""The nodes that a few failures leave without a path from a source, found by searching only near them.

Each supplied node has one path in a forest that grows from the sources. Those whose path avoids the failures are safe.
From each node whose parent is lost, a search runs against the links' directions until it meets a safe one. If it meets
none, all that it has seen is dark, and their children are in doubt in turn.
"""

from typing import NamedTuple

import numpy as np

from ...graphs.graph import Graph
from ...kernels.arrays import Ints, Mask, node_array
from ...kernels.compiled import inline, kernel
from ...kernels.scratch import Scratch
from ...kernels.state import work_arrays

_UNKNOWN, _SEEN, _LIT, _LOST = range(4)
_NOT_SUPPLIED = -1  # As a place in the forest.


class _Forest(NamedTuple):
    """A node's subtree has the places from its `first` up to its `end`."""

    parent: Ints
    first: Ints
    end: Ints


class _Doubtful(NamedTuple):
    """The subtrees of the failures, by their first places. `ends` is the running maximum of their ends."""

    firsts: Ints
    ends: Ints


class _Work(NamedTuple):
    state: Ints
    lost: Ints
    lit: Ints  # The nodes that were in doubt, and have a path after all.
    queue: Ints
    leads_to: Ints  # The next node on the way to where the search began.


class Darkening:
    """`onward` has the ways that supply can take, and `backward` the same reversed."""

    def __init__(self, onward: Graph, backward: Graph, sources: Mask) -> None:
        self._onward, self._backward, self._sources = onward, backward, sources
        self._forest = work_arrays(_Forest, onward.size, fill=_NOT_SUPPLIED)
        queue, below = np.zeros((2, onward.size), np.int32)
        _grow(onward, node_array(np.flatnonzero(sources)), self._forest, queue, below)
        self._work = Scratch(lambda: work_arrays(_Work, onward.size))

    def lost_with(self, gone: Ints) -> Ints:
        """The nodes that had a path and then have none, in order. Those that are gone are among them."""
        forest = self._forest
        gone = node_array(np.unique(gone[forest.first[gone] != _NOT_SUPPLIED]))
        by_place = gone[np.argsort(forest.first[gone])]
        doubtful = _Doubtful(forest.first[by_place], np.maximum.accumulate(forest.end[by_place]))
        with self._work.lent() as work:
            count, is_complete = _darken(self._onward, self._backward, forest, gone, doubtful, work)
            if is_complete:
                return node_array(np.sort(work.lost[:count]))
        is_lit = self._onward.reached_from(self._sources, self._onward.all_but(gone))
        return node_array(np.flatnonzero((forest.first != _NOT_SUPPLIED) & ~is_lit))


@kernel
def _grow(onward: Graph, sources: Ints, forest: _Forest, queue: Ints, below: Ints) -> None:
    """Breadth first, which keeps the subtrees small. `below` counts the nodes of each."""
    tail = 0
    for source in sources:
        queue[tail], below[source] = source, 1
        tail += 1
    head = 0
    while head < tail:
        node = queue[head]
        head += 1
        for other in onward.neighbours(node):
            if not below[other]:
                below[other], forest.parent[other] = 1, node
                queue[tail] = other
                tail += 1
    for place in range(tail - 1, len(sources) - 1, -1):
        below[forest.parent[queue[place]]] += below[queue[place]]
    filled = 0
    for node in queue[:tail]:  # Each `end` moves on as the node's children take their places.
        parent = forest.parent[node]
        if parent < 0:
            forest.first[node] = filled
            filled += below[node]
        else:
            forest.first[node] = forest.end[parent]
            forest.end[parent] += below[node]
        forest.end[node] = forest.first[node] + 1


@inline
def _is_in_doubt(doubtful: _Doubtful, place: int) -> bool:
    low, high = 0, len(doubtful.firsts)
    while low < high:
        middle = (low + high) // 2
        if doubtful.firsts[middle] <= place:
            low = middle + 1
        else:
            high = middle
    return bool(low > 0 and place < doubtful.ends[low - 1])


@inline
def _search_back(backward: Graph, forest: _Forest, doubtful: _Doubtful, orphan: int, work: _Work) -> tuple[int, int]:
    """Returns how many nodes it has queued, and one of them that a safe node feeds, or −1."""
    state, queue = work.state, work.queue
    state[orphan], work.leads_to[orphan] = _SEEN, -1
    queue[0], head, tail = orphan, 0, 1
    while head < tail:
        node = queue[head]
        head += 1
        for other in backward.neighbours(node):
            place = forest.first[other]
            if place == _NOT_SUPPLIED or state[other] == _LOST or state[other] == _SEEN:
                continue
            if state[other] == _LIT or not _is_in_doubt(doubtful, place):
                return tail, node
            state[other], work.leads_to[other] = _SEEN, node
            queue[tail] = other
            tail += 1
    return tail, -1


@kernel
def _darken(
    onward: Graph, backward: Graph, forest: _Forest, gone: Ints, doubtful: _Doubtful, work: _Work
) -> tuple[int, bool]:
    """Returns how many are listed as lost, and whether that is all. It gives up once a full search is quicker."""
    state, lost, lit = work.state, work.lost, work.lit
    lost_count = lit_count = checked = wasted = 0
    for node in gone:
        state[node], lost[lost_count] = _LOST, node
        lost_count += 1
    while checked < lost_count and wasted <= len(state):
        parent = lost[checked]
        checked += 1
        for orphan in onward.neighbours(parent):
            if forest.parent[orphan] != parent or state[orphan] != _UNKNOWN or wasted > len(state):
                continue
            seen, fed = _search_back(backward, forest, doubtful, orphan, work)
            if fed < 0:
                for node in work.queue[:seen]:
                    state[node], lost[lost_count] = _LOST, node
                    lost_count += 1
                continue
            wasted += seen
            for node in work.queue[:seen]:
                state[node] = _UNKNOWN
            while fed >= 0:
                state[fed], lit[lit_count] = _LIT, fed
                lit_count += 1
                fed = work.leads_to[fed]
    for node in lost[:lost_count]:
        state[node] = _UNKNOWN
    for node in lit[:lit_count]:
        state[node] = _UNKNOWN
    return lost_count, wasted <= len(state)
