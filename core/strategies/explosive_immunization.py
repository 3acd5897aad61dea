"""Explosive Immunization: Clusella, Grassberger, Pérez-Reche and Politi, Physical Review Letters 117, 208301 (2016).

Start with every node removed and put back the most harmless of 1,000 random candidates, again and again. Until a
cluster exceeds the target, harm is the effective degree plus Σ(√size − 1) over the adjacent clusters. After that it
is the number of adjacent clusters, then the size of the second largest. The attack is this order reversed.
"""

from collections.abc import Iterator

import numpy as np

from ..graphs.graph import Graph
from ..kernels.arrays import Floats, Ints, node_array
from ..kernels.compiled import inline, kernel
from ..kernels.primitives import Forest, all_absent, find, put_back, random_below, random_state
from ..kernels.state import Scalars
from .task import Move, Strategy, Task

CANDIDATES = 1000
HUB_DEGREE = 6
_WORK_PER_CALL = 10_000_000  # In entries looked at, or a tenth of a second.


class _Progress(Scalars):
    protected: int  # These nodes go back first, with no choice.
    limit: int
    placed: int = 0
    visits: int = 0
    largest: int = 0


def moves(task: Task) -> Iterator[Move]:
    graph = task.graph
    sequence = node_array(np.argsort(~task.protected, kind="stable"))
    forest, progress = all_absent(graph.all_but()), _Progress(protected=task.protected.sum(), limit=task.limit)
    effective, seen = _effective_degrees(graph), np.zeros(graph.size, dtype=np.int64)
    random = random_state(np.random.default_rng(task.seed))
    while progress.placed < graph.size:
        _put_back_some(graph, effective, sequence, forest, seen, progress, random)
        yield Move()
    yield Move(node_array(sequence[~task.protected[sequence]][::-1]))


def _effective_degrees(graph: Graph) -> Floats:
    """Links to nodes that are neither leaves nor, by this same count, hubs."""
    degrees, tails = graph.degrees, graph.tails
    effective = degrees.astype(float)
    for _ in range(20):
        counted = (degrees > 1) & (effective <= HUB_DEGREE)
        effective = (effective + np.bincount(tails, counted[graph.indices], graph.size)) / 2  # Damped, or it swings.
    return effective.round()


@inline
def _harm(graph: Graph, effective: Floats, forest: Forest, node: int, seen: Ints, progress: _Progress) -> float:
    (parent, size), visit = forest, progress.visits
    spread, clusters, first, second = effective[node], 0, 0, 0
    for other in graph.neighbours(node):
        if parent[other] >= 0:
            root = find(parent, other)
            if seen[root] != visit:
                seen[root] = visit
                spread += np.sqrt(size[root]) - 1
                clusters += 1
                first, second = max(first, size[root]), max(second, min(first, size[root]))
    return float(spread if progress.largest <= progress.limit else clusters + second / len(parent))


@kernel
def _put_back_some(
    graph: Graph, effective: Floats, sequence: Ints, forest: Forest, seen: Ints, progress: _Progress, random: Ints
) -> None:
    """The nodes that are back stand at the start of `sequence`. Candidates are shuffled to just after those."""
    total, work = len(sequence), 0
    while progress.placed < total and work < _WORK_PER_CALL:
        placed = progress.placed
        best, least = placed, np.inf
        if placed >= progress.protected:
            for place in range(placed, min(placed + CANDIDATES, total)):
                drawn = place + random_below(random, total - place)
                sequence[place], sequence[drawn] = sequence[drawn], sequence[place]
                progress.visits += 1
                work += 2 + len(graph.neighbours(sequence[place]))
                harm = _harm(graph, effective, forest, sequence[place], seen, progress)
                if harm < least:
                    best, least = place, harm
        sequence[best], sequence[placed] = sequence[placed], sequence[best]
        root, _ = put_back(graph, forest, sequence[placed])
        progress.largest = max(progress.largest, forest.size[root])
        progress.placed += 1


STRATEGY = Strategy(
    title="Explosive Immunization",
    summary="Rebuilds the network from nothing, harmless nodes first, and removes in the reverse order.",
    reason="was the last to be safe to put back",
    moves=moves,
)
