"""Separators of a large mesh, where one flow through the whole graph costs too much.

Neighbours are merged level by level. On the coarsest graph, minimum cuts between far-apart ends are cheap, so many are
tried (inertial flow: Schild and Sommer 2015). The best is carried back down, and at each level a flow in a corridor
around it finds the least cut nearby (Sanders and Schulz 2011). The last flow cuts nodes instead of edges.
"""

from typing import Any, NamedTuple

import numpy as np

from ...graphs.graph import Graph
from ...kernels.arrays import Ints, Mask, frozen, node_array
from ...kernels.compiled import kernel
from ...kernels.deferred import csgraph, sparse

_LARGE = 25_000  # Above this many nodes, the default effort no longer pays for a flow through each whole piece.
_COARSEST = 1_200  # Nodes. Fewer would hide the narrow places, and more would make each try slow.
_LEAST_SHRINKING = 0.9  # Around a hub, matching stalls.
_TRIES = 12
_END_SHARES = (0.12, 0.42)  # Of the nodes, for each end. Small ends allow lopsided cuts, which the score may prefer.
_CORRIDOR_HOPS, _LAST_CORRIDOR_HOPS = 3, 8  # The first undoes a level's merging. The last also lets the cut wander.
_CORRIDOR_SHARE = 0.4  # Of a side, at most, so that the cut cannot slide off its end.
_UNCUTTABLE = 1 << 24  # More than any cut, and a hundred of them fit in the 32 bits that SciPy's flow uses.
_MESH_WIDTH = 20  # In a mesh, no breadth-first level holds more than one node in this many.


class Level(NamedTuple):
    graph: Graph
    capacities: Ints  # For each entry, the edges that it stands for.
    weights: Ints  # For each node, the nodes that it stands for.


def is_large_mesh(graph: Graph) -> bool:
    """Judged by the largest component."""
    if graph.size <= _LARGE:
        return False
    labels, sizes = graph.components()
    hops = graph.distances([np.argmax(graph.distances([np.argmax(labels == sizes.argmax())]))])
    return bool(np.bincount(hops[hops >= 0]).max() * _MESH_WIDTH <= sizes.max())


def mesh_separator(
    graph: Graph, protected: Mask, balance: float, rng: np.random.Generator, prices: Ints | None = None
) -> tuple[Ints, int]:
    """A cut of a connected graph, which is empty if none was found, and the entries that went through flows."""
    levels = [Level(graph, np.ones(len(graph.indices), np.int32), np.ones(graph.size, np.int32))]
    merges: list[Ints] = []
    while levels[-1].graph.size > _COARSEST:
        coarse, merged = coarsened(levels[-1], rng)
        if coarse.graph.size > _LEAST_SHRINKING * len(merged):
            break
        levels.append(coarse)
        merges.append(merged)
    sides = [_inertial_cut(levels[-1], rng) for _ in range(_TRIES)]
    side = min(sides, key=lambda side: _score(levels[-1], side, balance))
    flowed = _TRIES * len(levels[-1].capacities)
    del levels[max(len(merges), 1) :]
    for depth in range(len(merges) - 1, -1, -1):
        side = side[merges[depth]]
        if depth:
            corridor = _corridor(levels[depth], side, _CORRIDOR_HOPS)
            side = _least_edge_cut(levels[depth], side & ~corridor, ~side & ~corridor)
            flowed += int(levels.pop().graph.degrees[corridor].sum())
    corridor = _corridor(levels[0], side, _LAST_CORRIDOR_HOPS)
    return _least_node_cut(graph, protected, side, corridor, prices), flowed + 2 * int(graph.degrees[corridor].sum())


def cheapened(graph: Graph, cut: Ints, protected: Mask, prices: Ints, hops: int) -> Ints:
    """The cheapest cut within so many hops of this one, which was found without regard to prices."""
    labels, sizes = graph.components(graph.all_but(cut))
    side = labels == sizes.argmax()
    corridor = _corridor(Level(graph, node_array(), np.ones(graph.size, np.int32)), side, hops) | (labels < 0)
    cheaper = _least_node_cut(graph, protected, side, corridor, prices)
    return cheaper if 0 < prices[cheaper].sum() < prices[cut].sum() else cut


def coarsened(level: Level, rng: np.random.Generator, labels: Ints | None = None) -> tuple[Level, Ints]:
    """The next level, and each node's number in it. Nodes with different labels stay apart."""
    graph, merged, tails = level.graph, np.full(level.graph.size, -1, np.int32), level.graph.tails
    ties = level.capacities if labels is None else level.capacities * (labels[tails] == labels[graph.indices])
    _match(*graph, ties, level.weights, node_array(rng.permutation(graph.size)), merged)
    once = tails < graph.indices
    pairs = np.column_stack([merged[tails[once]], merged[graph.indices[once]]])
    return merged_level(pairs, level.capacities[once], node_array(np.bincount(merged, level.weights))), merged


def merged_level(pairs: Ints, capacities: Ints, weights: Ints) -> Level:
    """Loops are dropped, and repeated pairs are added up."""
    apart = pairs[:, 0] != pairs[:, 1]
    ends = pairs[apart].ravel(), pairs[apart, ::-1].ravel()
    matrix = sparse.csr_array((np.repeat(capacities[apart], 2), ends), shape=(len(weights), len(weights)))
    graph = Graph(frozen(node_array(matrix.indptr)), frozen(node_array(matrix.indices)))
    return Level(graph, node_array(matrix.data), weights)


@kernel
def _match(indptr: Ints, indices: Ints, capacities: Ints, weights: Ints, order: Ints, merged: Ints) -> int:
    """Pair each node with the neighbour that it is most tied to for its size. A leaf joins its neighbour anyway."""
    for node in order:
        if merged[node] >= 0:
            continue
        partner, best = node, 0.0
        for entry in range(indptr[node], indptr[node + 1]):
            other = indices[entry]
            rating = float(capacities[entry]) * capacities[entry] / weights[other]
            if rating > best and (merged[other] < 0 or indptr[node + 1] - indptr[node] == 1):
                partner, best = other, rating
        if merged[partner] < 0:
            merged[partner] = partner
        merged[node] = merged[partner]
    # Numbering the groups in the order of their leaders keeps neighbours close in memory.
    count = 0
    for node in range(len(merged)):
        order[node] = count
        if merged[node] == node:
            count += 1
    for node in range(len(merged)):
        merged[node] = order[merged[node]]
    return count


def _inertial_cut(level: Level, rng: np.random.Generator) -> Mask:
    graph = level.graph
    from_one = graph.distances([rng.integers(graph.size)])
    other = max(rng.integers(graph.size, size=6), key=from_one.__getitem__)
    order = np.argsort(from_one - graph.distances([other]) + rng.random(graph.size))
    reached, share = np.cumsum(level.weights[order]) / level.weights.sum(), rng.uniform(*_END_SHARES)
    sources = ~graph.all_but([order[0], *order[reached < share]])
    return _least_edge_cut(level, sources, ~graph.all_but(order[reached > 1 - share]) & ~sources)


def _score(level: Level, side: Mask, balance: float) -> float:
    cut = level.capacities[side[level.graph.tails] & ~side[level.graph.indices]].sum()
    pairs = float(level.weights[side].sum()) * float(level.weights[~side].sum())
    return float(cut / pairs**balance) if pairs else np.inf


def _corridor(level: Level, side: Mask, hops: int) -> Mask:
    graph, corridor = level.graph, np.zeros(len(side), dtype=bool)
    tails = graph.tails
    distances = graph.distances(np.unique(tails[side[tails] != side[graph.indices]]))
    for own in (side, ~side):
        near = np.flatnonzero(own & (distances >= 0) & (distances <= hops))
        near = near[np.argsort(distances[near], kind="stable")]
        corridor[near[np.cumsum(level.weights[near]) <= _CORRIDOR_SHARE * level.weights[own].sum()]] = True
    return corridor


def _least_edge_cut(level: Level, sources: Mask, sinks: Mask) -> Mask:
    """The sources' side."""
    number, free = _numbered(sources, sinks)
    tails, heads = number[level.graph.tails], number[level.graph.indices]
    apart = tails != heads
    return np.asarray(_source_side(tails[apart], heads[apart], level.capacities[apart], free + 2)[number])


def _least_node_cut(graph: Graph, protected: Mask, side: Mask, corridor: Mask, prices: Ints | None) -> Ints:
    """Each node of the corridor has a way in and a way out, with its price as the capacity between them."""
    number, free = _numbered(side & ~corridor, ~side & ~corridor)
    tails, heads = number[graph.tails], number[graph.indices]
    apart = tails != heads
    tails, heads = np.divmod(np.unique(tails[apart].astype(np.int64) * (free + 2) + heads[apart]), free + 2)
    if ((tails == 0) & (heads == 1)).any():
        return node_array()
    inner = np.arange(2, free + 2)
    own = 1 if prices is None else prices[corridor].clip(max=_UNCUTTABLE // 256)
    capacities = np.append(np.full(len(tails), _UNCUTTABLE), np.where(protected[corridor], _UNCUTTABLE, own))
    ways_out = np.where(tails < 2, tails, tails + free)
    reached = _source_side(np.append(ways_out, inner), np.append(heads, inner + free), capacities, 2 * free + 2)
    cut = np.flatnonzero(corridor)[reached[inner] & ~reached[inner + free]]
    return node_array(cut[~protected[cut]])


def _numbered(sources: Mask, sinks: Mask) -> tuple[Ints, int]:
    """0 for the sources, 1 for the sinks and 2 onwards for the others, and how many those are."""
    free = ~sources & ~sinks
    return np.where(free, np.cumsum(free, dtype=np.int32) + 1, sinks), int(free.sum())


def _source_side(tails: Ints, heads: Ints, capacities: Ints, size: int) -> Any:
    arcs = sparse.csr_array((node_array(capacities), (node_array(tails), node_array(heads))), shape=(size, size))
    residual = (arcs - csgraph.maximum_flow(arcs, 0, 1).flow) > 0
    reached = np.zeros(size, dtype=bool)
    reached[csgraph.breadth_first_order(residual, 0, return_predecessors=False)] = True
    return reached
