"""The node on the most shortest paths of the largest component (Freeman 1977; Holme, Kim, Yoon and Han 2002).

For links it is Girvan and Newman's rule (2002), and parallel links share their paths.

Brandes's algorithm (2001) runs on the 2-core only. Each dangling tree is folded into the node that it hangs from,
which then counts for all of its nodes (Baglioni, Geraci, Pellegrini and Lastres 2012).
"""

import math
from collections.abc import Callable, Generator, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from ..graphs.graph import Graph
from ..graphs.pieces import Pieces
from ..kernels.arrays import Floats, Ints, node_array
from ..kernels.compiled import inline, kernel
from ..kernels.threads import CORES, on_all_cores
from .task import Move, Strategy, Task

EXACT_UP_TO = 10_000
SAMPLED_SOURCES = 128
SAMPLING_NOTE = (
    f"Betweenness is estimated from {SAMPLED_SOURCES} seeded sources in components of more than {EXACT_UP_TO:,} nodes."
)
_STEPS_PER_BATCH = 10_000_000
# Beyond this, one over a path count loses digits, and soon the count overflows. A 500 × 500 lattice gets there.
_MOST_PLAIN_PATHS = 1e290


class _Paths(NamedTuple):
    """The shortest paths from one source."""

    hops: Ints
    queue: Ints
    nearer: Ints  # The two ends of each edge that leads away from the source.
    farther: Ints
    paths: Floats  # To each node.
    credit: Floats  # What each node passes on towards the source.


def moves(task: Task) -> Iterator[Move]:
    pieces, rng = Pieces(task.graph, task.real), np.random.default_rng(task.seed)
    while pieces.largest_size > task.limit:
        piece = pieces.largest()
        scores = yield from betweenness(piece.graph, rng, pieces.largest_size)
        scores[task.protected[piece.nodes]] = -1
        chosen = node_array([np.argmax(scores >= scores.max() * (1 - 1e-9))])
        yield Move(piece.nodes[chosen])
        pieces.remove(piece, chosen)


def betweenness(graph: Graph, rng: np.random.Generator, real: int | None = None) -> Generator[Move, None, Floats]:
    """For each node of a connected graph, the shortest paths through it, each pair of ends counted once.

    In a subdivided graph, paths run between the first `real` nodes, and the other nodes get their links' scores.
    """
    real = graph.size if real is None else real
    weights, scores = (np.arange(graph.size) < real).astype(float), np.zeros(graph.size)
    degrees = graph.degrees
    _fold_trees(graph, real, degrees, weights, scores, np.empty(graph.size, np.int32))
    core = np.flatnonzero(degrees > 1)
    if not len(core):
        return scores
    core = core[np.argsort(graph.distances(core[:1])[core], kind="stable")]  # Neighbours land close in memory.
    inner, weights = graph.induced(core), weights[core]
    sources, source_weights = np.flatnonzero(weights), weights
    if real > EXACT_UP_TO:
        yield Move(note=SAMPLING_NOTE)
        sources = rng.choice(len(core), SAMPLED_SOURCES, p=weights / real)
        source_weights = np.full(len(core), real / SAMPLED_SOURCES)
    add_up = partial(_add_up, inner, weights, source_weights, sources)
    through = yield from add_up(_brandes)
    if np.isnan(through).any():
        through = yield from add_up(_brandes_with_exponents)
    scores[core] += through / 2
    return scores


def _add_up(
    graph: Graph, weights: Floats, source_weights: Floats, sources: Ints, count: Callable[..., bool]
) -> Generator[Move, None, Floats]:
    """The paths through each node from these sources, or NaN as soon as they are too many for `count`."""
    total: Floats = np.zeros(graph.size)
    accumulate = partial(_paths_from, count, graph, weights, source_weights)
    per_batch = max(1, min(_STEPS_PER_BATCH // len(graph.indices), max(64, len(sources) // 4 + 1)))
    batches = [sources[start : start + per_batch] for start in range(0, len(sources), per_batch)]
    for start in range(0, len(batches), 2 * CORES):
        if start:
            yield Move()
        total = sum(on_all_cores(accumulate, batches[start : start + 2 * CORES]), total)
        if np.isnan(total[0]):
            break
    return total


def _paths_from(
    count: Callable[..., bool], graph: Graph, weights: Floats, source_weights: Floats, sources: Ints
) -> Floats:
    score, paths, credit = np.zeros((3, graph.size))
    nearer, farther = np.empty((2, graph.edge_count + 1), np.uint32)
    work = _Paths(np.empty(graph.size, np.int32), np.empty(graph.size + 1, np.uint32), nearer, farther, paths, credit)
    fits = count(graph.unsigned(), sources.astype(np.uint32), weights, source_weights, work, score)
    return np.asarray(score) if fits else np.full(graph.size, np.nan)


@kernel
def _fold_trees(graph: Graph, real: int, degree: Ints, weight: Floats, score: Floats, leaves: Ints) -> None:
    """Strip leaves, and give each stem its leaf's weight and the paths from the leaf that pass through it."""
    count = 0
    for node in range(len(degree)):
        if degree[node] == 1:
            leaves[count] = node
            count += 1
    while count:
        count -= 1
        leaf = leaves[count]
        for stem in graph.neighbours(leaf):
            if degree[leaf] and degree[stem]:
                score[stem] += weight[leaf] * (real - weight[leaf] - weight[stem])
                weight[stem] += weight[leaf]
                degree[leaf] = 0
                degree[stem] -= 1
                if degree[stem] == 1:
                    leaves[count] = stem
                    count += 1


@inline
def _shortest_path_arcs(graph: Graph, source: int, work: _Paths) -> int:
    """List the edges that lead away from the source, nearest first, and return their number."""
    hops, queue, nearer, farther, _, _ = work
    unreached = len(hops)
    for node in range(len(hops)):
        hops[node] = unreached
    hops[source], queue[0] = 0, source
    head, tail, arc_count = 0, 1, 0
    while head < tail:
        node = queue[head]
        head += 1
        onward = hops[node] + 1
        # Each entry is written, and kept only if its count moves on. An `if` would be mispredicted half of the time.
        for other in graph.neighbours(node):
            known = hops[other]
            queue[tail], nearer[arc_count], farther[arc_count] = other, node, other
            tail += known == unreached
            arc_count += known >= onward
            hops[other] = min(known, onward)
    return arc_count


@kernel
def _brandes(graph: Graph, sources: Ints, weight: Floats, source_weight: Floats, work: _Paths, score: Floats) -> bool:
    """Returns False, with the scores unfinished, if there are too many paths to count in a float."""
    hops, _, nearer, farther, paths, credit = work
    for source in sources:
        arc_count = _shortest_path_arcs(graph, source, work)
        for node in range(len(hops)):
            paths[node] = 0.0
        paths[source] = 1.0
        for arc in range(arc_count):
            paths[farther[arc]] += paths[nearer[arc]]
        too_many = False
        for node in range(len(hops)):
            credit[node] = weight[node] / paths[node]
            too_many |= paths[node] > _MOST_PLAIN_PATHS
        if too_many:
            return False
        for arc in range(arc_count - 1, -1, -1):
            credit[nearer[arc]] += credit[farther[arc]]
        credit[source] = weight[source]
        for node in range(len(hops)):
            score[node] += source_weight[source] * max(paths[node] * credit[node] - weight[node], 0.0)
    return True


@kernel
def _brandes_with_exponents(
    graph: Graph, sources: Ints, weight: Floats, source_weight: Floats, work: _Paths, score: Floats
) -> bool:
    """Keeps each count as paths × 2 ** power. One scale for a whole level would lose its small counts.

    Paths this many are long, and sampled sources would favour the nodes beside them. So a path counts for a node in
    proportion to how far along it the node lies (Geisberger, Sanders and Schultes 2008), which adds up to the same.
    """
    hops, queue, nearer, farther, paths, passing = work
    power = queue.view(np.int32)  # The queue is not needed once the arcs are listed.
    for source in sources:
        arc_count = _shortest_path_arcs(graph, source, work)
        for node in range(len(hops)):
            paths[node], power[node], passing[node] = 0.0, 0, 0.0
        paths[source] = 1.0
        for arc in range(arc_count):
            near, far = nearer[arc], farther[arc]
            top = max(power[near], power[far])
            total = math.ldexp(paths[near], int(power[near] - top)) + math.ldexp(paths[far], int(power[far] - top))
            paths[far], carry = math.frexp(total)
            power[far] = top + carry
        for arc in range(arc_count - 1, -1, -1):
            near, far = nearer[arc], farther[arc]
            share = math.ldexp(paths[near] / paths[far], int(power[near] - power[far]))
            passing[near] += share * (weight[far] / hops[far] + passing[far])
        for node in range(len(hops)):
            score[node] += source_weight[source] * 2 * hops[node] * passing[node]
    return True


STRATEGY = Strategy(
    title="Betweenness",
    summary="Removes the node on the most shortest paths, recounted after each removal.",
    reason="lies on the most shortest paths",
    moves=moves,
    for_links=Strategy(
        title="Betweenness",
        summary="Removes the link on the most shortest paths, recounted after each removal.",
        reason="lies on the most shortest paths",
        moves=moves,
    ),
)
