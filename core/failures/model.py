"""A network under a scenario. Whatever fails is an item, and removing it is removing a node from the model's graph.

When nodes fail, that graph is the network's own. When links fail, it has a weightless node in the middle of each link,
numbered after the real nodes, and only those can be removed. Orders, protection and proofs are the same for both.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..graphs.curve import Curve, largest_size, size_limit, trace
from ..graphs.graph import Graph
from ..graphs.network import Network
from ..kernels.arrays import Floats, Ints, Mask, frozen, node_array
from ..phrases import amount, counted, listed, share
from ..supply import measure
from ..supply.demand import Supply, find_supply
from .naming import LinkFinder
from .scenario import Scenario

ONLY_REACHABILITY = (
    "Supply here means a path to a source, with no pressure, power flow or capacity, so real losses can be larger."
)


@dataclass(frozen=True, eq=False, repr=False)
class Model:
    """What counts is a whole number: the largest component's nodes, or the weight that is supplied."""

    network: Network
    scenario: Scenario
    graph: Graph
    supply: Supply | None

    @staticmethod
    def of(network: Network, scenario: Scenario | None = None) -> "Model":
        chosen = Scenario(**scenario.choices) if scenario else Scenario()
        graph = network.subdivided if chosen.remove == "links" else network.graph
        if chosen.measure != "supply":
            return Model(network, chosen, graph, None)
        supply = find_supply(network, chosen.sources, chosen.source_column, chosen.demand)
        return Model(network, chosen, graph, supply.in_network(network, subdivided=chosen.remove == "links"))

    def with_links(self, pairs: Ints) -> "Model":
        """The old items keep their numbers."""
        network = self.network.with_links(pairs)
        graph = network.subdivided if self.of_links else network.graph
        return Model(
            network, self.scenario, graph, self.supply and self.supply.in_network(network, subdivided=self.of_links)
        )

    @property
    def of_links(self) -> bool:
        return self.scenario.remove == "links"

    @property
    def real(self) -> int:
        return self.network.node_count

    @property
    def noun(self) -> str:
        return self.scenario.remove[:-1]

    @property
    def first_item(self) -> int:
        return self.real if self.of_links else 0

    @property
    def item_count(self) -> int:
        return self.graph.size - self.first_item

    # Names.

    def numbers(self, ids: Iterable[object]) -> Ints:
        """What the file says is off may be named, and is passed over."""
        if not self.of_links:
            return self.network.numbers(self.network.without_left_out(ids))
        links = (self._link_finder.number(str(link_id)) for link_id in ids)
        return node_array([self.real + link for link in links if link is not None])

    def left_out(self, ids: Iterable[str]) -> list[str]:
        """Of these ids, the ones that the file says are off."""
        return [item_id for item_id in ids if not len(self.numbers([item_id]))] if any(self.network.left_out) else []

    def ids_at(self, items: Ints | Sequence[int]) -> list[str]:
        ids = self.network.link_ids if self.of_links else self.network.ids
        return [ids[place] for place in (node_array(items) - self.first_item).tolist()]

    def label(self, item: int) -> str:
        labels = self.network.labels
        return self.network.links.label(item - self.real, labels) if self.of_links else labels[item]

    def ends(self, items: Ints) -> list[tuple[str, str]]:
        """Of links. Nodes have none."""
        ids, pairs = self.network.ids, self.network.links.ends[items - self.real].tolist() if self.of_links else []
        return [(ids[first], ids[second]) for first, second in pairs]

    @cached_property
    def _link_finder(self) -> LinkFinder:
        return LinkFinder(self.network)

    def spared(self, protected: Iterable[object] = ()) -> Mask:
        """The nodes of the graph that cannot be removed."""
        mask = ~self.graph.all_but(self.numbers(protected))
        mask[: self.first_item] = True
        return mask

    # The measure.

    @cached_property
    def whole(self) -> int:
        return int(self.supply.weights.sum()) if self.supply else self.real

    @cached_property
    def stranded(self) -> int:
        """The weight that has no supply even before any failure."""
        return self.whole - self.floor(self.graph.all_but()) if self.supply else 0

    def limit(self, fraction: float) -> int:
        """The most that may be left at a target."""
        limit = size_limit(fraction, self.whole)
        return limit if fraction or not self.supply else 0

    def trace(self, order: Ints) -> Curve:
        curve = trace(self.graph, order, self.real)
        return curve._replace(left=frozen(measure.supplied(self.graph, self.supply, order))) if self.supply else curve

    def floor(self, spared: Mask) -> int:
        """What is left when everything else has failed."""
        if not self.supply:
            return largest_size(self.graph, spared, self.real)
        return int(self.supply.weights[measure.supplied_nodes(self.graph, self.supply, spared)].sum())

    def kept(self, order: Ints) -> Mask:
        """The real nodes that count after these removals: those that are supplied, or the largest component."""
        present = self.graph.all_but(order)
        if self.supply:
            return measure.supplied_nodes(self.graph, self.supply, present)[: self.real]
        labels = self.graph.components(present)[0][: self.real]
        return np.asarray(labels == np.bincount(labels[labels >= 0], minlength=1).argmax())

    def remaining(self, order: Ints) -> Graph:
        """The network's own graph after these removals."""
        if not self.of_links:
            return self.graph.without(order)
        return Graph.from_edges(self.real, self.network.links.ends[self.graph.all_but(order)[self.real :]])

    def in_units(self, values: Ints) -> Floats:
        """Nodes, or demand in the file's unit."""
        return np.asarray(values / (self.supply.scale if self.supply else 1))

    # Words.

    def quantity(self, value: int) -> str:
        """Such as "12 nodes" or "41% of the demand (4,511 GPM)"."""
        if not self.supply:
            return counted(value, "node")
        exactly = f" ({amount(value / self.supply.scale, self.supply.unit)})" if self.supply.unit and value else ""
        return f"{share(value, self.whole)} of the demand{exactly}"

    def without_supply(self, part: str) -> str:
        """For a network with stranded demand, where a loss is always told with that included."""
        return f"{part} without supply ({share(self.stranded, self.whole)} has none from the start)"

    def held(self, floor: int) -> str:
        """Why no attack leaves less than this."""
        if self.supply:
            where = "at a source, or joined to one by protected links" if self.of_links else "on protected paths"
            return f"{self.quantity(floor)} is {where}"
        return (
            f"{floor:,} nodes are joined by protected links"
            if self.of_links
            else f"{floor:,} protected nodes are joined to each other"
        )

    def failures(self, count: int) -> str:
        return counted(count, "link failure" if self.of_links else "failure")

    def proviso(self, protected: Sequence[str]) -> str:
        """The clause that any claim about the worst case needs, such as ", while Pipe 5 is protected"."""
        items = list(dict.fromkeys(self.numbers(protected).tolist()))
        if not items:
            return ""
        names = [f"{'node ' * label.isdigit()}{label}" for label in map(self.label, items[:2])]
        which = " and ".join(names) if len(items) <= 2 else counted(len(items), self.noun)
        return f", while {which} {'is' if len(items) == 1 else 'are'} protected"

    @property
    def assumptions(self) -> str:
        """What a claim such as "proven" rests on in this network. Empty if that is only its list of links."""
        network = self.network
        clauses = [each.clause for each in network.assumptions if self.supply or each.about == "structure"]
        if self.supply:
            clauses.insert(0, "any path can carry all demand")
        if self.of_links and network.link_count > network.edge_count:
            clauses.append("parallel links fail one at a time")
        return f"This assumes that {listed(clauses)}." if clauses else ""

    @property
    def notes(self) -> tuple[str, ...]:
        return (*self.supply.notes, ONLY_REACHABILITY) if self.supply else ()
