"""A graph's Laplacian, straight from its links. They may have strengths, and are otherwise all alike."""

from typing import Any, NamedTuple

import numpy as np

from ..graphs.graph import Graph
from ..graphs.pieces import Piece
from ..kernels.arrays import Floats, Ints
from ..kernels.compiled import kernel
from ..kernels.deferred import sparse

WIDEST_RANGE = 1e8  # Of strengths. Beyond it, the weakest links are lost in the rounding of the strongest.
ALIKE: Floats = np.zeros(0)


class Strengths(NamedTuple):
    """Of a network's links, each of which has a row in `ends`."""

    ends: Ints
    values: Floats
    notes: tuple[str, ...] = ()

    def in_piece(self, piece: Piece, links: Ints | None = None) -> Floats:
        """For each entry of the piece's graph: the sum over its links, or over those among `links`."""
        ends, values = (self.ends, self.values) if links is None else (self.ends[links], self.values[links])
        local = np.searchsorted(piece.nodes, ends).clip(max=len(piece.nodes) - 1)
        inside = (piece.nodes[local] == ends).all(axis=1)
        key = np.array([piece.graph.size, 1], dtype=np.int64)
        entries = np.searchsorted(piece.graph.arcs @ key, np.concatenate([local[inside], local[inside, ::-1]]) @ key)
        return np.bincount(entries, np.tile(values[inside], 2), len(piece.graph.indices)).astype(float)


class Laplacian(NamedTuple):
    """`strengths` are by entry of the graph's `indices`, or empty if each is 1."""

    graph: Graph
    strengths: Floats = ALIKE

    @property
    def diagonal(self) -> Floats:
        graph = self.graph
        return np.asarray(np.bincount(graph.tails, self.strengths) if len(self.strengths) else graph.degrees, float)

    def matrix(self) -> Any:
        adjacency = self.graph.adjacency()
        if len(self.strengths):
            adjacency.data = self.strengths.copy()
        return (sparse.diags_array(self.diagonal) - adjacency).tocsr()

    def dense(self) -> Floats:
        matrix = np.diag(self.diagonal)
        matrix[self.graph.tails, self.graph.indices] = -self.strengths if len(self.strengths) else -1
        return matrix

    def reordered(self, order: Ints) -> "Laplacian":
        """Node `order[i]` becomes node i. Each row keeps the order of its entries."""
        graph = self.graph.induced(order)
        if not len(self.strengths):
            return Laplacian(graph)
        moved_by = np.repeat(self.graph.indptr[order] - graph.indptr[:-1], graph.degrees)
        return Laplacian(graph, self.strengths[np.arange(len(moved_by)) + moved_by])

    def times(self, vector: Floats) -> Floats:
        image = np.empty(self.graph.size)
        _multiply(*self.graph.unsigned(), self.strengths, vector, image)
        return image

    def rayleigh(self, vector: Floats) -> tuple[float, float]:
        """λ = xᵀLx for a unit vector, and the length of Lx − λx."""
        image = self.times(vector)
        value = float(vector @ image)
        return value, float(np.linalg.norm(image - value * vector))


@kernel
def _multiply(indptr: Ints, indices: Ints, strengths: Floats, vector: Floats, image: Floats) -> None:
    """Summing differences, which are nearly exact on a smooth vector, keeps the digits of a tiny λ₂."""
    for node in range(len(vector)):
        own, flow = vector[node], 0.0
        if len(strengths):
            for entry in range(indptr[node], indptr[node + 1]):
                flow += strengths[entry] * (own - vector[indices[entry]])
        else:
            for entry in range(indptr[node], indptr[node + 1]):
                flow += own - vector[indices[entry]]
        image[node] = flow
