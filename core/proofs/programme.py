"""Closing the gap on a small network by integer programming, with HiGHS.

There is a 0/1 variable for each node and a row for each tree. The programme lacks most trees, so its optimum is a
lower bound. If its answer is no attack, trees of the parts that it left too large are added, and it is solved again.

Costs with many digits are rounded down for the solver. An answer that is only affordable by those is ruled out, with
all sets that hold it.
"""

import math
from collections.abc import Iterable

import numpy as np

from ..graphs.costs import Costs
from ..graphs.graph import Graph
from ..kernels.arrays import Ints, Mask, node_array
from ..kernels.deferred import optimize, sparse
from .check import Tree
from .growing import Grower

MOST_NODES = 400  # In larger networks the solver seldom gains on the trees within a minute.
_FIRST_TREES = 40  # The heaviest of the packing. All of them would make the first solve ten times slower.
_TREES_A_ROUND = 40  # Enough to rule out an answer's near relatives too, and few enough to keep each solve quick.
_NOISE = 0.01  # On the prices, so that trees from one root differ.
_TOLERANCE = 1e-4  # Well above the solver's own. The rows are whole numbers.
_MOST_STEPS = 10_000  # In the cost of an attack. With more, one step would be within the solver's tolerance.
_OPTIMAL, _OUT_OF_TIME, _INFEASIBLE_OR_FAULTY = 0, 1, 2
# SciPy gives a model that HiGHS rejects the same status as an infeasible one. Only its message tells them apart.
_INFEASIBLE = "(HiGHS Status 8:"


class Programme:
    def __init__(
        self, graph: Graph, protected: Mask, limit: int, trees: Iterable[Tree], seed: int, real: int, costs: Costs
    ) -> None:
        self._real, self._costs = real, costs
        self._graph, self._limit, self._rng = graph, limit, np.random.default_rng(seed)
        self._removable = ~protected & ~_needless(graph, protected, costs.units)
        self._grower = Grower(graph, limit, real)
        self._rows: dict[bytes, Ints] = {}
        heaviest = sorted(trees, key=lambda tree: -tree.weight * (int((tree.nodes < real).sum()) - limit))
        for tree in heaviest[:_FIRST_TREES]:
            self._add(tree.nodes, tree.parents)
        self._too_dear: list[Mask] = []
        self.at_least = 0
        self.attack: Ints | None = None  # The latest. Unless costs were rounded, it is the cheapest there is.

    def advance(self, at_most: int, seconds: float) -> bool:
        """Look for an attack that costs less than `at_most`. Returns False if the solver did not finish."""
        rows, size = np.array(list(self._rows.values())), self._graph.size
        finest = self._costs.grain(self._removable)
        grain = finest * ((at_most - 1) // (finest * _MOST_STEPS) + 1)
        top = (at_most - 1) // grain
        bottom = self.at_least // grain if grain == finest else 0  # Costs that are rounded down can sum to less.
        steps, dear = (self._costs.units // grain).clip(max=top + 1), np.array(self._too_dear).reshape(-1, size)
        answer = optimize.milp(
            steps,
            integrality=np.ones(size),
            bounds=optimize.Bounds(0, self._removable.astype(float)),
            constraints=[
                optimize.LinearConstraint(sparse.csr_array(rows[:, :-1] * self._removable), rows[:, -1], np.inf),
                optimize.LinearConstraint(steps[None], bottom, top),
                *([optimize.LinearConstraint(dear, ub=dear.sum(axis=1) - 1)] if len(dear) else []),
            ],
            options={"time_limit": seconds, "mip_rel_gap": 0},
        )
        is_infeasible = answer.status == _INFEASIBLE_OR_FAULTY and _INFEASIBLE in answer.message
        if is_infeasible:
            self.at_least = at_most
        elif answer.status in (_OPTIMAL, _OUT_OF_TIME) and math.isfinite(answer.mip_dual_bound or math.nan):
            self.at_least = max(self.at_least, min(grain * math.ceil(answer.mip_dual_bound - _TOLERANCE), at_most))
        if answer.x is not None and self._costs.of(answer.x > 0.5) >= at_most:
            self._too_dear.append(answer.x > 0.5)
        elif answer.x is not None:
            self._refute(answer.x > 0.5)
        return bool(is_infeasible or answer.status == _OPTIMAL)

    def _refute(self, removed: Mask) -> None:
        labels = self._graph.components(~removed)[0][: self._real] + 1
        roots = np.flatnonzero((labels > 0) & (np.bincount(labels)[labels] > self._limit))
        if not len(roots):
            self.attack = node_array(np.flatnonzero(removed))
            return
        for root in self._rng.choice(roots, _TREES_A_ROUND).tolist():
            prices = removed + _NOISE * self._removable * self._rng.random(len(removed)) / len(removed)
            tree = self._grower.grow(root, prices, self._rng.random())
            self._add(tree.nodes, tree.parents)

    def _add(self, nodes: Ints, parents: Ints) -> None:
        """A row is the nodes' coefficients and then the need."""
        subtree = (nodes < self._real).astype(int).tolist()
        excess = sum(subtree) - self._limit
        for place in range(len(nodes) - 1, 0, -1):
            subtree[parents[place]] += subtree[place]
        row = np.zeros(self._graph.size + 1, np.int32)
        row[nodes], row[-1] = np.minimum(subtree, excess), excess
        self._rows[row.tobytes()] = row


def _needless(graph: Graph, protected: Mask, costs: Ints) -> Mask:
    """Nodes that some best attack spares: their neighbours are all linked, unprotected, no dearer and not like them.

    Such a node can change places with a neighbour that is present, and no component grows. If none is, it can go back.
    """
    adjacency = graph.adjacency().toarray()
    degrees, triangles = adjacency.sum(axis=1), ((adjacency @ adjacency) * adjacency).sum(axis=1)
    in_one_clique = triangles == degrees * (degrees - 1)
    is_dearest = (adjacency * costs).max(axis=1) <= costs
    return np.asarray(in_one_clique & is_dearest & (adjacency @ (protected | in_one_clique) == 0))
