"""Why demand is lost: the region that is short, and the full links and nodes that still feed it."""

from dataclasses import dataclass

import numpy as np

from ...graphs.graph import Graph
from ...kernels.arrays import Ints, Mask, node_array
from .delivery import Delivery
from .pipes import NO_LINK


@dataclass(frozen=True, eq=False)
class Region:
    """It `needs` so much, and only `gets` so much from its own sources, over `full_links` and through `full_nodes`."""

    nodes: Mask
    parts: int  # That no link joins.
    needs: int
    gets: int
    full_links: Ints
    full_nodes: Ints


def short_region(delivery: Delivery) -> Region:
    pipes, vertices, is_open = delivery.pipes, delivery.short(), delivery.open_arcs
    enters = is_open & (pipes.capacity > 0) & vertices[pipes.heads] & ~vertices[pipes.tails]
    links = np.unique(pipes.link_of[enters & (pipes.link_of != NO_LINK)]) - pipes.real
    short = vertices[: pipes.real]
    graph = Graph.from_arcs(pipes.real, pipes.node_of[np.column_stack([pipes.tails, pipes.heads])[is_open]])
    needs = int(pipes.demand[vertices].sum())
    return Region(
        nodes=short,
        parts=len(graph.components(short)[1]),
        needs=needs,
        gets=needs - int(delivery.deficits.sum()),
        full_links=node_array(links),
        full_nodes=node_array(np.flatnonzero(short & ~vertices[pipes.inlet_of])),
    )
