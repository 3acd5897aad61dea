"""How flow within capacities is spoken of and shown."""

from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from ...kernels.arrays import Floats, Ints, Mask, node_array
from ...phrases import amount, counted, listed, share
from ..supply import wording as supply
from ..wording import Explanation
from .explanation import short_region
from .measure import DemandDelivered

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


class FlowWording(supply.SupplyWording):
    measure: DemandDelivered

    @cached_property
    def notes(self) -> tuple[str, ...]:
        return (*self.measure.supply.notes, *self._unmet(), WORDS.limits)

    def _unmet(self) -> list[str]:
        measure = self.measure
        without_a_path = measure.node_weights[~measure.with_a_path(measure.graph.all_but())].sum()
        if measure.stranded == without_a_path:
            return []
        lead = f"{share(measure.stranded, measure.whole)} of the demand cannot be met even before any failure"
        if why := self.explanation(node_array()):
            return [f"{lead}: {why.clause}. Check that the limits are in the same unit as the demand."]
        return [f"{lead}."]

    def explanation(self, order: Ints) -> Explanation | None:
        measure = self.measure
        region = short_region(measure.among(measure.graph.all_but(order)))
        if not region.parts:
            return None
        gets = amount(region.gets / measure.scale, measure.unit, "down") if region.gets else "nothing"
        clause = self.say(WORDS.why_several if region.parts > 1 else WORDS.why, region.needs, gets=gets)
        link_ids = measure.network.link_ids
        facts = {
            "nodes": measure.network.ids_at(np.flatnonzero(region.nodes)),
            "needs": measure.value(region.needs),
            "gets": measure.value(region.gets),
            "full_links": [link_ids[link] for link in region.full_links.tolist()],
        }
        if measure.limited.node_column:
            facts["full_nodes"] = measure.network.ids_at(region.full_nodes)
        full = {"full link": len(region.full_links), "full node": len(region.full_nodes)}
        ways_in = [counted(count, noun) for noun, count in full.items() if count]
        fed = f", fed by {listed(ways_in)}" if ways_in else ""
        return Explanation(f"{clause} ({counted(int(region.nodes.sum()), 'node')}{fed})", facts)

    @property
    def assumptions(self) -> list[str]:
        own = [each.clause for each in self.measure.network.assumptions]
        return ["flow may take any route with room", *self.measure.limited.assumptions, *own]


class FlowDisplay(supply.SupplyDisplay):
    measure: DemandDelivered

    def node_columns(self, present: Mask) -> dict[str, list[Any]]:
        return {**super().node_columns(present), "short": self.strained(present)[0].tolist()}

    def strained(self, present: Mask) -> tuple[Mask, Ints]:
        region = short_region(self.measure.among(present))
        return region.nodes & self.measure.with_a_path(present), region.full_links

    @property
    def link_weights(self) -> Floats | None:
        return self.measure.limited.capacities if self.measure.limited.column else None

    def for_browser(self) -> dict[str, Any]:
        """In whole weights, so that the browser's flow is exact too."""
        limited = self.measure.limited
        on_nodes = {"nodeCapacities": limited.node_capacities, "nodeLimits": limited.weights(limited.node_capacities)}
        return {
            **super().for_browser(),
            "needs": self.measure.node_weights,
            "outputs": limited.weights(limited.outputs),
            "capacities": limited.capacities,
            "linkLimits": limited.weights(limited.capacities),
            **(on_nodes if limited.node_column else {}),
            "scale": [self.measure.scale],
        }
