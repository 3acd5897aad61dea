"""Counting the demand that can be delivered, as one maximum flow, who goes short, and the choice of searches."""

import math
from dataclasses import replace
from functools import cached_property
from numbers import Real
from typing import Any, Self

import numpy as np

from ...errors import WeaklinkError
from ...graphs.columns import as_cell
from ...graphs.costs import Costs
from ...graphs.curve import Curve
from ...graphs.graph import Graph
from ...graphs.network import Network
from ...kernels.arrays import Floats, Ints, Mask, node_array
from ...phrases import amount
from ..frontier.levels import Levels
from ..measure import NewLink
from ..supply import reach
from ..supply.isolation import gates
from ..supply.measure import DemandSupplied, SupplyImpact, SupplySolver
from .delivery import Delivery, Trials
from .frontier import FlowFrontier
from .limits import Limited, find_limits
from .pipes import Pipes
from .shortfalls import Shortfalls


class DemandDelivered(DemandSupplied):
    def __init__(self, network: Network, graph: Graph, limited: Limited, delivery: Delivery | None = None) -> None:
        super().__init__(network, graph, limited.supply)
        self.limited = limited
        self.delivery = delivery or Delivery.among(Pipes.of(network.links, limited), np.ones(self.real, dtype=bool))
        # A run asks again for an order that has grown, and only its new end needs working out.
        self._latest = node_array(), np.array([self.delivery.lost]), self.delivery

    @classmethod
    def of(cls, network: Network, graph: Graph, **options: Any) -> Self:
        measure = cls(network, graph, find_limits(network, **options))
        if measure.stranded == measure.whole:
            raise WeaklinkError("No demand can be met, even before any failure. Check the capacities and outputs.")
        return measure

    def on(self, network: Network, graph: Graph) -> Self:
        old = self.limited
        cells = network.link_attributes[old.column][len(old.capacities) :] if old.column else ()
        added = [float(cell or "inf") for cell in cells] or [math.inf] * (network.link_count - len(old.capacities))
        return type(self)(network, graph, replace(old, capacities=np.append(old.capacities, added)))

    def after(self, gone: Ints) -> Self:
        delivery = self.delivery.copy()
        delivery.fail(gone)
        sources = self.limited.supply.sources & delivery.present[: self.real]
        limited = replace(self.limited, supply=replace(self.limited.supply, sources=sources))
        return type(self)(self.network, self.graph.without(gone), limited, delivery)

    def new_link(self, capacity: float | None) -> NewLink:
        """Unless it is given, a new link is like the median of those that have a limit."""
        capacities, column = self.limited.capacities, self.limited.column
        if not column:
            return super().new_link(capacity)
        if capacity is None:
            usual = capacities[np.isfinite(capacities) & (capacities > 0)]
            capacity = float(f"{np.median(usual):.2g}") if len(usual) else None
        elif isinstance(capacity, bool) or not (isinstance(capacity, Real) and 0 < float(capacity) < 1e100):
            raise WeaklinkError(f"A new link's capacity must be a positive number, not {capacity!r}.")
        if capacity is None:
            return NewLink(None, {column: as_cell(math.inf)}, "")
        return NewLink(float(capacity), {column: as_cell(capacity)}, amount(capacity, self.unit, "up"))

    def left(self, order: Ints, curve: Curve) -> Ints:
        known, losses, delivery = self._latest
        if len(known) > len(order) or not np.array_equal(known, order[: len(known)]):
            known, losses, delivery = known[:0], losses[:1], self.delivery
        delivery = delivery.copy()
        losses = np.concatenate([losses[:-1], delivery.fail(order[len(known) :])])
        self._latest = order.copy(), losses, delivery
        return np.asarray(self.whole - losses)

    def among(self, present: Mask) -> Delivery:
        if present.all():
            return self.delivery
        return Delivery.among(self.delivery.pipes, present & self.delivery.present[: len(present)])

    def left_among(self, present: Mask) -> int:
        return self.whole - self.among(present).lost

    def left_without(self, gone: Ints) -> int:
        return self.whole - self.trials.lost_without(gone)

    @cached_property
    def trials(self) -> Trials:
        return Trials(self.delivery)

    def kept(self, present: Mask) -> Mask:
        return self.with_a_path(present) & ~self.among(present).short()[: self.real]


class FlowImpact(SupplyImpact):
    measure: DemandDelivered

    @cached_property
    def _kept_at_first(self) -> Mask:
        return self.measure.kept(self.measure.graph.all_but())

    def single_failures(self) -> Shortfalls:
        measure = self.measure
        items = np.flatnonzero(measure.delivery.present[: measure.graph.size])
        failing = items[items >= measure.real] if measure.of_links else items
        by_paths = reach.single_failures(measure.graph, measure.supply, measure.real)
        return Shortfalls(measure.trials, failing, by_paths, self._kept_at_first & (measure.node_weights > 0))

    def suspects(self, items: Ints, count: int) -> Ints:
        """Those that cut off most, in turn with those that carry most. Trying each could take far longer."""
        guesses = super().single_failures().loss, self.measure.delivery.carried
        ranked = np.column_stack([items[np.argsort(-each[items], kind="stable")[:count]] for each in guesses])
        return node_array(list(dict.fromkeys(ranked.ravel().tolist()))[:count])

    def worst_hit_first(self, nodes: Ints, gone: Ints | int) -> Ints:
        """Those that get nothing at all."""
        has_a_path = self._has_a_path[nodes] & ~np.isin(nodes, self.measure.darkening.lost_with(np.atleast_1d(gone)))
        return node_array(nodes[np.argsort(has_a_path, kind="stable")])

    def cut_off_by(self, gone: Ints) -> Ints:
        dark = super().cut_off_by(gone)
        short = np.setdiff1d(self.measure.trials.newly_short(gone), dark)
        nodes = np.concatenate([dark, short])
        return node_array(nodes[self._kept_at_first[nodes]])


class FlowSolver(SupplySolver):
    measure: DemandDelivered

    def needed(self, order: Ints, limit: int, costs: Costs) -> Ints:
        delivery, kept = self.measure.delivery.copy(), []
        delivery.fail(order)
        for item in costs.dearest_last(order)[::-1].tolist():
            trial = delivery.copy()
            trial.restore(item)
            if self.measure.whole - trial.lost <= limit:
                delivery = trial
            else:
                kept.append(item)
        return node_array(order[np.isin(order, kept)])

    def finishing(self, spared: Mask) -> Ints:
        """Sources may be helping each other, so the links between those go too."""
        first, every = super().finishing(spared), gates(self.measure.graph, self.measure.supply, spared)
        return node_array(np.concatenate([first, every[~np.isin(every, first)]]))

    def frontier(self, spared: Mask, levels: Levels, limit: int, seed: int) -> FlowFrontier:
        return FlowFrontier(self.measure.graph, self.measure.trials, spared, levels, limit, seed)

    def relief(self, present: Mask, pairs: Ints) -> Floats:
        """A link from outside into a short region, or a part of one, wins back at most that part's shortfall."""
        measure = self.measure
        delivery = measure.delivery.copy()
        delivery.fail(node_array(np.flatnonzero(~present)))
        vertices, pipes = delivery.short(), measure.delivery.pipes
        short, deficits = vertices[: measure.real], np.bincount(pipes.node_of, delivery.deficits)
        inside = np.pad(short, (0, measure.graph.size - measure.real), constant_values=True) & present
        parts = measure.graph.components(inside)[0][: measure.real]
        shortfalls = np.append(np.bincount(parts[short], deficits[short], parts.max() + 1), 0)
        can_give = measure.with_a_path(present) & ~short
        helps = vertices[pipes.inlet_of[pairs]] & can_give[pairs[:, ::-1]]
        return np.asarray((shortfalls[parts[pairs]] * helps).sum(axis=1))
