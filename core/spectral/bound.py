"""Theorem 1 and the tie-break of Algorithm 2, both built on λ₁ of Q̃ = [[Q, d], [dᵀ, 0]] with Q = D + A."""

import numpy as np

from ..graphs.graph import Graph
from ..kernels.arrays import Floats, Ints, Mask
from ..kernels.compiled import kernel

# Values of λ₁(Q̃) this close, relatively, are a tie. They are computed to about 10⁻¹⁵.
TIE = 1e-12
# A floor is tightened at each neighbour, at the price of that neighbour's links. Beside a huge hub that is quadratic,
# so a neighbour is passed over if links × tied nodes is above this, which takes a fifth of a second.
_MOST_TIGHTENING = 100_000_000


def _edges_among(graph: Graph, present: Mask) -> Ints:
    edges = np.empty((graph.edge_count + 1, 2), dtype=np.uint32)
    return edges[: _list_edges(graph, present, edges)]


def _top_eigenpair(edges: Ints, start: Floats, without: int = -1) -> tuple[float, Floats]:
    """λ₁(Q̃) and its unit eigenvector, whose last entry belongs to the border row."""
    length = 24
    basis, tridiagonal = np.empty((length + 1, len(start))), np.zeros((length + 1, length + 1))
    vector = start.copy()
    if without >= 0:
        vector[without] = 0
    while True:  # Lanczos. The start is positive, like the Perron vector, so it cannot miss λ₁.
        basis[0] = vector / np.linalg.norm(vector)
        for size in range(1, length + 1):
            image = basis[size]
            _multiply(edges, without, basis[size - 1], image)
            shadows = basis[:size] @ image
            tridiagonal[size - 1, size - 1] = shadows[-1]
            image -= shadows @ basis[:size]
            norm = float(np.sqrt(image @ image))
            if (size > 3 and size % 2 == 0) or norm <= 1e-6 * tridiagonal[0, 0]:
                values, vectors = np.linalg.eigh(tridiagonal[:size, :size])
                if norm * abs(vectors[-1, -1]) <= 1e-9 * values[-1]:
                    return float(values[-1]), np.abs(vectors[:, -1] @ basis[:size])
            tridiagonal[size, size - 1] = tridiagonal[size - 1, size] = norm
            image /= norm
        vector = vectors[:, -1] @ basis[:length]


def _degree_vector(edges: Ints, size: int) -> Floats:
    """Close to the top eigenvector, because the border dominates Q̃."""
    vector = np.bincount(edges.ravel(), minlength=size + 1).astype(float)
    vector[-1] = max(float(np.linalg.norm(vector)), 1)
    return vector


def theorem_1_bound(graph: Graph, present: Mask) -> float:
    """(n + 1) λ₁(Q̃) / 8 for the n present nodes, which no component's edge count exceeds."""
    edges = _edges_among(graph, present)
    return (int(present.sum()) + 1) * _top_eigenpair(edges, _degree_vector(edges, graph.size))[0] / 8


def least_top_eigenvalue(graph: Graph, present: Mask, tied: Ints) -> tuple[int, bool]:
    """The tied node whose removal leaves the smallest λ₁(Q̃), and whether it is alone. If not, the earliest wins."""
    edges = _edges_among(graph, present)
    value, vector = _top_eigenpair(edges, _degree_vector(edges, graph.size))
    floors = np.empty(len(tied))
    _lower_bounds(graph, present, tied, value, vector, vector.copy(), floors)
    after = np.full(len(tied), np.inf)
    for place in np.argsort(floors):
        if floors[place] > after.min() * (1 + 1e-9):
            break
        after[place] = _top_eigenpair(edges, vector, int(tied[place]))[0]
    winners = tied[after <= after.min() * (1 + TIE)]
    return int(winners.min()), len(winners) == 1


@kernel
def _list_edges(graph: Graph, present: Mask, edges: Ints) -> int:
    count = 0
    for node in range(len(present)):
        for other in graph.neighbours(node):
            # It stays only if the count moves on. An `if` would be mispredicted half of the time.
            edges[count, 0], edges[count, 1] = node, other
            count += (node < other) & present[node] & present[other]
    return count


@kernel
def _multiply(edges: Ints, without: int, vector: Floats, image: Floats) -> None:
    for row in range(len(image)):
        image[row] = 0.0
    border, total = vector[-1], 0.0
    for edge in range(len(edges)):
        first, second = edges[edge, 0], edges[edge, 1]
        if first != without and second != without:
            ends = vector[first] + vector[second]
            image[first] += ends + border
            image[second] += ends + border
            total += ends
    image[-1] = total


@kernel
def _lower_bounds(
    graph: Graph, present: Mask, tied: Ints, value: float, vector: Floats, trial: Floats, floors: Floats
) -> None:
    """A Rayleigh quotient for each removal, from the eigenvector corrected around that node. Most need no more."""
    border = vector[-1]
    for place, node in enumerate(tied):
        form, length = value, 1.0 - vector[node] ** 2
        for near in graph.neighbours(node):
            if present[near]:
                ends = vector[node] + vector[near]
                form -= ends * (ends + 2 * border)
        for near in graph.neighbours(node):
            if not present[near] or len(graph.neighbours(near)) * len(tied) > _MOST_TIGHTENING:
                continue
            shift = -(vector[node] + vector[near] + border) / value
            for far in graph.neighbours(near):
                if present[far] and far != node:
                    form += shift * (2 * (trial[near] + trial[far] + border) + shift)
            length += shift * (2 * trial[near] + shift)
            trial[near] += shift
        floors[place] = form / length
        for near in graph.neighbours(node):
            trial[near] = vector[near]
