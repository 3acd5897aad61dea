"""The demand that can be delivered within limits: one maximum flow."""

import math
from dataclasses import replace
from functools import cached_property
from numbers import Real
from typing import Any, Self

import numpy as np

from ...errors import WeaklinkError
from ...graphs.columns import as_cell
from ...graphs.costs import Costs
from ...graphs.graph import Graph
from ...graphs.limit_columns import has_own_limits
from ...graphs.network import Network
from ...kernels.arrays import Floats, Ints, Mask, node_array
from ...phrases import amount, counted, listed, share
from ..frontier.levels import Levels
from ..measure import Explanation, NewLink
from ..supply import measure as supply
from ..supply import reach
from ..supply.isolation import gates
from ..supply.measure import DemandSupplied
from .delivery import Delivery, Trials
from .explanation import short_region
from .frontier import FlowFrontier
from .limits import Limited, find_limits
from .pipes import Pipes
from .shortfalls import Shortfalls

_STEP = "{after} fails: {share} {further}of demand cannot be met{exactly}."
WORDS = replace(
    supply.WORDS,
    heading="Demand delivered",
    state="delivered",
    milestone="until at most {target} of the demand can be delivered",
    figures=(("supplied", "Delivered"), ("dark", "Nodes short")),
    keys={**supply.WORDS.keys, "short": "Short", "full": "Full link", "wide": "Size: demand, capacity"},
    places={**supply.WORDS.places, "short": "In a short region"},
    left="{share} delivered",
    in_full="{share} delivered ({amount})",
    standing="{percent} of the demand can still be delivered",
    ending="{share} of demand can be delivered",
    others_heading="Nodes short",
    big_step=_STEP,
    small_step=_STEP,
    idle_step="{Name} fails: no {more}demand is lost.",
    alone="{step}",
    why="this region needs {amount:up}, and {gets} can reach it",
    why_several="these regions need {amount:up}, and {gets} can reach them",
    capacity_heading="Capacity",
    counted="the demand that can be delivered, as a maximum flow within outputs and capacities",
    pictures=(
        "Diamonds are sources. Size shows demand, and width capacity.",
        "Dark parts have no supply. Orange parts are short, and the bold links into them are full.",
    ),
    about="Any route counts: real losses can be larger.",
    caveat="Flow may take any route here, with no pressure or voltage, so real losses can be larger.",
    limits="Flow keeps within outputs and capacities, but may take any route, with no pressure or voltage, so real "
    "losses can be larger.",
)


class DemandDelivered(DemandSupplied):
    title = "Within capacities"
    summary = "the demand that can be delivered within capacities"
    variant_of = "supply"
    options = (*DemandSupplied.options, "capacity", "output_limit", "node_capacity")
    usual_words = WORDS

    def __init__(self, network: Network, graph: Graph, limited: Limited, delivery: Delivery | None = None) -> None:
        super().__init__(network, graph, limited.supply.in_network(network, subdivided=graph.size > network.node_count))
        self._limited = limited
        self._delivery = delivery or Delivery.among(Pipes.of(network.links, limited), np.ones(self.real, dtype=bool))
        self._pipes = self._delivery.pipes
        # A run asks again for an order that has grown, and only its new end needs working out.
        self._latest = node_array(), np.array([self._delivery.lost]), self._delivery

    @classmethod
    def of(cls, network: Network, graph: Graph, **options: Any) -> Self:
        measure = cls(network, graph, find_limits(network, **options))
        if measure.stranded == measure.whole:
            raise WeaklinkError("No demand can be met, even before any failure. Check the capacities and outputs.")
        return measure

    @classmethod
    def suits(cls, network: Network) -> bool:
        if not DemandSupplied.suits(network) or not has_own_limits(network):
            return False
        try:
            find_limits(network, **dict.fromkeys(cls.options[1:]), sources=())
        except WeaklinkError:  # Supply still works, and the switch will say what is wrong.
            return False
        return True

    def on(self, network: Network, graph: Graph) -> Self:
        old = self._limited
        cells = network.link_attributes[old.column][len(old.capacities) :] if old.column else ()
        added = [float(cell or "inf") for cell in cells] or [math.inf] * (network.link_count - len(old.capacities))
        return type(self)(network, graph, replace(old, capacities=np.append(old.capacities, added)))

    def after(self, gone: Ints) -> Self:
        delivery = self._delivery.copy()
        delivery.fail(gone)
        sources = self._limited.supply.sources & delivery.present[: self.real]
        limited = replace(self._limited, supply=replace(self._limited.supply, sources=sources))
        return type(self)(self.network, self.graph.without(gone), limited, delivery)

    @cached_property
    def notes(self) -> tuple[str, ...]:
        return (*self.supply.notes, *self._unmet(), WORDS.limits)

    def _unmet(self) -> list[str]:
        without_path = self.whole - super().floor(self.graph.all_but())
        if self.stranded == without_path:
            return []
        lead = f"{share(self.stranded, self.whole)} of the demand cannot be met even before any failure"
        why = self.explanation(node_array())
        return [
            f"{lead}: {why.clause}. Check that the limits are in the same unit as the demand." if why else f"{lead}."
        ]

    def supplied(self, order: Ints) -> Ints:
        known, losses, delivery = self._latest
        if len(known) > len(order) or not np.array_equal(known, order[: len(known)]):
            known, losses, delivery = known[:0], losses[:1], self._delivery
        delivery = delivery.copy()
        losses = np.concatenate([losses[:-1], delivery.fail(order[len(known) :])])
        self._latest = order.copy(), losses, delivery
        return np.asarray(self.whole - losses)

    def _among(self, present: Mask) -> Delivery:
        if present.all():
            return self._delivery
        return Delivery.among(self._pipes, present & self._delivery.present[: len(present)])

    def floor(self, spared: Mask) -> int:
        return self.whole - self._among(spared).lost

    def left_without(self, gone: Ints) -> int:
        return self.whole - self._trials.lost_without(gone)

    @cached_property
    def _trials(self) -> Trials:
        return Trials(self._delivery)

    @cached_property
    def _has_a_path(self) -> Mask:
        return super().kept(self.graph.all_but())

    def held_by(self, nodes: Ints) -> int:
        return int(self.node_weights[nodes][self._has_a_path[nodes]].sum())

    def kept(self, present: Mask) -> Mask:
        return super().kept(present) & ~self._among(present).short()[: self.real]

    def strained(self, present: Mask) -> tuple[Mask, Ints]:
        region = short_region(self._among(present))
        return region.nodes & super().kept(present), region.full_links

    @property
    def link_weights(self) -> Floats | None:
        return self._limited.capacities if self._limited.column else None

    def for_browser(self) -> dict[str, Any]:
        """In whole weights, so that the browser's flow is exact too."""
        limited = self._limited
        on_nodes = {"nodeCapacities": limited.node_capacities, "nodeRoom": limited.weights(limited.node_capacities)}
        return {
            **super().for_browser(),
            "needs": self.node_weights,
            "outputs": limited.weights(limited.outputs),
            "capacities": limited.capacities,
            "room": limited.weights(limited.capacities),
            **(on_nodes if limited.node_column else {}),
            "scale": [self.scale],
        }

    def single_failures(self) -> Shortfalls:
        items = np.flatnonzero(self._delivery.present[: self.graph.size])
        failing = items[items >= self.real] if self.of_links else items
        by_paths = reach.single_failures(self.graph, self.supply, self.real)
        return Shortfalls(self._trials, failing, by_paths, self._kept_at_first & (self.node_weights > 0))

    def suspects(self, items: Ints, count: int) -> Ints:
        """Those that cut off most, in turn with those that carry most. Trying each could take far longer."""
        guesses = super().single_failures().loss, self._delivery.carried
        ranked = np.column_stack([items[np.argsort(-each[items], kind="stable")[:count]] for each in guesses])
        return node_array(list(dict.fromkeys(ranked.ravel().tolist()))[:count])

    def worst_hit_first(self, nodes: Ints, gone: Ints | int) -> Ints:
        """Those that get nothing at all."""
        has_a_path = self._has_a_path[nodes] & ~np.isin(nodes, self._darkening.lost_with(np.atleast_1d(gone)))
        return node_array(nodes[np.argsort(has_a_path, kind="stable")])

    def cut_off_by(self, gone: Ints) -> Ints:
        dark = super().cut_off_by(gone)
        short = np.setdiff1d(self._trials.newly_short(gone), dark)
        nodes = np.concatenate([dark, short])
        return node_array(nodes[self._kept_at_first[nodes]])

    def needed(self, order: Ints, limit: int, costs: Costs) -> Ints:
        delivery, kept = self._delivery.copy(), []
        delivery.fail(order)
        for item in costs.dearest_last(order)[::-1].tolist():
            trial = delivery.copy()
            trial.restore(item)
            if self.whole - trial.lost <= limit:
                delivery = trial
            else:
                kept.append(item)
        return node_array(order[np.isin(order, kept)])

    def finishing(self, spared: Mask) -> Ints:
        """Sources may be helping each other, so the links between those go too."""
        first, every = super().finishing(spared), gates(self.graph, self.supply, spared)
        return node_array(np.concatenate([first, every[~np.isin(every, first)]]))

    def frontier(self, spared: Mask, levels: Levels, limit: int, seed: int) -> FlowFrontier:
        return FlowFrontier(self.graph, self._trials, spared, levels, limit, seed)

    def relief(self, present: Mask, pairs: Ints) -> Floats:
        """A link from outside into a short region, or a part of one, wins back at most that part's shortfall."""
        delivery = self._delivery.copy()
        delivery.fail(node_array(np.flatnonzero(~present)))
        vertices, pipes = delivery.short(), self._pipes
        short, deficits = vertices[: self.real], np.bincount(pipes.node_of, delivery.deficits)
        inside = np.pad(short, (0, self.graph.size - self.real), constant_values=True) & present
        parts = self.graph.components(inside)[0][: self.real]
        shortfalls = np.append(np.bincount(parts[short], deficits[short], parts.max() + 1), 0)
        helps = (
            vertices[pipes.inlet_of[pairs]]
            & (reach.supplied_nodes(self.graph, self.supply, present)[: self.real] & ~short)[pairs[:, ::-1]]
        )
        return np.asarray((shortfalls[parts[pairs]] * helps).sum(axis=1))

    def new_link(self, capacity: float | None) -> NewLink:
        """Unless it is given, a new link is like the median of those that have a limit."""
        capacities, column = self._limited.capacities, self._limited.column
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

    def explanation(self, order: Ints) -> Explanation | None:
        region = short_region(self._among(self.graph.all_but(order)))
        if not region.parts:
            return None
        gets = amount(region.gets / self.scale, self.unit, "down") if region.gets else "nothing"
        clause = self.say(WORDS.why_several if region.parts > 1 else WORDS.why, region.needs, gets=gets)
        link_ids = self.network.link_ids
        facts = {
            "nodes": self.network.ids_at(np.flatnonzero(region.nodes)),
            "needs": self.value(region.needs),
            "gets": self.value(region.gets),
            "full_links": [link_ids[link] for link in region.full_links.tolist()],
        }
        if self._limited.node_column:
            facts["full_nodes"] = self.network.ids_at(region.full_nodes)
        full = {"full link": len(region.full_links), "full node": len(region.full_nodes)}
        ways_in = [counted(count, noun) for noun, count in full.items() if count]
        fed = f", fed by {listed(ways_in)}" if ways_in else ""
        return Explanation(f"{clause} ({counted(int(region.nodes.sum()), 'node')}{fed})", facts)

    def node_columns(self, present: Mask) -> dict[str, list[Any]]:
        return {**super().node_columns(present), "short": self.strained(present)[0].tolist()}

    @property
    def assumptions(self) -> list[str]:
        own = [each.clause for each in self.network.assumptions]
        return ["flow may take any route with room", *self._limited.assumptions, *own]
