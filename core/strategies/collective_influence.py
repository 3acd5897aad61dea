"""Collective Influence: Morone and Makse, Nature 524, 65 (2015).

CI(i) = (kᵢ − 1) Σ (kⱼ − 1) over the nodes j at distance 2 from i, recomputed after each removal. At this radius a
removal can only lower a score, so it is enough to check a node again when it reaches the top of the heap.
"""

from collections.abc import Iterator

import numpy as np

from ..graphs.curve import largest_first
from ..graphs.graph import Graph
from ..kernels.arrays import Ints, node_array
from ..kernels.compiled import inline, kernel
from ..kernels.primitives import Heap, is_empty, pop, push
from ..kernels.state import Scalars
from .task import Move, Strategy, Task

_WORK_PER_CALL, _WORK_PER_NODE = 20_000_000, 50  # In entries looked at. A call then takes under a tenth of a second.


class _Progress(Scalars):
    removals: int = 0
    visits: int = 0
    work: int = 0


def moves(task: Task) -> Iterator[Move]:
    graph, progress = task.graph, _Progress()
    items, degrees = node_array(np.flatnonzero(~task.protected)), graph.degrees
    heap = Heap(np.full(len(items), -np.inf), items, np.array([len(items)]))  # Every key is stale at first.
    order, seen = np.empty_like(items), np.zeros(graph.size, np.int64)
    while heap.size[0]:
        _remove_some(graph, degrees, heap, seen, order, progress)
        yield Move()
    yield Move(largest_first(graph, order[: progress.removals], task.limit))


@inline
def _influence(graph: Graph, degree: Ints, node: int, seen: Ints, progress: _Progress) -> float:
    if degree[node] == 1:
        return 0.0
    progress.visits += 1
    visit, frontier = progress.visits, 0
    seen[node] = visit
    for near in graph.neighbours(node):
        seen[near] = visit
    for near in graph.neighbours(node):
        if degree[near]:
            progress.work += len(graph.neighbours(near))
            for far in graph.neighbours(near):
                if seen[far] != visit and degree[far]:
                    seen[far] = visit
                    frontier += degree[far] - 1
    return float((degree[node] - 1.0) * frontier)


@kernel
def _remove_some(graph: Graph, degree: Ints, heap: Heap, seen: Ints, order: Ints, progress: _Progress) -> None:
    """A removed node has degree 0."""
    progress.work = 0
    while not is_empty(heap) and progress.work < _WORK_PER_CALL:
        listed, node = pop(heap)
        if not degree[node]:
            continue
        progress.work += _WORK_PER_NODE
        tie_break = degree[node] / len(degree)  # As in a star, where no node has any influence.
        key = -(_influence(graph, degree, node, seen, progress) + tie_break)
        if key > listed:
            push(heap, key, node)
            continue
        order[progress.removals], degree[node] = node, 0
        progress.removals += 1
        for other in graph.neighbours(node):
            degree[other] = max(degree[other] - 1, 0)


STRATEGY = Strategy(
    title="Collective Influence",
    summary="Removes well-linked nodes that have well-linked nodes two steps away.",
    reason="has the highest collective influence",
    moves=moves,
)
