"""The demand that has a path from a source."""

import shlex
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np

from ...graphs.costs import Costs
from ...graphs.curve import Curve
from ...graphs.graph import Graph
from ...graphs.limit_columns import has_own_limits, likely_capacity_column
from ...graphs.nearby import ComponentSums
from ...graphs.network import Network
from ...graphs.separation import CutOff
from ...kernels.arrays import Floats, Ints, Mask, node_array
from ...phrases import counted, quoted, stated_share
from ...strategies.task import Move, Task
from ..frontier import search as frontier_search
from ..frontier.frontier import Frontier
from ..frontier.levels import Levels
from ..measure import Measure
from ..words import Words
from . import reach
from .darkening import Darkening
from .demand import Supply, find_supply
from .isolation import isolating
from .path_frontier import PathFrontier
from .relief import relief

_LOSS = "{share} of the demand{exactly}"
_AT_MOST, _AT_LEAST = "{share:up} of the demand{exactly:up}", "{share:down} of the demand{exactly:down}"
_FROM_THE_START = "without supply ({stranded:up} has none from the start)"
_STEP = "{after} fails: {share} of demand loses supply{exactly}."
WORDS = Words(
    heading="Demand supplied",
    unit_name="Demand",
    state="supplied",
    milestone="until at most {target} of the demand is supplied",
    target_label="Supply at (% of demand)",
    the_end="no supply",
    figures=(("supplied", "Supplied"), ("dark", "Nodes cut off")),
    keys={"kept": "Supplied", "sized": "Supplied (size is demand)", "lost": "No supply", "source": "Source"},
    places={"kept": "Supplied", "lost": "No supply"},
    left="{share} supplied",
    figure="{percent}",
    in_full="{share} supplied ({amount})",
    standing="{percent} of the demand is still supplied",
    ending="{share} of demand is supplied",
    remaining=f"{_LOSS} supplied",
    change="{share} supplied",
    effect="leaves {share} of the demand supplied",
    held=f"{_AT_LEAST} is on protected paths",
    quantity="{amount}",
    single=f"cuts off {_AT_MOST}",
    joint=_AT_MOST,
    nobody="Its own demand",
    loss_heading="Demand lost",
    weight_heading="Demand",
    big_step=_STEP,
    small_step=_STEP,
    idle_step="{Name} fails: no {more}demand loses supply.",
    together=f"cut off {_LOSS}",
    alone="{step} On its own, it cuts off {others}.",
    spent="is a source that is left",
    finishing_note="A strategy that has nothing left to break ends by cutting off the sources themselves.",
    half="cut off half of the demand",
    halving="leaving half of the demand without supply",
    reached="No more than {target} of the demand is supplied, even before any failure.",
    unreachable=f"{_AT_LEAST} is on protected paths",
    bound="The bound comes from exact elimination and maximum flows in whole numbers, and has no certificate.",
    worst=f"cuts off {_AT_MOST}",
    worse=("cuts off more", "cut off more"),
    worst_heading="Demand without supply",
    defended="{single} cuts off {first}, and {several} cut off {last}",
    defended_at_most="No {failures} can then cut off more than {at_most}.",
    whole_name=" of the demand",
    counted="the demand that still has a path from a source",
    pictures=("Diamonds are sources, and size shows demand.", "Dark parts have no supply."),
    about="Paths only: real losses can be larger.",
    caveat="Pressure and capacity are not counted, so real losses can be larger.",
    limits="Supply here means a path to a source, with no pressure, power flow or capacity, so real losses can be "
    "larger.",
)
# With stranded demand, every loss is told with that included, so that no two sentences start from different wholes.
_WITH_STRANDED: dict[str, Any] = {
    "single": f"cuts off {_AT_MOST} and so leaves {{total}} {_FROM_THE_START}",
    "no_single": f", but {_AT_MOST} has no supply from the start",
    "half": f"leave half of the demand {_FROM_THE_START}",
    "worst": f"leaves {_AT_MOST} {_FROM_THE_START}",
    "worse": ("leaves more", "leave more"),
    "defended": "the demand without supply is {none} when nothing fails, {first} after {single}, and {last} after "
    "{several}",
    "defended_at_most": "No {failures} can then leave more than {at_most} without supply.",
    "whole_name": "",
}


class DemandSupplied(Measure):
    title = "Supply"
    summary = "the demand that has a path to a source"
    options: ClassVar[tuple[str, ...]] = ("sources", "source_column", "demand")
    usual_words = WORDS
    has_frontier = True
    loss_column = "demand_lost"
    compared: ClassVar = {"supplied_after": "Supplied"}

    def __init__(self, network: Network, graph: Graph, supply: Supply) -> None:
        super().__init__(network, graph)
        self.supply, self.scale, self.unit = supply, supply.scale, supply.unit

    @classmethod
    def of(cls, network: Network, graph: Graph, **options: Any) -> Self:
        supply = find_supply(network, options["sources"], options["source_column"], options["demand"])
        return cls(network, graph, supply.in_network(network, subdivided=graph.size > network.node_count))

    @classmethod
    def suits(cls, network: Network) -> bool:
        return bool(network.utility and network.utility.sources and max(network.utility.demand) > 0)

    def on(self, network: Network, graph: Graph) -> Self:
        return type(self)(network, graph, self.supply.in_network(network, subdivided=graph.size > network.node_count))

    def after(self, gone: Ints) -> Self:
        return type(self)(self.network, self.graph.without(gone), self.supply.without(gone))

    @cached_property
    def notes(self) -> tuple[str, ...]:
        ignored = []
        if has_own_limits(self.network):
            ignored = ["The file's capacities are ignored here. To keep within them, use --measure flow."]
        elif column := likely_capacity_column(self.network):
            flags = f"--measure flow --capacity {shlex.quote(column)}"
            ignored = [f"The link column {quoted(column)} is ignored here. If it has capacities, use {flags}."]
        return (*self.supply.notes, *ignored, WORDS.limits)

    @cached_property
    def whole(self) -> int:
        return int(self.supply.weights.sum())

    def left(self, order: Ints, curve: Curve) -> Ints:
        return self.supplied(order)

    def supplied(self, order: Ints) -> Ints:
        return reach.supplied(self.graph, self.supply, order)

    def floor(self, spared: Mask) -> int:
        return int(self.supply.weights @ self._routes.reached_from(self.supply.sources, spared))

    def left_without(self, gone: Ints) -> int:
        if self._routes is not self.graph:  # With one-way links, a component is not supplied as a whole.
            return self.whole - self.stranded - int(self.supply.weights[self._darkening.lost_with(gone)].sum())
        demand, sources = self._demand_and_sources.without(gone)
        return int(demand[sources > 0].sum())

    @cached_property
    def _demand_and_sources(self) -> ComponentSums:
        return ComponentSums(self.graph, self.supply.weights, self.supply.sources.astype(np.int64))

    @cached_property
    def _routes(self) -> Graph:
        return self.supply.routes(self.graph)

    @cached_property
    def _darkening(self) -> Darkening:
        return Darkening(self._routes, self.graph.without_arcs(self.supply.barred[:, ::-1]), self.supply.sources)

    @cached_property
    def stranded(self) -> int:
        return self.whole - self.floor(self.graph.all_but())

    def value(self, weight: int) -> float:
        return weight / self.scale

    def kept(self, present: Mask) -> Mask:
        return self._routes.reached_from(self.supply.sources, present)[: self.real]

    def cut_off_by(self, gone: Ints) -> Ints:
        dark = self._darkening.lost_with(gone)
        return node_array(np.setdiff1d(dark[dark < self.real], gone, assume_unique=True))

    @property
    def sources(self) -> Ints:
        return node_array(np.flatnonzero(self.supply.sources))

    @property
    def node_weights(self) -> Ints:
        return self.supply.weights[: self.real]

    def for_browser(self) -> dict[str, Any]:
        return {"sources": self.sources, "demand": self.in_units(self.node_weights)}

    def single_failures(self) -> CutOff:
        return reach.single_failures(self.graph, self.supply, self.real)

    def search(self, task: Task) -> Iterator[Move]:
        return frontier_search.moves(self, task)

    def exact(self, task: Task) -> Iterator[Move]:
        return frontier_search.exact_moves(self, task)

    def needed(self, order: Ints, limit: int, costs: Costs) -> Ints:
        return order[np.isin(order, reach.needed(self.graph, self.supply, costs.dearest_last(order), limit))]

    def finishing(self, spared: Mask) -> Ints:
        return isolating(self.graph, self.supply, spared)

    def frontier(self, spared: Mask, levels: Levels, limit: int, seed: int) -> Frontier:
        return PathFrontier(self.graph, self.supply, spared, levels, limit, seed)

    def relief(self, present: Mask, pairs: Ints) -> Floats:
        return relief(self.graph, self.supply, present, pairs)

    def series(self, left: Ints) -> dict[str, list[Any]]:
        return {"supplied": (left[1:] / self.whole).tolist()}

    def step_columns(self, left: Ints) -> dict[str, list[Any]]:
        return {**self.series(left), self.loss_column: self.in_units(left[:-1] - left[1:]).tolist()}

    def facts(self, left: Ints) -> dict[str, Any]:
        return {
            "demand_total": self.value(self.whole),
            "demand_unit": self.unit,
            "supplied_before": int(left[0]) / self.whole,
            "supplied_after": int(left[-1]) / self.whole,
        }

    def node_columns(self, present: Mask) -> dict[str, list[Any]]:
        return {
            "is_source": self.supply.sources[: self.real].tolist(),
            "demand": self.in_units(self.node_weights).tolist(),
            "supplied": self.kept(present).tolist(),
        }

    @cached_property
    def words(self) -> Words:
        words = replace(self.usual_words, **_WITH_STRANDED) if self.stranded else self.usual_words
        if self.of_links:
            held = f"{_AT_LEAST} is at a source, or joined to one by protected links"
            words = replace(words, held=held, unreachable=held)
        sources = counted(len(self.sources), "source")
        return replace(
            words,
            about=f"{sources}, {'' if self.unit else 'demand '}{{amount}}. "
            + ("{stranded} has no supply from the start. " if self.stranded else "")
            + words.about,
            introduction=f"Supply comes from {sources}, marked with diamonds.",
        )

    def goal(self, target: float) -> str:
        return self.say(self.words.half).replace("half", {0.5: "half", 0: "all"}.get(target, stated_share(1 - target)))

    @property
    def assumptions(self) -> list[str]:
        return ["any path can carry all demand", *(each.clause for each in self.network.assumptions)]
