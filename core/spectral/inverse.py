"""Inverses of a connected graph's Laplacian, plain and shifted, for the eigenvector iterations to apply."""

from collections.abc import Generator

import numpy as np

from ..graphs.graph import Graph
from ..kernels.arrays import Floats, Ints
from .eigen import Operator
from .factor import Factor, SymbolicFactor

# A shift lies this far below λ₂, relatively. That spreads the eigenvalues which are not counted as repeated
# at least 0.5% apart, and leaves nine digits in each solve.
SHIFT_GAP = 1e-7
# Enough halvings to find a λ₂ of 10⁻¹³, which is below that of the longest path that can be loaded.
_MOST_HALVINGS = 80
# Once a removal moves λ₂ by less than the first share, the next solves are shifted to the second share of it. On a
# road map, that nearly halves Lanczos's steps, and the shift stands for dozens of removals.
_SETTLED, _NEAR_SHIFT = 0.01, 0.95
# The most that a negative pivot may inflate the diagonal, and rounding errors with it. Meshes give 5 to 100.
_MOST_GROWTH = 200

Shifted = tuple[Operator, float]


class Inverses:
    """The operators take and give vectors in the elimination `order`, which `degrees` is in too.

    When the graph loses a few nodes, they keep their rows in the plan, without links, and most of the factor stands.
    """

    def __init__(self, plan: SymbolicFactor, order: Ints, degrees: Floats) -> None:
        self.plan, self.order, self._degrees = plan, order, degrees
        self._present = np.ones(len(order), dtype=bool)
        self._factor: Factor | None = None
        self._lambda2 = self._shift = 0.0
        self._calm_steps, self._calm_steps_needed = 0, 1

    def shrink_to(self, graph: Graph, rows: Ints) -> bool:
        """Turn to a subgraph, whose node i has row `rows[i]` in the plan. False if links among its nodes have gone."""
        planned = self.plan.graph
        node_at = np.full(planned.size, -1)
        node_at[rows] = np.arange(graph.size)
        present = node_at >= 0
        absent = np.flatnonzero(~present)
        lost = planned.degrees[absent].sum() - planned.induced(absent).edge_count
        if planned.edge_count - lost != graph.edge_count:
            return False
        self._present, self.order = present, node_at[present]
        self._degrees = graph.degrees[self.order].astype(float)
        return True

    def in_node_order(self, vector: Floats | None) -> Floats | None:
        if vector is None:
            return None
        restored = np.empty(len(vector))
        restored[self.order] = vector
        return restored

    def grounded(self) -> Operator:
        """Solves Lx = b up to a constant, for b that sums to zero."""
        diagonal = self._degrees.copy()
        diagonal[-1] += 1  # Ties the last node to ground. For a right side that sums to zero, no current flows there.
        self._factor = self._factorise(diagonal, self._factor)
        return _solver(self._factor)

    def definite(self, shift: float) -> Operator | None:
        """Inverts the matrix less `shift` on its diagonal. None unless that is positive definite."""
        factor = self._factorise(self._degrees - shift)
        return _solver(factor) if (factor.pivots > 0).all() else None

    def record(self, lambda2: float) -> None:
        """Note the answer, from which `near` takes its shift."""
        self._calm_steps = self._calm_steps + 1 if abs(lambda2 - self._lambda2) < _SETTLED * lambda2 else 0
        if not self._shift and self._calm_steps >= self._calm_steps_needed:
            self._shift = _NEAR_SHIFT * lambda2
        self._lambda2 = lambda2

    def near(self) -> Shifted | None:
        """Solves (L − σI)x = b for a σ a little below an earlier λ₂. None unless the pivots prove it below this λ₂.

        L − σI has as many negative pivots as L has eigenvalues below σ (Sylvester's law of inertia), and 0 is one.
        """
        if not self._shift:
            return None
        factor = self._factor = self._factorise(self._degrees - self._shift, self._factor)
        negative = np.flatnonzero(~(factor.pivots > 0))
        if len(negative) == 1 and factor.growth_from(negative[0]) <= _MOST_GROWTH:
            return _solver(factor), self._shift
        # A refused shift has cost a factorisation, so wait longer each time.
        self._shift, self._calm_steps, self._calm_steps_needed = 0.0, 0, 2 * self._calm_steps_needed
        return None

    def shifted(self) -> Generator[None, None, Shifted | None]:
        """Solves (L − σI)x = b for a σ just below λ₂, which pulls a crowd of eigenvalues apart.

        A wheel has such a crowd: its hub adds 1 to each of the rim's tiny eigenvalues. σ is found by bisection.
        """
        # λ₂ is at most twice the least degree. The odd factor keeps σ off whole eigenvalues, which zero a pivot.
        low, high = 0.0, np.e * float(self._degrees.min())
        for _ in range(_MOST_HALVINGS):
            middle = (low + high) / 2
            below_lambda2 = np.count_nonzero(~(self._factorise(self._degrees - middle).pivots > 0)) <= 1
            low, high = (middle, high) if below_lambda2 else (low, middle)
            if high - low <= SHIFT_GAP * low:
                shift = low * (1 - SHIFT_GAP)
                factor = self._factorise(self._degrees - shift)
                return (_solver(factor), shift) if np.isfinite(factor.values).all() and factor.pivots.all() else None
            yield
        return None

    def _factorise(self, diagonal: Floats, earlier: Factor | None = None) -> Factor:
        padded = np.ones(len(self._present))
        padded[self._present] = diagonal
        return self.plan.factorise(padded, self._present, earlier)


def _solver(factor: Factor) -> Operator:
    def solve(right_side: Floats) -> Floats:
        solution = right_side.copy()
        factor.solve_in_place(solution)
        return solution

    def solve_among_present(right_side: Floats) -> Floats:
        padded[factor.present] = right_side
        factor.solve_in_place(padded)
        return padded[factor.present]

    padded = np.zeros(len(factor.present))
    return solve if factor.present.all() else solve_among_present
