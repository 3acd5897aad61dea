"""Greedy removal along the spectral cut: Algorithm 2 of Chen and Hero."""

from collections.abc import Iterator

import numpy as np

from ..graphs.pieces import Pieces
from ..spectral.cut import choose, choose_links, strengths_in, undivided
from ..spectral.fiedler import FiedlerSolver
from .task import Move, Strategy, Task


def moves(task: Task) -> Iterator[Move | None]:
    pieces, solver = Pieces(task.graph), FiedlerSolver(task.graph.size)
    present = task.graph.all_but()
    while pieces.largest_size > task.limit:
        piece = pieces.largest()
        lambda2, fiedler = yield from solver.solve_with_pauses(
            piece, strengths_in(piece, piece, task.strengths, task.real)
        )
        cut = choose(task.graph, present, task.protected, piece, pieces.second_size, lambda2, fiedler, task.costs)
        chosen = cut.candidates[:1]
        yield Move(chosen, cut=cut, fiedler=fiedler)
        present[chosen] = False
        pieces.remove(piece, np.searchsorted(piece.nodes, chosen))


def link_moves(task: Task) -> Iterator[Move | None]:
    """The whole cut goes, and then the largest component is cut anew."""
    pieces, solver = Pieces(task.graph, task.real), FiedlerSolver(task.real)
    while pieces.largest_size > task.limit:
        piece = pieces.largest()
        plain = undivided(piece, pieces.largest_size)
        lambda2, fiedler = yield from solver.solve_with_pauses(
            plain, strengths_in(piece, plain, task.strengths, task.real)
        )
        cut = choose_links(task.protected, piece, pieces.second_size, lambda2, fiedler)
        yield Move(cut.candidates, cut=cut, fiedler=fiedler)
        pieces.remove(piece, np.searchsorted(piece.nodes, cut.candidates))


STRATEGY = Strategy(
    title="Spectral cut",
    summary="Splits the network in two by its Fiedler vector and removes the best node on the cut.",
    reason="is the best node on the cut",
    moves=moves,
    weighs=True,
    for_links=Strategy(
        title="Spectral cut",
        summary="Splits the network in two by its Fiedler vector and removes the links on the cut.",
        reason="is on the spectral cut",
        moves=link_moves,
        weighs=True,
    ),
)
