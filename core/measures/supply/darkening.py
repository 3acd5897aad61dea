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

_UNKNOWN, _SEEN, _LIT, _LOST = range(4)
_NOT_SUPPLIED = -1  # As a place in the forest.


class _Forest(NamedTuple):
    """A node's subtree has the places from its `first` up to its `end`."""

    parent: Ints
    first: Ints
    end: Ints


class Darkening:
    """`onward` has the ways that supply can take, and `backward` the same reversed."""

    def __init__(self, onward: Graph, backward: Graph, sources: Mask) -> None:
        self._onward, self._backward, self._sources = onward, backward, sources
        self._forest = _Forest(*np.full((3, onward.size), _NOT_SUPPLIED, np.int32))
        _grow(*onward, node_array(np.flatnonzero(sources)), self._forest, np.zeros((2, onward.size), np.int32))
        self._work = Scratch(self._new_work)

    def _new_work(self) -> Ints:
        return np.zeros((5, self._onward.size), np.int32)

    def lost_with(self, gone: Ints) -> Ints:
        """The nodes that had a path and then have none, in order. Those that are gone are among them."""
        forest = self._forest
        gone = node_array(np.unique(gone[forest.first[gone] != _NOT_SUPPLIED]))
        by_place = gone[np.argsort(forest.first[gone])]
        firsts, ends = forest.first[by_place], np.maximum.accumulate(forest.end[by_place])
        with self._work.lent() as work:
            count = _darken(*self._onward, *self._backward, forest, gone, firsts, ends, work)
            if count >= 0:
                return node_array(np.sort(work[1, :count]))
        is_lit = self._onward.reached_from(self._sources, self._onward.all_but(gone))
        return node_array(np.flatnonzero((forest.first != _NOT_SUPPLIED) & ~is_lit))


@kernel
def _grow(indptr: Ints, indices: Ints, sources: Ints, forest: _Forest, work: Ints) -> None:
    """Breadth first, which keeps the subtrees small."""
    queue, below, tail = work[0], work[1], 0
    for source in sources:
        queue[tail], below[source] = source, 1
        tail += 1
    head = 0
    while head < tail:
        node = queue[head]
        head += 1
        for other in indices[indptr[node] : indptr[node + 1]]:
            if not below[other]:
                queue[tail], below[other], forest.parent[other] = other, 1, node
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
def _is_below(place: int, firsts: Ints, ends: Ints) -> bool:
    """Whether one of these subtrees has the place. `ends` is their running maximum."""
    low, high = 0, len(firsts)
    while low < high:
        middle = (low + high) // 2
        if firsts[middle] <= place:
            low = middle + 1
        else:
            high = middle
    return bool(low > 0 and place < ends[low - 1])


@kernel
def _darken(
    indptr: Ints, indices: Ints, back_indptr: Ints, back_indices: Ints, forest: _Forest, gone: Ints, firsts: Ints,
    ends: Ints, work: Ints,
) -> int:  # fmt: skip
    """Returns how many it has listed in `work[1]`, or −1 if a search of the whole graph would be quicker."""
    state, lost, lit, queue, leads_to = work[0], work[1], work[2], work[3], work[4]
    lost_count = lit_count = checked = steps = 0
    for node in gone:
        state[node], lost[lost_count] = _LOST, node
        lost_count += 1
    while checked < lost_count and steps <= len(state):
        parent = lost[checked]
        checked += 1
        for orphan in indices[indptr[parent] : indptr[parent + 1]]:
            if forest.parent[orphan] != parent or state[orphan] != _UNKNOWN or steps > len(state):
                continue
            state[orphan], queue[0], leads_to[orphan] = _SEEN, orphan, -1
            head, tail, fed = 0, 1, -1
            while head < tail and fed < 0:
                node = queue[head]
                head += 1
                for other in back_indices[back_indptr[node] : back_indptr[node + 1]]:
                    place = forest.first[other]
                    if place == _NOT_SUPPLIED or state[other] == _LOST or state[other] == _SEEN:
                        continue
                    if state[other] == _LIT or not _is_below(place, firsts, ends):
                        fed = node
                        break
                    state[other], queue[tail], leads_to[other] = _SEEN, other, node
                    tail += 1
            for node in queue[:tail]:
                if fed < 0:
                    state[node], lost[lost_count] = _LOST, node
                    lost_count += 1
                else:
                    state[node] = _UNKNOWN
                    steps += 1
            while fed >= 0:
                state[fed], lit[lit_count] = _LIT, fed
                lit_count += 1
                fed = leads_to[fed]
    for node in lost[:lost_count]:
        state[node] = _UNKNOWN
    for node in lit[:lit_count]:
        state[node] = _UNKNOWN
    return lost_count if steps <= len(state) else -1
