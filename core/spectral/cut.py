"""One step of Algorithm 2: cut by the sign of the Fiedler vector, score the cut's ends, and choose."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ..graphs.costs import Costs
from ..graphs.curve import largest_size
from ..graphs.graph import Graph
from ..graphs.links import joined_by
from ..graphs.pieces import Piece, Pieces
from ..kernels.arrays import Floats, Ints, Mask, node_array
from ..kernels.compiled import kernel
from ..kernels.primitives import DepthFirst, hangs_on_parent, search_depth_first
from ..kernels.state import work_arrays
from .bound import least_top_eigenvalue
from .fiedler import FiedlerSolver
from .laplacian import ALIKE, Strengths

Decider = Literal["score", "eigenvalue", "order"]


@dataclass(frozen=True)
class Cut:
    """The reasons for one removal, in node numbers of the whole graph.

    Each row of `edges` has its positive end first, so the two sides can be recovered without the vector.
    `candidates` are sorted by `scores`, or by their drop for their cost if costs differ, with the chosen one first.
    """

    lambda2: float
    edge_count: int
    candidate_count: int
    tied: int
    edges: Ints
    candidates: Ints
    scores: Ints
    decided_by: Decider

    @property
    def complete(self) -> bool:
        return len(self.edges) == self.edge_count

    def abridged(self) -> "Cut":
        """The counts and the best candidates only. `choose` can work the rest out again."""
        return replace(
            self, edges=self.edges[:0].copy(), candidates=self.candidates[:12].copy(), scores=self.scores[:12].copy()
        )


def choose(
    graph: Graph, present: Mask, protected: Mask, piece: Piece, elsewhere: int, lambda2: float, fiedler: Floats,
    costs: Costs | None = None,
) -> Cut:  # fmt: skip
    """Cut the largest piece of the present nodes. `elsewhere` is the size of the largest other component."""
    edges = crossing_edges(piece.graph, fiedler)
    local = nearest_removable(piece.graph, np.unique(edges), ~protected[piece.nodes])
    scores = np.maximum(largest_without_each(piece.graph)[local], elsewhere)
    candidates = piece.nodes[local]
    units = costs.units[candidates] if costs else np.ones(len(candidates))
    gains = (piece.graph.size - scores) / units
    best = gains == gains.max()
    tied = candidates[best & (units == units[best].min())]
    chosen = int(tied[0])
    decided_by: Decider = "score"
    if len(tied) > 1:
        chosen, alone = least_top_eigenvalue(graph, present, tied)
        decided_by = "eigenvalue" if alone else "order"
    ranking = np.lexsort((candidates != chosen, units, -gains))
    counts = len(edges), len(candidates), len(tied)
    return Cut(lambda2, *counts, piece.nodes[edges], candidates[ranking], scores[ranking], decided_by)


def choose_links(protected: Mask, piece: Piece, elsewhere: int, lambda2: float, fiedler: Floats) -> Cut:
    """The same for a piece of a subdivided graph. The candidates are the cut's links, steepest first, and all go."""
    middles, ends = joined_by(piece.graph, len(fiedler))
    positive = fiedler[ends] > 0
    crossing = np.flatnonzero(positive[:, 0] != positive[:, 1])
    crossing = crossing[np.argsort(-np.ptp(fiedler[ends[crossing]], axis=1).astype(np.float32), kind="stable")]
    edges = np.where(positive[crossing, :1], ends[crossing], ends[crossing, ::-1])
    local = nearest_removable(piece.graph, middles[crossing], ~protected[piece.nodes])
    left = max(largest_size(piece.graph, piece.graph.all_but(local), len(fiedler)), elsewhere)
    counts, scores = (len(edges), len(local), len(local)), np.full(len(local), left, np.int32)
    return Cut(lambda2, *counts, piece.nodes[edges], piece.nodes[local], scores, "score")


def undivided(piece: Piece, real: int) -> Piece:
    """A piece of a subdivided graph with plain edges again. Parallel links become one."""
    return Piece(piece.nodes[:real], Graph.from_edges(real, joined_by(piece.graph, real)[1]))


def strengths_in(piece: Piece, plain: Piece, strengths: Strengths | None, real: int) -> Floats:
    """By entry of `plain`, which is the piece itself unless links fail."""
    if strengths is None:
        return ALIKE
    return strengths.in_piece(plain, None if plain is piece else piece.nodes[len(plain.nodes) :] - real)


def cut_after(
    graph: Graph,
    removed: Ints,
    protected: Mask,
    real: int | None = None,
    costs: Costs | None = None,
    strengths: Strengths | None = None,
) -> tuple[Piece, Floats, Cut]:
    """The largest piece after these removals, its Fiedler vector, and the cut that picks what goes next."""
    pieces, of_links = Pieces(graph.without(removed), real), real is not None and real < graph.size
    piece, elsewhere = pieces.largest(), pieces.second_size
    plain = undivided(piece, pieces.largest_size) if of_links else piece
    lambda2, fiedler = FiedlerSolver(graph.size).solve(plain, strengths_in(piece, plain, strengths, real or graph.size))
    if of_links:
        return plain, fiedler, choose_links(protected, piece, elsewhere, lambda2, fiedler)
    return piece, fiedler, choose(graph, graph.all_but(removed), protected, piece, elsewhere, lambda2, fiedler, costs)


def crossing_edges(graph: Graph, fiedler: Floats) -> Ints:
    """The edges from the positive side to the rest."""
    positive, tails = fiedler > 0, graph.tails
    crossing = positive[tails] & ~positive[graph.indices]
    return np.column_stack([tails[crossing], graph.indices[crossing]])


def nearest_removable(graph: Graph, ends: Ints, removable: Mask) -> Ints:
    """The ends that may be removed or, if all are protected, the closest nodes that may."""
    if not removable.any():
        return node_array(ends)  # Only `cut_after` meets this, when it is asked to look past the end of a run.
    if removable[ends].any():
        return node_array(ends[removable[ends]])
    hops = graph.distances(ends)
    return node_array(np.flatnonzero(removable & (hops == hops[removable].min())))


def largest_without_each(graph: Graph) -> Ints:
    """For each node of a connected graph, the largest component that its removal leaves."""
    largest = np.empty(graph.size, np.int32)
    _articulate(graph.unsigned(), np.ones(graph.size, np.int32), work_arrays(DepthFirst, graph.size), largest)
    return largest


@kernel
def _articulate(graph: Graph, weights: Ints, search: DepthFirst, largest: Ints) -> None:
    size = search_depth_first(graph, weights, None, 0, search)
    for node in range(size):
        largest[node] = size - 1 - search.hanging[node]
    for node in range(1, size):
        if hangs_on_parent(search, node):
            largest[search.parent[node]] = max(largest[search.parent[node]], search.below[node])
