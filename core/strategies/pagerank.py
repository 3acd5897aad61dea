"""The highest PageRank (Brin and Page 1998) in the largest component, with damping 0.85, recomputed as nodes go."""

from collections.abc import Iterator

import numpy as np

from ..graphs.graph import Graph
from ..graphs.pieces import Pieces
from ..kernels.arrays import Floats, node_array
from ..kernels.compiled import kernel
from .task import Move, Strategy, Task

DAMPING = 0.85
ONE_AT_A_TIME_UP_TO = 10_000
BATCH_NOTE = f"In components of over {ONE_AT_A_TIME_UP_TO:,} nodes, PageRank is recomputed after each 0.1% of them."


def moves(task: Task) -> Iterator[Move]:
    pieces, ranks = Pieces(task.graph), np.ones(task.graph.size)
    while pieces.largest_size > task.limit:
        piece = pieces.largest()
        per_link = ranks[piece.nodes] / piece.graph.degrees
        _iterate(piece.graph, per_link, 1e-11 if piece.graph.size <= ONE_AT_A_TIME_UP_TO else 1e-4)
        ranks[piece.nodes] = per_link * piece.graph.degrees
        scores = np.where(task.protected[piece.nodes], 0, ranks[piece.nodes])
        if piece.graph.size <= ONE_AT_A_TIME_UP_TO:
            chosen = node_array([np.argmax(scores >= scores.max() * (1 - 1e-9))])
        else:
            batch = min(len(scores) // 1000, np.count_nonzero(scores))
            chosen = node_array(np.argsort(-scores, kind="stable")[:batch])
        yield Move(piece.nodes[chosen], note=BATCH_NOTE if len(chosen) > 1 else "")
        pieces.remove(piece, chosen)


@kernel
def _iterate(graph: Graph, per_link: Floats, tolerance: float) -> None:
    """Gauss–Seidel on each node's rank divided by its degree. The ranks average 1."""
    change = np.inf
    while change > tolerance:
        change = 0.0
        for node in range(len(per_link)):
            inflow = 0.0
            for other in graph.neighbours(node):
                inflow += per_link[other]
            value = (1 - DAMPING + DAMPING * inflow) / len(graph.neighbours(node))
            change = max(change, abs(value - per_link[node]))
            per_link[node] = value


STRATEGY = Strategy(
    title="PageRank",
    summary="Removes the node that a random walk visits most, recounted after each removal.",
    reason="has the highest PageRank",
    moves=moves,
)
