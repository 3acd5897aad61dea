"""Bare structure: a simple undirected graph on the nodes 0 … n−1."""

from typing import Any, NamedTuple

import numpy as np

from ..kernels.arrays import Ints, Mask, frozen, node_array
from ..kernels.compiled import kernel
from ..kernels.deferred import sparse
from ..kernels.primitives import REMOVED, UNLABELLED, label_component


class Graph(NamedTuple):
    """Read-only CSR adjacency with sorted rows. Kernels can use its two arrays and `neighbours`.

    It is undirected, except where it comes from `from_arcs` or `without_arcs`. Those are for following supply.
    """

    indptr: Ints
    indices: Ints

    @staticmethod
    def from_edges(size: int, edges: Any) -> "Graph":
        """Build from pairs of node numbers, dropping loops, repeats and direction."""
        pairs = np.asarray(edges, dtype=np.int64).reshape(-1, 2)
        first, second = pairs[pairs[:, 0] != pairs[:, 1]].T
        return Graph._from_keys(size, np.concatenate([first * size + second, second * size + first]))

    @staticmethod
    def from_arcs(size: int, arcs: Any) -> "Graph":
        """The same, but each pair leads only from its first node to its second."""
        pairs = np.asarray(arcs, dtype=np.int64).reshape(-1, 2)
        first, second = pairs[pairs[:, 0] != pairs[:, 1]].T
        return Graph._from_keys(size, first * size + second)

    @staticmethod
    def _from_keys(size: int, keys: Ints) -> "Graph":
        keys.sort()
        keys = keys[np.diff(keys, prepend=-1) != 0]
        indptr = np.searchsorted(keys, np.arange(size + 1) * size)
        return _frozen_graph(node_array(indptr), node_array(keys % max(size, 1)))

    def __reduce__(self) -> tuple[Any, ...]:
        return _frozen_graph, tuple(self)

    @property
    def size(self) -> int:
        return len(self.indptr) - 1

    @property
    def edge_count(self) -> int:
        return len(self.indices) // 2

    @property
    def degrees(self) -> Ints:
        return self.indptr[1:] - self.indptr[:-1]

    @property
    def tails(self) -> Ints:
        """The row of each entry of `indices`."""
        return np.repeat(np.arange(self.size, dtype=np.int32), self.degrees)

    @property
    def edges(self) -> Ints:
        """Each edge once, lower node first."""
        tails = self.tails
        forward = tails < self.indices
        return np.column_stack([tails[forward], self.indices[forward]])

    @property
    def arcs(self) -> Ints:
        """Each entry as a pair."""
        return np.column_stack([self.tails, self.indices])

    def neighbours(self, node: int) -> Ints:
        return self.indices[self.indptr[node] : self.indptr[node + 1]]

    def unsigned(self) -> "Graph":
        """The same arrays, in a form that saves a kernel the test for a negative index."""
        return Graph(self.indptr.view(np.uint32), self.indices.view(np.uint32))

    def adjacency(self, dtype: Any = float) -> Any:
        entries = (np.ones(len(self.indices), dtype), self.indices.copy(), self.indptr.copy())
        return sparse.csr_array(entries, shape=(self.size, self.size))

    def laplacian(self) -> Any:
        return (sparse.diags_array(self.degrees.astype(float)) - self.adjacency()).tocsr()

    def induced(self, nodes: Ints) -> "Graph":
        """The subgraph in which `nodes[i]` becomes node i. Its rows are sorted only if `nodes` is."""
        number = np.full(self.size, -1, dtype=np.int32)
        number[nodes] = np.arange(len(nodes))
        capacity = int((self.indptr[nodes + 1] - self.indptr[nodes]).sum())
        indptr, indices = np.zeros(len(nodes) + 1, np.int32), np.empty(capacity, np.int32)
        _copy_rows(self, node_array(nodes), number, indptr, indices)
        return _frozen_graph(indptr, indices[: indptr[-1]])

    def without(self, nodes: Ints) -> "Graph":
        """The graph with these nodes stripped of their edges. Numbers are unchanged."""
        keep = self.all_but(nodes)
        return self.only(keep[self.tails] & keep[self.indices])

    def without_arcs(self, arcs: Ints) -> "Graph":
        """The graph in which these pairs no longer lead from their first node to their second."""
        return self.only(~self.entries_of(arcs)) if len(arcs) else self

    def entries_of(self, arcs: Ints) -> Mask:
        """Which entries of `indices` are among these pairs."""
        found = np.zeros(len(self.indices), dtype=bool)
        _find_entries(*self, node_array(arcs), found)
        return found

    def only(self, entries: Mask) -> "Graph":
        kept_before = np.zeros(len(entries) + 1, np.int32)
        np.cumsum(entries, out=kept_before[1:])
        return _frozen_graph(node_array(kept_before[self.indptr]), self.indices[entries])

    def with_edges(self, edges: Any) -> "Graph":
        return Graph.from_edges(self.size, np.concatenate([self.edges, node_array(edges).reshape(-1, 2)]))

    def all_but(self, nodes: Any = ()) -> Mask:
        mask = np.ones(self.size, dtype=bool)
        mask[np.asarray(nodes, np.int32)] = False
        return mask

    def returning(self, order: Ints) -> Ints:
        """All nodes in the sequence that undoes an order: those that it leaves, and then its own from last to first."""
        return np.concatenate([np.flatnonzero(self.all_but(order)), order[::-1]], dtype=np.int32, casting="unsafe")

    def components(self, present: Mask | None = None) -> tuple[Ints, Ints]:
        """Each node's component (−1 if not present) and the components' sizes, numbered by lowest node."""
        labels = np.full(self.size, UNLABELLED, np.int32)
        if present is not None:
            labels[~present] = REMOVED
        sizes, members = np.empty((2, self.size), np.int32)
        count = _label(self, labels, sizes, members)
        return labels, sizes[:count]

    def opposite_entries(self) -> Ints:
        """For each entry of `indices`, the entry of the same edge in the other direction."""
        opposite = np.empty(len(self.indices), dtype=np.int32)
        _pair_entries(self.indices, node_array(self.indptr), opposite)
        return opposite

    def two_core(self) -> Mask:
        """The nodes that are left when leaves are stripped again and again."""
        degrees = self.degrees
        _strip_leaves(self, degrees, np.empty(self.size, np.int32))
        return degrees > 1

    def reached_from(self, sources: Mask, present: Mask) -> Mask:
        """The nodes with a path from a source, among those that are present."""
        hops, queue = np.where(present & ~sources, np.int32(-1), np.int32(0)), np.empty(self.size, np.int32)
        starts = np.flatnonzero(sources & present)
        queue[: len(starts)] = starts
        _spread(self, hops, queue, len(starts))
        return np.asarray(present & (hops >= 0))

    def distances(self, sources: Any) -> Ints:
        """Hops from the nearest source, or −1 where there is no path."""
        hops, queue = np.full(self.size, -1, np.int32), np.empty(self.size, np.int32)
        hops[sources] = 0
        queue[: len(sources)] = sources
        _spread(self, hops, queue, len(sources))
        return hops


def _frozen_graph(indptr: Ints, indices: Ints) -> Graph:
    return Graph(frozen(indptr), frozen(indices))


@kernel
def _copy_rows(graph: Graph, nodes: Ints, number: Ints, indptr: Ints, indices: Ints) -> None:
    filled = 0
    for row, node in enumerate(nodes):
        for other in graph.neighbours(node):
            if number[other] >= 0:
                indices[filled] = number[other]
                filled += 1
        indptr[row + 1] = filled


@kernel
def _label(graph: Graph, labels: Ints, sizes: Ints, members: Ints) -> int:
    count = 0
    for root in range(len(labels)):
        if labels[root] == UNLABELLED:
            sizes[count] = label_component(graph, root, count, labels, members, len(labels))
            count += 1
    return count


@kernel
def _spread(graph: Graph, hops: Ints, queue: Ints, tail: int) -> None:
    """Breadth first, from the first `tail` nodes of the queue to those whose `hops` are negative."""
    head = 0
    while head < tail:
        node = queue[head]
        head += 1
        for other in graph.neighbours(node):
            if hops[other] < 0:
                hops[other], queue[tail] = hops[node] + 1, other
                tail += 1


@kernel
def _find_entries(indptr: Ints, indices: Ints, arcs: Ints, found: Mask) -> None:
    for arc in range(len(arcs)):
        low, end = indptr[arcs[arc, 0]], indptr[arcs[arc, 0] + 1]
        high = end
        while low < high:
            middle = low + (high - low) // 2
            if indices[middle] < arcs[arc, 1]:
                low = middle + 1
            else:
                high = middle
        if low < end and indices[low] == arcs[arc, 1]:
            found[low] = True


@kernel
def _strip_leaves(graph: Graph, degree: Ints, leaves: Ints) -> None:
    count = 0
    for node in range(len(degree)):
        if degree[node] == 1:
            leaves[count] = node
            count += 1
    while count:
        count -= 1
        for stem in graph.neighbours(leaves[count]):
            degree[stem] -= 1
            if degree[stem] == 1:
                leaves[count] = stem
                count += 1


@kernel
def _pair_entries(indices: Ints, cursor: Ints, opposite: Ints) -> None:
    for entry in range(len(indices)):
        opposite[entry] = cursor[indices[entry]]
        cursor[indices[entry]] += 1
