"""The Fiedler vector: the eigenvector of λ₂, the second smallest eigenvalue of L = D − A.

Three rules make it unique. If λ₂ is repeated, take the projection of a fixed pseudo-random vector onto its
eigenspace. Entries below 10⁻⁹ of the largest are zero. The first entry that is not zero is positive.
"""

from collections.abc import Generator, Iterator

import numpy as np

from ..errors import WeaklinkError
from ..graphs.graph import Graph
from ..graphs.pieces import Piece
from ..kernels.arrays import Floats, Ints, node_array
from ..kernels.deferred import sparse_linalg
from ..kernels.pausing import run_out
from .eigen import REPEATED, davidson, inverse_lanczos
from .factor import SymbolicFactor, hubs, minimum_degree_ranks
from .inverse import Inverses
from .laplacian import ALIKE, Laplacian
from .skeleton import skeleton_inverses

ZERO = 1e-9
# Dense algebra is quickest up to here. As a last resort it takes about ten seconds and 400 MB at the second size.
DENSE_UP_TO, DENSE_AT_NEED_UP_TO = 64, 4_000
# Ordering a graph that will fill in anyway costs under a second up to this size, and minutes well above it.
ALWAYS_ORDER_UP_TO = 12_000
# A smaller factor fits in the cache in any order.
_REORDER_ABOVE = 10_000
# The entries of a factor that is made only because the iteration without one has stalled: about 1 GB.
_MOST_ENTRIES_AT_NEED = 80_000_000
# A piece takes over the last factor while it has this share of its nodes. Each solve still pays for all of them.
_LEAST_SHARE_OF_FACTOR = 0.8

Attempts = Iterator[Floats | None]  # Each None is a pause, or a solver that gave up.


def probe(nodes: Ints) -> Floats:
    """A value in (−½, ½) for each node that depends on its number alone."""
    bits = (nodes.astype(np.uint64) + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.asarray((bits >> np.uint64(11)) / 2.0**53 - 0.5)


class FiedlerSolver:
    """Solves for pieces of one shrinking graph. A piece inherits its parent's elimination order, or even its factor.

    No solve starts from the previous vector: when two eigenvalues cross, that start converges to the wrong one.
    """

    def __init__(self, node_count: int) -> None:
        self._rank = np.full(node_count, -1, dtype=np.int32)
        self._too_dense_at = np.full(node_count, np.inf)
        self._last: Inverses | None = None
        self._row_in_last = np.full(node_count, -1, dtype=np.int32)

    def solve(self, piece: Piece, strengths: Floats = ALIKE) -> tuple[float, Floats]:
        """λ₂ and the unit Fiedler vector of a connected piece with at least two nodes. `strengths` are by entry."""
        return run_out(self.solve_with_pauses(piece, strengths))

    def solve_with_pauses(self, piece: Piece, strengths: Floats = ALIKE) -> Generator[None, None, tuple[float, Floats]]:
        # The solvers' tolerances are for strengths around 1.
        usual = float(np.sqrt(strengths.min()) * np.sqrt(strengths.max())) if len(strengths) else 1.0
        laplacian = Laplacian(piece.graph, strengths / usual)
        for vector in self._attempts(piece, laplacian):
            if vector is None:
                yield
                continue
            vector = vector / np.linalg.norm(vector)
            value = _checked_eigenvalue(laplacian, vector)
            if value is not None:
                vector[np.abs(vector) < ZERO * np.abs(vector).max()] = 0.0
                if self._last:
                    self._last.record(value)
                return usual * value, vector * np.sign(vector[np.argmax(vector != 0)]) + 0.0  # Turns −0 into 0.
        raise WeaklinkError(
            f"The Fiedler vector of a component with {piece.graph.size:,} nodes did not converge in any solver. "
            "Use another strategy on this network."
        )

    def _attempts(self, piece: Piece, laplacian: Laplacian) -> Attempts:
        """Each solver's answer, from the cheapest to the most robust."""
        graph, start = piece.graph, probe(piece.nodes)
        if graph.size <= DENSE_UP_TO:
            yield _dense(laplacian, start)
        if inverses := self.cheap_inverses(piece, laplacian.strengths):
            yield from _by_lanczos(inverses, start)
        yield (yield from _by_davidson(laplacian, start))
        if not inverses:
            inverses = _inverses(laplacian, minimum_degree_ranks(graph), _MOST_ENTRIES_AT_NEED)
            if inverses:
                yield from _by_lanczos(inverses, start)
        yield _dense(laplacian, start) if graph.size <= DENSE_AT_NEED_UP_TO else _by_scipy(laplacian, start)

    def cheap_inverses(self, piece: Piece, strengths: Floats = ALIKE) -> Inverses | None:
        """None if the factor would fill in."""
        nodes, graph = piece
        if self._last and not len(strengths) and graph.size >= _LEAST_SHARE_OF_FACTOR * self._last.plan.graph.size:
            rows = self._row_in_last[nodes]
            if rows.min() >= 0 and self._last.shrink_to(graph, rows):
                return self._last
        self._last = None  # Frees its factor before the next is made.
        self._last = self._new_inverses(nodes, Laplacian(graph, strengths))
        if self._last:
            self._row_in_last[:] = -1
            self._row_in_last[nodes[self._last.order]] = np.arange(graph.size)
        return self._last

    def _new_inverses(self, nodes: Ints, laplacian: Laplacian) -> Inverses | None:
        graph = laplacian.graph
        unordered = self._rank[nodes[0]] < 0
        if unordered:
            if graph.size > 0.7 * self._too_dense_at[nodes[0]]:
                return None
            self._too_dense_at[nodes] = graph.size
            if graph.size > ALWAYS_ORDER_UP_TO and not _is_thin(graph):
                return None
            self._rank[nodes] = minimum_degree_ranks(graph)
        work = graph.size + graph.edge_count
        inverses = _inverses(laplacian, self._rank[nodes], 30 * work)
        if not inverses or inverses.plan.operations > max(10 * work**1.5, 1e7):
            self._rank[nodes] = -1
            return None
        if unordered and graph.size > _REORDER_ABOVE:
            self._rank[nodes[inverses.order[inverses.plan.local_order()]]] = np.arange(graph.size)
            return _inverses(laplacian, self._rank[nodes], 30 * work)
        return inverses


def _inverses(laplacian: Laplacian, ranks: Ints, most_entries: int) -> Inverses | None:
    order = np.argsort(ranks)
    ordered = laplacian.reordered(order)
    plan = SymbolicFactor(ordered.graph, most_entries, ordered.strengths)
    return Inverses(plan, order, ordered.diagonal) if plan.fits else None


def _by_lanczos(inverses: Inverses, start: Floats) -> Attempts:
    start = start[inverses.order]
    if near := inverses.near():
        yield inverses.in_node_order(inverse_lanczos(near[0], start, near[1]))
    else:
        yield inverses.in_node_order(inverse_lanczos(inverses.grounded(), start))
    if shifted := (yield from inverses.shifted()):
        yield inverses.in_node_order(inverse_lanczos(shifted[0], start, shifted[1]))


def _by_davidson(laplacian: Laplacian, start: Floats) -> Generator[None, None, Floats | None]:
    # Without a leaf, this is a mesh or the like: nothing dangles, and the low eigenvalues crowd together.
    dangling = bool(laplacian.graph.degrees.min() == 1)
    skeleton, ordered = skeleton_inverses(laplacian, with_branches=dangling)
    shifted = skeleton.definite if dangling else None
    vector = yield from davidson(ordered.times, skeleton.grounded(), start[skeleton.order], shifted)
    return skeleton.in_node_order(vector)


def _is_thin(graph: Graph) -> bool:
    """Whether breadth-first levels, which are separators, are as small as in a map or mesh, once hubs are set aside."""
    graph = graph.without(hubs(graph))
    labels, sizes = graph.components()
    far_end = int(np.argmax(graph.distances([np.argmax(labels == sizes.argmax())])))
    branching = node_array(graph.distances([far_end])[graph.degrees > 2])
    return bool(np.bincount(branching[branching >= 0], minlength=1).max() <= 8 * np.sqrt(graph.size))


def _dense(laplacian: Laplacian, start: Floats) -> Floats:
    return _onto_second(*np.linalg.eigh(laplacian.dense()), start)


def _by_scipy(laplacian: Laplacian, start: Floats) -> Floats | None:
    """ARPACK on SuperLU's factor. The shift lies below 0 by less than the least λ₂ that a graph can have."""
    shift = -laplacian.strengths.min(initial=1) / len(start) ** 2
    try:
        values, vectors = sparse_linalg.eigsh(laplacian.matrix().tocsc(), k=4, sigma=shift, v0=start, ncv=64)
    except (RuntimeError, MemoryError):
        return None
    order = np.argsort(values)
    return _onto_second(values[order], vectors[:, order], start)


def _onto_second(values: Floats, vectors: Floats, start: Floats) -> Floats:
    space = vectors[:, 1:][:, values[1:] <= values[1] + abs(values[1]) * REPEATED]
    return np.asarray(space @ (start @ space))


def _checked_eigenvalue(laplacian: Laplacian, vector: Floats) -> float | None:
    """None unless the unit vector is an eigenvector other than the constant one."""
    value, residual = laplacian.rayleigh(vector)
    return value if residual <= 1e-6 * value + 1e-11 and abs(vector.sum()) < 1e-3 * np.sqrt(len(vector)) else None
