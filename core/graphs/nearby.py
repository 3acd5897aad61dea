"""The components that a removal leaves, found by searching only near it.

Searches spread from the neighbours of what is gone, and merge where they meet. When only one is still going, the rest
of its component belongs to it, so most of a large graph is never visited.
"""

from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from ..kernels.arrays import Ints, node_array
from ..kernels.compiled import kernel
from ..kernels.primitives import find
from ..kernels.scratch import Scratch
from ..kernels.state import work_arrays
from .graph import Graph

_GONE, _UNREACHED = -1, -2


class _Searches(NamedTuple):
    labels: Ints  # By node: the search that reached it.
    queue: Ints
    leader: Ints  # By search: the one that it has merged into,
    waiting: Ints  # and its nodes in the queue.


def pieces_near(graph: Graph, gone: Ints, work: _Searches | None = None) -> tuple[Ints, Ints]:
    """The nodes of the pieces that were searched to their end, and a label for each. Some labels go unused.

    Apart from those pieces, what is left of each component still hangs together. `work` is left as it was made.
    """
    work = work or _new_work(graph.size)
    labels, queue, _, waiting = work
    reached = queue[: _search_until_one_is_left(graph, node_array(gone), work)]
    closed = reached[waiting[labels[reached]] == 0]
    of_closed = labels[closed]
    labels[reached] = labels[gone] = _UNREACHED
    return closed, of_closed


def _new_work(size: int) -> _Searches:
    work = work_arrays(_Searches, size)
    work.labels.fill(_UNREACHED)
    return work


class ComponentSums:
    """Whole numbers at the nodes, summed over each component."""

    def __init__(self, graph: Graph, *columns: Ints) -> None:
        self._graph, self._columns = graph, np.array(columns, np.int64)
        self.component, sizes = graph.components()
        self.sums = np.zeros((len(columns), len(sizes)), np.int64)
        np.add.at(self.sums.T, self.component, self._columns.T)
        self._work = Scratch(partial(_new_work, graph.size))

    def without(self, gone: Ints) -> Ints:
        """A row for each column, with a sum for each component that is left. Some entries belong to none, and are 0."""
        with self._work.lent() as work:
            closed, labels = pieces_near(self._graph, gone, work)
            count = self.sums.shape[1]
            table = np.zeros((len(self.sums), count + labels.max(initial=0) + 1), np.int64)
            table[:, :count] = self.sums
            _move(self._columns, self.component, node_array(gone), closed, count + labels, work.labels, table)
        return table

    def parted(self, gone: Ints) -> Ints:
        """The nodes that count in the first column, and part from the largest piece that is left of their component.

        Of pieces that are equally large, the one with the lowest node stays.
        """
        with self._work.lent() as work:
            closed, labels = pieces_near(self._graph, gone, work)
        weights, gone = self._columns[0], np.unique(gone)
        closed, labels = closed[weights[closed] > 0], labels[weights[closed] > 0]
        if not len(closed):
            return node_array()
        # The piece that was not searched to its end is listed only if it may not be the largest.
        touched, which = np.unique(self.component[np.concatenate([closed, gone])], return_inverse=True)
        rests = self.sums[0, touched] - np.bincount(which, weights[np.concatenate([closed, gone])])
        sizes = np.bincount(labels, weights[closed])[labels]
        is_open = np.zeros(len(touched), dtype=bool)
        is_open[which[: len(closed)][sizes >= rests[which[: len(closed)]]]] = True
        if not is_open.any():
            return node_array(np.sort(closed))
        members = np.concatenate([self._members[component] for component in touched[is_open].tolist()])
        rest = np.setdiff1d(members[weights[members] > 0], np.concatenate([closed, gone]))
        nodes = np.concatenate([closed, rest])
        labels = np.concatenate([labels, labels.max() + 1 + np.searchsorted(touched, self.component[rest])])
        by_size = np.lexsort((nodes, -np.bincount(labels, weights[nodes])[labels]))
        components, firsts = np.unique(self.component[nodes[by_size]], return_index=True)
        staying = labels[by_size[firsts[np.isin(components, touched[is_open])]]]
        return node_array(np.sort(nodes[~np.isin(labels, staying)]))

    @cached_property
    def _members(self) -> list[Ints]:
        return np.split(np.argsort(self.component, kind="stable"), np.cumsum(np.bincount(self.component))[:-1])


@kernel
def _move(columns: Ints, component: Ints, gone: Ints, closed: Ints, places: Ints, marks: Ints, table: Ints) -> None:
    """Take both kinds of node from their components' sums, and add the closed ones to those at their `places`."""
    for node in gone:
        if marks[node] != _GONE:  # It may be listed twice.
            marks[node] = _GONE
            for row in range(len(columns)):
                table[row, component[node]] -= columns[row, node]
    for node in gone:
        marks[node] = _UNREACHED
    for number, node in enumerate(closed):
        for row in range(len(columns)):
            table[row, component[node]] -= columns[row, node]
            table[row, places[number]] += columns[row, node]


@kernel
def _search_until_one_is_left(graph: Graph, gone: Ints, work: _Searches) -> int:
    """Returns how many nodes were reached."""
    labels, queue, leader, waiting = work
    head = tail = 0
    for node in gone:
        labels[node] = _GONE
    for node in gone:
        for start in graph.neighbours(node):
            if labels[start] == _UNREACHED:
                labels[start], queue[tail], leader[tail], waiting[tail] = tail, start, tail, 1
                tail += 1
    going = tail
    while going > 1:
        node = queue[head]
        head += 1
        search = find(leader, labels[node])
        for other in graph.neighbours(node):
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
