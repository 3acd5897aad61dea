"""Counting the demand that is supplied, who loses it, and the choice of searches."""

from functools import cached_property
from typing import Any, Self

import numpy as np

from ...graphs.costs import Costs
from ...graphs.curve import Curve, size_limit
from ...graphs.graph import Graph
from ...graphs.nearby import ComponentSums
from ...graphs.network import Network
from ...graphs.separation import CutOff
from ...kernels.arrays import Floats, Ints, Mask, node_array
from ..frontier.frontier import Frontier
from ..frontier.levels import Levels
from ..frontier.search import FrontierSolver
from ..impact import Impact
from ..measure import Measure
from . import reach
from .darkening import Darkening
from .demand import Supply, find_supply
from .isolation import isolating
from .path_frontier import PathFrontier
from .relief import relief


class DemandSupplied(Measure):
    def __init__(self, network: Network, graph: Graph, supply: Supply) -> None:
        super().__init__(network, graph)
        self.supply = supply.in_network(network, subdivided=self.of_links)
        self.scale, self.unit = supply.scale, supply.unit

    @classmethod
    def of(cls, network: Network, graph: Graph, **options: Any) -> Self:
        supply = find_supply(network, options["sources"], options["source_column"], options["demand"])
        return cls(network, graph, supply)

    def on(self, network: Network, graph: Graph) -> Self:
        return type(self)(network, graph, self.supply)

    def after(self, gone: Ints) -> Self:
        return type(self)(self.network, self.graph.without(gone), self.supply.without(gone))

    def left_among(self, present: Mask) -> int:
        return int(self.node_weights @ self.with_a_path(present))

    def left_without(self, gone: Ints) -> int:
        if len(self.supply.barred):  # With one-way links, a component is not supplied as a whole.
            return self.whole - self.stranded - int(self.supply.weights[self.darkening.lost_with(gone)].sum())
        demand, sources = self._demand_and_sources.without(gone)
        return int(demand[sources > 0].sum())

    def left(self, order: Ints, curve: Curve) -> Ints:
        return reach.supplied(self.graph, self.supply, order)

    @cached_property
    def whole(self) -> int:
        return int(self.supply.weights.sum())

    @cached_property
    def stranded(self) -> int:
        return self.whole - self.left_among(self.graph.all_but())

    def limit(self, fraction: float) -> int:
        return size_limit(fraction, self.whole) if fraction else 0

    def value(self, weight: int) -> float:
        return weight / self.scale

    def in_units(self, weights: Any) -> Floats:
        return np.asarray(weights / self.scale)

    def kept(self, present: Mask) -> Mask:
        return self.with_a_path(present)

    def with_a_path(self, present: Mask) -> Mask:
        """The real nodes that a source reaches."""
        return self._routes.reached_from(self.supply.sources, present)[: self.real]

    @property
    def sources(self) -> Ints:
        return node_array(np.flatnonzero(self.supply.sources))

    @property
    def node_weights(self) -> Ints:
        return self.supply.weights[: self.real]

    @cached_property
    def _demand_and_sources(self) -> ComponentSums:
        return ComponentSums(self.graph, self.supply.weights, self.supply.sources.astype(np.int64))

    @cached_property
    def _routes(self) -> Graph:
        return self.supply.routes(self.graph)

    @cached_property
    def darkening(self) -> Darkening:
        return Darkening(self._routes, self.graph.without_arcs(self.supply.barred[:, ::-1]), self.supply.sources)


class SupplyImpact(Impact):
    measure: DemandSupplied

    def single_failures(self) -> CutOff:
        return reach.single_failures(self.measure.graph, self.measure.supply, self.measure.real)

    def cut_off_by(self, gone: Ints) -> Ints:
        dark = self.measure.darkening.lost_with(gone)
        return node_array(np.setdiff1d(dark[dark < self.measure.real], gone, assume_unique=True))

    def held_by(self, nodes: Ints) -> int:
        return int(self.measure.node_weights[nodes][self._has_a_path[nodes]].sum())

    @cached_property
    def _has_a_path(self) -> Mask:
        return self.measure.with_a_path(self.measure.graph.all_but())


class SupplySolver(FrontierSolver):
    measure: DemandSupplied

    def needed(self, order: Ints, limit: int, costs: Costs) -> Ints:
        needed = reach.needed(self.measure.graph, self.measure.supply, costs.dearest_last(order), limit)
        return order[np.isin(order, needed)]

    def finishing(self, spared: Mask) -> Ints:
        return isolating(self.measure.graph, self.measure.supply, spared)

    def frontier(self, spared: Mask, levels: Levels, limit: int, seed: int) -> Frontier:
        return PathFrontier(self.measure.graph, self.measure.supply, spared, levels, limit, seed)

    def relief(self, present: Mask, pairs: Ints) -> Floats:
        return relief(self.measure.graph, self.measure.supply, present, pairs)
