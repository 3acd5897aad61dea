"""Putting removed nodes back, least harmful first (Braunstein, Dall'Asta, Semerjian and Zdeborová 2016)."""

import numpy as np

from ...graphs.graph import Graph
from ...kernels.arrays import Floats, Ints, node_array
from ...kernels.compiled import inline, kernel
from ...kernels.primitives import find, heap_pop, heap_push, union
from .linkage import by_linkage


def without_needless(
    graph: Graph, order: Ints, limit: int, real: int | None = None, prices: Ints | None = None
) -> Ints:
    """The order less the nodes that can go back while no component exceeds `limit`."""
    needed = np.zeros(graph.size, dtype=bool)
    if real is not None and real < graph.size:
        needed[by_linkage(graph, real, order, limit, prices=prices)] = True
    else:
        needed[reverse_greedy(graph, order, limit, only_needless=True, prices=prices)[0]] = True
    return node_array(order[needed[order]])


def reverse_greedy(
    graph: Graph,
    nodes: Ints,
    limit: int,
    bias: Floats | None = None,
    *,
    only_needless: bool = False,
    prices: Ints | None = None,
) -> tuple[Ints, Floats]:
    """An order for the nodes that are needed to keep within `limit`, and how many nodes each one cuts off.

    The node whose return makes the smallest component, for its price, goes back first, so it is removed last. `bias`,
    by node number, is added to that size once nothing more fits within the limit.
    """
    labels = graph.components(graph.all_but(nodes))[0]
    work = np.zeros((6, graph.size), dtype=np.int32)
    floats = np.zeros((2, graph.size))
    room = 3 * len(nodes) + int(graph.degrees[nodes].sum()) + 1
    order = np.empty(len(nodes), dtype=np.int32)
    bias = np.zeros(graph.size) if bias is None else bias
    count = _put_back(
        *graph,
        np.ones(graph.size, np.int32) if prices is None else prices,
        node_array(nodes),
        labels,
        limit,
        only_needless,
        bias,
        work,
        floats,
        np.empty(room),
        np.empty(room, np.int32),
        order,
    )
    return order[:count], floats[1]


@inline
def _joined_size(indptr: Ints, indices: Ints, parent: Ints, size: Ints, seen: Ints, node: int, visit: int) -> int:
    total = 1
    for entry in range(indptr[node], indptr[node + 1]):
        if parent[indices[entry]] >= 0:
            root = find(parent, indices[entry])
            if seen[root] != visit:
                seen[root] = visit
                total += size[root]
    return total


@inline
def _for_price(gain: float, price: int) -> float:
    """A return that does not enlarge the giant is free at any price."""
    return gain / price if gain > 0 else gain


@kernel
def _put_back(
    indptr: Ints, indices: Ints, prices: Ints, nodes: Ints, labels: Ints, limit: int, only_needless: bool, bias: Floats,
    work: Ints, floats: Floats, keys: Floats, items: Ints, order: Ints,
) -> int:  # fmt: skip
    parent, size, seen, ring, first, told = work[0], work[1], work[2], work[3], work[4], work[5]
    listed, cuts_off = floats[0], floats[1]
    # Each component's members form a ring.
    for node in range(len(parent)):
        parent[node], ring[node] = -1, node
        if labels[node] >= 0:
            if not first[labels[node]]:
                first[labels[node]] = node + 1
            root = parent[node] = first[labels[node]] - 1
            size[root] += 1
            ring[node], ring[root] = ring[root], ring[node]
    visit = count = 0
    left = len(nodes)
    for node in nodes:
        count = heap_push(keys, items, count, 0.0, node)
    while count:
        node, key = items[0], keys[0]
        count = heap_pop(keys, items, count)
        visit += 1
        joined = _joined_size(indptr, indices, parent, size, seen, node, visit)
        if joined > limit:
            continue
        if joined / prices[node] > key * 1.04:  # The slack bounds how often a node is queued again.
            count = heap_push(keys, items, count, joined / prices[node], node)
            continue
        parent[node], size[node] = node, 1
        left -= 1
        for entry in range(indptr[node], indptr[node + 1]):
            if parent[indices[entry]] >= 0:
                root, other = find(parent, node), find(parent, indices[entry])
                if root != other:
                    ring[root], ring[other] = ring[other], ring[root]
                    union(parent, size, root, other)
    needed = left
    if only_needless:
        for node in nodes:
            if parent[node] < 0:
                left -= 1
                order[left] = node
    # Keys leave out the size of the giant component, or else each of its gains would make them all stale.
    giant = -1
    while left:
        if giant < 0 or not count or count > len(keys) - len(nodes) - 1:
            count = giant = 0
            for node in range(len(parent)):
                if parent[node] == node and (parent[giant] != giant or size[node] > size[giant]):
                    giant = node
            for node in nodes:
                if parent[node] < 0:
                    visit += 1
                    listed[node] = (
                        _joined_size(indptr, indices, parent, size, seen, node, visit) - size[giant] + bias[node]
                    )
                    count = heap_push(keys, items, count, _for_price(listed[node], prices[node]), node)
        node, key = items[0], keys[0]
        count = heap_pop(keys, items, count)
        if parent[node] >= 0 or key != _for_price(listed[node], prices[node]):
            continue
        visit += 1
        gain = _joined_size(indptr, indices, parent, size, seen, node, visit) - size[giant]
        joins_giant = seen[giant] == visit
        if gain + bias[node] > listed[node] + 1e-6 + int(0.03 * (gain if joins_giant else gain + size[giant])):
            listed[node] = gain + bias[node]
            count = heap_push(keys, items, count, _for_price(listed[node], prices[node]), node)
            continue
        left -= 1
        order[left], cuts_off[node] = node, gain if joins_giant else 0
        parent[node], size[node] = node, 1
        for entry in range(indptr[node], indptr[node + 1]):
            if parent[indices[entry]] < 0:
                continue
            root, other = find(parent, node), find(parent, indices[entry])
            if other == root or other == giant:  # noqa: SIM109 (numba needs one type in a tuple)
                continue
            visit += 1
            member = other
            while joins_giant:  # This piece is now free for the other nodes around it.
                for onward in range(indptr[member], indptr[member + 1]):
                    near = indices[onward]
                    if parent[near] < 0 and told[near] != visit and count < len(keys):
                        told[near] = visit
                        listed[near] -= size[other]
                        count = heap_push(keys, items, count, _for_price(listed[near], prices[near]), near)
                member = ring[member]
                if member == other:
                    break
            ring[root], ring[other] = ring[other], ring[root]
            union(parent, size, root, other)
        root = find(parent, node)
        if joins_giant:
            parent[root], ring[root], ring[giant] = giant, ring[giant], ring[root]
            size[giant] += size[root]
        elif size[root] > 1.1 * size[giant]:
            count = 0
    return needed
