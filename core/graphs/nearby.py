"""The components that a removal leaves, found by searching only near it.

Searches spread from the neighbours of what is gone, and merge where they meet. When only one is still going, the rest
of its component belongs to it, so most of a large graph is never visited.
"""

import numpy as np

from ..kernels.arrays import Ints, Mask, node_array
from ..kernels.compiled import kernel
from ..kernels.primitives import find
from .graph import Graph

_GONE, _UNREACHED = -1, -2


def pieces_near(graph: Graph, gone: Ints) -> tuple[Ints, Ints]:
    """The nodes of the pieces that were searched to their end, and a label for each. Some labels go unused.

    Apart from those pieces, what is left of each component still hangs together.
    """
    labels = np.full(graph.size, _UNREACHED, np.int32)
    queue, leader, waiting = np.empty((3, graph.size), np.int32)
    reached = queue[: _search_until_one_is_left(*graph, node_array(gone), labels, queue, leader, waiting)]
    closed = reached[waiting[labels[reached]] == 0]
    return closed, labels[closed]


class ComponentSums:
    """Whole numbers at the nodes, summed over each component."""

    def __init__(self, graph: Graph, *columns: Ints) -> None:
        self._graph, self._columns = graph, np.array(columns, np.int64)
        self._component, sizes = graph.components()
        self._sums = np.zeros((len(columns), len(sizes)), np.int64)
        np.add.at(self._sums.T, self._component, self._columns.T)

    def without(self, gone: Ints) -> Ints:
        """A row for each column, with a sum for each component that is left. There are spare zeros too."""
        closed, labels = pieces_near(self._graph, gone)
        count = self._sums.shape[1]
        table = np.zeros((len(self._columns), count + labels.max(initial=0) + 1), np.int64)
        table[:, :count] = self._sums
        is_moved = np.zeros(self._graph.size, bool)
        _move(self._columns, self._component, node_array(gone), closed, count + labels, is_moved, table)
        return table


@kernel
def _move(columns: Ints, component: Ints, gone: Ints, closed: Ints, places: Ints, is_moved: Mask, table: Ints) -> None:
    """Take both kinds of node from their components' sums, and add the closed ones to those at their `places`."""
    for node in gone:
        if not is_moved[node]:  # It may be listed twice.
            is_moved[node] = True
            for row in range(len(columns)):
                table[row, component[node]] -= columns[row, node]
    for number, node in enumerate(closed):
        for row in range(len(columns)):
            table[row, component[node]] -= columns[row, node]
            table[row, places[number]] += columns[row, node]


@kernel
def _search_until_one_is_left(
    indptr: Ints, indices: Ints, gone: Ints, labels: Ints, queue: Ints, leader: Ints, waiting: Ints
) -> int:
    """`waiting` counts each search's nodes in the queue. Returns how many nodes were reached."""
    head = tail = 0
    for node in gone:
        labels[node] = _GONE
    for node in gone:
        for entry in range(indptr[node], indptr[node + 1]):
            start = indices[entry]
            if labels[start] == _UNREACHED:
                labels[start], queue[tail], leader[tail], waiting[tail] = tail, start, tail, 1
                tail += 1
    going = tail
    while going > 1:
        node = queue[head]
        head += 1
        search = find(leader, labels[node])
        for entry in range(indptr[node], indptr[node + 1]):
            other = indices[entry]
            if labels[other] == _UNREACHED:
                labels[other], queue[tail] = search, other
                tail += 1
                waiting[search] += 1
            elif labels[other] != _GONE:
                met = find(leader, labels[other])
                if met != search:
                    leader[met] = search
                    waiting[search] += waiting[met]
                    going -= 1
        waiting[search] -= 1
        if not waiting[search]:
            going -= 1
    for place in range(tail):
        labels[queue[place]] = find(leader, labels[queue[place]])
    return tail
