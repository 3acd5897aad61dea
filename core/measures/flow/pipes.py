"""The network that flow runs in, in whole numbers.

Each node is a vertex. One with a capacity also has an inlet, a further vertex that is numbered after the nodes. Its
links arrive there, and its own output starts there. One pipe leads on from the inlet to the node, with that capacity.
So the capacity limits all that the node uses and sends on, and when the node fails, its inlet is a dead end.
"""

from typing import NamedTuple

import numpy as np

from ...graphs.links import Links
from ...kernels.arrays import Ints, Mask, frozen, node_array
from .limits import Limited

NO_LINK = -1


class Pipes(NamedTuple):
    """In CSR form, with an arc each way for each pipe. Amounts are weights, and `unlimited` is above all demand.

    Items are nodes, or links that are numbered after the nodes. A two-way link is two pipes if an end has an inlet.
    """

    indptr: Ints
    heads: Ints
    opposite: Ints
    capacity: Ints
    link_of: Ints  # For each arc, as an item. The pipe from an inlet has NO_LINK.
    item_starts: Ints
    item_arcs: Ints  # In CSR form, an arc of each pipe that fails with an item.
    inlet_of: Ints  # For each node. One without a capacity is its own.
    node_of: Ints  # For each vertex.
    demand: Ints
    outputs: Ints
    unlimited: int

    @staticmethod
    def of(links: Links, limited: Limited) -> "Pipes":
        real, unlimited = len(limited.outputs), limited.unlimited
        node_capacity, link_capacity = limited.weights(limited.node_capacities), limited.weights(limited.capacities)
        split = np.flatnonzero(node_capacity < unlimited)
        size, inlet_of = real + len(split), np.arange(real)
        inlet_of[split] = np.arange(real, size)
        outputs = np.zeros(size, np.int64)
        outputs[inlet_of] = limited.weights(limited.outputs)

        first, second = links.ends.T
        is_two_way = np.ones(len(links), dtype=bool) if links.one_way is None else ~links.one_way
        has_an_inlet = (inlet_of[links.ends] >= real).any(axis=1)
        doubled = np.flatnonzero(is_two_way & has_an_inlet)
        starts = np.concatenate([first, second[doubled], inlet_of[split]])
        ends = np.concatenate([inlet_of[second], inlet_of[first[doubled]], split])
        onward = np.concatenate([link_capacity, link_capacity[doubled], node_capacity[split]])
        back = np.pad(link_capacity * (is_two_way & ~has_an_inlet), (0, len(doubled) + len(split)))
        carried_by = np.concatenate([np.arange(len(links)), doubled])  # The link of each pipe but the inlets'.
        link_of = np.pad(real + carried_by, (0, len(split)), constant_values=NO_LINK)

        tails = np.concatenate([starts, ends])
        order = np.argsort(tails, kind="stable")
        place, indptr = np.argsort(order), np.searchsorted(tails[order], np.arange(size + 1))
        link_ends = indptr[real] + np.cumsum(np.bincount(carried_by, minlength=len(links)))
        link_arcs = place[np.argsort(carried_by, kind="stable")]
        return Pipes(
            indptr=frozen(node_array(indptr)),
            heads=frozen(node_array(np.concatenate([ends, starts])[order])),
            opposite=frozen(node_array(np.roll(place, len(starts))[order])),
            capacity=frozen(np.concatenate([onward, back])[order]),
            link_of=frozen(node_array(np.tile(link_of, 2)[order])),
            item_starts=frozen(node_array(np.concatenate([indptr[: real + 1], link_ends]))),
            item_arcs=frozen(node_array(np.concatenate([np.arange(indptr[real]), link_arcs]))),
            inlet_of=frozen(node_array(inlet_of)),
            node_of=frozen(node_array(np.concatenate([np.arange(real), split]))),
            demand=frozen(np.pad(limited.supply.weights[:real], (0, len(split)))),
            outputs=frozen(outputs),
            unlimited=unlimited,
        )

    @property
    def size(self) -> int:
        """The number of vertices."""
        return len(self.demand)

    @property
    def real(self) -> int:
        """The number of nodes."""
        return len(self.inlet_of)

    @property
    def item_count(self) -> int:
        return len(self.item_starts) - 1

    @property
    def tails(self) -> Ints:
        return self.heads[self.opposite]

    def of_vertices(self, items: Mask, *, inlets: bool) -> Mask:
        """A mask of items, as one of vertices."""
        return np.pad(items[: self.real], (0, self.size - self.real), constant_values=inlets)
