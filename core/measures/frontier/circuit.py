"""A problem of sources and demand, in the reduced form that all the searches work on."""

from typing import NamedTuple

import numpy as np

from ...graphs.graph import Graph
from ...kernels.arrays import Ints, Mask, node_array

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
