"""The components of a graph that is being taken apart, largest first."""

import heapq
from typing import NamedTuple

import numpy as np

from ..kernels.arrays import Ints, node_array
from .graph import Graph
from .nearby import pieces_near

# Labelling all of a smaller piece takes under a millisecond, which is not worth another kernel at the first launch.
_SEARCH_NEARBY_ABOVE = 10_000


class Piece(NamedTuple):
    """A connected component. Its node i is node `nodes[i]` of the whole graph."""

    nodes: Ints
    graph: Graph


class Pieces:
    """The largest piece has the most nodes, then the earliest node. Single nodes are left out.

    In a subdivided graph, only the first `real` nodes count.
    """

    def __init__(self, graph: Graph, real: int | None = None) -> None:
        self._graph, self._real = graph, graph.size if real is None else real
        self._heap: list[tuple[int, int, Ints]] = []
        self._split(Piece(node_array(np.arange(graph.size)), graph), node_array())

    def __bool__(self) -> bool:
        return bool(self._heap)

    @property
    def largest_size(self) -> int:
        return -self._heap[0][0] if self._heap else 1

    @property
    def second_size(self) -> int:
        """The size of the runner-up, or 1 if it is a single node or there is none."""
        return max((-entry[0] for entry in self._heap[1:3]), default=1)

    def largest(self) -> Piece:
        nodes = self._heap[0][2]
        return Piece(nodes, self._graph.induced(nodes))

    def remove(self, largest: Piece, local_nodes: Ints) -> None:
        heapq.heappop(self._heap)
        self._split(largest, local_nodes)

    def _split(self, piece: Piece, removed: Ints) -> None:
        if len(removed) == 1 and piece.graph.size > _SEARCH_NEARBY_ABOVE:
            labels, sizes = _components_without(piece.graph, removed)
        else:
            labels, sizes = piece.graph.components(piece.graph.all_but(removed))
        grouped = piece.nodes[np.argsort(labels, kind="stable")[len(removed) :]]
        ends = np.cumsum(sizes)
        counts = np.bincount(labels[(labels >= 0) & (piece.nodes < self._real)])
        for label in np.flatnonzero(counts > 1).tolist():
            nodes = grouped[ends[label] - sizes[label] : ends[label]].copy()
            heapq.heappush(self._heap, (-int(counts[label]), int(nodes[0]), nodes))


def _components_without(graph: Graph, removed: Ints) -> tuple[Ints, Ints]:
    """Labels and sizes for what is left of a connected graph. Some labels go unused."""
    closed, of_closed = pieces_near(graph, removed)
    labels = np.zeros(graph.size, np.int32)
    labels[removed], labels[closed] = -1, of_closed + 1
    return labels, np.bincount(labels + 1)[1:]
