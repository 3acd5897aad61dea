"""Generalized network dismantling: Ren, Gleinig, Helbing and Antulov-Fantulin, PNAS 116, 6554 (2019).

Split the largest component by the sign of its Fiedler vector, and remove a vertex cover of the cut. The paper
approximates both. Here the vector is converged, and the cover is a minimum one, found by a maximum flow.
With costs w, the link between i and j has the strength wᵢ + wⱼ − 1, and the cover is the cheapest.
"""

from collections.abc import Iterator

import numpy as np

from ..graphs.pieces import Piece, Pieces
from ..kernels.arrays import Floats, Ints, node_array
from ..kernels.deferred import csgraph, sparse
from ..spectral.cut import crossing_edges, nearest_removable, strengths_in
from ..spectral.fiedler import FiedlerSolver
from ..spectral.laplacian import WIDEST_RANGE
from .task import Move, Strategy, Task


def moves(task: Task) -> Iterator[Move | None]:
    pieces, solver = Pieces(task.graph), FiedlerSolver(task.graph.size)
    while pieces.largest_size > task.limit:
        piece = pieces.largest()
        _, fiedler = yield from solver.solve_with_pauses(piece, _strengths(task, piece))
        edges = crossing_edges(piece.graph, fiedler)
        removable = ~task.protected[piece.nodes]
        # An edge with one protected end can only be covered by its other end.
        forced = edges[removable[edges].sum(axis=1) == 1].ravel()
        forced = np.unique(forced[removable[forced]])
        free = edges[removable[edges].all(axis=1) & ~np.isin(edges, forced).any(axis=1)]
        prices = task.costs.prices[piece.nodes]
        least = minimum_cover(free, piece.graph.degrees, prices if task.costs.given else None)
        cover = node_array(np.concatenate([forced, least]))
        cover = cover if len(cover) else nearest_removable(piece.graph, np.unique(edges), removable)
        cover = cover[np.lexsort((-piece.graph.degrees[cover], prices[cover]))]
        yield Move(piece.nodes[cover])
        pieces.remove(piece, cover)


def _strengths(task: Task, piece: Piece) -> Floats:
    strengths = strengths_in(piece, piece, task.strengths, task.real)
    if not task.costs.given:
        return strengths
    costs = task.costs.units[piece.nodes] / min(task.costs.scale, task.costs.units.min())  # None may be below 1.
    by_costs = costs[piece.graph.tails] + costs[piece.graph.indices] - 1
    by_costs = by_costs.clip(max=WIDEST_RANGE * by_costs.min())
    return np.asarray(by_costs * strengths if len(strengths) else by_costs)


def minimum_cover(edges: Ints, degrees: Ints, prices: Ints | None = None) -> Ints:
    """The fewest nodes that touch every edge, and among those the best linked, or else the cheapest.

    No node may be in both columns.
    """
    if not len(edges):
        return node_array()
    ends, numbered = np.unique(edges, return_inverse=True)
    tails, heads = numbered.reshape(-1, 2).T
    is_left = np.isin(np.arange(len(ends)), tails)
    source, sink, unit = len(ends), len(ends) + 1, 2**30 // len(ends)
    costs = unit - np.minimum(degrees[ends], unit // len(ends)) if prices is None else prices[ends]
    rows = np.concatenate([tails, np.where(is_left, source, np.arange(len(ends)))])
    columns = np.concatenate([heads, np.where(is_left, np.arange(len(ends)), sink)])
    entries = node_array(np.concatenate([np.full(len(edges), 2**30), costs]))
    capacity = sparse.csr_array((entries, (node_array(rows), node_array(columns))), shape=(sink + 1, sink + 1))
    residual = (capacity - csgraph.maximum_flow(capacity, source, sink).flow) > 0
    reached = np.isin(np.arange(len(ends)), csgraph.breadth_first_order(residual, source, return_predecessors=False))
    return node_array(ends[is_left != reached])


STRATEGY = Strategy(
    title="GND",
    summary="Splits the network by its Fiedler vector and removes the fewest or cheapest nodes that cover the cut.",
    reason="helps to cover the spectral cut",
    moves=moves,
    weighs=True,
)
