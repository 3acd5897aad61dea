"""Cutting the largest piece by a small separator, again and again, for as long as there is one."""

import numpy as np

from ...graphs.pieces import Piece, Pieces
from ...kernels.arrays import Ints, node_array
from . import costs
from .effort import Search
from .multilevel import cheapened, mesh_separator
from .problem import Problem, Span
from .separators import BALANCE, separator

_SMALLEST_SHARE = 300  # Pieces below one part in this many add too little area to be worth a flow.
_EFFORT_A_LEVEL = 40  # One level of cuts gets one part in this many of the effort, so that a dozen levels fit.
_MOST_TRIES, _ONE_TRY_ABOVE = 4, 100_000  # Pairs of ends for a flow. A huge piece needs all of its work for one.
_THICKEST_CUT = 12  # A cut of more than one node in this many is no separator.
_LEAST_FOR_LEVELS = 4_000  # A smaller piece is quicker to cut by one flow.
_MARGIN_FOR_LEVELS = 3  # With less, the rest is cut roughly, so that there is an answer when the effort ends.
_CHIP = 0.95  # A cut that leaves this much of its piece together has only chipped at it.
_HOPS_TO_CHEAPEN = Span(1, 8)  # Further away there are cheaper cuts, which are less even.


def dissect(problem: Problem, most_cuts: int = 1000) -> Search:
    pieces, cuts = Pieces(problem.graph, problem.real), [node_array()]
    chips = 0
    while pieces.largest_size > max(problem.limit, problem.real // _SMALLEST_SHARE) and len(cuts) <= most_cuts:
        piece = pieces.largest()
        cut = (yield from _cut_by_levels(problem, piece)) if _suits_levels(problem, piece) else node_array()
        if not len(cut):
            cut = yield from _cut(problem, piece)
        if not len(cut) or len(cut) > 2 + len(piece.nodes) / _THICKEST_CUT:
            break
        cuts.append(piece.nodes[cut])
        pieces.remove(piece, cut)
        # In a well-mixed network most cuts are chips, and annealing makes those faster.
        if _largest_without(piece, cut) > _CHIP * len(piece.nodes):
            chips += 1
        if chips > 2 + len(cuts) / 2:
            break
    return node_array(np.concatenate(cuts))


def _cut(problem: Problem, piece: Piece) -> Search:
    size = len(piece.nodes)
    work = min(costs.LONGEST_CALL, problem.effort.left * size / problem.graph.size / _EFFORT_A_LEVEL)
    tries = int(problem.rng.integers(1, _MOST_TRIES + 1)) if size < _ONE_TRY_ABOVE else 1
    most_steps = int(work / costs.PER_FLOW_STEP)
    cut, steps = separator(piece.graph, problem.protected[piece.nodes], tries, most_steps, problem.rng)
    yield costs.cutting(piece.graph, steps, tries)
    if problem.is_priced and len(cut):
        hops = int(problem.draw(_HOPS_TO_CHEAPEN))
        cut = cheapened(piece.graph, cut, problem.protected[piece.nodes], problem.prices[piece.nodes], hops)
        yield costs.cheapening(piece.graph)
    return cut


def _suits_levels(problem: Problem, piece: Piece) -> bool:
    if not problem.in_large_mesh or len(piece.nodes) < _LEAST_FOR_LEVELS:
        return False
    pieces_like_it = problem.graph.size / len(piece.nodes)
    return problem.effort.affords(costs.cutting_by_levels(piece.graph, 0) * pieces_like_it, _MARGIN_FOR_LEVELS)


def _cut_by_levels(problem: Problem, piece: Piece) -> Search:
    balance = problem.rng.uniform(*BALANCE)
    prices = problem.prices[piece.nodes]
    cut, flowed = mesh_separator(piece.graph, problem.protected[piece.nodes], balance, problem.rng, prices)
    yield costs.cutting_by_levels(piece.graph, flowed)
    return cut


def _largest_without(piece: Piece, cut: Ints) -> int:
    return int(piece.graph.components(piece.graph.all_but(cut))[1].max())
