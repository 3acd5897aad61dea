"""Putting removed nodes back, least harmful first (Braunstein, Dall'Asta, Semerjian and Zdeborová 2016)."""

from typing import NamedTuple

import numpy as np

from ...graphs.graph import Graph
from ...kernels.arrays import Floats, Ints, node_array
from ...kernels.compiled import inline, kernel
from ...kernels.primitives import Forest, Heap, components_around, find, is_empty, new_heap, pop, push, union
from .linkage import by_linkage

# A key may be stale by this share before its node is queued again, which bounds how often that happens.
_SLACK_WITHIN_LIMIT, _SLACK_BEYOND_LIMIT = 1.04, 0.03
_NEW_GIANT = 1.1  # A component that is this many times the giant takes its place, and all keys are made afresh.


class _Rebuilding(NamedTuple):
    graph: Graph
    prices: Ints
    forest: Forest  # Here an absent node has no size.
    ring: Ints  # The next member of each node's component, in a circle.
    seen: Ints
    heap: Heap


class _Gains(NamedTuple):
    """By node: how much its return adds to the giant component."""

    bias: Floats
    listed: Floats  # As it stands in the heap, with the bias.
    told: Ints  # The last visit that lowered that.
    final: Floats  # When it did return.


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
    parent, size, ring, seen, told = np.zeros((5, graph.size), np.int32)
    prices = np.ones(graph.size, np.int32) if prices is None else prices
    heap = new_heap(3 * len(nodes) + int(graph.degrees[nodes].sum()) + 1)
    state, nodes = _Rebuilding(graph, prices, Forest(parent, size), ring, seen, heap), node_array(nodes)
    gains = _Gains(np.zeros(graph.size) if bias is None else bias, np.zeros(graph.size), told, np.zeros(graph.size))
    visits = _put_back_needless(state, nodes, labels, np.full(graph.size, -1, np.int32), limit)
    order = nodes[parent[nodes] < 0][::-1].copy()
    if not only_needless:
        _order_the_rest(state, gains, nodes, order, visits)
    return order, gains.final


@inline
def _merge(forest: Forest, ring: Ints, first: int, second: int) -> None:
    ring[first], ring[second] = ring[second], ring[first]
    union(forest.parent, forest.size, first, second)


@kernel
def _put_back_needless(state: _Rebuilding, nodes: Ints, labels: Ints, root_of: Ints, limit: int) -> int:
    """Start from the labelled components, and return the nodes that fit within the limit. Gives the visits made."""
    graph, prices, forest, ring, seen, heap = state
    parent, size = forest
    for node, label in enumerate(labels):
        parent[node], ring[node] = -1, node
        if label >= 0:
            if root_of[label] < 0:
                root_of[label] = node
            root = parent[node] = root_of[label]
            size[root] += 1
            ring[node], ring[root] = ring[root], ring[node]
    for node in nodes:
        push(heap, 0.0, node)
    visit = 0
    while not is_empty(heap):
        key, node = pop(heap)
        visit += 1
        joined = 1 + components_around(graph, forest, node, seen, visit)[0]
        if joined > limit:
            continue
        if joined / prices[node] > key * _SLACK_WITHIN_LIMIT:
            push(heap, joined / prices[node], node)
            continue
        parent[node], size[node] = node, 1
        for other in graph.neighbours(node):
            if parent[other] >= 0:
                root, other_root = find(parent, node), find(parent, other)
                if root != other_root:
                    _merge(forest, ring, root, other_root)
    return visit


@inline
def _for_price(gain: float, price: int) -> float:
    """A return that does not enlarge the giant is free at any price."""
    return gain / price if gain > 0 else gain


@inline
def _queue(heap: Heap, listed: Floats, prices: Ints, node: int, gain: float) -> None:
    listed[node] = gain
    push(heap, _for_price(gain, prices[node]), node)


@inline
def _largest_root(forest: Forest) -> int:
    parent, size = forest
    largest = 0
    for node in range(len(parent)):
        if parent[node] == node and (parent[largest] != largest or size[node] > size[largest]):
            largest = node
    return largest


@inline
def _lower_gains_around(state: _Rebuilding, gains: _Gains, root: int, visit: int) -> None:
    """This component is joining the giant, so the absent nodes beside it can no longer add it."""
    graph, prices, forest, ring, _, heap = state
    member = root
    while True:
        for near in graph.neighbours(member):
            if forest.parent[near] < 0 and gains.told[near] != visit and heap.size[0] < len(heap.keys):
                gains.told[near] = visit
                _queue(heap, gains.listed, prices, near, gains.listed[near] - forest.size[root])
        member = ring[member]
        if member == root:
            return


@kernel
def _order_the_rest(state: _Rebuilding, gains: _Gains, nodes: Ints, order: Ints, visit: int) -> None:
    """Fill `order` from its end. Keys leave out the giant's size, or each of its gains would make all stale."""
    graph, prices, forest, ring, seen, heap = state
    (parent, size), bias, listed = forest, gains.bias, gains.listed
    left, giant = len(order), -1
    while left:
        if giant < 0 or is_empty(heap) or heap.size[0] > len(heap.keys) - len(nodes) - 1:
            heap.size[0], giant = 0, _largest_root(forest)
            for node in nodes:
                if parent[node] < 0:
                    visit += 1
                    gain = 1 + components_around(graph, forest, node, seen, visit)[0] - size[giant]
                    _queue(heap, listed, prices, node, gain + bias[node])
        key, node = pop(heap)
        if parent[node] >= 0 or key != _for_price(listed[node], prices[node]):
            continue
        visit += 1
        joined = 1 + components_around(graph, forest, node, seen, visit)[0]
        gain, joins_giant = joined - size[giant], seen[giant] == visit
        if gain + bias[node] > listed[node] + 1e-6 + int(_SLACK_BEYOND_LIMIT * (gain if joins_giant else joined)):
            _queue(heap, listed, prices, node, gain + bias[node])
            continue

        left -= 1
        order[left], parent[node], size[node] = node, node, 1
        for other in graph.neighbours(node):
            if parent[other] >= 0:
                root, other_root = find(parent, node), find(parent, other)
                if other_root != root and other_root != giant:
                    visit += 1
                    if joins_giant:
                        _lower_gains_around(state, gains, other_root, visit)
                    _merge(forest, ring, root, other_root)
        root = find(parent, node)
        if joins_giant:  # Not by `_merge`, because the giant must keep its root.
            gains.final[node] = gain
            parent[root], ring[root], ring[giant] = giant, ring[giant], ring[root]
            size[giant] += size[root]
        elif size[root] > _NEW_GIANT * size[giant]:
            giant = -1
