"""A lower bound on the cost of leaving few pairs.

Small sets are all tried. Beyond those, a component of s nodes has s(s − 1) / 2 pairs on its own, so the attack must at
least bring the largest component down to the size that the limit allows, for which there are trees.
"""

import math

import numpy as np

from ...graphs.costs import Costs
from ...graphs.curve import largest_size
from ...graphs.graph import Graph
from ...kernels.arrays import Ints, Mask
from ...proofs.bounding import Bounding
from ...proofs.check import Tree
from ...strategies.steps.every_set import Best, EverySet

_STEPS_A_CALL, _MOST_STEPS = 60_000_000, 600_000_000  # Of trying sets: a fifth of a second, and two in all.


class PairsBound:
    def __init__(self, graph: Graph, protected: Mask, limit: int, seed: int, real: int, costs: Costs) -> None:
        """More than `limit` pairs must be connected, and no more than that by the protected nodes alone."""
        size = (1 + math.isqrt(1 + 8 * limit)) // 2
        has_trees = largest_size(graph, graph.all_but(), real) > size
        self._by_size = Bounding(graph, protected, size, seed, real, costs) if has_trees else None
        self._sets = EverySet(graph, real, protected, costs, limit, by_pairs=True).deepening(costs.of(~protected))
        self._limit, self._costs, self._steps = limit, costs, 0
        self._tried_up_to = int(np.min(costs.units[~protected]))
        self._cheapest: Ints | None = None
        self.trees: list[Tree] = []

    @property
    def at_least(self) -> int:
        return max(self._tried_up_to, self._by_size.at_least if self._by_size else 0)

    @property
    def certified(self) -> int:
        """Like the other measures without a certificate."""
        return 0

    @property
    def attack(self) -> Ints | None:
        return self._cheapest

    @property
    def _is_trying_sets(self) -> bool:
        return self._cheapest is None and self._steps < _MOST_STEPS

    @property
    def exhausted(self) -> bool:
        by_size = self._by_size
        is_solved = not by_size or by_size.exhausted or by_size.is_optimal
        return self._cheapest is not None or (not self._is_trying_sets and is_solved)

    @property
    def solving(self) -> bool:
        return False

    @property
    def seconds_to_check(self) -> float:
        return self._by_size.seconds_to_check if self._by_size else 0.0

    def advance(self, at_most: int, deadline: float) -> None:
        if self._is_trying_sets:
            self._try_sets()
        elif self._by_size:
            self._by_size.advance(at_most, deadline)

    def _try_sets(self) -> None:
        until = self._steps + _STEPS_A_CALL
        while self._cheapest is None and self._steps < until:
            step = next(self._sets)
            if not isinstance(step, Best):
                self._steps += step
            elif step.left <= self._limit:
                self._cheapest, self._tried_up_to = step.items, self._costs.of(step.items)
            else:
                self._tried_up_to = step.next_cost

    def check(self) -> None:
        if self._by_size:
            self._by_size.check()
