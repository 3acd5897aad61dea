"""The Fiedler vector: the eigenvector of λ₂, the second smallest eigenvalue of L = D − A.

Three rules make it unique. If λ₂ is repeated, take the projection of a fixed pseudo-random vector onto its
eigenspace. Entries below 10⁻⁹ of the largest are zero. The first entry that is not zero is positive.
"""

from collections.abc import Generator

import numpy as np
from scipy.sparse import csgraph

from ..arrays import Floats, Ints, node_array
from ..errors import WeaklinkError
from ..graph import Graph
from ..pausing import run_out
from ..pieces import Piece
from .eigen import REPEATED, Operator, davidson, inverse_lanczos
from .factor import Elimination, minimum_degree_ranks

ZERO = 1e-9
DENSE_UP_TO = 64
ALWAYS_ORDER_UP_TO = 12_000
ITERATIVE_STEPS = 20_000


def probe(nodes: Ints) -> Floats:
    """A value in (−½, ½) for each node that depends on its number alone."""
    bits = (nodes.astype(np.uint64) + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.asarray((bits >> np.uint64(11)) / 2.0**53 - 0.5)


class FiedlerSolver:
    """Solves for pieces of one shrinking graph. A piece inherits its parent's elimination order.

    No solve starts from the previous vector: when two eigenvalues cross, that start converges to the wrong one.
    """

    def __init__(self, node_count: int) -> None:
        self._rank = np.full(node_count, -1, dtype=np.int32)
        self._too_dense_at = np.full(node_count, np.inf)

    def solve(self, piece: Piece) -> tuple[float, Floats]:
        """λ₂ and the unit Fiedler vector of a connected piece with at least two nodes."""
        return run_out(self.solve_with_pauses(piece))

    def solve_with_pauses(self, piece: Piece) -> Generator[None, None, tuple[float, Floats]]:
        start = probe(piece.nodes)
        if len(start) <= DENSE_UP_TO:
            vector = _dense(piece.graph, start)
        elif inverse := self.pseudo_inverse(piece):
            vector = inverse_lanczos(inverse, start)
        else:
            preconditioner = tree_preconditioner(piece.graph)
            vector = yield from davidson(piece.graph.laplacian(), preconditioner, start, 1e-11, ITERATIVE_STEPS)
        vector = vector / np.linalg.norm(vector)
        value = _checked_eigenvalue(piece.graph, vector)
        vector[np.abs(vector) < ZERO * np.abs(vector).max()] = 0.0
        return value, vector * np.sign(vector[np.argmax(vector != 0)]) + 0.0

    def pseudo_inverse(self, piece: Piece) -> Operator | None:
        """Solves Lx = b up to a constant, for b that sums to zero. None if the factor would fill in."""
        nodes, graph = piece
        if self._rank[nodes[0]] < 0:
            if graph.size > 0.7 * self._too_dense_at[nodes[0]]:
                return None
            self._too_dense_at[nodes] = graph.size
            if graph.size > ALWAYS_ORDER_UP_TO and not _is_thin(graph):
                return None
            self._rank[nodes] = minimum_degree_ranks(graph)
        order = np.argsort(self._rank[nodes])
        work = graph.size + graph.edge_count
        plan = Elimination(graph.induced(order), 30 * work)
        if not plan.fits or plan.operations > max(30 * work**1.5 / 3, 1e7):
            self._rank[nodes] = -1
            return None
        return _grounded_solver(plan, order, graph.degrees)


def tree_preconditioner(graph: Graph) -> Operator:
    """Inverts D − T for a spanning tree T. It is exact on the dangling chains where small eigenvalues live."""
    degrees = graph.degrees
    weighted = graph.adjacency()
    weighted.data = (degrees[graph.tails] + degrees[graph.indices]).astype(float)
    spanning = csgraph.minimum_spanning_tree(weighted)
    tree = Graph.from_edges(graph.size, np.column_stack(spanning.nonzero()))
    leaves_first = np.argsort(-tree.distances([int(np.argmax(degrees))]), kind="stable")
    return _grounded_solver(Elimination(tree.induced(leaves_first), graph.size), leaves_first, degrees)


def _grounded_solver(plan: Elimination, order: Ints, degrees: Ints) -> Operator:
    diagonal = degrees[order].astype(float)
    diagonal[-1] += 1  # Ties the last node to ground. For a right side that sums to zero, no current flows there.
    factor = plan.factorise(diagonal)
    back = np.argsort(order)
    return lambda right_side: factor.solve(right_side[order])[back]


def _is_thin(graph: Graph) -> bool:
    """Whether breadth-first levels, which are separators, are as small as in a map or mesh."""
    far_end = int(np.argmax(graph.distances([0])))
    branching = node_array(graph.distances([far_end])[graph.degrees > 2])
    return bool(np.bincount(branching, minlength=1).max() <= 8 * np.sqrt(graph.size))


def _dense(graph: Graph, start: Floats) -> Floats:
    laplacian = np.diag(graph.degrees.astype(float))
    laplacian[graph.tails, graph.indices] = -1
    values, vectors = np.linalg.eigh(laplacian)
    space = vectors[:, 1:][:, values[1:] <= values[1] * (1 + REPEATED)]
    return np.asarray(space @ (start @ space))


def _checked_eigenvalue(graph: Graph, vector: Floats) -> float:
    tails = graph.tails
    differences = vector[tails] - vector[graph.indices]
    value = float(differences @ differences / 2)
    residual = float(np.linalg.norm(np.bincount(tails, differences, graph.size) - value * vector))
    if not residual <= 1e-6 * value + 1e-11:
        raise WeaklinkError(
            f"The Fiedler vector of a component with {graph.size:,} nodes did not converge (residual {residual:.1e}). "
            "Use another strategy on this network."
        )
    return value
