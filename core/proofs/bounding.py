"""The search for a lower bound: trees first, each gain checked, and then the solver if the network is small."""

import math
import time
from typing import Protocol

import numpy as np

from ..graphs.costs import Costs
from ..graphs.graph import Graph
from ..kernels.arrays import Ints, Mask, node_array
from .check import Tree, fewest_removals
from .growing import Grower
from .packing import Packing
from .programme import MOST_NODES, Programme

_STEP_WORK = 2e8  # About as long as a step of the optimiser, beside which this runs.
_PER_CHECKED = 500  # Work for each node of each tree. Checking gets at most a quarter of the work.
_ROUNDING = 1e-4  # An estimate must pass a whole number by this, or rounding the weights may lose it.
_LEAST_GAIN = 0.001  # Of the bound. With finely graded costs, each round would otherwise have its trees checked.
_TINY = 150  # Nodes. Here the solver takes over as soon as the trees cannot reach the next whole number.
_FIRST_SOLVE, _LONGEST_SOLVE = 4.0, 16.0  # Seconds. A solve cannot be cancelled, so it starts short and then doubles.


class LowerBound(Protocol):
    """A search for a cost, in whole units, below which no attack exists. Without costs, it counts removals."""

    trees: list[Tree]

    @property
    def certified(self) -> int: ...

    @property
    def at_least(self) -> int: ...

    @property
    def attack(self) -> Ints | None:
        """One that it came across."""

    @property
    def exhausted(self) -> bool: ...

    @property
    def solving(self) -> bool:
        """It is in a stage that finds attacks itself, and is timed by the clock."""

    @property
    def seconds_to_check(self) -> float: ...

    def advance(self, at_most: int, deadline: float) -> None: ...

    def check(self) -> None: ...


class Bounding:
    """`certified` is what `trees` have been checked to prove. `at_least` is more only if the solver proved it."""

    def __init__(self, graph: Graph, protected: Mask, limit: int, seed: int, real: int, costs: Costs) -> None:
        self._real, self._costs, self._grain = real, costs, costs.grain(~protected)
        self._graph, self._protected, self._limit, self._seed = graph, protected, limit, seed
        self._packing = Packing(graph, protected, limit, seed, real, costs)
        self._programme: Programme | None = None
        self._unchecked: list[Tree] = []
        self._promised, self._work_since_check, self._solve_seconds = 0, 0.0, _FIRST_SOLVE
        self.trees: list[Tree] = []
        self.certified = 0

    @property
    def at_least(self) -> int:
        return max(self.certified, self._programme.at_least if self._programme else 0)

    @property
    def attack(self) -> Ints | None:
        return self._programme.attack if self._programme else None

    @property
    def is_optimal(self) -> bool:
        return self.attack is not None and self._costs.of(self.attack) == self.at_least

    @property
    def exhausted(self) -> bool:
        return self._packing.exhausted and self._graph.size > MOST_NODES

    @property
    def solving(self) -> bool:
        packing, size = self._packing, self._graph.size
        is_stuck = packing.ceiling < (math.inf if self._costs.given else self._promised)
        return size <= MOST_NODES and (packing.exhausted or (size <= _TINY and is_stuck))

    @property
    def seconds_to_check(self) -> float:
        return _PER_CHECKED * self._packing.entries / 1e9

    def advance(self, at_most: int, deadline: float) -> None:
        if self.solving:
            self._solve(at_most, deadline)
        elif not self.exhausted:
            self._pack(at_most)

    def check(self) -> None:
        """Check the best trees that have not been, and keep them if they prove more."""
        trees, self._unchecked, self._work_since_check = self._unchecked, [], 0
        if trees:
            spared = self._protected.nonzero()[0].tolist()
            costs = self._costs.units.tolist() if self._costs.given else None
            proved = fewest_removals(self._graph.adjacency(bool), self._limit, trees, spared, self._real, costs)
            if proved is not None and proved > self.certified:
                self.trees, self.certified = trees, proved

    def _pack(self, at_most: int) -> None:
        packing, work = self._packing, 0.0
        while work < _STEP_WORK and self._promised < at_most and not (self.solving or self.exhausted):
            work += packing.advance()
            bound = math.ceil(packing.estimate / self._grain - _ROUNDING) * self._grain
            least_gain = _LEAST_GAIN if self._costs.given else 0
            if bound > self._promised * (1 + least_gain) or bound >= at_most:
                self._promised, self._unchecked = bound, packing.trees()
        self._work_since_check += work
        is_due = self._work_since_check > 3 * _PER_CHECKED * packing.entries
        if is_due or self.solving or self.exhausted or self._promised >= at_most or not self.certified:
            self.check()

    def _solve(self, at_most: int, deadline: float) -> None:
        if not self._programme:
            self._programme = Programme(
                self._graph, self._protected, self._limit, self._packing.trees(), self._seed, self._real, self._costs
            )
            self._programme.at_least = self.certified
        if not self._programme.advance(at_most, max(min(self._solve_seconds, deadline - time.monotonic()), 0.01)):
            self._solve_seconds = min(2 * self._solve_seconds, _LONGEST_SOLVE)


def protected_tree(graph: Graph, protected: Mask, limit: int, real: int) -> Tree:
    """A tree above the limit in which nothing can be removed. It is checked like any other."""
    inside = graph.without(node_array(np.flatnonzero(~protected)))
    labels = inside.components()[0][:real]
    root = int(np.argmax(labels == np.bincount(labels).argmax()))
    grown = Grower(inside, limit, real).grow(root, np.ones(inside.size), 0.0)
    tree = Tree(1, grown.nodes.copy(), grown.parents.copy())
    assert fewest_removals(inside.adjacency(bool), limit, [tree], np.flatnonzero(protected).tolist(), real) is None
    return tree
