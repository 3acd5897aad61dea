"""A supply problem with everything that cannot fail contracted. The searches all work on this."""

from typing import NamedTuple

import numpy as np

from ..graphs.graph import Graph
from ..kernels.arrays import Ints, Mask, node_array
from .demand import Supply

ROOT = 0


class Limits(NamedTuple):
    """What a dark node gives at most, and the lines that carry only so much from their first end to their second.

    A line is the node `items[i]` of the full graph, or has −1 if it cannot fail.
    """

    outputs: Ints
    lines: Ints
    capacities: Ints
    items: Ints

    @staticmethod
    def none(size: int) -> "Limits":
        return Limits(np.zeros(size, np.int64), node_array().reshape(0, 2), np.zeros(0, np.int64), node_array())


class Circuit(NamedTuple):
    """Node 0 stands for all that is supplied whatever fails, and a source that can fail is wired to it.

    `items` has each node's number in the full graph, or −1 if it cannot fail. `wires` cannot fail, and each leads one
    way. Each of `links` can fail, joins two nodes that cannot, and is the node `link_items[i]` of the full graph. It
    leads from its first end to its second, and back if it is `two_way`. Nothing leads to node 0 alone. Wires and
    links have no limit.
    """

    weights: Ints
    items: Ints
    wires: Ints
    links: Ints
    two_way: Mask
    link_items: Ints
    limits: Limits

    @property
    def size(self) -> int:
        return len(self.weights)

    @property
    def at_stake(self) -> int:
        return int(self.weights[1:].sum())

    @property
    def connections(self) -> int:
        """The links, and the pairs that wires join."""
        return len(self.links) + len(self.limits.lines) + Graph.from_edges(self.size, self.wires).edge_count

    @property
    def link_arcs(self) -> Ints:
        """Each way that a link leads."""
        return np.concatenate([self.links, self.links[self.two_way, ::-1]])


def contracted(graph: Graph, supply: Supply, protected: Mask) -> Circuit:
    """Nodes without a path from a source are left out."""
    routes = supply.routes(graph)
    live = routes.reached_from(supply.sources, graph.all_but())
    safe = routes.reached_from(supply.sources, protected)
    # Nodes that cannot fail and feed each other are lit or dark together.
    clusters, sizes = routes.without_arcs(supply.barred[:, ::-1]).components(protected & live & ~safe)
    number, fixed_count = np.where(safe, ROOT, 1 + clusters), 1 + len(sizes)
    middles = np.flatnonzero(live & ~protected & (graph.degrees == 2) & (supply.weights == 0) & ~supply.sources)
    entries = graph.indptr[middles][:, None] + np.arange(2)
    between_fixed = (protected & live)[graph.indices[entries]].all(axis=1)
    middles, entries = middles[between_fixed], entries[between_fixed]
    is_node = live & graph.all_but(middles)
    failing = np.flatnonzero(is_node & ~protected)
    number[failing] = fixed_count + np.arange(len(failing))
    weights = np.zeros(fixed_count + len(failing), dtype=np.int64)
    np.add.at(weights, number[is_node], supply.weights[is_node])

    arcs, fed = routes.arcs, number[failing[supply.sources[failing]]]
    wires = np.concatenate([number[arcs[is_node[arcs].all(axis=1)]], np.column_stack([np.full_like(fed, ROOT), fed])])

    links = number[graph.indices[entries]]
    leads_out, leads_in = (~graph.entries_of(pairs)[entries] for pairs in (supply.barred, supply.barred[:, ::-1]))
    forward, backward = (leads_in & leads_out[:, ::-1]).T
    links = np.where(forward[:, None], links, links[:, ::-1])
    two_way = forward & backward
    of_use = (links[:, 0] != links[:, 1]) & (two_way | ((forward | backward) & (links[:, 1] != ROOT)))
    return Circuit(
        weights,
        node_array(np.concatenate([np.full(fixed_count, -1), failing])),
        Graph.from_arcs(len(weights), wires[wires[:, 1] != ROOT]).arcs,
        node_array(links[of_use]),
        two_way[of_use],
        node_array(middles[of_use]),
        Limits.none(len(weights)),
    )
