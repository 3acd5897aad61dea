"""Counting connected pairs, who loses them, and the searches for the fewest."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, Self

import numpy as np

from ...errors import WeaklinkError
from ...graphs.costs import Costs
from ...graphs.curve import Curve, largest_size
from ...graphs.graph import Graph
from ...graphs.network import Network
from ...graphs.separation import Separation, from_the_rest
from ...kernels.arrays import Ints, Mask, node_array
from ...strategies import exact
from ...strategies.optimized.problem import greedy_order
from ...strategies.task import Move, Task
from ..impact import Impact
from ..measure import Measure
from ..solver import Solver
from . import search
from .bound import PairsBound
from .counting import most_harmful_first, pairs_after_each, pairs_among
from .walking import kept_without_each


class ConnectedPairs(Measure):
    @classmethod
    def of(cls, network: Network, graph: Graph, **options: Any) -> Self:
        if network.node_count < 2:
            raise WeaklinkError(f"{network.name} has only one node, and so no pairs to count.")
        return cls(network, graph)

    @cached_property
    def whole(self) -> int:
        return self.real * (self.real - 1) // 2

    def left(self, order: Ints, curve: Curve) -> Ints:
        return pairs_after_each(self.graph, order, self.real)

    def left_among(self, present: Mask) -> int:
        return pairs_among(self.graph, present, self.real)

    def left_without(self, gone: Ints) -> int:
        sizes = self.sizes.without(gone)
        return int((sizes * (sizes - 1)).sum()) // 2


class PairsImpact(Impact):
    def single_failures(self) -> Separation:
        """A node that cuts nothing off is no single point, though its own pairs go with it."""
        graph, real = self.measure.graph, self.measure.real
        separation, labels = from_the_rest(graph, real), graph.components()[0]
        sizes = np.bincount(labels[:real], minlength=labels.max() + 1).astype(np.int64)[labels]
        parted = sizes * (sizes - 1) // 2 - kept_without_each(graph, real)
        return separation._replace(loss=np.where(separation.counts > 0, parted, 0))

    def held_by(self, nodes: Ints) -> int:
        components, counts = np.unique(self.measure.sizes.component[nodes], return_counts=True)
        sizes = self.measure.sizes.sums[0, components]
        others = sizes - counts
        return int((sizes * (sizes - 1) - others * (others - 1)).sum() // 2)


class PairsSolver(Solver):
    def search(self, task: Task) -> Iterator[Move]:
        return search.moves(task, self.finishing(task.protected))

    def exact(self, task: Task) -> Iterator[Move]:
        return exact.try_affordable_sets(task, task.aim_limit, by_pairs=True)

    def needed(self, order: Ints, limit: int, costs: Costs) -> Ints:
        return order[
            np.isin(order, most_harmful_first(self.measure.graph, order, self.measure.real, costs.prices, limit))
        ]

    def piece_limit(self, limit: int, spared: Mask) -> int:
        """In components of at most s nodes, each node has at most s − 1 others."""
        return max(1 + 2 * limit // self.measure.real, largest_size(self.measure.graph, spared, self.measure.real))

    def finishing(self, spared: Mask) -> Ints:
        order = greedy_order(self.measure.graph, self.measure.real, spared, 1)
        rest = np.flatnonzero(~spared & (self.measure.graph.without(order).degrees > 0))
        return node_array(np.concatenate([order, rest]))

    def bounding(self, spared: Mask, limit: int, seed: int, costs: Costs) -> PairsBound:
        return PairsBound(self.measure.graph, spared, limit, seed, self.measure.real, costs)
