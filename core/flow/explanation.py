"""Why demand is lost: the region that is short, and the full links that still feed it."""

from dataclasses import dataclass

import numpy as np

from ..graphs.graph import Graph
from ..kernels.arrays import Ints, Mask, node_array
from .delivery import Delivery


@dataclass(frozen=True, eq=False)
class Region:
    """It `needs` so much, and only `gets` so much from its own sources and over `full_links`."""

    nodes: Mask
    parts: int  # That no link joins.
    needs: int
    gets: int
    full_links: Ints


def short_region(delivery: Delivery) -> Region:
    pipes, short, is_open = delivery.pipes, delivery.short(), delivery.open_arcs
    enters = is_open & (pipes.room > 0) & short[pipes.heads] & ~short[pipes.tails]
    links = np.flatnonzero(enters[pipes.arc_of] | enters[pipes.opposite[pipes.arc_of]])
    graph = Graph.from_arcs(pipes.size, np.column_stack([pipes.tails, pipes.heads])[is_open])
    needs = int(pipes.demand[short].sum())
    return Region(
        short, len(graph.components(short)[1]), needs, needs - int(delivery.deficits.sum()), node_array(links)
    )
